# A car with a central computer and two zones, joined in a triangle. Braking is
# express, and goes both ways round. Video and sound are shaped, and may be
# interrupted. The rear lamps and parking sensor share one 10BASE-T1S wire.
name: zonal car
scheduler: priority
overhead: 20B

nodes:
  # Every port of a switch shapes and preempts.
  centre: &switch
    latency: 5us
    min_latency: 2us
    queues:
      5: {idle_slope: 60Mbps, preemptable: true} # video
      4: {idle_slope: 10Mbps, preemptable: true} # sound
      0: {preemptable: true}
    background: {max_packet: 1522B} # diagnostics and updates
  front: *switch
  rear: *switch
  computer: {}
  front-brake: {}
  rear-brake: {}
  camera: {}
  amplifier: {}
  left-lamp: {}
  right-lamp: {}
  parking: {}

links:
  - {between: [computer, centre], rate: 1Gbps}
  - {between: [centre, front], rate: 1Gbps}
  - {between: [centre, rear], rate: 1Gbps}
  - {between: [front, rear], rate: 1Gbps}
  - {between: [front, front-brake], rate: 100Mbps}
  - {between: [front, camera], rate: 100Mbps}
  - {between: [rear, rear-brake], rate: 100Mbps}
  - {between: [rear, amplifier], rate: 100Mbps}
buses:
  tail: {nodes: [rear, left-lamp, right-lamp, parking], rate: 10Mbps}
ports:
  rear->tail: {queues: {5: {}, 4: {}, 0: {}}, background: none} # a bus neither shapes nor preempts

flows:
  brake: # each brake gets one copy straight, and one through the other zone
    replicas:
      - [computer, centre, front, front-brake]
      - [computer, centre, rear, front, front-brake]
      - [computer, centre, rear, rear-brake]
      - [computer, centre, front, rear, rear-brake]
    priority: 7
    period: 1ms
    min_packet: 128B
    max_packet: 128B
    budget: {delay: 100us}
  video:
    from: camera
    to: computer
    priority: 5
    period: 1ms
    packets: 4
    min_packet: 1400B
    max_packet: 1400B
    # Frames may bunch on their way. `nclint analyze --meters` gives a burst
    # that is enough at each node.
    policers:
      front: {rate: 50Mbps, burst: 5600B}
      centre: {rate: 50Mbps, burst: 9000B}
    budget: {delay: 2ms}
  sound: {from: computer, to: amplifier, priority: 4, period: 250us, min_packet: 200B, max_packet: 200B, budget: {delay: 500us}}
  lights: {from: computer, to: [left-lamp, right-lamp], priority: 6, period: 10ms, max_packet: 64B, budget: {delay: 1ms}}
  distance:
    from: parking
    to: computer
    priority: 6
    period: 5ms
    min_packet: 300B
    max_packet: 300B
    policers: {rear: {rate: 500kbps, burst: 320B}}
    budget: {delay: 1ms}
