# A controller and a camera share the slow link to a robot's arm.
scheduler: priority
overhead: 20B
nodes: {plc: {}, camera: {}, sw1: {latency: 5us}, arm: {}}
links:
  - {between: [plc, sw1], rate: 1Gbps}
  - {between: [camera, sw1], rate: 1Gbps}
  - {between: [sw1, arm], rate: 100Mbps}
flows:
  control: {from: plc, to: arm, period: 500us, max_packet: 128B, budget: {delay: 150us}}
  video: {from: camera, to: arm, period: 1ms, packets: 4, max_packet: 1500B}
