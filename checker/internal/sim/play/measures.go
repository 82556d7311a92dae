package play

import (
	"math"

	"nclint/checker/internal/sim"
)

// A QuantityID indexes the Quantities, and the Readings.
type QuantityID int32

// A Reading is the extreme of a quantity in one run.
type Reading struct {
	// Score is in ticks or bits, and negated if the kind falls, so that more is always worse. It is −Inf until measured.
	Score float64
	// By is the visit that brought it about.
	By int32
	// level is the present value of a backlog.
	level int64
}

// Measures are all that is measured in a network, and the readings of the last run.
type Measures struct {
	Quantities []sim.Quantity
	Readings   []Reading
	ids        map[sim.Quantity]QuantityID
}

// Find gives the ID of a quantity, if the network has it.
func (m *Measures) Find(q sim.Quantity) (id QuantityID, found bool) {
	id, found = m.ids[q]
	return id, found
}

// Value turns a score of a quantity into seconds or bits.
func (m *Measures) Value(id QuantityID, score float64) (value float64, measured bool) {
	if math.IsInf(score, -1) {
		return 0, false
	}
	kind := m.Quantities[id].Kind
	if kind.IsTime() {
		score /= ticksPerSecond
	}
	if kind.Falls() {
		// A plain negation would give −0.
		return 0 - score, true
	}
	return score, true
}

// measure adds a quantity, unless it is there already.
func (m *Measures) measure(q sim.Quantity) QuantityID {
	if _, known := m.ids[q]; !known {
		m.ids[q] = QuantityID(len(m.Quantities))
		m.Quantities = append(m.Quantities, q)
		m.Readings = append(m.Readings, Reading{})
	}
	return m.ids[q]
}

func (m *Measures) clearReadings() {
	for id := range m.Readings {
		m.Readings[id] = Reading{Score: math.Inf(-1), By: None}
	}
}

func (m *Measures) note(id QuantityID, score float64, by int32) {
	if r := &m.Readings[id]; score > r.Score {
		r.Score = score
		r.By = by
	}
}
