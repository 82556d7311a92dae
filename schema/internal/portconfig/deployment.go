package portconfig

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"nclint/schema/internal/deployed"
	"nclint/schema/internal/document"
	"nclint/schema/internal/foreign"
	"nclint/schema/internal/source"
)

const (
	// leastRewritableSlope is where a fix, which has three digits, always makes a whole number.
	leastRewritableSlope = 1000
	// slopeDecimals are those of a computed idle slope in Mbps, which is then exact to a millionth of a bit per second.
	slopeDecimals  = 12
	bitsPerMegabit = 1e6
)

// A deployment is a config as one port takes it. It states the config as the nodes of a spec.
type deployment struct {
	*deployed.Port
	lowestFirst bool
}

func deploymentOf(config *deployed.Port, port *document.Node) deployment {
	first := port.Get("first")
	return deployment{config, config.Order == deployed.LowestFirst || first.Valid() && first.Text == "lowest"}
}

// queueOf gives the queue of a class, and also the class of a queue.
func (d deployment) queueOf(class int) int {
	if d.lowestFirst {
		return len(d.Classes) - 1 - class
	}
	return class
}

func wholeNumber(at source.Span, value int) *document.Node {
	return &document.Node{Kind: document.Integer, Span: at, Text: strconv.Itoa(value)}
}

func turnedOn(at source.Span) *document.Node {
	return &document.Node{Kind: document.Bool, Span: at, Text: "true"}
}

// measured is a number in a unit that the format implies.
func measured(number deployed.Number, unit string) *document.Node {
	text := strconv.FormatInt(number.Value, 10)
	if !number.Literal {
		return foreign.Word(number.Span, text+unit)
	}
	return &document.Node{Kind: document.Integer, Slot: document.NumberSlot, Span: number.Span, Text: text, Unit: unit}
}

func (d deployment) priorityMap() *document.Node {
	mapping := foreign.NewMapping(d.MapSpan)
	for priority := range d.Priorities {
		class := priority
		if d.ClassOf != nil {
			class = d.ClassOf[priority]
		}
		if queue := d.queueOf(class); queue != priority {
			mapping.Set(strconv.Itoa(priority), wholeNumber(d.MapSpan, queue))
		}
	}
	return mapping.Node
}

func (d deployment) settings(k int) foreign.Mapping {
	class := &d.Classes[k]
	settings := foreign.NewMapping(class.Span)
	if class.Preemptable != nil {
		settings.Span = *class.Preemptable
		settings.Set("preemptable", turnedOn(*class.Preemptable))
	}
	if class.Quantum != nil {
		settings.Set("quantum", measured(*class.Quantum, "B"))
	}
	if class.Shaper != nil {
		settings.Span = class.Shaper.Span
		settings.Set("idle_slope", d.idleSlope(k))
	}
	return settings
}

func (d deployment) idleSlope(class int) *document.Node {
	shaper := d.Classes[class].Shaper
	slope := shaper.IdleSlope
	slope.Literal = slope.Literal && slope.Value >= leastRewritableSlope
	if shaper.Linux != nil {
		return measured(slope, "kbps")
	}
	if d.Gates == nil || d.Gates.OpenTime(class) == 0 || d.Gates.OpenTime(class) == d.Gates.Cycle() {
		return measured(slope, "bps")
	}
	whileOpen := big.NewRat(d.Gates.Cycle(), d.Gates.OpenTime(class))
	digits := whileOpen.Mul(whileOpen, big.NewRat(slope.Value, bitsPerMegabit)).FloatString(slopeDecimals)
	return foreign.Word(slope.Span, strings.TrimSuffix(strings.TrimRight(digits, "0"), ".")+"Mbps")
}

func (d deployment) gates() *document.Node {
	// The slope of a YANG shaper depends on the entries, which a fix to them would miss.
	averaged := slices.ContainsFunc(d.Classes, func(class deployed.Class) bool { return class.Shaper != nil && class.Shaper.Linux == nil })
	entries := foreign.List(d.Gates.Span)
	holds := d.Gates.Holds()
	for k, entry := range d.Gates.Entries {
		open := foreign.List(entry.Span)
		for class := range d.Classes {
			if entry.Opens(class) {
				open.Items = append(open.Items, wholeNumber(entry.Span, d.queueOf(class)))
			}
		}
		entry.For.Literal = entry.For.Literal && !averaged
		stated := foreign.NewMapping(entry.Span).Set("open", open).Set("for", measured(entry.For, "ns"))
		if holder := holds[k]; holder != nil {
			stated.Set("hold", turnedOn(holder.RequestSpan))
		}
		entries.Items = append(entries.Items, stated.Node)
	}
	offset := deployed.Number{Span: d.Gates.BaseSpan}
	if cycle := d.Gates.Cycle(); d.Gates.Base != nil && cycle > 0 {
		offset.Value = new(big.Int).Mod(d.Gates.Base, big.NewInt(cycle)).Int64()
		offset.Literal = offset.Span.Text() == fmt.Sprint(offset.Value)
	}
	gates := foreign.NewMapping(d.Gates.Span).Set("entries", entries).Set("offset", measured(offset, "ns"))
	// A device gives its advance whether or not the list uses it.
	if advance := d.Gates.HoldAdvance; advance != nil && slices.ContainsFunc(holds, func(holder *deployed.Entry) bool { return holder != nil }) {
		gates.Set("hold_advance", measured(*advance, "ns"))
	}
	return gates.Node
}
