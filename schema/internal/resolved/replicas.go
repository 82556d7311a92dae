package resolved

import "slices"

// FromSource stands for the server before a path's first.
const FromSource = -1

// Predecessors gives, for each server on the paths of replicas, those from
// which it gets a copy. Copies meet at a node, so each of its ports sends the
// first copy that came by any link. portOf gives nil in a spec of servers.
func Predecessors(paths []Path, portOf func(server int) *Port) map[int][]int {
	meetingPlace := func(j int) int {
		if port := portOf(j); port != nil {
			return port.From
		}
		return j
	}
	into := map[int][]int{}
	for _, path := range paths {
		previous := FromSource
		for _, j := range path.Servers {
			at := meetingPlace(j)
			if !slices.Contains(into[at], previous) {
				into[at] = append(into[at], previous)
			}
			previous = j
		}
	}
	before := map[int][]int{}
	for _, path := range paths {
		for _, j := range path.Servers {
			before[j] = into[meetingPlace(j)]
		}
	}
	return before
}
