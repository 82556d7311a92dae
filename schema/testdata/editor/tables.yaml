# Größe c1
scheduler: priority
clock: {precision: 1us}
nodes: {a: {}, b: {}, c: {}, s: {}, t: {}}
links:
  - {between: [a, s], rate: 1Gbps}
  - {between: [s, b], rate: 1Gbps}
  - {between: [s, t], rate: 1Gbps}
  - {between: [t, b], rate: 1Gbps}
  - {between: [t, c], rate: 1Gbps}
classes:
  k: {from: a, to: b, period: 1ms, max_packet: 100B, priority: 2, budget: {delay: 1ms}} # nclint:ignore flow-delay c2
flows:
  f0: {class: k}
tables:
  - one.csv
  - two.csv
