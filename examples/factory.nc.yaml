# A line of six drives on a cycle of 500 us. The first 100 us of each cycle are
# kept for setpoints and positions, which the drives cut through. Alarms, a
# camera and undeclared traffic share the rest, and are held off that window.
name: packaging line
scheduler: priority
overhead: 20B
clock: {precision: 100ns}
background: {max_packet: 1522B} # undeclared traffic, at priority 0 on every port

queues:
  5: {preemptable: true} # alarms
  3: {preemptable: true} # the camera
  0: {preemptable: true}
gates: # of every port
  entries:
    - {open: [6], for: 100us, hold: true}
    - {open: [0, 3, 5], for: 400us}

nodes:
  plc: {}
  d1: &drive {forwards: true, cut_through: 24B, latency: 500ns, min_latency: 400ns}
  d2: *drive
  d3: *drive
  d4: *drive
  d5: *drive
  d6: *drive
  camera: {}

links:
  - {between: [plc, d1], rate: 100Mbps}
  - {between: [d1, d2], rate: 100Mbps}
  - {between: [d2, d3], rate: 100Mbps}
  - {between: [d3, d4], rate: 100Mbps}
  - {between: [d4, d5], rate: 100Mbps}
  - {between: [d5, d6], rate: 100Mbps}
  - {between: [d6, camera], rate: 100Mbps}

classes:
  cyclic: # every device reads its inputs 80 us into the cycle
    priority: 6
    period: 500us
    min_packet: 100B
    max_packet: 100B
    budget: {arrive_by: 80us}
  alarm: {priority: 5, period: 10ms, min_packet: 64B, max_packet: 200B, budget: {delay: 3ms}}

flows:
  # A frame takes 9.6 us on the wire. Sent 12 us apart, each finds its ports
  # free. The farthest drive is served first, and answers last.
  setpoint6: {class: cyclic, from: plc, to: d6, offset: 1us}
  setpoint5: {class: cyclic, from: plc, to: d5, offset: 13us}
  setpoint4: {class: cyclic, from: plc, to: d4, offset: 25us}
  setpoint3: {class: cyclic, from: plc, to: d3, offset: 37us}
  setpoint2: {class: cyclic, from: plc, to: d2, offset: 49us}
  setpoint1: {class: cyclic, from: plc, to: d1, offset: 61us}
  # Each drive on the way adds 2.4 us, so these reach the plc about as far apart.
  position1: {class: cyclic, from: d1, to: plc, offset: 1us}
  position2: {class: cyclic, from: d2, to: plc, offset: 11us}
  position3: {class: cyclic, from: d3, to: plc, offset: 21us}
  position4: {class: cyclic, from: d4, to: plc, offset: 31us}
  position5: {class: cyclic, from: d5, to: plc, offset: 41us}
  position6: {class: cyclic, from: d6, to: plc, offset: 51us}

  overheat: {class: alarm, from: d3, to: plc}
  jam: {class: alarm, from: d6, to: plc}
  picture:
    from: camera
    to: plc
    priority: 3
    period: 20ms
    packets: 20
    min_packet: 1400B
    max_packet: 1400B
    budget: {delay: 10ms}
