package refusals

import (
	"fmt"
	"slices"

	"nclint/internal/tolerance"
	"nclint/internal/wording"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
)

// fragmentSizes are the values of min_fragment that 802.3br allows, in bits.
var fragmentSizes = []float64{64 * 8, 128 * 8, 192 * 8, 256 * 8}

// Port checks the queues of one server that have traffic.
func (c *Checker) Port(server *resolved.Server) {
	if server.Preempts() {
		c.checkMinFragment(server)
	}
	queues := slices.AppendSeq(make([]*resolved.Queue, 0, len(server.Queues)), server.BusyQueues())
	if server.Gates != nil && len(queues) > 0 {
		c.checkGates(server, queues)
	}
	for k, q := range queues {
		mechanisms := resolved.Mechanisms(q.Settings)
		if len(mechanisms) == 0 || !c.requireWire(server, q.KeySpan(mechanisms[0]), mechanisms[0]) {
			continue
		}
		c.checkIdleSlope(server, q)
		if k+1 < len(queues) {
			c.checkPreemptionOrder(server, q, queues[k+1])
		}
		if q.Weight() > 0 {
			c.requireMinPackets(q)
		}
	}
}

func (c *Checker) checkMinFragment(server *resolved.Server) {
	size := resolved.Size(server.Levels.Get("min_fragment"))
	if size.Stated() && !slices.Contains(fragmentSizes, size.Value) {
		c.report.Add(size.Node.Span, fmt.Sprintf("min_fragment must be 64B, 128B, 192B or 256B, not %s", size), "it is 64B times one more than the receiver's addFragSize")
	}
}

func (c *Checker) checkIdleSlope(server *resolved.Server, q *resolved.Queue) {
	rate := server.Rate(0)
	slope := resolved.Rate(q.Settings.Get("idle_slope"))
	if rate.IsBelow(slope) {
		c.report.Add(slope.Node.Span, fmt.Sprintf("idle_slope %s is above the rate %s of a port that it holds for", slope, rate),
			fmt.Sprintf("lower it, or give %s its own", wording.Quote(server.Name)))
	}
}

func (c *Checker) checkPreemptionOrder(server *resolved.Server, above, below *resolved.Queue) {
	if above.Preemptable() && !below.Preemptable() {
		c.report.Add(above.KeySpan("preemptable"), fmt.Sprintf("preemptable queue %d is above express queue %d", above.Number, below.Number),
			fmt.Sprintf("both have traffic at %s; make all queues below a preemptable one preemptable too", wording.Quote(server.Name)))
	}
}

func (c *Checker) requireMinPackets(weighted *resolved.Queue) {
	for _, i := range weighted.Flows {
		if c.framesOf(i).shortest == 0 {
			flow := &c.network.Flows[i]
			c.report.Add(flow.KeySpan, fmt.Sprintf("flow %s needs min_packet because its queue has a weight", wording.Quote(flow.Key)),
				"a weight counts frames, however short; add its smallest frame, as in min_packet: 64B")
		}
	}
}

// requireWire says whether a server sends at one rate, as every mechanism presumes.
func (c *Checker) requireWire(server *resolved.Server, at source.Span, key string) bool {
	var lack string
	switch {
	case server.Pieces() > 1:
		lack = "has a general service curve"
	case server.Port == nil && server.Rate(0).IsBelow(server.LinkRate):
		lack = "has a link_rate above its rate"
	case server.Rate(0).IsZero():
		lack = "has a rate of 0"
	default:
		return true
	}
	c.report.Add(at, fmt.Sprintf("%s is not modelled on %s, which %s", key, wording.Quote(server.Name), lack),
		"state the server as the port that it is: its line rate as rate, and a latency")
	return false
}

func (c *Checker) checkGates(server *resolved.Server, queues []*resolved.Queue) {
	if !c.requireWire(server, server.Gates.Body.Fields[0].KeySpan, "gates") {
		return
	}
	for _, q := range queues {
		for _, key := range resolved.Mechanisms(q.Settings) {
			if !slices.Contains(allowedBehindGates, key) {
				c.report.Add(q.KeySpan(key), key+" is not modelled on a port with gates", fmt.Sprintf("%s has both; %s", wording.Quote(server.Name), helpBehindGates))
			}
		}
	}
	c.checkGuardBand(server, queues)
}

func (c *Checker) checkGuardBand(server *resolved.Server, queues []*resolved.Queue) {
	band := resolved.Time(server.Gates.Body.Get("guard_band"))
	if !band.IsPositive() {
		return
	}
	// A preemptable frame may outlast its gate in any case, and the bounds allow for that.
	express := slices.DeleteFunc(slices.Clone(queues), (*resolved.Queue).Preemptable)
	if len(express) == 0 {
		return
	}
	longest := 0.0
	for _, q := range express {
		if q.Number == server.QueueFor(server.BackgroundPriority()) {
			longest = max(longest, resolved.Size(server.Background.Get("max_packet")).Value)
		}
		for _, i := range q.Flows {
			longest = max(longest, c.framesOf(i).longest)
		}
	}
	timeOf := func(frame float64) float64 { return (frame + c.network.Overhead().Value) / server.Rate(0).Value }
	padded := timeOf(max(longest, c.network.MinFrame()))
	if tolerance.Within(padded, band.Value) {
		return
	}
	problem := source.Problem{
		Span:    band.Node.Span,
		Message: fmt.Sprintf("guard_band %s is shorter than the longest frame of %s, which takes %s", band, wording.Quote(server.Name), band.Format(padded)),
		Help:    "that frame could run into the next window; raise guard_band, or remove it if the device looks at each frame's length",
	}
	if !tolerance.Within(timeOf(longest), band.Value) {
		c.report.Add(problem.Span, problem.Message, problem.Help)
		return
	}
	// The spec states nothing that is at odds, so it opens.
	problem.Message += " with its padding"
	c.network.Unmodelled = append(c.network.Unmodelled, problem)
}
