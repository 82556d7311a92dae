// Package simulation tells what the simulator has found, for nclint simulate, explain and report.
package simulation

import (
	"fmt"
	"math"
	"strconv"

	"nclint/checker"
	"nclint/cmd/nclint/internal/bounds"
	"nclint/internal/destination"
	"nclint/internal/quantity"
	"nclint/internal/tolerance"
	"nclint/schema"
)

// A Case is the worst that was found for one target.
type Case struct {
	checker.Witness
	Target  checker.Target
	Subject checker.Subject
	network *schema.Network
}

// Find gives a Case for each target of a solved network.
func Find(network *schema.Network, solved *checker.Solved, targets []checker.Target, search checker.Search) ([]*Case, error) {
	witnesses, err := solved.Simulate(targets, search)
	cases := make([]*Case, len(witnesses))
	for k, w := range witnesses {
		cases[k] = &Case{w, targets[k], targets[k].Subject(network), network}
	}
	return cases, err
}

// Bug is nil unless a case shows that nclint itself is wrong.
func Bug(cases ...*Case) error {
	for _, c := range cases {
		if c != nil && c.Fault != "" {
			return fmt.Errorf("BUG IN NCLINT: %s. Do not rely on its results for this spec. Please report it, with the spec and this command", c.Fault)
		}
	}
	return nil
}

// Stuck says that the frame of the Run can never leave some port.
func (c *Case) Stuck() bool { return math.IsInf(c.Reached, 1) }

func (c *Case) isArrival() bool { return c.Target.Kind == checker.FlowArrival }

func (c *Case) amount(value float64) bounds.Amount {
	return bounds.Amount{Value: value, Limit: c.Budget, IsTime: c.Subject.IsTime}
}

// ReachedText is for a sentence.
func (c *Case) ReachedText() string { return c.reachedAs(bounds.Amount.String) }

// reachedAs rounds to the nearest, unless that would look wrong beside the bound or the budget.
func (c *Case) reachedAs(write func(bounds.Amount) string) string {
	switch {
	case c.Stuck():
		return "forever"
	case c.AtBound():
		return write(c.amount(c.Bound.Value))
	case !c.Subject.IsTime:
		return write(c.amount(c.Reached))
	}
	shown := nearest(c.Reached)
	if shown >= c.Bound.Value || c.Budget != nil && (shown-c.Budget.Value)*(c.Reached-c.Budget.Value) <= 0 {
		shown = c.Reached
	}
	return write(c.amount(shown))
}

// AtBound says that nothing worse can happen, but for the picoseconds that decide ties.
func (c *Case) AtBound() bool {
	return c.Run != nil && c.Fault == "" && c.Reached >= c.Bound.Value*(1-1e-6) && !c.Stuck() && c.Exceeded == c.boundExceeded()
}

// boundExceeded says that the budget is not proved.
func (c *Case) boundExceeded() bool {
	return c.Budget != nil && !tolerance.Within(c.Bound.Value, c.Budget.Value)
}

// nearest rounds to four digits.
func nearest(value float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', 3, 64), 64)
	return rounded
}

// Last is the frame of the Run at the end of its way.
func (c *Case) Last() *checker.Passage { return &c.Run.Passages[c.Run.Way[len(c.Run.Way)-1]] }

// Destination is where the frame of a multicast flow goes, and otherwise empty.
func (c *Case) Destination() string {
	flow := &c.network.Flows[c.Last().Flow]
	p := c.path()
	if p < 0 || !destination.Several(c.network, flow) {
		return ""
	}
	return flow.Paths[p].Destination
}

// path is the first of its flow's that ends where the frame of the Run does, or -1. Of several
// that end on one bus, it is the one that is asked about, or else that to the slowest receiver.
func (c *Case) path() int {
	found := -1
	slowest := -1.0
	for p, path := range c.network.Flows[c.Last().Flow].Paths {
		if path.Servers[len(path.Servers)-1] != c.Last().Server {
			continue
		}
		if path.Destination == c.Subject.Destination || c.network.BusOf(c.Last().Server) == nil {
			return p
		}
		if latency := quantity.Value(c.network.Nodes[c.network.EndOf(path)].ReceiveLatency); latency > slowest {
			slowest = latency
			found = p
		}
	}
	return found
}

// Sender names the flow of a frame.
func (c *Case) Sender(p *checker.Passage) string {
	if p.Flow < 0 {
		return "the background"
	}
	return c.network.Flows[p.Flow].Name
}

func (c *Case) queueOf(p *checker.Passage) int {
	if server := &c.network.Servers[p.Server]; p.Flow < 0 {
		return server.QueueFor(server.Background.Priority)
	}
	return c.network.QueueOf(p.Flow, p.Server)
}

// settingsOf is zero for a plain queue.
func (c *Case) settingsOf(p *checker.Passage) schema.Queue {
	if k, stated := c.network.FindQueue(p.Server, c.queueOf(p)); stated {
		return c.network.Queues[k]
	}
	return schema.Queue{}
}

// Micros writes a time to the nanosecond, in microseconds without the unit.
func Micros(seconds float64) string {
	if math.IsInf(seconds, 1) {
		return "never"
	}
	return strconv.FormatFloat(seconds*1e6, 'f', 3, 64)
}

// Duration is Micros for a length of time, with the unit.
func Duration(seconds float64) string {
	if math.IsInf(seconds, 1) {
		return "forever"
	}
	return Micros(seconds) + " us"
}
