// The paper's unidirectional ring: a flow starts at each server and goes once
// around. Any load below 100% is proved stable; this one is 80%.
import "list"

_n: 10

name: "ring"
for i in list.Range(0, _n, 1) {
	servers: "s\(i+1)": {rate: "12.5kbps", latency: "10ms"}
	flows: "f\(i+1)": {
		path: [for k in list.Range(0, _n, 1) {"s\(mod(i+k, _n)+1)"}]
		rate:  "1kbps"
		burst: "1kb"
	}
}
