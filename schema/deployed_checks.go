package schema

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"nclint/schema/internal/deployed"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// A configCheck holds one port's config against its link and its traffic.
type configCheck struct {
	*builder
	deployment
	server *Server
	stated *document.Node
	// traffic holds what joins each class.
	traffic [][]sender
}

// A sender is a flow or the background at one port.
type sender struct {
	name      string
	priority  int
	maxPacket *Quantity
	declared  bool
}

// addConfigs gives each port that has a config its PortConfig.
func (b *builder) addConfigs(_ *document.Document) {
	if b.report.Failed() {
		return
	}
	var senders [][]sender
	for j := range b.network.Servers {
		server := &b.network.Servers[j]
		stated := b.topology.stated[*server.Port]
		if config := stated.Get("config"); config != nil && config.Config != nil {
			if senders == nil {
				senders = b.sendersAtConfigs()
			}
			c := configCheck{builder: b, deployment: deploymentOf(config.Config, stated), server: server, stated: stated}
			c.run(j, senders[j])
		}
	}
}

func (b *builder) sendersAtConfigs() [][]sender {
	network := b.network
	senders, lastFlow := make([][]sender, len(network.Servers)), make([]*Flow, len(network.Servers))
	configured := make([]bool, len(network.Servers))
	for j, server := range network.Servers {
		configured[j] = b.topology.stated[*server.Port].Get("config") != nil
	}
	for i := range network.Flows {
		flow := &network.Flows[i]
		for _, path := range flow.Paths {
			for _, j := range path.Servers {
				if !configured[j] || lastFlow[j] == flow {
					continue
				}
				priority, changed := flow.PriorityAt[j]
				if !changed {
					priority = flow.Priority
				}
				senders[j], lastFlow[j] = append(senders[j], sender{flow.Name, priority, flow.MaxPacket, true}), flow
			}
		}
	}
	for j, server := range network.Servers {
		if background := server.Background; background != nil && configured[j] {
			senders[j] = append(senders[j], sender{"the background", background.Priority, background.MaxPacket, false})
		}
	}
	return senders
}

func (c *configCheck) run(j int, senders []sender) {
	c.server.Config = &PortConfig{Device: c.Device, LowestFirst: c.lowestFirst}
	if device := c.stated.Get("device"); device != nil {
		c.server.Config.Device = device.Text
	}
	for _, problem := range distinct(c.Faults) {
		c.fault(problem.Message, problem.Span, problem.Message, problem.Help)
	}
	for _, problem := range problemsOf(c.Unused) {
		c.network.Unused = append(c.network.Unused, UnusedSetting{problem, Entry{ServerEntry, j}})
	}
	if len(c.Classes) == 0 {
		return
	}
	c.sortTraffic(senders)
	c.checkOrder()
	c.checkLink()
	c.checkLengths()
	for class := range c.Classes {
		c.checkClass(class)
	}
	c.excuseUnused()
}

func (c *configCheck) fault(subject string, at source.Span, message, help string) {
	c.server.Config.Faults = append(c.server.Config.Faults, ConfigFault{Problem: Problem{spanOf(at), message, help}, Subject: subject})
}

// wrongNumber is a fault that another number mends.
func (c *configCheck) wrongNumber(subject string, number deployed.Number, right int64, message, help string) {
	if c.fault(subject, number.Span, message, help); number.Literal {
		c.server.Config.Faults[len(c.server.Config.Faults)-1].Replacement = strconv.FormatInt(right, 10)
	}
}

func (c *configCheck) sortTraffic(senders []sender) {
	c.traffic = make([][]sender, len(c.Classes))
	strays := map[int]string{}
	for _, s := range senders {
		class := c.queueOf(c.server.QueueFor(s.priority))
		if class < 0 || class >= len(c.Classes) || c.ClassOf != nil && (s.priority < 0 || s.priority >= c.Priorities) {
			strays[s.priority] = cmp.Or(strays[s.priority], s.name)
		} else {
			c.traffic[class] = append(c.traffic[class], s)
		}
	}
	for _, priority := range slices.Sorted(maps.Keys(strays)) {
		c.fault(fmt.Sprint("priority ", priority), c.MapSpan,
			fmt.Sprintf("%s has priority %d at %s, which the config puts in no class", strays[priority], priority, c.server.Name),
			fmt.Sprintf("give it the priority that its frames have there, from 0 to %d", c.Priorities-1))
	}
	// The standard's default table swaps these two, and many devices do not.
	if c.ClassOf == nil && c.levelsField("priority_map") == nil && c.lowestTwoDiffer() {
		c.fault("class table", c.MapSpan, fmt.Sprintf("the config of %s has no class table, and by 802.1Q's default priority 0 joins class 1 and priority 1 class 0", c.server.Name),
			"the bounds put each priority in the class of its number; give the port the device's priority_map, which is {} for that and {0: 1, 1: 0} for the default")
	}
}

