package model

// addReplicas gives a flow one hop at each of its servers. Its paths must have no cycle together.
func (n *Network) addReplicas(flow int32) {
	before := n.Flows[flow].Before
	hops := map[int]int32{None: None}
	var hopAt func(j int) int32
	hopAt = func(j int) int32 {
		if hop, added := hops[j]; added {
			return hop
		}
		parents := make([]int32, len(before[j]))
		for k, previous := range before[j] {
			parents[k] = hopAt(previous)
		}
		if len(parents) == 1 {
			hops[j] = n.hopAfter(flow, parents[0], int32(j))
		} else {
			hops[j] = n.hopAfter(flow, None, int32(j))
			n.meet(hops[j], parents)
		}
		return hops[j]
	}
	for p, path := range n.Flows[flow].Paths {
		n.Flows[flow].Last[p] = hopAt(path[len(path)-1])
	}
}

func (n *Network) meet(hop int32, parents []int32) {
	if n.Meetings == nil {
		n.Meetings = map[int32][]int32{}
	}
	n.Meetings[hop] = parents
	server := &n.Servers[n.Hops[hop].Server]
	for _, parent := range parents {
		if parent != None {
			server.Replicas = append(server.Replicas, n.Hops[parent].Server)
		}
	}
}
