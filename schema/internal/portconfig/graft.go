package portconfig

import (
	"slices"
	"strconv"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/foreign"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
)

// GraftInputs are the fields at the top of a spec, besides ports, that Graft reads.
var GraftInputs = []string{"nodes", "scheduler", "queues", "priority_map"}

// Graft gives each port with a config the queues, gates and priority_map that
// the file states. It runs before validation, so it passes over whatever has
// the wrong shape.
func Graft(doc *document.Document, cache Cache, report *source.Report) {
	files := reader{Cache: cache, doc: doc, report: report}
	ports := doc.Root.Get("ports").ValidFields()
	for k, port := range ports {
		name := port.Value.Get("config")
		if name == nil {
			refuseWithoutConfig(port.Value, report)
		}
		if !name.Valid() || name.Kind != document.String {
			continue
		}
		if config := files.port(port.Value); config != nil {
			sender, _, _ := strings.Cut(port.Key, resolved.PortArrow)
			g := grafter{
				deployment: deploymentOf(config, port.Value),
				levels:     levelsOf(port.Value, doc.Root.Get("nodes").Get(sender), doc.Root),
				stated:     port.Value,
				report:     report,
			}
			ports[k].Value = g.graft()
		}
	}
}

func refuseWithoutConfig(port *document.Node, report *source.Report) {
	for _, key := range []string{"device", "first"} {
		if field := port.Field(key); field != nil {
			report.Add(field.KeySpan, key+" needs config", "name the file that it is about, as in config: sw1.sh")
		}
	}
}

// levelsOf leaves out the link, which states nothing about queues.
func levelsOf(port, node, root *document.Node) resolved.Levels {
	return resolved.Levels{resolved.OwnLevel: port, resolved.NodeLevel: node, resolved.TopLevel: root}
}

// A grafter joins a config with what the spec states for one port.
type grafter struct {
	deployment
	levels resolved.Levels
	stated *document.Node
	report *source.Report
}

// graft gives the port's mapping with the fields that its config stands for. It
// changes no node, as an alias may repeat any.
func (g *grafter) graft() *document.Node {
	if scheduler := g.levels.Get("scheduler"); scheduler == nil || scheduler.Text != resolved.Priority {
		g.report.Add(g.stated.Field("config").KeySpan, "config needs scheduler: priority", "give this port that scheduler, or state it for its node or at the top")
		return g.stated
	}
	grafted := new(*g.stated)
	grafted.Fields = slices.Clone(grafted.Fields)
	set := func(key string, value *document.Node) {
		if field := grafted.Field(key); field != nil {
			field.Value = value
		} else {
			foreign.Mapping{Node: grafted}.Set(key, value)
		}
	}
	name := new(*g.stated.Get("config"))
	name.Config = g.Port
	set("config", name)
	if len(g.Classes) == 0 {
		return grafted
	}
	set("queues", g.joinedQueues())
	set("gates", g.joinedGates())
	ownMap := g.stated.Field("priority_map")
	switch {
	case g.ClassOf != nil && ownMap != nil:
		g.statedTwice(*ownMap)
	case g.ClassOf != nil || g.lowestFirst && g.levels.Get("priority_map") == nil:
		set("priority_map", g.priorityMap())
	}
	return grafted
}

func (g *grafter) statedTwice(field document.Field) {
	g.report.Add(field.KeySpan, wording.Quote(field.Key)+" cannot be given with config, which states what the port has",
		"remove it; beside config, a port can have a queue's buffer, and the guard_band and hold_advance of its gates")
}

func isMoreThanBuffer(field document.Field) bool { return field.Key != "buffer" }

// joinedQueues gives the config's, with the buffers that the spec states for them.
// They take the place of all else that the spec says further up.
func (g *grafter) joinedQueues() *document.Node {
	queues := foreign.NewMapping(g.Span)
	if own := g.stated.Get("queues"); own != nil {
		if !own.Valid() || own.Kind != document.Mapping {
			return own
		}
		g.requireOnlyBuffers(own)
		queues.Span = own.Span
		queues.Fields = slices.Clone(own.Fields)
	}
	for class := range g.Classes {
		number := g.queueOf(class)
		settings := g.settings(class)
		inSpec := g.nearestQueue(number)
		if len(settings.Fields) == 0 && !slices.ContainsFunc(inSpec.ValidFields(), isMoreThanBuffer) {
			continue
		}
		if buffer := inSpec.Field("buffer"); buffer != nil {
			settings.Fields = append(settings.Fields, *buffer)
		}
		queues.Fields = slices.DeleteFunc(queues.Fields, func(field document.Field) bool { return resolved.HasNumber(field, number) })
		queues.Set(strconv.Itoa(number), settings.Node)
	}
	return queues.Node
}

func (g *grafter) requireOnlyBuffers(queues *document.Node) {
	for _, queue := range queues.Fields {
		for _, field := range queue.Value.Fields {
			if isMoreThanBuffer(field) {
				g.statedTwice(field)
			}
		}
	}
}

// nearestQueue gives the settings that the spec has for a queue, or nil.
func (g *grafter) nearestQueue(number int) *document.Node {
	for _, level := range g.levels {
		if settings := resolved.QueueSettings(level, number); settings != nil {
			return settings
		}
	}
	return nil
}

// deviceGateFields are the fields of gates that describe the device, so that a spec may state them beside a config.
var deviceGateFields = []string{"guard_band", "hold_advance"}

// joinedGates gives the config's, with the deviceGateFields that the spec states for them.
func (g *grafter) joinedGates() *document.Node {
	var added []document.Field
	if own := g.stated.Field("gates"); own != nil {
		added = slices.DeleteFunc(slices.Clone(own.Value.ValidFields()), func(field document.Field) bool { return !slices.Contains(deviceGateFields, field.Key) })
		switch {
		case len(added) == 0 || len(added) < len(own.Value.Fields):
			g.statedTwice(*own)
		case g.Gates == nil:
			g.report.Add(added[0].KeySpan, added[0].Key+" needs gates, and the config has none", "remove it")
		}
	}
	if g.Gates == nil {
		return foreign.Word(g.Span, "none")
	}
	gates := g.gates()
	for _, field := range added {
		if gates.Field(field.Key) != nil {
			g.report.Add(field.KeySpan, "the config states "+field.Key+" too", "remove it here")
			continue
		}
		gates.Fields = append(gates.Fields, field)
	}
	return gates
}
