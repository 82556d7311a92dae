package portconfig

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"nclint/schema/internal/deployed"
	"nclint/schema/internal/resolved"
)

// A sender is a flow or the background at one port.
type sender struct {
	name     string
	priority int
	// flow is nil for the background.
	flow *resolved.Flow
}

// sendersAtConfigs lists them by server, for those with a config.
func sendersAtConfigs(network *resolved.Network) [][]sender {
	senders := make([][]sender, len(network.Servers))
	configured := make([]bool, len(network.Servers))
	for j := range network.Servers {
		configured[j] = deployedAt(&network.Servers[j]) != nil
	}
	for i := range network.Flows {
		flow := &network.Flows[i]
		for _, path := range flow.Paths {
			for _, j := range path.Servers {
				listed := len(senders[j]) > 0 && senders[j][len(senders[j])-1].flow == flow
				if configured[j] && !listed {
					senders[j] = append(senders[j], sender{name: flow.Key, priority: flow.PriorityOn(j), flow: flow})
				}
			}
		}
	}
	for j := range network.Servers {
		if server := &network.Servers[j]; server.Background != nil && configured[j] {
			senders[j] = append(senders[j], sender{name: "the background", priority: server.BackgroundPriority()})
		}
	}
	return senders
}

// sortTraffic puts the senders in their classes, and finds fault with those that have none.
func (c *portCheck) sortTraffic(senders []sender) {
	c.traffic = make([][]sender, len(c.Classes))
	firstWithoutClass := map[int]string{}
	for _, s := range senders {
		class := c.queueOf(c.server.QueueFor(s.priority))
		outsideTable := c.ClassOf != nil && (s.priority < 0 || s.priority >= c.Priorities)
		if class < 0 || class >= len(c.Classes) || outsideTable {
			firstWithoutClass[s.priority] = cmp.Or(firstWithoutClass[s.priority], s.name)
		} else {
			c.traffic[class] = append(c.traffic[class], s)
		}
	}
	for _, priority := range slices.Sorted(maps.Keys(firstWithoutClass)) {
		c.fault(fmt.Sprint("priority ", priority), c.MapSpan,
			fmt.Sprintf("%s has priority %d at %s, which the config puts in no class", firstWithoutClass[priority], priority, c.server.Name),
			fmt.Sprintf("give it the priority that its frames have there, from 0 to %d", c.Priorities-1))
	}
}

// checkClassTable asks for one where it matters: the standard's default swaps
// the lowest two priorities, and many devices do not.
func (c *portCheck) checkClassTable() {
	if c.ClassOf == nil && c.server.Levels.Get("priority_map") == nil && c.lowestTwoDiffer() {
		c.fault("class table", c.MapSpan, fmt.Sprintf("the config of %s has no class table, and by 802.1Q's default priority 0 joins class 1 and priority 1 class 0", c.server.Name),
			"the bounds put each priority in the class of its number; give the port the device's priority_map, which is {} for that and {0: 1, 1: 0} for the default")
	}
}

// lowestTwoDiffer says whether swapping the traffic of classes 0 and 1 could change a bound.
func (c *portCheck) lowestTwoDiffer() bool {
	if !c.hasTraffic(0) && !c.hasTraffic(1) {
		return false
	}
	opensOnlyOne := func(entry deployed.Entry) bool { return entry.Opens(0) != entry.Opens(1) }
	return c.hasTraffic(0) && c.hasTraffic(1) ||
		c.Classes[0].Shaper != nil || c.Classes[1].Shaper != nil ||
		c.Gates != nil && slices.ContainsFunc(c.Gates.Entries, opensOnlyOne)
}

func (c *portCheck) hasTraffic(class int) bool { return len(c.traffic[class]) > 0 }

// compete says whether two classes have traffic, and may send at the same time.
func (c *portCheck) compete(a, b int) bool {
	opensBoth := func(entry deployed.Entry) bool { return entry.Opens(a) && entry.Opens(b) }
	return c.hasTraffic(a) && c.hasTraffic(b) && (c.Gates == nil || slices.ContainsFunc(c.Gates.Entries, opensBoth))
}

// checkOrder asks which class the device serves first, where that matters and is not known.
func (c *portCheck) checkOrder() {
	first := c.stated.Get("first")
	if c.Order == deployed.LowestFirst && first != nil && first.Text == "highest" {
		c.fault("first", first.Span, "ets always serves band 0 first, and the bounds are for that", "remove first")
	}
	if first != nil || c.Order != deployed.Unstated {
		return
	}
	const help = "add first: highest or first: lowest; taprio in software serves the highest class first, and older kernels and Intel's I210 and I226 the lowest"
	at := c.stated.Field("config").KeySpan
	asked := false
	for high := range c.Classes {
		for low := range high {
			if !c.compete(low, high) {
				continue
			}
			if !asked {
				c.fault("first", at, fmt.Sprintf("classes %d and %d compete at %s, and tc does not say which goes first; the bounds take the highest", low, high, c.server.Name), help)
				asked = true
			}
			// That order is refused, and the fault would never be seen.
			if c.Classes[high].Preemptable != nil && c.Classes[low].Preemptable == nil {
				c.report.Add(at, "this config has a preemptable class above an express one, unless the device serves its lowest class first", "if it does, add first: lowest")
			}
		}
	}
}
