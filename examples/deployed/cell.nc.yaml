# A robot cell whose streams are kept in a spreadsheet, and whose switch is
# set up by a tc script.
name: cell
scheduler: priority
overhead: 20B

nodes:
  plc: {forwards: false}
  camera: {forwards: false}
  sw1: {latency: 5us}
  arm: {forwards: false}
  hmi: {forwards: false}

links:
  - {between: [plc, sw1], rate: 1Gbps}
  - {between: [camera, sw1], rate: 1Gbps}
  - {between: [sw1, arm], rate: 1Gbps}
  - {between: [sw1, hmi], rate: 1Gbps}

ports:
  sw1->arm: {config: sw1.sh, device: eth2, first: highest}

classes:
  control: {priority: 7, max_packet: 128B, budget: {delay: 1ms}}
  video: {priority: 5, max_packet: 1522B, budget: {delay: 5ms}}

tables: [streams.csv]
