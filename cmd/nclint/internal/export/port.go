// Package export writes a port's queues and gates as a device's own config.
package export

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"nclint/checker"
	"nclint/cmd/nclint/internal/printable"
	"nclint/internal/serving"
	"nclint/internal/wording"
	"nclint/schema"
)

// Options say which port is wanted, and for which device.
type Options struct {
	Server int
	Device string
	// LowestFirst is for a device that serves class 0 first.
	LowestFirst bool
}

// A Config is an exported port.
type Config struct {
	// Text has the Losses and the Notes as comments.
	Text string
	// Losses are where Text differs from the spec in what bears on a bound.
	// Notes are what else the device needs, or the spec must go on stating.
	Losses, Notes []string
}

// A port is a server with its queues numbered as classes.
type port struct {
	Config
	Options
	network *schema.Network
	server  *schema.Server
	// queues holds the queue of each class, and settings those that have traffic.
	queues   []int
	settings map[int]*schema.Queue
	// classOf holds the class of each priority of the format.
	classOf []int
	// entries and offset are in nanoseconds.
	entries []entry
	offset  int64
}

type entry struct {
	mask   uint64
	length int64
	held   bool
}

// An operation is what an entry does besides setting the gates.
type operation struct{ tc, yang string }

// operationOf releases preemptable frames in the first entry after a hold.
func (p *port) operationOf(k int) operation {
	switch before := p.entries[(k+len(p.entries)-1)%len(p.entries)]; {
	case p.entries[k].held:
		return operation{"H", "set-and-hold-mac"}
	case before.held:
		return operation{"R", "set-and-release-mac"}
	default:
		return operation{"S", "set-gate-states"}
	}
}

// preempts says that a queue with traffic is preemptable. Without one, a hold does nothing.
func (p *port) preempts() bool {
	return slices.ContainsFunc(slices.Collect(maps.Values(p.settings)), func(q *schema.Queue) bool { return q.Preemptable })
}

// newPort takes the number of priorities that a format has, which is also its most classes.
func newPort(network *schema.Network, options Options, priorities int) (*port, error) {
	p := &port{Options: options, network: network, server: &network.Servers[options.Server], settings: map[int]*schema.Queue{}}
	if p.server.Scheduler != schema.Priority {
		return nil, fmt.Errorf("%s has no queues to export: its scheduler is %s, not priority", p.server.Name, p.server.Scheduler)
	}
	for k, q := range network.Queues {
		if q.Server == options.Server {
			p.settings[q.Priority] = &network.Queues[k]
		}
	}
	busy := map[int]bool{}
	for _, priority := range p.busyPriorities() {
		if busy[p.server.QueueFor(priority)] = true; priority < 0 || priority >= priorities {
			p.lose("priority %d is left out, as the format has only 0 to %d", priority, priorities-1)
		}
	}
	if len(busy) > priorities {
		return nil, fmt.Errorf("%s has traffic in %d queues, and the format has only %d classes", p.server.Name, len(busy), priorities)
	}
	p.numberClasses(busy, priorities)
	p.addGates()
	p.noteRest()
	p.noteBus()
	p.noteDetours()
	return p, nil
}

func (p *port) lose(format string, args ...any) {
	p.Losses = append(p.Losses, printable.Text(fmt.Sprintf(format, args...)))
}

func (p *port) note(format string, args ...any) {
	p.Notes = append(p.Notes, printable.Text(fmt.Sprintf(format, args...)))
}

// noteBus gives the port's settings for PLCA, which neither format has.
func (p *port) noteBus() {
	bus := p.network.BusOf(p.Server)
	if bus == nil {
		return
	}
	settings := fmt.Sprintf("node-id %d node-cnt %d to-tmr %.0f burst-cnt %d", slices.Index(bus.Nodes, p.server.Port.From), bus.Turns, bus.Opportunity.Value, bus.Burst)
	if bus.Burst > 0 {
		settings += fmt.Sprintf(" burst-tmr %.0f", bus.BurstTimer.Value)
	}
	p.note("the port is on bus %s, so its PHY needs PLCA; the arguments of ethtool's set-plca-cfg are enable on %s", bus.Name, settings)
}

