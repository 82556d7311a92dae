package report

import (
	"fmt"
	"math"
	"slices"

	"nclint/checker"
	"nclint/cmd/nclint/internal/printable"
	"nclint/internal/wording"
	"nclint/schema"
)

// A gating says what the page has on a flow that crosses gates.
type gating string

const (
	drawn     gating = "drawn"
	leftOut   gating = "leftOut"
	anyPhases gating = "anyPhases"
	// neverShut is for a flow whose slowest path has only gates that stay open for it.
	neverShut gating = "neverShut"
)

// A timeline is one frame's way, laid out along an axis.
type timeline struct {
	Release  extent `json:"release"`
	Released string `json:"released"`
	// AnyTime says that the flow has no offset.
	AnyTime bool   `json:"anyTime,omitempty"`
	Stops   []stop `json:"stops"`
	Ticks   []tick `json:"ticks"`
	// Squeezed are the long waits, which are not to scale.
	Squeezed []extent `json:"squeezed,omitempty"`
	Miss     string   `json:"miss,omitempty"`
}

// A stop is the frame at one port. Open is null if the gate never closes.
type stop struct {
	Server   int      `json:"server"`
	Joins    extent   `json:"joins"`
	Leaves   extent   `json:"leaves"`
	Text     string   `json:"text"`
	Endless  bool     `json:"endless,omitempty"`
	Open     []extent `json:"open"`
	Unlisted []extent `json:"unlisted,omitempty"`
	Held     []extent `json:"held,omitempty"`
	Missed   *missed  `json:"missed,omitempty"`
}

type missed struct {
	At   extent `json:"at"`
	Text string `json:"text"`
}

func (b *builder) addTimelines() error {
	room, omitted := b.scope.timelines, false
	for _, i := range b.ranked {
		if !b.crossesGates(i) {
			continue
		}
		row, _ := b.row(i)
		f := &b.doc.Flows[row]
		way, err := b.solved.Timeline(i)
		switch {
		case err != nil:
			return err
		case way == nil && b.whyAnyPhases() != "":
			f.Gates = anyPhases
		case way == nil:
			f.Gates = neverShut
		case room == 0:
			f.Gates, omitted = leftOut, true
		default:
			f.Gates, f.Timeline = drawn, newTimeline(way, &b.network.Flows[i])
			room--
		}
		b.doc.AnyPhases = b.whyAnyPhases()
	}
	if omitted {
		b.omit(fmt.Sprintf("Only the %d gated flows nearest to their budgets have a timeline.", b.scope.timelines))
	}
	return nil
}

func (b *builder) crossesGates(flow int) bool {
	return slices.ContainsFunc(b.analysis.Flows[flow].Hops, func(h checker.Hop) bool { return b.network.Servers[h.Server].Gates != nil })
}

// whyAnyPhases is a clause, and empty if the clock is used everywhere.
func (b *builder) whyAnyPhases() string {
	if b.network.Precision == nil {
		return "the spec has no `clock`"
	}
	return printable.Text(b.analysis.Unclocked)
}

func newTimeline(way *checker.Timeline, stated *schema.Flow) *timeline {
	a := newAxis(way)
	t := &timeline{
		Release: a.extent(way.Release), Released: during(way.Release), AnyTime: stated.Offset == nil,
		Ticks: a.ticks(), Squeezed: a.squeezed(), Miss: sentence(way.Miss),
	}
	for _, s := range way.Stops {
		shown := stop{
			Server: s.Server, Joins: a.extent(s.Joins), Leaves: a.extent(s.Leaves), Endless: math.IsInf(s.Leaves.To, 1),
			Text: fmt.Sprintf("joins %s, leaves %s", during(s.Joins), during(s.Leaves)), Open: a.extents(s.Open), Unlisted: a.extents(s.Unlisted),
			Held: a.extents(s.Held),
		}
		if math.IsInf(s.Leaves.From, 1) {
			shown.Text = fmt.Sprintf("joins %s, and fits no window", during(s.Joins))
		}
		if s.Missed != nil {
			shown.Missed = &missed{a.extent(*s.Missed), during(*s.Missed)}
		}
		t.Stops = append(t.Stops, shown)
	}
	return t
}

func during(i checker.Interval) string {
	switch {
	case math.IsInf(i.From, 1):
		return "never"
	case math.IsInf(i.To, 1):
		return instant(i.From) + " or any time later"
	case i.From == i.To:
		return "at " + instant(i.From)
	default:
		return instant(i.From) + " to " + instant(i.To)
	}
}

// instant is exact, since a frame may miss its window by a nanosecond.
func instant(seconds float64) string { return wording.Picoseconds(int64(math.Round(seconds * 1e12))) }
