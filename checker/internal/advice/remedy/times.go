package remedy

import (
	"fmt"
	"math"
	"slices"

	"nclint/checker/internal/gate"
	"nclint/internal/wording"
	"nclint/schema"
)

// nanosecond is what devices count in.
const nanosecond gate.Time = 1000

// halves are the steps by which a time is multiplied. It comes first as it is,
// since an exact schedule allows nothing else.
var halves = []gate.Time{2, 3, 4, 6, 10, 20, 40, 100, 200}

// multiple is a time at one of those steps, in whole nanoseconds, rounded away from zero.
func multiple(time gate.Time, step int) gate.Time {
	if time < 0 {
		return -multiple(-time, step)
	}
	return (time*halves[step]/2 + nanosecond - 1) / nanosecond * nanosecond
}

// byMultiples is an option that changes a schedule by a time, and then by more and more.
func byMultiples(time gate.Time, propose func(gate.Time) (Proposal, bool)) Option {
	return Option{Kind: Shaper, Steps: len(halves), Propose: func(step int) (Proposal, bool) { return propose(multiple(time, step)) }}
}

// twoDigitsUp rounds an estimate up to a time that is easy to read.
func twoDigitsUp(t gate.Time) gate.Time {
	digit := gate.Time(math.Pow10(max(int(math.Log10(float64(max(t, 1))))-1, 0)))
	return (t + digit - 1) / digit * digit
}

// threeDigitsDown rounds a time down to one that is easy to read, in whole nanoseconds.
func threeDigitsDown(t gate.Time) gate.Time {
	digit := nanosecond
	for t/digit >= 1000 {
		digit *= 10
	}
	return t / digit * digit
}

func exactly(t gate.Time) string { return wording.Picoseconds(int64(t)) }

// timeText is a time as a change writes it.
func timeText(t gate.Time) string {
	if t == 0 {
		return "0ns" // A bare number cannot take the place of text without reading the file again.
	}
	return exactly(t)
}

// setTime is set without rounding.
func (t *specText) setTime(p *Proposal, q *schema.Quantity, time gate.Time) bool {
	path := t.editor.PathTo(q.Span)
	p.add(schema.Change{Path: path, Value: timeText(time)})
	return path != nil && time >= 0 && t.uses.servesOneField(q.Span)
}

// moveSchedule adds to p that a server's gates open later by a time. It adds their offset if they have none.
func (t *specText) moveSchedule(p *Proposal, server *schema.Server, by gate.Time) (offset gate.Time, ok bool) {
	gates := server.Gates
	_, offset = (gate.Start(gates) + by).Split(gate.Nearest(gates.Cycle.Value))
	if gates.Offset != nil && t.editor.PathTo(gates.Offset.Span) != nil {
		return offset, t.setTime(p, gates.Offset, offset)
	}
	path := t.pathToGates(server)
	p.add(schema.Change{Path: append(path, "offset"), Value: exactly(offset)})
	return offset, path != nil
}

// moveScheduleAsPart is moveSchedule as a part of its own. It gives the words for a list of such moves.
func (t *specText) moveScheduleAsPart(p *Proposal, server *schema.Server, by gate.Time) (move string, ok bool) {
	offset, ok := t.moveSchedule(p, server, by)
	if !ok {
		return "", false
	}
	move = fmt.Sprintf("%s to offset %s%s", server.Name, exactly(offset), t.sharedNote(server.Gates.Span))
	p.endPart("move the gates of " + move)
	return move, true
}

// pathToGates finds a server's gates in the text. It is nil if they cannot be told from others with the same list.
func (t *specText) pathToGates(server *schema.Server) []string {
	toFirst := []string{"entries", "0", "for"}
	first := server.Gates.Entries[0].For.Span
	path := t.editor.PathTo(first)
	if len(path) > len(toFirst) && t.uses[first].owners == t.uses[server.Gates.Span].owners {
		return path[:len(path)-len(toFirst)]
	}
	// The list is written elsewhere, but the server may have gates of its own that refer to it.
	own := []string{"servers", server.Name, "gates"}
	if server.Port != nil {
		own[0] = "ports"
	}
	edits, err := t.editor.Edits([]schema.Change{{Path: slices.Concat(own, toFirst), Value: "1ns"}})
	if err != nil || edits[0].Span != first {
		return nil
	}
	return own
}
