# A car with three zones, each behind a switch, around a central computer.
# Control goes first, audio and video are held to their idle slopes, and
# diagnostics and updates take what is left.
name: vehicle
scheduler: priority
overhead: 20B
background: {max_packet: 1522B} # undeclared traffic, at priority 0 on every port

queues:
  5: {idle_slope: 20Mbps, buffer: 4KiB} # audio
  4: {idle_slope: 250Mbps, buffer: 32KiB} # video

nodes:
  front: &switch {latency: 6us, min_latency: 2us}
  cabin: *switch
  rear: *switch
  computer: {}
  radar: {}
  front-camera: {}
  rear-camera: {}
  front-brakes: {}
  rear-brakes: {}
  microphone: {}
  amplifier: {}

links:
  - {between: [front, cabin], rate: 1Gbps}
  - {between: [cabin, rear], rate: 1Gbps}
  - {between: [cabin, computer], rate: 1Gbps}
  - {between: [cabin, microphone], rate: 100Mbps}
  - {between: [front, radar], rate: 100Mbps}
  - {between: [front, front-camera], rate: 1Gbps}
  - {between: [front, front-brakes], rate: 100Mbps}
  - {between: [rear, rear-camera], rate: 1Gbps}
  - {between: [rear, rear-brakes], rate: 100Mbps}
  - {between: [rear, amplifier], rate: 100Mbps}

ports:
  cabin->computer: # both cameras meet here
    queues:
      4: {idle_slope: 500Mbps, buffer: 48KiB}

flows:
  braking:
    from: computer
    to: [front-brakes, rear-brakes]
    priority: 7
    period: 1ms
    min_packet: 64B
    max_packet: 96B
    budget: {delay: 250us, jitter: 200us}
  wheel-speed:
    from: rear-brakes
    to: computer
    priority: 7
    period: 1ms
    max_packet: 64B
    budget: {delay: 250us}
  objects:
    from: radar
    to: computer
    priority: 6
    period: 10ms
    packets: 4
    max_packet: 1000B
    budget: {delay: 1ms}
  voice:
    from: microphone
    to: computer
    priority: 5
    period: 250us
    max_packet: 90B
    budget: {delay: 2ms}
  music:
    from: computer
    to: amplifier
    priority: 5
    period: 250us
    max_packet: 330B
    budget: {delay: 2ms}
  front-view: &video
    from: front-camera
    to: computer
    priority: 4
    period: 1ms
    packets: 16
    max_packet: 1400B
    budget: {delay: 1.5ms}
  rear-view:
    <<: *video
    from: rear-camera
