// Größe c1
scheduler: "priority"
clock: precision: "1us"
nodes: {a: null, b: {}, c: {}, s: {}, t: {}}
_rate: "1Gbps"
links: [
	{between: ["a", "s"], rate: _rate}, // c2
	{between: ["s", "b"], rate: _rate},
	{between: ["s", "t"], rate: "1Gbps"},
	for n in ["b", "c"] {between: ["t", n], rate: "1Gbps"},
]
ports: "s->b": gates: entries: [{open: [0, 1, 2, 3, 4, 5, 6, 7], for: "100us"}, {open: [7], for: "50us"}]
#Def: {
	from:       "a"
	to:         "b"
	period:     *"1ms" | string
	max_packet: "100B"
	priority:   *2 | int & <6
	packets?:   int
	budget?: {delay?: string, jitter?: string}
}
_base: {from: "a", to: "b", period: "1ms", max_packet: "100B"}
_path: ["a", "s", "b"]
_high: 5
flows: f0: {
	path: [
		"a", // c3
		"s",
		"b",
	]
	period:     "2ms" // c4
	max_packet: "\(100*2)B"
	priority:   1
	budget: delay: "1ms" // c5
}
flows: f1: #Def & {priority: 3}
flows: f2: _base
flows: {
	f3: {path: _path, period: "1ms", max_packet: "64B", priority: _high, budget: delay: "1ms", offset: 0}
	for n in [4, 5] { // nclint:ignore flow-delay c7
		"f\(n)": {path: _path, period: "\(n)ms", max_packet: "\(32*2)B", priority: _high}
	}
}
flows: f6: from:       "a"
flows: f6: to:         "b" // c6
flows: f6: period:     "1ms"
flows: f6: max_packet: "64B"
