// The paper's bidirectional ring, where both directions share each server.
// At this load of 25%, none of the paper's methods finds a proof; path does.
import "list"

_n: 10

name: "bidirectional-ring"
for i in list.Range(0, _n, 1) {
	servers: "s\(i+1)": {rate: "80kbps", latency: "10ms"}
	for way, step in {cw: 1, ccw: -1} {
		flows: "\(way)\(i+1)": {
			path: [for k in list.Range(0, _n, 1) {"s\(mod(i+k*step, _n)+1)"}]
			rate:  "1kbps"
			burst: "1kb"
		}
	}
}
