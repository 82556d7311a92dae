{scheduler: priority, clock: {precision: 1us}, # Größe c1
 nodes: {a, b: , c: ~, s: {}, t: {}},
 links: [{between: [a, s], rate: 1Gbps}, {between: [s, b], rate: 1Gbps}, {between: [s, t], rate: 1Gbps},
   {between: [t, b], rate: 1Gbps}, {between: [t, c], rate: 1Gbps}],
 flows: {
  f0: {from: a, to: b, period: 1ms, max_packet: 100B, priority: 1, budget: {delay: 1ms}}, # nclint:ignore flow-delay c2
  f1: {
    from: a, # c3,
    to: b,
    period: 1ms,
    max_packet: 100B, # c4,
    priority: 1 # c5
  },
  f2: {
    path: [
      a, # c6
      s,
      b,
    ],
    period: 1ms,
    max_packet: 100B,
    offset: 0,
    priority: 1,
  },
  f3: {priority: 1, offset: 1us, from: a, to: b,
    period: 1ms, max_packet: 100B,
    packets: 2},
  f4: { from: a, to: b, via: t, period: 1ms, max_packet: 100B, priority_at: { a->s: 1 }, budget: { } },
  f5: &f {"from": "a", "to": "b", "period": "1ms", "max_packet": "100B"},
  f6: *f
 }
}
