# The switch's window was placed without its latency in mind.
scheduler: priority
overhead: 20B
clock: {precision: 1us}
nodes: {plc: {}, sw1: {latency: 8us}, arm: {}}
links:
  - {between: [plc, sw1], rate: 1Gbps}
  - {between: [sw1, arm], rate: 1Gbps}
ports:
  sw1->arm:
    gates:
      offset: 5us
      entries:
        - {open: [7], for: 6us}
        - {open: [0], for: 994us}
flows:
  control:
    path: [plc, sw1, arm]
    priority: 7
    period: 1ms
    offset: 0
    max_packet: 230B
    budget: {delay: 50us}
