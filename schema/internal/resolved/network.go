// Package resolved is a spec whose names, routes and inherited settings have
// been worked out. It holds indexes and the nodes of the spec's tree, and no
// copy of plain values: a field that only needs reading is not named here.
package resolved

import (
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// A Network is incomplete if its spec has mistakes. Its lists are in the order
// of those of schema.Network, and so have the same indexes.
type Network struct {
	Doc *document.Document
	// Topology is nil in a spec of servers.
	Topology *Topology
	// StatedPorts holds the entries of the field ports, with those of idle ports.
	StatedPorts map[Port]*document.Node

	Servers   []Server
	Flows     []Flow
	Groups    []Group
	Deadlines []Deadline
	Cuts      []Arc
	// MindsFailures says that some flow has a budget for failures.
	MindsFailures bool
	// Ties are mistakes, and have been reported.
	Ties []Tie

	Ignores    []Ignore
	Unmodelled []source.Problem
	// UnmatchedMeters names those of configs that are no flow's policer.
	UnmatchedMeters []source.Problem
	Unused          []Unused
}

// Overhead is what the network adds to every frame.
func (n *Network) Overhead() Quantity { return Size(n.Doc.Root.Get("overhead")) }

// Precision is that of the clock, and is not stated without one.
func (n *Network) Precision() Quantity { return Time(n.Doc.Root.Get("clock").Get("precision")) }

// ServersByName gives the index of each server.
func (n *Network) ServersByName() map[string]int {
	index := make(map[string]int, len(n.Servers))
	for j := range n.Servers {
		index[n.Servers[j].Name] = j
	}
	return index
}

// PortArrow joins the names of two nodes to that of the port between them.
const PortArrow = "->"

// A Topology is the nodes and how they are joined. It never changes, so networks may share it.
type Topology struct {
	Nodes []Node
	Links []Link
}

// A Node is a station or a switch.
type Node struct {
	*document.Field
	// Station says that routes may not pass through.
	Station bool
}

// A Link joins two of the Nodes.
type Link struct {
	Between [2]int
	Body    *document.Node
	// Blocked says that no route uses it in the intact network.
	Blocked bool
	// Bus is nil for a link in full duplex. Otherwise Between has its first two nodes.
	Bus *Bus
}

// A Port is one direction of a link, or a node's way onto a bus. To is then AnyNode.
type Port struct {
	Link, From, To int
}

// A Tie is a flow with several shortest routes, and the nodes that it could prefer to have one.
type Tie struct {
	Flow   string
	Prefer []string
}

// A Group is a set of flows at one server.
type Group struct {
	*document.Field
	At    int
	Flows []int
}

// A Deadline is a field of a flow's delay_to.
type Deadline struct {
	*document.Field
	Flow int
}

// An Arc is two servers that some flow crosses in a row.
type Arc struct {
	From, To int
}
