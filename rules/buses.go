package rules

import (
	"cmp"
	"fmt"
	"slices"

	"nclint/checker"
	"nclint/internal/longterm"
	"nclint/schema"
)

// busLoad is the finding about a port that needs too much of its bus's time. verdict ends its first clause.
func busLoad(pass *checker.Pass, j int, load checker.Load, verdict string) checker.Finding {
	network := pass.Network
	bus := network.BusOf(j)
	rate := longterm.Rate(&network.Servers[j])
	var demands []checker.Demand
	help := "slow a flow, send fewer and longer frames, or split the bus; a node with many short frames gains by `burst`"
	for k := range network.Servers {
		if network.BusOf(k) != bus {
			continue
		}
		demands = append(demands, pass.Demands(k)...)
		if k != j && network.Servers[k].Background != nil {
			help = fmt.Sprintf("the background of %s takes all its turns; declare that traffic as flows, or shorten its frames", network.Servers[k].Name)
		}
	}
	slices.SortStableFunc(demands, func(a, b checker.Demand) int { return cmp.Compare(b.Rate, a.Rate) })
	heaviest, related := heaviestFlows(pass, rate.Format, demands)
	return checker.Finding{
		Span: rate.Span, Entries: entries(schema.ServerEntry, j), Measure: load.Utilization, Related: related, Help: help,
		Message: fmt.Sprintf("bus %s %s: the %s of %s, with the turns that may come between its frames, need %s of the time (heaviest: %s)",
			bus.Name, verdict, rate.Format(load.Rate), network.Servers[j].Name, percent(load.Utilization), heaviest),
	}
}

// unprovenBus is for the ports of a bus that have time enough, and yet no bounds.
func unprovenBus(pass *checker.Pass, ports []int, busiest int) checker.Finding {
	finding := busLoad(pass, busiest, pass.Load(busiest), "is not proved stable")
	finding.Entries = entries(schema.ServerEntry, ports...)
	finding.Subject = cycleSubject(pass.Network, ports)
	finding.Help = "state a min_packet nearer to the max_packet of its flows, or lower their rates"
	finding.Goal = &checker.Goal{Target: checker.Target{Kind: checker.ServerBacklog, Index: ports[0]}}
	return finding
}
