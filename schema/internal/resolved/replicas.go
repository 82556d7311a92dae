package resolved

import (
	"slices"

	"nclint/internal/routing"
)

// FromSource stands for the server before a path's first.
const FromSource = routing.Source

// Predecessors gives, for each server on the paths of replicas, those from
// which it gets a copy. Copies meet at a node, so each of its ports sends the
// first copy that came by any link but its own: no bridge sends a frame back.
// portOf gives nil in a spec of servers.
func Predecessors(paths []Path, portOf func(server int) *Port) map[int][]int {
	meetingPlace := func(j int) int {
		if port := portOf(j); port != nil {
			return port.From
		}
		return j
	}
	into := map[int][]int{}
	arrive := func(at, from int) {
		if !slices.Contains(into[at], from) {
			into[at] = append(into[at], from)
		}
	}
	for _, path := range paths {
		previous := FromSource
		for _, j := range path.Servers {
			arrive(meetingPlace(j), previous)
			previous = j
		}
		// One destination may send on to another.
		if previous != FromSource && portOf(previous) != nil {
			arrive(portOf(previous).To, previous)
		}
	}
	before := map[int][]int{}
	for _, path := range paths {
		for _, j := range path.Servers {
			comesBack := func(from int) bool {
				return from != FromSource && portOf(j) != nil && portOf(from).Link == portOf(j).Link
			}
			before[j] = slices.DeleteFunc(slices.Clone(into[meetingPlace(j)]), comesBack)
		}
	}
	return before
}