func (c *configCheck) levelsField(key string) *document.Field {
	return levels{c.stated, c.topology.nodes[c.server.Port.From].Value, c.root}.field(key)
}

// lowestTwoDiffer says whether swapping the traffic of classes 0 and 1 could change a bound.
func (c *configCheck) lowestTwoDiffer() bool {
	a, b := &c.Classes[0], &c.Classes[1]
	if len(c.traffic[0]) == 0 && len(c.traffic[1]) == 0 {
		return false
	}
	return len(c.traffic[0]) > 0 && len(c.traffic[1]) > 0 || a.Shaper != nil || b.Shaper != nil ||
		c.Gates != nil && slices.ContainsFunc(c.Gates.Entries, func(entry deployed.Entry) bool { return entry.Opens(0) != entry.Opens(1) })
}

func (c *configCheck) checkOrder() {
	first := c.stated.Get("first")
	if c.Order == deployed.LowestFirst && first != nil && first.Text == "highest" {
		c.fault("first", first.Span, "ets always serves band 0 first, and the bounds are for that", "remove first")
	}
	if first != nil || c.Order != deployed.Unstated {
		return
	}
	const help = "add first: highest or first: lowest; taprio in software serves the highest class first, and older kernels and Intel's I210 and I226 the lowest"
	at := c.stated.Field("config").KeySpan
	var competing bool
	for high := range c.Classes {
		for low := range high {
			together := func(entry deployed.Entry) bool { return entry.Opens(low) && entry.Opens(high) }
			if len(c.traffic[low]) == 0 || len(c.traffic[high]) == 0 || c.Gates != nil && !slices.ContainsFunc(c.Gates.Entries, together) {
				continue
			}
			if !competing {
				c.fault("first", at, fmt.Sprintf("classes %d and %d compete at %s, and tc does not say which goes first; the bounds take the highest", low, high, c.server.Name), help)
			}
			// That order is refused, and the fault would never be seen.
			if competing = true; c.Classes[high].Preemptable != nil && c.Classes[low].Preemptable == nil {
				c.report.Add(at, "this config has a preemptable class above an express one, unless the device serves its lowest class first", "if it does, add first: lowest")
			}
		}
	}
}

func (c *configCheck) checkLink() {
	if rate := c.server.LinkRate; c.Speed != nil && float64(c.Speed.Value) != rate.Value {
		c.fault("speed", c.Speed.Span, fmt.Sprintf("the interface runs at %s, but %s has a rate of %s", FormatRate(float64(c.Speed.Value)), c.server.Name, rate), "the bounds are for the spec's rate; correct the one that is wrong")
	}
	if c.Gates != nil && c.Gates.Base == nil && c.network.Precision != nil {
		c.fault("base-time", c.Gates.BaseSpan, fmt.Sprintf("the base-time of %s cannot be known without running the script; the bounds take 0", c.server.Name),
			"write a plain number, since one in the past only sets the phase, or remove the spec's clock")
	}
}

// checkLengths is for software, which sees neither checksum, preamble nor gap.
func (c *configCheck) checkLengths() {
	const unseen, checksum = 24, 4
	if c.Lengths == nil {
		return
	}
	harm := map[string]string{"taprio": "a frame may outlast its window", "ets": "short frames get more than their share"}[c.Lengths.Scheduler]
	switch stated := c.Lengths.Overhead; {
	case stated == nil:
		c.fault("stab", c.Lengths.Span, fmt.Sprintf("in software, %s counts frames without their checksum, preamble and gap, so at %s %s", c.Lengths.Scheduler, c.server.Name, harm),
			fmt.Sprintf("write stab overhead %d before %s", unseen, c.Lengths.Scheduler))
	case stated.Value < unseen:
		c.wrongNumber("stab", *stated, unseen, fmt.Sprintf("stab overhead %d is less than a frame's checksum, preamble and gap, so at %s %s", stated.Value, c.server.Name, harm), fmt.Sprintf("they take %d bytes", unseen))
	case float64(stated.Value) > max(unseen, valueOf(c.network.Overhead)/8+checksum):
		c.wrongNumber("stab", *stated, unseen, fmt.Sprintf("stab overhead %d makes frames count as longer at %s than the bounds take them to be", stated.Value, c.server.Name),
			fmt.Sprintf("checksum, preamble and gap take %d bytes; if the link adds more, raise the spec's overhead", unseen))
	}
}

