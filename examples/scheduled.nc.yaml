# A labelling machine on a cycle of 500 us. The encoder reports its position at
# the start of each cycle, and the controller answers the drive half a cycle
# later. Every port on their way keeps a window for them, so neither waits for
# the camera's video or for undeclared traffic.
name: labeller
scheduler: priority
overhead: 20B
clock: {precision: 500ns}
background: {max_packet: 1522B} # undeclared traffic, at priority 0 on every port

queues:
  4: {idle_slope: 300Mbps, buffer: 32KiB} # video

nodes:
  head: &switch {latency: 4us, min_latency: 3us}
  cabinet: *switch
  encoder: {}
  drive: {}
  camera: {}
  controller: {}
  inspector: {}

links:
  - {between: [head, cabinet], rate: 1Gbps}
  - {between: [head, encoder], rate: 1Gbps}
  - {between: [head, drive], rate: 1Gbps}
  - {between: [head, camera], rate: 1Gbps}
  - {between: [cabinet, controller], rate: 1Gbps}
  - {between: [cabinet, inspector], rate: 1Gbps}

# All six ports run one list. Each starts it just after the frame has surely
# come: 2 us on the wire, 4 us in the switch and 0.5 us between the clocks.
ports:
  encoder->head:
    gates:
      offset: 0
      entries: &cycle
        - {open: [7], for: 3us}
        - {open: [0, 4], for: 497us}
  head->cabinet:
    gates: {offset: 7us, entries: *cycle}
  cabinet->controller:
    gates: {offset: 14us, entries: *cycle}

  controller->cabinet:
    gates: {offset: 250us, entries: *cycle}
  cabinet->head:
    gates: {offset: 257us, entries: *cycle}
  head->drive:
    gates: {offset: 264us, entries: *cycle}

flows:
  position:
    from: encoder
    to: controller
    priority: 7
    period: 500us
    offset: 0
    min_packet: 230B
    max_packet: 230B
    budget: {delay: 20us, jitter: 2us}
  setpoint:
    from: controller
    to: drive
    priority: 7
    period: 500us
    offset: 250us
    min_packet: 230B
    max_packet: 230B
    budget: {delay: 20us, jitter: 2us}
  video:
    from: camera
    to: inspector
    priority: 4
    period: 250us
    packets: 4
    max_packet: 1400B
    budget: {delay: 1ms}
