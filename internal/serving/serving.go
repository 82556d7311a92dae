// Package serving lists the settings that change how a queue is served, for
// the outputs that show them: tables, the report, policies and exports. Fixes
// learn from it which of them are shapers.
package serving

import (
	"slices"
	"strconv"

	"nclint/schema"
)

// A Setting is one field of a queue. Just one of its three functions is set.
type Setting struct {
	// Key is its name in a spec, and Fact that in a policy.
	Key, Fact string
	// neverIdles says that it holds no frame back from a free wire. Any other setting is a shaper.
	neverIdles bool

	flag     func(*schema.Queue) bool
	count    func(*schema.Queue) int
	quantity func(*schema.Queue) *schema.Quantity
}

// Settings are in the order in which a frame meets them.
var Settings = []Setting{
	{Key: "ats", Fact: "ats", flag: func(q *schema.Queue) bool { return q.Regulated }},
	{Key: "idle_slope", Fact: "idle_slope_bps", quantity: func(q *schema.Queue) *schema.Quantity { return q.IdleSlope }},
	{Key: "quantum", Fact: "quantum_bits", neverIdles: true, quantity: func(q *schema.Queue) *schema.Quantity { return q.Quantum }},
	{Key: "weight", Fact: "weight", neverIdles: true, count: func(q *schema.Queue) int { return q.Weight }},
	{Key: "cqf", Fact: "cqf_seconds", quantity: func(q *schema.Queue) *schema.Quantity { return q.Slot }},
	{Key: "preemptable", Fact: "preemptable", neverIdles: true, flag: func(q *schema.Queue) bool { return q.Preemptable }},
}

// IsFlag says that the setting is on or off, and has no Value.
func (s Setting) IsFlag() bool { return s.flag != nil }

// Value is in bits, seconds or bits per second, or a count. It also says whether a queue has the setting.
func (s Setting) Value(q *schema.Queue) (value float64, stated bool) {
	switch {
	case s.flag != nil:
		return 0, s.flag(q)
	case s.count != nil:
		return float64(s.count(q)), s.count(q) > 0
	case s.quantity(q) != nil:
		return s.quantity(q).Value, true
	default:
		return 0, false
	}
}

// Of lists the settings that a queue has.
func Of(q *schema.Queue) []Setting {
	var settings []Setting
	for _, s := range Settings {
		if _, stated := s.Value(q); stated {
			settings = append(settings, s)
		}
	}
	return settings
}

// Shapers lists those of a queue's settings that may hold a frame back from a free wire.
func Shapers(q *schema.Queue) []Setting {
	return slices.DeleteFunc(Of(q), func(s Setting) bool { return s.neverIdles })
}

// Quantity is nil for a flag or a count, and where a queue lacks the setting.
func (s Setting) Quantity(q *schema.Queue) *schema.Quantity {
	if s.quantity == nil {
		return nil
	}
	return s.quantity(q)
}

// Words gives a setting that a queue has as a spec would, as in "idle_slope 30Mbps".
func (s Setting) Words(q *schema.Queue) string {
	switch {
	case s.flag != nil:
		return s.Key
	case s.count != nil:
		return s.Key + " " + strconv.Itoa(s.count(q))
	default:
		return s.Key + " " + s.quantity(q).String()
	}
}
