package clock

import (
	"fmt"
	"slices"
	"strings"

	"nclint/checker/internal/contract"
	"nclint/internal/wording"
)

// This file says where offsets are not used, and why. The Solution that its functions take may be nil.

// mostNamed is for the places and the causes in a clause.
const mostNamed = 3

const elsewhere = "; elsewhere they are"

// Obstacles is a clause, or empty. It tells of the ports that are not followed,
// and of the queues that were too much work.
func (p *Plan) Obstacles(solved *Solution) string { return p.limits(solved, nil) }

// Limits is Obstacles, and tells of all other queues that have only their delay for any phases.
func (p *Plan) Limits(solved *Solution) string {
	var hops []int32
	for _, j := range p.net.Order {
		hops = append(hops, p.net.Servers[j].Hops...)
	}
	return p.limits(solved, p.unfollowed(solved, hops))
}

func (p *Plan) limits(solved *Solution, unfollowed []string) string {
	var clauses []string
	if ports := p.namesOf(p.ignores); len(ports) > 0 {
		clauses = append(clauses, strings.Join(p.obstaclesBefore(p.ignores), ", and "))
		if len(p.areas) == 0 {
			return clauses[0]
		}
		clauses[0] += ", which affects " + wording.List(ports, mostNamed)
	}
	cutShort := func(j int32) bool {
		return slices.ContainsFunc(p.net.Servers[j].Hops, solved.cutShort)
	}
	if ports := p.namesOf(cutShort); len(ports) > 0 {
		clauses = append(clauses, tooMany(ports))
	}
	return joined(append(clauses, unfollowed...), elsewhere)
}

// LimitsBefore is Limits for some hops and the ways to them.
func (p *Plan) LimitsBefore(solved *Solution, hops []int32) string {
	ends := map[int32]bool{}
	for _, h := range hops {
		if j := p.net.Hops[h].Server; p.ignores(j) {
			ends[j] = true
		}
	}
	if len(ends) > 0 {
		return joined(p.obstaclesBefore(func(j int32) bool { return ends[j] }), "")
	}
	var ways []int32
	for _, h := range hops {
		first := len(ways)
		for ; h != none; h = p.net.Hops[h].Parent {
			ways = append(ways, h)
		}
		slices.Reverse(ways[first:])
	}
	var cutShort distinct
	for _, h := range ways {
		if solved.cutShort(h) {
			cutShort.add(p.net.Servers[p.net.Hops[h].Server].Name)
		}
	}
	clauses := p.unfollowed(solved, ways)
	if len(cutShort.list) > 0 {
		clauses = append(clauses, tooMany(cutShort.list))
	}
	return joined(clauses, elsewhere)
}

func tooMany(ports []string) string {
	return "too many frames may come in any order at " + wording.List(ports, mostNamed)
}

func joined(clauses []string, end string) string {
	if len(clauses) == 0 {
		return ""
	}
	return strings.Join(clauses, ", and ") + end
}

// ignores says that something in a server's cone is timed, and that this is not used.
func (p *Plan) ignores(j int32) bool { return p.blocked[j] && p.Concerns(j) }

// unfollowed has clauses for those of some hops whose wait is not worked out, though their times are known.
func (p *Plan) unfollowed(solved *Solution, hops []int32) (clauses []string) {
	var causes, affected, unsettled distinct
	for _, h := range hops {
		j := p.net.Hops[h].Server
		q := p.net.QueueOf(h)
		switch {
		case !p.Follows(j) || q != nil && (q.Background || q.Saturated) || !p.inStep(h):
		case q == nil || !p.net.Ports[j].SendsAtOnce(q):
			if affected.add(p.place(h)) && len(causes.list) < mostNamed {
				causes.add(p.whyNotAtOnce(j, q))
			}
		case solved.unsettled(h):
			unsettled.add(p.place(h))
		}
	}
	if len(affected.list) > 0 {
		clauses = append(clauses, strings.Join(causes.list, ", and ")+", which affects "+wording.List(affected.list, mostNamed))
	}
	if len(unsettled.list) > 0 {
		clauses = append(clauses, "the latest times do not settle at "+wording.List(unsettled.list, mostNamed))
	}
	return clauses
}

// inStep says that the clock decides when a hop's frames come: by their offset or, if they meet a gate, by an earlier one.
func (p *Plan) inStep(hop int32) bool {
	closes := func(h int32) bool {
		q := p.net.QueueOf(h)
		return q != nil && q.Gate != nil && q.Gate.Windows.Alternates()
	}
	if timed := p.net.FlowOf(hop).Timed; timed || !closes(hop) {
		return timed
	}
	for h := p.net.Hops[hop].Parent; h != none; h = p.net.Hops[h].Parent {
		if closes(h) {
			return true
		}
	}
	return false
}

func (p *Plan) whyNotAtOnce(j int32, q *contract.Queue) string {
	if q != nil && p.net.Ports[j].LineRate == 0 {
		return p.net.Servers[j].Name + " is not a wire of one rate"
	}
	return p.net.WhoBreaks(j, contract.Eager)
}

// place names a hop's queue, or its server if that has no others.
func (p *Plan) place(h int32) string {
	j := p.net.Hops[h].Server
	if !p.net.Ports[j].Ranked {
		return p.net.Servers[j].Name
	}
	return fmt.Sprintf("queue %d of %s", p.net.QueueOf(h).Priority, p.net.Servers[j].Name)
}

// distinct lists strings in the order in which they first come.
type distinct struct {
	list []string
	seen map[string]bool
}

func (d *distinct) add(s string) (added bool) {
	if d.seen[s] {
		return false
	}
	if d.seen == nil {
		d.seen = map[string]bool{}
	}
	d.seen[s] = true
	d.list = append(d.list, s)
	return true
}

func (p *Plan) namesOf(marked func(server int32) bool) (names []string) {
	for _, j := range p.net.Order {
		if marked(j) {
			names = append(names, p.net.Servers[j].Name)
		}
	}
	return names
}

// obstaclesBefore names a few of those that come first on the ways to some servers.
func (p *Plan) obstaclesBefore(marked func(server int32) bool) (clauses []string) {
	matters := p.net.Upstream(marked)
	for _, servers := range p.net.Components {
		if !matters[servers[0]] || len(clauses) == mostNamed || slices.ContainsFunc(servers, p.fedByBlocked) {
			continue
		}
		k := slices.IndexFunc(servers, func(j int32) bool { return p.obstacleAt(j) != nil })
		if k < 0 {
			continue
		}
		if clause := p.obstacleAt(servers[k])(); !slices.Contains(clauses, clause) {
			clauses = append(clauses, clause)
		}
	}
	return clauses
}

// fedByBlocked leaves out the servers of the same cycle.
func (p *Plan) fedByBlocked(j int32) bool {
	return slices.ContainsFunc(p.net.Servers[j].In, func(a int32) bool {
		from := p.net.Arcs[a].From
		return p.blocked[from] && p.net.Servers[from].Component != p.net.Servers[j].Component
	})
}
