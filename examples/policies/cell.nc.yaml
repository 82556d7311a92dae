# A robot cell that meets the policies in this folder.
name: cell
scheduler: priority
overhead: 20B # preamble and gap
nodes:
  plc: {}
  camera: {}
  switch: {latency: 5us, buffer: 32KiB}
  robot: {}
links:
  - {between: [plc, switch], rate: 1Gbps}
  - {between: [camera, switch], rate: 1Gbps}
  - {between: [switch, robot], rate: 100Mbps}
flows:
  ctl-robot:
    path: [plc, switch, robot]
    period: 1ms
    max_packet: 128B
    priority: 7
    budget: {delay: 2ms}
  video:
    path: [camera, switch, robot]
    rate: 20Mbps
    burst: 16kB
    max_packet: 1522B
    min_packet: 1000B
    budget: {delay: 5ms}
