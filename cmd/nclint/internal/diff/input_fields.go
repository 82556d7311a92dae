package diff

import (
	"reflect"
	"slices"
	"strings"
	"sync"
	"unicode"

	"nclint/schema"
)

// A fieldRule says how a field of schema.Network, or of a type below it, is
// compared. A field needs one only if it holds integers, as these may be
// indexes, which another order of entries would change. A test sees to that.
type fieldRule struct {
	// name is the spec's, where that is not the field's own in lower case.
	name string
	// values and keys say what the integers stand for. It is a kind of entry, or plainNumber.
	values, keys schema.EntryKind
	// unordered is set for a list whose order means nothing.
	unordered bool
	// spliced puts the fields of a list's only item in the place of the list.
	spliced bool
	// keyed makes a list a mapping, in which the first field of each item is its key.
	keyed bool
}

const (
	plainNumber schema.EntryKind = "number"
	// route is for servers in a row, which a spec of links states as nodes.
	route schema.EntryKind = "route"
)

var fieldRules = map[string]fieldRule{
	"Network.Precision":     {name: "clock.precision"},
	"Network.Cuts":          {unordered: true},
	"Network.StaticRouting": {name: "routing: static"},
	"Arc.From":              {values: schema.ServerEntry},
	"Arc.To":                {values: schema.ServerEntry},
	"Flow.Paths":            {unordered: true, spliced: true},
	"Flow.Via":              {values: schema.NodeEntry},
	"Flow.Prefer":           {values: schema.NodeEntry, unordered: true},
	"Flow.Avoid":            {values: schema.NodeEntry, unordered: true},
	"Flow.Arrival":          {unordered: true, spliced: true},
	"Flow.Packets":          {values: plainNumber},
	"Flow.Priority":         {values: plainNumber},
	"Flow.PriorityAt":       {keys: schema.ServerEntry, values: plainNumber},
	"Flow.Policers":         {keyed: true},
	"Flow.StreamHandle":     {values: plainNumber},
	"Policer.Node":          {values: schema.NodeEntry},
	"Path.Servers":          {name: "path", values: route},
	"Path.Destination":      {name: "to"},
	"Path.Computed":         {name: "computed_path"},
	"Server.Service":        {unordered: true, spliced: true},
	"Server.PriorityMap":    {keys: plainNumber, values: plainNumber},
	"Background.Priority":   {values: plainNumber},
	"GateEntry.Open":        {values: plainNumber, unordered: true},
	"CreditLimits.Priority": {name: "queue", values: plainNumber},
	"CreditLimit.Bytes":     {values: plainNumber},
	"Queue.Weight":          {values: plainNumber},
	"Queue.Round":           {values: plainNumber},
	"Bus.Nodes":             {values: schema.NodeEntry},
	"Bus.Turns":             {name: "node_count", values: plainNumber},
	"Bus.Burst":             {values: plainNumber},
	"Group.At":              {values: schema.ServerEntry},
	"Group.Flows":           {values: schema.FlowEntry, unordered: true},
}

// notInputs are the fields that are not compared as inputs. Nor is any Span or Problem.
var notInputs = []string{
	// These are entries of their own, or name one.
	"Network.Flows", "Network.Links", "Network.Nodes", "Network.Servers", "Network.Queues", "Network.Groups",
	"Flow.Name", "Link.Between", "Bus.Name", "Node.Name", "Server.Name", "Server.Port", "Queue.Server", "Queue.Priority", "Group.Name",
	// These are listed as budgets or as ignores.
	"Budget.Backlog", "Budget.Delay", "Budget.Jitter", "Budget.ArriveBy", "Budget.Failures", "Network.Deadlines",
	"Server.Buffer", "Queue.Buffer", "Node.Memory", "Policer.Burst", "Network.Ignores",
	// These are about the text, and not the network.
	"Network.Name", "Network.Unused", "Network.Foreign", "Network.Sources", "PortConfig.Faults", "CreditLimit.Writable", "Policer.Deployed",
}

// An inputField is a field of a struct that is compared.
type inputField struct {
	fieldRule
	index int
}

// knownFields holds the []inputField of each reflect.Type that has been met.
var knownFields sync.Map

func inputFieldsOf(owner reflect.Type) []inputField {
	if known, ok := knownFields.Load(owner); ok {
		return known.([]inputField)
	}
	var fields []inputField
	for field := range owner.Fields() {
		id := owner.Name() + "." + field.Name
		if !field.IsExported() || isAboutText(field.Type) || slices.Contains(notInputs, id) {
			continue
		}
		rule := fieldRules[id]
		if rule.name == "" {
			rule.name = snakeCase(field.Name)
		}
		fields = append(fields, inputField{rule, field.Index[0]})
	}
	knownFields.Store(owner, fields)
	return fields
}

func isAboutText(t reflect.Type) bool {
	if t.Kind() == reflect.Slice || t.Kind() == reflect.Pointer {
		return isAboutText(t.Elem())
	}
	return t == reflect.TypeFor[schema.Span]() || t == reflect.TypeFor[schema.Problem]()
}

func snakeCase(name string) string {
	var text strings.Builder
	for k, r := range name {
		if k > 0 && unicode.IsUpper(r) && unicode.IsLower(rune(name[k-1])) {
			text.WriteByte('_')
		}
		text.WriteRune(unicode.ToLower(r))
	}
	return text.String()
}
