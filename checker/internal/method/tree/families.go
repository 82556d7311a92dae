package tree

import (
	"slices"

	"nclint/checker/internal/contract"
)

// A flow that changes queue within a cycle ties the classes to each other: the
// servers of a ring no longer have just one next server each. Queues that are so
// tied are a family. With one server for a family at each port, it is a ring again.
type families struct {
	net *contract.Network
	// first is, by server, the number of its top queue among all. leader is by that number.
	first, leader []int32
}

func findFamilies(net *contract.Network) families {
	f := families{net: net, first: make([]int32, len(net.Servers))}
	for j := range net.Ports {
		f.first[j] = int32(len(f.leader))
		for range max(len(net.Ports[j].Queues), 1) {
			f.leader = append(f.leader, int32(len(f.leader)))
		}
	}
	familyOf := func(h int32) int32 { return f.find(net.Hops[h].Server, max(net.Timings[h].Queue, 0)) }
	for h, hop := range net.Hops {
		if hop.Arc != none && inCycle(net, hop.Arc) {
			f.leader[familyOf(int32(h))] = familyOf(hop.Parent)
		}
	}
	return f
}

func (f families) find(server, place int32) int32 {
	k := f.first[server] + place
	for f.leader[k] != k {
		f.leader[k] = f.leader[f.leader[k]]
		k = f.leader[k]
	}
	return k
}

// join makes one class of each family of a port that has a curve together. It
// also gives the new place of each class.
func (f families) join(j int32, classes []contract.Class) (joined []contract.Class, moved []int) {
	port := &f.net.Ports[j]
	joined = slices.Clone(classes)
	moved = inPlace(len(classes))
	for first := range classes {
		var places []int
		for k := range classes {
			if f.find(j, int32(k)) == f.find(j, int32(first)) {
				places = append(places, k)
			}
		}
		inARound := func(k int) bool { return len(classes[k].Hops) != len(port.Queues[k].Hops) }
		if len(places) < 2 || places[0] != first || slices.ContainsFunc(places, inARound) {
			continue
		}
		family := port.Writer.Together(places)
		if family.Lacking() {
			continue
		}
		for _, k := range places {
			joined[k] = contract.Class{}
			moved[k] = first
		}
		joined[first] = family
	}
	return joined, moved
}

func inPlace(count int) []int {
	places := make([]int, count)
	for k := range places {
		places[k] = k
	}
	return places
}
