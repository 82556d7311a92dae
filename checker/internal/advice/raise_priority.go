package advice

import (
	"fmt"
	"slices"
	"strconv"

	"nclint/schema"
)

// raisePriority moves a flow up through the classes that it meets.
func (s *search) raisePriority(i int) []remedy {
	const highest = 7 // of IEEE 802.1Q
	flow := &s.Spec.Flows[i]
	var classes []int
	for _, hop := range s.Net.Hops[s.Net.Flows[i].FirstHop:s.Net.Flows[i].EndHop] {
		if s.Net.Ports[hop.Server].Ranked {
			for _, h := range s.Net.Servers[hop.Server].Hops {
				if other := int(s.Net.Hops[h].Flow); other != i {
					classes = append(classes, s.Spec.Flows[other].Priority)
				}
			}
		}
	}
	path := s.editor.PathTo(flow.PrioritySpan)
	if len(classes) == 0 || path == nil {
		return nil
	}
	if top := slices.Max(classes); top != highest {
		classes = append(classes, top+1)
	}
	slices.Sort(classes)
	classes = slices.DeleteFunc(slices.Compact(classes), func(class int) bool { return class <= flow.Priority })
	return []remedy{{steps: len(classes), step: func(step int) (proposal, bool) {
		text := strconv.Itoa(classes[step])
		return proposal{
			changes: []schema.Change{{Path: path, Value: text}},
			message: fmt.Sprintf("raise %s's priority to %s%s", flow.Name, text, s.sharedNote(flow.PrioritySpan)),
		}, true
	}}}
}
