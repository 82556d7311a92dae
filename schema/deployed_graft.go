package schema

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/deployed"
	"nclint/schema/internal/document"
	"nclint/schema/internal/foreign"
	"nclint/schema/internal/source"
)

// A deployment is a config as one port takes it.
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

// graft gives a port's mapping with the fields that its config stands for. It
// changes no node, as an alias may repeat any.
func (r *configReader) graft(port *document.Field, config *deployed.Port) *document.Node {
	sender, _, _ := strings.Cut(port.Key, portArrow)
	from := levels{port.Value, r.doc.Root.Get("nodes").Get(sender), r.doc.Root}
	if scheduler := from.field("scheduler"); scheduler == nil || scheduler.Value.Text != string(Priority) {
		r.report.Add(port.Value.Field("config").KeySpan, "config needs scheduler: priority", "give this port that scheduler, or state it for its node or at the top")
		return port.Value
	}
	d, grafted := deploymentOf(config, port.Value), new(*port.Value)
	grafted.Fields = slices.Clone(grafted.Fields)
	set := func(key string, value *document.Node) {
		if field := grafted.Field(key); field != nil {
			field.Value = value
		} else {
			foreign.Mapping{Node: grafted}.Set(key, value)
		}
	}
	name := new(*port.Value.Get("config"))
	name.Config = config
	set("config", name)
	if len(d.Classes) == 0 {
		return grafted
	}
	set("queues", r.queues(d, from))
	set("gates", r.gates(d, port.Value.Field("gates")))
	if own := port.Value.Field("priority_map"); d.ClassOf != nil && own != nil {
		r.statedTwice(own)
	} else if d.ClassOf != nil || d.lowestFirst && from.field("priority_map") == nil {
		set("priority_map", d.priorityMap())
	}
	return grafted
}

// field gives the nearest of a key, or nil.
func (from levels) field(key string) *document.Field {
	for _, level := range from {
		if field := level.Field(key); field != nil {
			return field
		}
	}
	return nil
}

func (r *configReader) statedTwice(field *document.Field) {
	r.report.Add(field.KeySpan, wording.Quote(field.Key)+" cannot be given with config, which states what the port has",
		"remove it; beside config, a port can have a queue's buffer and the guard_band of its gates")
}

func wholeNumber(at source.Span, value int) *document.Node {
	return &document.Node{Kind: document.Integer, Span: at, Text: strconv.Itoa(value)}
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

// queues gives the config's, with the buffers that the spec states for them.
// They take the place of all else that the spec says further up.
func (r *configReader) queues(d deployment, from levels) *document.Node {
	queues := foreign.NewMapping(d.Span)
	if own := from[0].Get("queues"); own != nil {
		if !own.Valid() || own.Kind != document.Mapping {
			return own
		}
		queues.Span, queues.Fields = own.Span, slices.Clone(own.Fields)
		for _, queue := range own.Fields {
			for k, field := range queue.Value.Fields {
				if field.Key != "buffer" {
					r.statedTwice(&queue.Value.Fields[k])
				}
			}
		}
	}
	for class := range d.Classes {
		number, settings := d.queueOf(class), d.settings(class)
		isThis := func(field document.Field) bool {
			stated, whole := document.ParseInt(field.Key)
			return whole && stated == number
		}
		var stated *document.Node
		for _, level := range slices.Backward(from) {
			if k := slices.IndexFunc(level.Get("queues").ValidFields(), isThis); k >= 0 {
				stated = level.Get("queues").Fields[k].Value
			}
		}
		if len(settings.Fields) == 0 && !slices.ContainsFunc(stated.ValidFields(), func(field document.Field) bool { return field.Key != "buffer" }) {
			continue
		}
		if buffer := stated.Field("buffer"); buffer != nil {
			settings.Fields = append(settings.Fields, *buffer)
		}
		queues.Fields = slices.DeleteFunc(queues.Fields, isThis)
		queues.Set(strconv.Itoa(number), settings.Node)
	}
	return queues.Node
}

func (d deployment) settings(k int) foreign.Mapping {
	class := &d.Classes[k]
	settings := foreign.NewMapping(class.Span)
	if class.Preemptable != nil {
		settings.Span = *class.Preemptable
		settings.Set("preemptable", &document.Node{Kind: document.Bool, Span: *class.Preemptable, Text: "true"})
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
	// A fix has three digits, which must make a whole number.
	slope.Literal = slope.Literal && slope.Value >= 1000
	if shaper.Linux != nil {
		return measured(slope, "kbps")
	}
	if d.Gates == nil || d.Gates.OpenTime(class) == 0 || d.Gates.OpenTime(class) == d.Gates.Cycle() {
		return measured(slope, "bps")
	}
	whileOpen := big.NewRat(d.Gates.Cycle(), d.Gates.OpenTime(class))
	digits := whileOpen.Mul(whileOpen, big.NewRat(slope.Value, 1e6)).FloatString(12)
	return foreign.Word(slope.Span, strings.TrimSuffix(strings.TrimRight(digits, "0"), ".")+"Mbps")
}

func (r *configReader) gates(d deployment, own *document.Field) *document.Node {
	var band *document.Field
	if own != nil {
		if band = own.Value.Field("guard_band"); band == nil || len(own.Value.Fields) > 1 {
			r.statedTwice(own)
		} else if d.Gates == nil {
			r.report.Add(band.KeySpan, "guard_band needs gates, and the config has none", "remove it")
		}
	}
	if d.Gates == nil {
		return foreign.Word(d.Span, "none")
	}
	// The slope of a YANG shaper depends on the entries, which a fix to them would miss.
	averaged := slices.ContainsFunc(d.Classes, func(class deployed.Class) bool { return class.Shaper != nil && class.Shaper.Linux == nil })
	entries := foreign.List(d.Gates.Span)
	for _, entry := range d.Gates.Entries {
		open := foreign.List(entry.Span)
		for class := range d.Classes {
			if entry.Opens(class) {
				open.Items = append(open.Items, wholeNumber(entry.Span, d.queueOf(class)))
			}
		}
		entry.For.Literal = entry.For.Literal && !averaged
		entries.Items = append(entries.Items, foreign.NewMapping(entry.Span).Set("open", open).Set("for", measured(entry.For, "ns")).Node)
	}
	offset := deployed.Number{Span: d.Gates.BaseSpan}
	if cycle := d.Gates.Cycle(); d.Gates.Base != nil && cycle > 0 {
		offset.Value = new(big.Int).Mod(d.Gates.Base, big.NewInt(cycle)).Int64()
		offset.Literal = offset.Span.Text() == fmt.Sprint(offset.Value)
	}
	gates := foreign.NewMapping(d.Gates.Span).Set("entries", entries).Set("offset", measured(offset, "ns"))
	if band != nil {
		gates.Fields = append(gates.Fields, *band)
	}
	return gates.Node
}
