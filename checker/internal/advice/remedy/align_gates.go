package remedy

import (
	"fmt"
	"slices"
	"sync"

	"nclint/checker/internal/advice/variant"
	"nclint/checker/internal/gate"
	"nclint/checker/internal/method/clock"
	"nclint/internal/wording"
)

// alignGates times the gates on one of a flow's paths anew, port after port:
// each window that keeps its frame waiting then opens as the frame has surely come.
// Against jitter, so does one that lets it through at whatever time it comes.
var alignGates = remedy{
	forFlow: alignPath,
	forQueue: func(q *failingQueue) []Option {
		if q.window == nil {
			return nil
		}
		return alignPath(&lateFlow{network: q.network, flow: int(q.Net.Hops[q.window.Hop].Flow)})
	},
}

// affordableAnalysis is the cost of a network up to which a finding aligns more
// than one port. Each port after the first costs an analysis.
const affordableAnalysis = 2_000_000

func alignPath(f *lateFlow) []Option {
	flow := &f.Spec.Flows[f.flow]
	if flow.Offset == nil || f.Solvers.ClockAt(f.Net.Flows[f.flow].Last[f.path]) == nil {
		return nil
	}
	ports := 0
	for _, j := range flow.Paths[f.path].Servers {
		if f.Spec.Servers[j].Gates != nil && (ports == 0 || f.combines || variant.Cost(f.Network) < affordableAnalysis) {
			ports++
		}
	}
	aligned := sync.OnceValue(func() []Proposal { return alignInTurn(f, ports) })
	return []Option{{Kind: Shaper, Urgent: true, Likely: true, Steps: ports, guess: ports - 1, Propose: func(step int) (Proposal, bool) {
		proposals := aligned()
		if len(proposals) == 0 {
			return Proposal{}, false
		}
		return proposals[min(step, len(proposals)-1)], true
	}}}
}

// alignInTurn gives the proposals that move one port, two ports, and so on.
func alignInTurn(f *lateFlow, most int) (proposals []Proposal) {
	var p Proposal
	var moves []string
	now := f.Network
	stopsDone := 0
	for {
		last := now.Net.Flows[f.flow].Last[f.path]
		solved := now.Solvers.ClockAt(last)
		if solved == nil {
			break
		}
		stops := solved.WayTo(last).Stops[stopsDone:]
		k := slices.IndexFunc(stops, func(stop clock.Stop) bool { return f.misalignment(stop) != 0 })
		if k < 0 {
			break
		}
		stopsDone += k + 1
		server := &f.Spec.Servers[f.Net.Hops[stops[k].Hop].Server]
		move, ok := f.text.moveScheduleAsPart(&p, server, f.misalignment(stops[k]))
		if !ok {
			break
		}
		moves = append(moves, move)
		p.Message = fmt.Sprintf("open the gates as %s comes: move %s", f.Spec.Flows[f.flow].Name, wording.List(moves, mostOffsetsNamed))
		proposals = append(proposals, p)
		if len(proposals) == most {
			break
		}
		next, err := variant.Build(f.Network, f.text.editor, slices.Concat(f.made, p.Changes), true)
		if err != nil {
			break
		}
		now = next
	}
	return proposals
}

// misalignment is how much later the nearest window should open, in whole
// nanoseconds. It is 0 if the frame leaves in a window that is open when it comes.
func (f *lateFlow) misalignment(stop clock.Stop) gate.Time {
	if !stop.Windows.Alternates() || stop.Late >= gate.Forever {
		return 0
	}
	next := stop.Windows.After(stop.Late)
	window := stop.Windows.At(next)
	passesOnJitter := f.jitters && max(stop.Early, window.Open) < stop.Late
	if window.Open <= stop.Late && stop.Gone <= window.Close && !passesOnJitter {
		return 0
	}
	before := stop.Windows.At(next - 1)
	if window.Open-stop.Late > stop.Late-before.Open {
		window = before
	}
	whole, _ := (stop.Late - window.Open + nanosecond - 1).Split(nanosecond)
	return gate.Time(whole) * nanosecond
}
