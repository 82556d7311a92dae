package schema

import (
	"errors"
	"reflect"

	"nclint/schema/internal/build"
	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
)

var errAltered = errors.New("the network is no longer what its file states")

// A baseline is a network before any change. A trial shares with it the
// exported values that cannot have changed.
type baseline struct {
	*build.Baseline
	flows []Flow
	gates map[*resolved.Gates]*Gates
}

// baselineOf is nil if a network is not the one that a tree states.
func baselineOf(network *Network, doc *document.Document) *baseline {
	built := build.NewBaseline(doc)
	if built == nil {
		return nil
	}
	exporter := newExporter(nil)
	stated := exporter.network(built.Network)
	// What bears on no bound may differ.
	stated.Name = network.Name
	stated.Ignores = network.Ignores
	stated.Unused = network.Unused
	stated.Sources = network.Sources
	stated.origin = network.origin
	if !reflect.DeepEqual(stated, network) {
		return nil
	}
	return &baseline{Baseline: built, flows: network.Flows, gates: exporter.gates}
}

// flowAt gives the flow that had this index and name, in both forms, or nil. It accepts a nil baseline.
func (b *baseline) flowAt(i int, name string) (*Flow, *resolved.Flow) {
	if b == nil || i >= len(b.flows) || b.Network.Flows[i].Key != name {
		return nil, nil
	}
	return &b.flows[i], &b.Network.Flows[i]
}
