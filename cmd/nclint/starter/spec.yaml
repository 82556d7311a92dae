# A starter network. Change it into yours, and run: nclint check
name: network
scheduler: priority # or fifo, or arbitrary if nothing is known
overhead: 20B # Ethernet's preamble and gap, added to every frame

nodes:
  plc: {}
  camera: {}
  switch: {latency: 5us, buffer: 128KiB}
  robot: {}

links:
  - {between: [plc, switch], rate: 1Gbps}
  - {between: [camera, switch], rate: 1Gbps}
  - {between: [switch, robot], rate: 100Mbps}

flows:
  control:
    path: [plc, switch, robot]
    period: 1ms
    max_packet: 128B
    priority: 7
    budget: {delay: 500us}
  video:
    path: [camera, switch, robot]
    period: 5ms
    packets: 10
    max_packet: 1522B
    budget: {delay: 5ms, backlog: 32kB}
