# Größe c1
scheduler: priority
clock: {precision: 1us}
nodes:
  a:
  b: {}
  c: {} # c2
  s:
    queues: &queues
      6:
        buffer: 9kB # c3
  t: {queues: *queues}
links:
- between: [a, s] # c4
  rate: &rate 1Gbps
- &link {between: [s, b], rate: *rate}
- <<: *link
  between: [s, t]
- {between: [t, b], rate: "1Gbps"}
- rate: 1Gbps
  between:
  - t
  - c
ports:
  s->b:
    gates: &gates
      entries: &entries
        - {open: [0, 1, 2, 3, 4, 5, 6, 7], for: 100us} # c5
        - open: [7]
          for: 50us
  t->b: {gates: *gates}
  t->c: {gates: {entries: *entries}}
classes:
  k: {from: a, to: b, period: 1ms, max_packet: 100B, priority: 2, budget: {delay: 1ms}, priority_at: {a->s: 1}}
flows:
  f0: &base
    path: &path
      - a # c6
      - s
      # c7
      - b
    period: &period 2ms # c8
    max_packet: '200B'
    priority: 1
    budget: &budget
      delay: 3ms
  f1: *base # c9
  f2:
    <<: *base
    # c10
    priority: 3
  f3: {class: k}
  f4:
    class: k # nclint:ignore flow-delay c11
    priority: 4
    budget:
      jitter: 1ms

  f5: {<<: [{offset: 1us}, *base], path: *path, period: *period, budget: *budget}
  f6:
    path:
    - a
    - s
    - t
    - b
    period: 1ms
    max_packet: 64B
    priority_at:
      a->s: 2