// noteDetours names the first failure after which more flows may use the port.
func (p *port) noteDetours() {
	for _, outage := range p.network.Outages() {
		for _, detour := range outage.Detours {
			if flow := &p.network.Flows[detour.Flow]; !p.carries(flow) && slices.ContainsFunc(slices.Concat(detour.Choices...), p.isOn) {
				p.lose("without link %s, %s uses this port too; the queues and credits here are for the intact network alone", p.network.LinkName(outage.Link), flow.Name)
				return
			}
		}
	}
}

func (p *port) carries(flow *schema.Flow) bool {
	return slices.ContainsFunc(flow.Paths, func(path schema.Path) bool { return slices.Contains(path.Servers, p.Server) })
}

// isOn says that a route of nodes leaves by the port.
func (p *port) isOn(nodes []int) bool {
	k := slices.Index(nodes, p.server.Port.From)
	return k >= 0 && k+1 < len(nodes) && slices.Contains(p.network.Links[p.server.Port.Link].Nodes(), nodes[k+1])
}

func (p *port) busyPriorities() []int {
	busy := map[int]bool{}
	if p.server.Background != nil {
		busy[p.server.Background.Priority] = true
	}
	var changed []string
	for _, flow := range p.network.Flows {
		if !p.carries(&flow) {
			continue
		}
		priority, own := flow.PriorityAt[p.Server]
		if !own {
			priority = flow.Priority
		}
		if busy[priority] = true; priority != flow.Priority {
			changed = append(changed, flow.Name)
		}
	}
	if len(changed) > 0 {
		p.note("the device must give %s the priority of priority_at, which is not set up here", wording.List(changed, 3))
	}
	return slices.Sorted(maps.Keys(busy))
}

// numberClasses keeps the numbers of the queues where devices can be expected to have them.
func (p *port) numberClasses(busy map[int]bool, priorities int) {
	const usual = 8
	p.queues = slices.Sorted(maps.Keys(busy))
	if len(p.queues) == 0 || p.queues[0] >= 0 && slices.Max(p.queues) < usual {
		highest := slices.Max(append(p.queues, 0))
		if p.server.Gates != nil {
			for _, entry := range p.server.Gates.Entries {
				for _, queue := range entry.Open {
					if queue < usual {
						highest = max(highest, queue)
					}
				}
			}
		}
		p.queues = make([]int, highest+1)
		for k := range p.queues {
			p.queues[k] = k
		}
	} else {
		p.note("the queues %v are numbered anew from 0, in their order", p.queues)
	}
	lowest := 0
	if p.LowestFirst {
		slices.Reverse(p.queues)
		lowest = len(p.queues) - 1
	}
	p.classOf = make([]int, priorities)
	for priority := range p.classOf {
		if p.classOf[priority] = slices.Index(p.queues, p.server.QueueFor(priority)); p.classOf[priority] < 0 {
			p.classOf[priority] = lowest
		}
	}
}

// queue gives the settings of a class, which are empty without traffic.
func (p *port) queue(class int) *schema.Queue {
	if q := p.settings[p.queues[class]]; q != nil {
		return q
	}
	return &schema.Queue{Priority: p.queues[class]}
}

func (p *port) addGates() {
	gates := p.server.Gates
	if gates == nil {
		return
	}
	exact := true
	// Rounding the instants, not the lengths, keeps errors from adding up.
	nanoseconds := func(picoseconds int64) int64 {
		exact = exact && picoseconds%1000 == 0
		return (picoseconds + 500) / 1000
	}
	preempts := p.preempts()
	var end, written int64
	for _, stated := range gates.Entries {
		var mask uint64
		for class, queue := range p.queues {
			if slices.Contains(stated.Open, queue) {
				mask |= 1 << class
			}
		}
		end += int64(math.Round(stated.For.Value * 1e12))
		held := stated.Hold && preempts
		if held && stated.For.Value == 0 {
			p.lose("a hold that takes no time is left out")
		}
		for until := nanoseconds(end); written < until; {
			length := min(until-written, math.MaxUint32)
			p.entries = append(p.entries, entry{mask, length, held})
			written += length
		}
	}
	if gates.Offset != nil {
		p.offset = nanoseconds(int64(math.Round(gates.Offset.Value * 1e12)))
	}
	if !exact {
		p.lose("the times of the gates are rounded to whole nanoseconds")
	}
	if gates.GuardBand != nil && gates.GuardBand.Value > 0 {
		p.note("the guard_band of %s is the device's own; beside config, state it as gates: {guard_band: %[1]s}", gates.GuardBand)
	}
	if gates.HoldAdvance != nil && preempts {
		p.note("the hold_advance of %s is the device's own; beside config, state it as gates: {hold_advance: %[1]s}", gates.HoldAdvance)
	}
}

