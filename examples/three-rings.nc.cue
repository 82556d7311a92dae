// Three rings of ten servers, each sharing one server with each of the others.
// As in the paper, the flows of one ring are shorter.
import "list"

_rings: {
	a: {length: 10, servers: ["ab", "a1", "a2", "a3", "a4", "a5", "a6", "a7", "a8", "ca"]}
	b: {length: 10, servers: ["bc", "b1", "b2", "b3", "b4", "b5", "b6", "b7", "b8", "ab"]}
	c: {length: 5, servers: ["ca", "c1", "c2", "c3", "c4", "c5", "c6", "c7", "c8", "bc"]}
}

name: "three-rings"
for id, ring in _rings for i, first in ring.servers {
	servers: (first): {rate: "40kbps", latency: "10ms"}
	flows: "\(id)-from-\(first)": {
		path: [for k in list.Range(0, ring.length, 1) {ring.servers[mod(i+k, 10)]}]
		rate:  "1kbps"
		burst: "1kb"
	}
}
