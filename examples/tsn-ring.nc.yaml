# A robot cell on a ring of four TSN switches with strict priority. All traffic
# goes one way round, so the ring's ports depend on each other in a cycle.
name: tsn-ring
scheduler: priority
overhead: 20B # preamble and gap
nodes:
  sw1: &switch {latency: 4us, buffer: 128KiB}
  sw2: *switch
  sw3: *switch
  sw4: *switch
  plc: {}
  arm: {}
  camera: {}
  panel: {}
links:
  - {between: [sw1, sw2], rate: 1Gbps, propagation: 250ns}
  - {between: [sw2, sw3], rate: 1Gbps, propagation: 250ns}
  - {between: [sw3, sw4], rate: 1Gbps, propagation: 250ns}
  - {between: [sw4, sw1], rate: 1Gbps, propagation: 250ns}
  - {between: [plc, sw1], rate: 1Gbps}
  - {between: [arm, sw2], rate: 100Mbps}
  - {between: [camera, sw3], rate: 1Gbps}
  - {between: [panel, sw4], rate: 100Mbps}
flows:
  setpoints:
    path: [plc, sw1, sw2, arm]
    period: 250us
    max_packet: 128B
    priority: 7
    budget: {delay: 200us}
  encoders:
    path: [arm, sw2, sw3, sw4, sw1, plc]
    period: 250us
    jitter: 10us
    max_packet: 96B
    priority: 7
    budget: {delay: 125us}
  stop:
    paths:
      - [panel, sw4, sw1, plc]
      - [panel, sw4, sw1, sw2, arm]
    period: 1ms
    max_packet: 64B
    priority: 6
    budget: {delay: 400us}
  vision:
    path: [camera, sw3, sw4, sw1, plc]
    period: 4ms
    packets: 40
    max_packet: 1518B
    priority: 3
    budget: {delay: 1ms}
  screen:
    path: [plc, sw1, sw2, sw3, sw4, panel]
    period: 10ms
    packets: 8
    max_packet: 1518B
    budget: {delay: 5ms}
  programs:
    path: [panel, sw4, sw1, sw2, arm]
    period: 20ms
    packets: 4
    max_packet: 1518B