// needsNoWarning says that the formats write a setting or name it themselves, or that it changes nothing.
func (p *port) needsNoWarning(setting serving.Setting, q *schema.Queue) bool {
	switch setting.Key {
	case "idle_slope", "quantum", "preemptable":
		return true
	case "weight":
		return !p.takesTurns(q)
	default:
		return false
	}
}

// noteRest names what no format holds.
func (p *port) noteRest() {
	for class := range p.queues {
		q := p.queue(class)
		for _, setting := range serving.Of(q) {
			if !p.needsNoWarning(setting, q) {
				p.lose("the %s of queue %d is left out", setting.Key, q.Priority)
			}
		}
		if q.Buffer != nil {
			p.note("the buffer of %s of queue %d is not set up here", q.Buffer, q.Priority)
		}
	}
	if p.server.MinFragment != nil {
		p.note("the min_fragment of %s is not set up here", p.server.MinFragment)
	}
	if p.server.CutThrough != nil {
		p.note("the cut_through of %s is not set up here", p.server.CutThrough)
	}
	p.noteReplicas()
	for _, unused := range p.network.Unused {
		if unused.Entry == (schema.Entry{Kind: schema.ServerEntry, Index: p.Server}) {
			p.note("not exported: %s", unused.Message)
		}
	}
	if p.server.Config != nil {
		p.note("only queues, gates and meters are exported; the port's present config may hold more, such as a max-sdu")
	}
}

// noteReplicas names the flows for which the port's node may have to copy frames, or drop copies.
func (p *port) noteReplicas() {
	const mostNamed = 3
	var names []string
	for i := range p.network.Flows {
		if flow := &p.network.Flows[i]; flow.Replicated && p.carries(flow) {
			names = append(names, flow.Name)
		}
	}
	if len(names) > 0 {
		p.note("the replicas of %s are neither made nor eliminated here", wording.List(names, mostNamed))
	}
}

// takesTurns is false for a queue that is alone in its round, and so a plain one.
func (p *port) takesTurns(q *schema.Queue) bool {
	inRound := func(q *schema.Queue) bool { return q.Quantum != nil || q.Weight > 0 }
	for _, other := range p.settings {
		if other != q && inRound(q) && inRound(other) && other.Round == q.Round {
			return true
		}
	}
	return false
}

func (p *port) loseQuanta(reason string) {
	for class := range p.queues {
		if q := p.queue(class); q.Quantum != nil && p.takesTurns(q) {
			p.lose("the quantum of queue %d is left out, as %s", q.Priority, reason)
		}
	}
}

// remarks are the lines of the comment at the top.
func (p *port) remarks() []string {
	lines := []string{printable.Text(fmt.Sprintf("The queues and gates of %s, for a link of %s.", p.server.Name, schema.FormatRate(p.rate())))}
	for _, loss := range p.Losses {
		lines = append(lines, "Not as in the spec: "+loss+".")
	}
	for _, note := range p.Notes {
		lines = append(lines, "Note: "+note+".")
	}
	return lines
}

func (p *port) rate() float64 { return p.server.Service[0].Rate.Value }

func (p *port) credit(analysis *checker.Analysis, queue int) checker.Credit {
	for _, q := range analysis.Queues {
		if q.Server == p.Server && q.Priority == queue && q.Credit != nil {
			return *q.Credit
		}
	}
	return checker.Credit{Max: math.Inf(1), Min: math.Inf(-1)}
}
