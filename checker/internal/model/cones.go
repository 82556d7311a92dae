package model

import "slices"

// The cone of a server is the part of the network that can reach it, the server
// and its cycle included. A limit on work that counts only the cone leaves each
// bound independent of all the rest.

// feeders yields the component of each server that feeds one of a component's
// from outside it. One may come more than once.
func (n *Network) feeders(component int32, yield func(int32)) {
	for _, j := range n.Components[component] {
		for i := 0; ; i++ {
			from, more := upstream{n}.Edge(j, i)
			if !more {
				break
			}
			if other := n.Servers[from].Component; other != component {
				yield(other)
			}
		}
	}
}

// ConeSums adds up a size over the cone of each server. A sum above most is given as most + 1.
func (n *Network) ConeSums(most int, size func(server int32) int) []int {
	own := make([]int, len(n.Components))
	feeders := make([][]int32, len(n.Components))
	sums := make([]int, len(n.Components))
	// seen holds the last component whose cone each was counted in, from 1.
	seen := make([]int, len(n.Components))
	var open []int32
	for c, servers := range n.Components {
		for _, j := range servers {
			own[c] += size(j)
		}
		largest := 0
		n.feeders(int32(c), func(from int32) { largest = max(largest, sums[from]) })
		sum := own[c] + largest
		if sum <= most {
			n.feeders(int32(c), func(from int32) { feeders[c] = append(feeders[c], from) })
		}
		if len(feeders[c]) > 1 {
			sum = 0
			for open = append(open[:0], int32(c)); len(open) > 0 && sum <= most; {
				at := open[len(open)-1]
				open = open[:len(open)-1]
				if seen[at] != c+1 {
					seen[at] = c + 1
					sum += own[at]
					open = append(open, feeders[at]...)
				}
			}
		}
		sums[c] = min(sum, most+1)
	}
	byServer := make([]int, len(n.Servers))
	for j := range byServer {
		byServer[j] = sums[n.Servers[j].Component]
	}
	return byServer
}

// ConeHops is ConeSums of the hops.
func (n *Network) ConeHops(most int) []int {
	return n.ConeSums(most, func(j int32) int { return len(n.Servers[j].Hops) })
}

// Downstream says, for each server, whether one in its cone is marked.
func (n *Network) Downstream(marked func(server int32) bool) []bool {
	reached := make([]bool, len(n.Servers))
	for c, servers := range n.Components {
		found := false
		n.feeders(int32(c), func(from int32) { found = found || reached[n.Components[from][0]] })
		found = found || slices.ContainsFunc(servers, marked)
		for _, j := range servers {
			reached[j] = found
		}
	}
	return reached
}

// Upstream says, for each server, whether it is in the cone of one that is marked.
func (n *Network) Upstream(marked func(server int32) bool) []bool {
	needed := make([]bool, len(n.Components))
	reaches := make([]bool, len(n.Servers))
	for c, servers := range slices.Backward(n.Components) {
		if !needed[c] && !slices.ContainsFunc(servers, marked) {
			continue
		}
		n.feeders(int32(c), func(from int32) { needed[from] = true })
		for _, j := range servers {
			reaches[j] = true
		}
	}
	return reaches
}

// Islands parts the servers into groups between which no traffic runs. It gives
// the number of each server's, and how many there are.
func (n *Network) Islands() (islands []int32, count int) {
	leaders := make([]int32, len(n.Components))
	find := func(c int32) int32 {
		for leaders[c] != c {
			leaders[c] = leaders[leaders[c]]
			c = leaders[c]
		}
		return c
	}
	for c := range int32(len(leaders)) {
		leaders[c] = c
		n.feeders(c, func(from int32) { leaders[find(from)] = c })
	}
	numbers := make([]int32, len(leaders))
	for c := range int32(len(leaders)) {
		if leaders[c] == c {
			numbers[c] = int32(count)
			count++
		}
	}
	islands = make([]int32, len(n.Servers))
	for j := range islands {
		islands[j] = numbers[find(n.Servers[j].Component)]
	}
	return islands, count
}
