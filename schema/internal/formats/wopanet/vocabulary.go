package wopanet

import (
	"maps"
	"slices"
	"strings"

	"nclint/schema/internal/foreign"
)

// children lists the elements that each element may hold.
var children = map[string][]string{
	"elements": {"network", "station", "switch", "link", "flow"},
	"flow":     {"target"},
	"target":   {"path"},
}

// An attribute is one that is modelled, or that cannot raise a bound.
type attribute struct {
	// on lists the elements that may have it.
	on []string
	// unit is that of a bare number, for a quantity.
	unit string
	// harmless, unless nil, lists the only values that are modelled, or need no model.
	harmless []string
}

// The network's attributes are defaults for all ports and flows.
var (
	onAny    = []string{"elements", "network", "station", "switch", "link", "flow", "target", "path"}
	onPorts  = []string{"network", "station", "switch", "link"}
	onFlows  = []string{"network", "flow"}
	onLinks  = []string{"link"}
	cosmetic = attribute{on: onAny}
)

var attributes = map[string]attribute{
	"name": cosmetic, "id": cosmetic, "x": cosmetic, "y": cosmetic, "color": cosmetic,
	"label": cosmetic, "comment": cosmetic, "description": cosmetic,
	"converted":              {on: []string{"network"}},
	"shortest-path-policy":   {on: []string{"network"}},
	"plot-delay-computation": {on: onPorts},

	"technology":            {on: onPorts},
	"service-policy":        {on: onPorts},
	"transmission-capacity": {on: onPorts, unit: "bps"},
	"service-rate":          {on: onPorts, unit: "bps"},
	// Saihu takes a bare one for seconds and xTFA for ms, the lower reading.
	"service-latency":     {on: onPorts, unit: "s"},
	"tech-latency":        {on: onPorts, unit: "us"},
	"prop-delay":          {on: onPorts, unit: foreign.XMLTime},
	"multiplexing":        {on: []string{"station", "switch"}, harmless: []string{"FIFO", "ARBITRARY"}},
	"switching-technique": {on: onPorts, harmless: foreign.SwitchingTechniques},
	"x-type":              {on: onPorts, harmless: []string{"FULL"}},

	"from": {on: onLinks}, "fromPort": {on: onLinks}, "to": {on: onLinks}, "toPort": {on: onLinks},

	"source":                   {on: []string{"flow"}},
	"arrival-curve":            {on: onFlows, harmless: []string{leakyBucket, periodic}},
	"lb-burst":                 {on: onFlows, unit: "B"},
	"lb-rate":                  {on: onFlows, unit: "bps"},
	"period":                   {on: onFlows, unit: foreign.XMLTime},
	"jitter":                   {on: onFlows, unit: foreign.XMLTime},
	"deadline":                 {on: onFlows, unit: foreign.XMLTime},
	"overhead":                 {on: onFlows, unit: "B"},
	"max-payload":              {on: onFlows, unit: "B"},
	"min-payload":              {on: onFlows, unit: "B"},
	"maximum-packet-size":      {on: onFlows, unit: "B"},
	"minimum-packet-size":      {on: onFlows, unit: "B"},
	"max-simultaneous-packets": {on: onFlows},
	"priority":                 {on: onFlows},

	"mode": {on: []string{"target"}, harmless: []string{"M", "MAIN"}},
	"node": {on: []string{"path"}},
}

// The values of arrival-curve.
const (
	leakyBucket = "leaky-bucket"
	periodic    = "periodic"
)

// schedulers holds each service-policy that is modelled.
var schedulers = map[string]string{
	"FIRST_IN_FIRST_OUT": foreign.FIFO,
	"FIFO":               foreign.FIFO,
	"STATIC_PRIORITY":    foreign.Priority,
	"STRICT_PRIORITY":    foreign.Priority,
	"ARBITRARY":          foreign.Arbitrary,
}

var (
	policies     = slices.Sorted(maps.Keys(schedulers))
	technologies = append([]string{"AFDX", "ETHERNET", "FIFO", "ARBITRARY", "PD"}, foreign.AnalysisOptions...)
)

func isKnown(name string, owner *element) bool {
	isXMLPlumbing := name == "xmlns" || strings.HasPrefix(name, "xmlns:") || strings.HasSuffix(name, "chemaLocation")
	return isXMLPlumbing || slices.Contains(attributes[name].on, owner.Name)
}

// attributesOn lists, for guessing, the attributes that each element may have.
var attributesOn = func() map[string][]string {
	on := map[string][]string{}
	for _, name := range slices.Sorted(maps.Keys(attributes)) {
		for _, owner := range attributes[name].on {
			on[owner] = append(on[owner], name)
		}
	}
	return on
}()

func unknownAttributes(owner *element) []string {
	var unknown []string
	for _, field := range owner.Attributes {
		if !isKnown(field.Key, owner) {
			unknown = append(unknown, field.Key)
		}
	}
	return unknown
}

func isAmong(word string, words []string) bool {
	return slices.ContainsFunc(words, func(other string) bool { return strings.EqualFold(word, other) })
}

// technologiesIn splits a value such as FIFO+IS+PK.
func technologiesIn(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune("+:/ ", r) })
}