func (c *configCheck) checkClass(k int) {
	// headers are the addresses, the VLAN tag, the type and the checksum.
	const headers = 22
	class, senders := &c.Classes[k], c.traffic[k]
	name := fmt.Sprintf("class %d of %s", k, c.server.Name)
	if len(senders) == 0 {
		return
	}
	if class.Spread != nil && len(senders) > 1 {
		c.fault(fmt.Sprint("queues of class ", k), class.Spread.Span,
			fmt.Sprintf("%s has %d transmit queues, so %s may overtake %s; the bounds take it to be one queue", name, class.Spread.Value, senders[1].name, senders[0].name), "give the class a single queue")
	}
	longest := slices.MaxFunc(senders, func(a, b sender) int {
		size := func(s sender) float64 {
			if !s.declared {
				return 0
			}
			return valueOf(s.maxPacket)
		}
		return cmp.Compare(size(a), size(b))
	})
	if payload := int64(math.Ceil(valueOf(longest.maxPacket)/8)) - headers; class.MaxPayload != nil && longest.declared && payload > class.MaxPayload.Value {
		c.wrongNumber(fmt.Sprint("max-sdu of class ", k), *class.MaxPayload, payload,
			fmt.Sprintf("%s drops frames with a payload above %dB, and %s's of %s have %dB", name, class.MaxPayload.Value, longest.name, longest.maxPacket, payload), "raise the limit, or lower the flow's max_packet")
	}
	if class.Shaper != nil && class.Shaper.Linux != nil {
		c.checkShaper(k, name)
	}
}

func (c *configCheck) checkShaper(class int, name string) {
	shaper := c.Classes[class].Shaper
	linux, rate := shaper.Linux, c.server.LinkRate
	if right := shaper.IdleSlope.Value - int64(math.Round(rate.Value/1000)); linux.SendSlope.Value != right {
		c.wrongNumber(fmt.Sprint("sendslope of class ", class), linux.SendSlope, right,
			fmt.Sprintf("sendslope %d of %s does not fit idleslope %d on a link of %s", linux.SendSlope.Value, name, shaper.IdleSlope.Value, rate),
			fmt.Sprintf("it must be the idleslope less the link's rate, in kbit/s, which is %d; otherwise the bounds do not hold", right))
	}
	if linux.Offload.Value == 0 {
		c.fault(fmt.Sprint("offload of class ", class), linux.Offload.Span, fmt.Sprintf("the cbs of %s runs in software, and the bounds are for a shaper at the wire", name),
			"write offload 1 if the device has a shaper; in software, a queue earns no credit while others hold it up, and saves some while it is empty")
	}
	limit := func(number deployed.Number) CreditLimit {
		return CreditLimit{number.Value, spanOf(number.Span), number.Literal}
	}
	c.server.Config.Credits = append(c.server.Config.Credits, CreditLimits{c.queueOf(class), limit(linux.HighCredit), limit(linux.LowCredit)})
}

// excuseUnused keeps rule unused-setting from what a format makes one state,
// and from what the spec states for a queue of the config.
func (c *configCheck) excuseUnused() {
	if c.Gates != nil {
		c.used[c.Gates.BaseSpan] = true
	}
	for _, queue := range c.stated.Get("queues").ValidFields() {
		if queue.Value.Get("idle_slope") == nil && queue.Value.Span.File == c.Span.File {
			c.used[queue.Value.Span] = true
		}
		if quantum := queue.Value.Get("quantum"); quantum != nil {
			c.used[quantum.Span] = true
		}
	}
	for _, level := range []*document.Node{c.topology.nodes[c.server.Port.From].Value, c.root} {
		for _, queue := range level.Get("queues").ValidFields() {
			if buffer := queue.Value.Get("buffer"); buffer != nil && buffer == c.stated.Get("queues").Get(queue.Key).Get("buffer") {
				c.used[queue.Value.Span] = true
			}
		}
	}
}
