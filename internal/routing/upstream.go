package routing

import "slices"

// Source stands for the port before a path's first.
const Source = -1

// Upstream marks the ports that lead to some ends over usable ports alone, and
// the Source if it does. before gives the ports that feed each.
func Upstream(before map[int][]int, ends []int, usable func(port int) bool) map[int]bool {
	reached := map[int]bool{}
	open := slices.Clone(ends)
	for len(open) > 0 {
		port := open[len(open)-1]
		open = open[:len(open)-1]
		if !reached[port] && (port == Source || usable(port)) {
			reached[port] = true
			open = append(open, before[port]...)
		}
	}
	return reached
}
