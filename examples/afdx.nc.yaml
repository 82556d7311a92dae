# An AFDX-like network: FIFO switches, and multicast virtual links whose period
# is their bandwidth allocation gap. Routes are the shortest ones.
name: afdx
scheduler: fifo
overhead: 20B # preamble and gap
nodes:
  nose: &switch {latency: 16us, buffer: 32KiB}
  bay: *switch
  tail: *switch
  air-data: {}
  display: {}
  inertial: {}
  flight-control: {}
  engines: {}
  rudder: {}
  recorder: {}
links:
  - {between: [nose, bay], rate: 100Mbps}
  - {between: [bay, tail], rate: 100Mbps}
  - {between: [air-data, nose], rate: 100Mbps}
  - {between: [display, nose], rate: 100Mbps}
  - {between: [inertial, bay], rate: 100Mbps}
  - {between: [flight-control, bay], rate: 100Mbps}
  - {between: [engines, bay], rate: 100Mbps}
  - {between: [rudder, tail], rate: 100Mbps}
  - {between: [recorder, tail], rate: 100Mbps}
flows:
  airspeed: {from: air-data, to: [flight-control, display, recorder], period: 8ms, max_packet: 200B, budget: {delay: 1ms}}
  attitude: {from: inertial, to: [flight-control, display, recorder], period: 2ms, max_packet: 300B, budget: {delay: 1ms}}
  yaw-command: {from: flight-control, to: [rudder, recorder], period: 2ms, max_packet: 96B, budget: {delay: 750us}}
  thrust-command: {from: flight-control, to: engines, period: 4ms, max_packet: 96B, budget: {delay: 500us}}
  yaw-position: {from: rudder, to: flight-control, period: 2ms, max_packet: 64B, budget: {delay: 500us}}
  engine-status: {from: engines, to: [display, recorder], period: 16ms, jitter: 500us, max_packet: 900B, budget: {delay: 2ms}}
  maintenance: {from: display, to: recorder, period: 64ms, max_packet: 1518B}
