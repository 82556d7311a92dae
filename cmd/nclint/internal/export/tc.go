package export

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"mvdan.cc/sh/v3/syntax"

	"nclint/checker"
	"nclint/internal/quantity"
	"nclint/internal/tolerance"
	"nclint/schema"
)

const (
	linuxPriorities = 16
	continued       = " \\\n    "
)

// TC writes a port as a script of Linux's tc commands, with the credits of an analysis.
func TC(network *schema.Network, analysis *checker.Analysis, options Options) (*Config, error) {
	device, err := syntax.Quote(options.Device, syntax.LangPOSIX)
	if err != nil {
		return nil, fmt.Errorf("%q is no name for a device", options.Device)
	}
	p, err := newPort(network, options, linuxPriorities)
	if err != nil {
		return nil, err
	}
	p.noteMeters()
	root := p.bands()
	if root == "" {
		root = p.classes()
	}
	commands := []string{
		fmt.Sprintf("tc qdisc del dev %s root 2>/dev/null || true", device),
		fmt.Sprintf("tc qdisc add dev %s parent root handle 100: %s", device, root),
	}
	for class := range p.queues {
		if q := p.queue(class); q.IdleSlope != nil {
			commands = append(commands, fmt.Sprintf("tc qdisc replace dev %s parent 100:%x cbs%s%s", device, class+1, continued, p.shaper(q, p.credit(analysis, q.Priority))))
		}
	}
	p.Text = "#!/bin/sh\n# " + strings.Join(p.remarks(), "\n# ") + "\nset -e\n\n" + strings.Join(commands, "\n\n") + "\n"
	return &p.Config, nil
}

func spaced(numbers []int) string { return strings.Trim(fmt.Sprint(numbers), "[]") }

// classes writes mqprio or, with gates, taprio.
func (p *port) classes() string {
	var queues, preemption []string
	for class := range p.queues {
		queues, preemption = append(queues, fmt.Sprint("1@", class)), append(preemption, "E")
		if p.queue(class).Preemptable {
			preemption[class] = "P"
		}
	}
	if len(p.queues) > 1 {
		order := "highest"
		if p.LowestFirst {
			order = "lowest"
		}
		p.note("the device must serve its %s class first; beside config, state first: %[1]s", order)
	}
	lines := []string{"mqprio", fmt.Sprint("num_tc ", len(p.queues)), "map " + spaced(p.classOf), "queues " + strings.Join(queues, " ")}
	if p.preempts() {
		p.note("preemption must also be turned on at both ends of the link, with ethtool --set-mm")
		lines = append(lines, "fp "+strings.Join(preemption, " "))
	}
	switch {
	case p.server.Gates != nil:
		lines[0] = "taprio"
		lines = append(lines, fmt.Sprint("base-time ", p.offset))
		for k, entry := range p.entries {
			lines = append(lines, fmt.Sprintf("sched-entry %s %02x %d", p.operationOf(k).tc, entry.mask, entry.length))
		}
		lines = append(lines, "flags 0x2")
	case p.preempts():
		lines = append(lines, "hw 1")
	default:
		lines = append(lines, "hw 0")
	}
	return strings.Join(lines, continued)
}

// bands writes ets. It is empty for a port without a round of quanta, or one that ets cannot serve.
func (p *port) bands() string {
	var top *schema.Queue
	for _, q := range p.settings {
		if q.Quantum != nil && p.takesTurns(q) && (top == nil || q.Priority > top.Priority) {
			top = q
		}
	}
	if top == nil {
		return ""
	}
	for _, q := range p.settings {
		if q.IdleSlope != nil || q.Preemptable {
			p.loseQuanta("ets has neither a shaper at the wire nor preemption")
			return ""
		}
	}
	for _, q := range p.settings {
		if q.Priority < top.Priority && (q.Quantum == nil || q.Round != top.Round) {
			p.loseQuanta("in ets only the lowest queues take turns")
			return ""
		}
	}
	if !p.LowestFirst {
		slices.Reverse(p.queues)
		for priority, class := range p.classOf {
			p.classOf[priority] = len(p.queues) - 1 - class
		}
	}
	strict := slices.Index(p.queues, top.Priority)
	var quanta []int
	for band := strict; band < len(p.queues); band++ {
		// A band without traffic may have any.
		bytes := top.Quantum.Value / 8
		if q := p.queue(band); q.Quantum != nil {
			if bytes = q.Quantum.Value / 8; bytes != math.Ceil(bytes) || bytes > math.MaxInt32 {
				p.lose("the quantum of queue %d is rounded to a whole number of bytes that tc takes", q.Priority)
			}
		}
		quanta = append(quanta, int(min(math.Ceil(bytes), math.MaxInt32)))
	}
	return strings.Join([]string{p.sizeTable() + " ets", fmt.Sprint("strict ", strict), "quanta " + spaced(quanta), "priomap " + spaced(p.classOf)}, continued)
}

// sizeTable has software count a frame as the wire does: with checksum, preamble, gap and padding.
func (p *port) sizeTable() string {
	const stab = "stab overhead 24"
	// With fewer slots than lengths, an mpu would round every frame up.
	const usualSlots, jumboSlots = 2048, 16384
	if quantity.Value(p.network.MinFrame) == 0 {
		return stab
	}
	isJumbo := func(frame *schema.Quantity) bool { return quantity.OnWire(p.network, frame) > 8*usualSlots }
	sendsJumbo := func(flow schema.Flow) bool { return isJumbo(flow.MaxPacket) }
	slots := usualSlots
	if slices.ContainsFunc(p.network.Flows, sendsJumbo) || p.server.Background != nil && isJumbo(p.server.Background.MaxPacket) {
		slots = jumboSlots
	}
	return fmt.Sprintf("%s mpu %.0f mtu %d tsize %d", stab, math.Ceil(quantity.OnWire(p.network, p.network.MinFrame)/8), slots-1, slots)
}

func (p *port) shaper(q *schema.Queue, credit checker.Credit) string {
	idle, rate := math.Ceil(q.IdleSlope.Value/1000), math.Round(p.rate()/1000)
	if idle*1000 != q.IdleSlope.Value || rate*1000 != p.rate() {
		p.lose("the slopes of queue %d are rounded to whole kbit/s, and its credits are those of %s", q.Priority, q.IdleSlope)
	}
	low, high := tolerance.WholeBytes(credit.Min, credit.Max)
	if high > math.MaxInt32 || low < math.MinInt32 {
		p.lose("the credit of queue %d has no bound that tc can take, so it gets the widest limit", q.Priority)
	}
	return fmt.Sprintf("idleslope %d sendslope %d hicredit %d locredit %d offload 1", int64(idle), int64(idle-rate), int64(min(high, math.MaxInt32)), int64(max(low, math.MinInt32)))
}
