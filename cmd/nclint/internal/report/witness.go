package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"nclint/checker"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/simulation"
)

// A witness is the worst run that was found for a flow's delay. Without Stops, its Verdict says why there is none.
type witness struct {
	Verdict  string        `json:"verdict"`
	Missed   bool          `json:"missed,omitempty"`
	Opening  string        `json:"opening,omitempty"`
	Remarks  string        `json:"remarks,omitempty"`
	Stops    []witnessStop `json:"stops,omitempty"`
	Ticks    []tick        `json:"ticks,omitempty"`
	Squeezed []extent      `json:"squeezed,omitempty"`
}

type witnessStop struct {
	Server int     `json:"server"`
	Text   string  `json:"text"`
	Spells []spell `json:"spells"`
	Steps  []step  `json:"steps"`
}

type spell struct {
	At    extent           `json:"at"`
	Doing simulation.Doing `json:"doing"`
	Text  string           `json:"text"`
}

type step struct {
	Time string `json:"time"`
	Text string `json:"text"`
}

// shortSearch takes about a second for twenty flows.
var shortSearch = checker.Search{Effort: 0.25}

// addWitnesses fails if a run shows that nclint is wrong, since the page would vouch for its bounds.
func (b *builder) addWitnesses() error {
	var targets []checker.Target
	for _, i := range b.ranked[:min(len(b.ranked), b.scope.witnesses)] {
		targets = append(targets, checker.Target{Kind: checker.FlowDelay, Index: i})
	}
	cases, err := simulation.Find(b.network, b.solved, targets, shortSearch)
	if err != nil {
		return err
	}
	for _, c := range cases {
		row, _ := b.row(c.Target.Index)
		b.doc.Flows[row].Witness = newWitness(c)
	}
	return simulation.Bug(cases...)
}

func newWitness(c *simulation.Case) *witness {
	if c.Run == nil {
		if c.Refusal == nil {
			return &witness{Verdict: "No frame of it arrived in any run."}
		}
		return &witness{Verdict: sentence("None was tried, as " + c.Refusal.Message + "; " + c.Refusal.Help)}
	}
	story := c.Story()
	a := axisOfStory(story)
	w := &witness{
		Verdict: verdictOn(c), Missed: c.Exceeded || c.Stuck(), Opening: printable.Text(c.Opening()),
		Remarks: printable.Text(strings.Join(c.Remarks(), " ")),
	}
	// A frame that is stuck from the start has no time to draw.
	if len(story[0].Spells) > 0 {
		w.Ticks, w.Squeezed = a.ticks(), a.squeezed()
	}
	for _, stop := range story {
		shown := witnessStop{Server: stop.Server, Text: "never leaves", Spells: []spell{}, Steps: []step{}}
		if !math.IsInf(stop.Ended, 1) {
			shown.Text = simulation.Duration(stop.Waited+stop.Ended-stop.Arrived) + " here"
		}
		for _, s := range stop.Spells {
			// Frames that are too short to tell apart share a bar.
			at, last := a.extent(s.Interval), len(shown.Spells)-1
			if last >= 0 && s.Doing != simulation.Sent && at[1]-shown.Spells[last].At[0] < 3 {
				shown.Spells[last].At[1] = at[1]
				continue
			}
			shown.Spells = append(shown.Spells, spell{at, s.Doing, printable.Text(simulation.Duration(s.To-s.From) + ": " + c.Tell(stop.Passage, s))})
		}
		for _, s := range stop.Steps {
			shown.Steps = append(shown.Steps, step{simulation.Duration(s.Seconds), printable.Text(s.Text)})
		}
		w.Stops = append(w.Stops, shown)
	}
	return w
}

func verdictOn(c *simulation.Case) string {
	switch {
	case c.Stuck():
		return "A frame can really stay in a queue forever."
	case c.Exceeded:
		return fmt.Sprintf("The budget can really be missed: a short search reached %s.", c.ReachedText())
	case c.AtBound():
		return fmt.Sprintf("A short search reached the bound, %s.", c.ReachedText())
	default:
		return fmt.Sprintf("A short search reached %s. A worse case may exist; `nclint simulate --flow` searches longer.", c.ReachedText())
	}
}

// axisOfStory squeezes only waits that are long beside every frame.
func axisOfStory(story []simulation.Stop) axis {
	events, longest := []float64{story[0].Arrived}, 0.0
	for _, stop := range story {
		for _, s := range stop.Spells {
			if events = append(events, s.From, s.To); s.Doing == simulation.Sent || s.Other != nil {
				longest = max(longest, s.To-s.From)
			}
		}
	}
	slices.Sort(events)
	return axisOver(slices.Compact(events), longest)
}
