// Package tree bounds a network by decomposing it into trees, after Anne
// Bouillard, "Stability and performance guarantees in networks with cyclic
// dependencies". It holds for any order of service. It crosses a port that is
// not work-conserving only class by class, in a Split.
//
// There is one primitive, the backlog of a set of flows at the root of a tree.
// A method is a Plan, which chooses the trees, and a Knowledge of the traffic
// that enters them. The paper's results are found here:
//
//	Theorem 1, a finite solution of x ≤ H(x) proves stability   Solve, and package fixpoint
//	Theorem 2, the one-stage problem                            Solve
//	Theorem 3, the two-stage problem                            Combine
//	Theorem 4 and Algorithm 1, the backlog in a tree            Solution.Backlog, rowWriter
//	Corollary 1, the delay in a tree                            Solution.Delay
//	Corollary 2, the backlog is the burst after the root        rowWriter.define
//	Theorem 5, a spectral radius below 1 suffices               fixpoint.System.SpectralRadius
//	Theorem 6, a ring is stable below full load                 NewForest or Rings.ByStretches, with Sums
package tree

import (
	"nclint/checker/internal/contract"
	"nclint/checker/internal/model"
)

const none = model.None

// A Plan chooses the tree in which each bound is computed. Any choice is sound.
type Plan interface {
	// choices is the number of trees to try for each bound at a server.
	choices(root int32) int
	// grow adds to t, which holds only its root, for a bound on hops there.
	grow(t *tree, hops []int32, choice int)
	// mayKeep and mayCut say whether an arc can be in a tree, and whether
	// traffic can enter a tree by it.
	mayKeep(arc int32) bool
	mayCut(arc int32) bool
	// reach is the most arcs that a flow can follow from a server within one tree.
	reach(from int32) int32
	// shared says that a tree depends on its root alone.
	shared() bool
	// longest is the most servers of a ring that a tree has in a row.
	longest(g ring) int32
	// without is the Plan that keeps no arc that cut names, and is otherwise the same.
	without(cut func(from, to int32) bool) Plan
}

// A tree is a set of servers directed to a root, which comes first. Every
// other vertex comes after its successor.
type tree struct {
	net      *contract.Network
	vertices []vertex
	// at is the index in vertices of each server, or none.
	at []int32

	// Scratch space for a Plan.
	hops     []int32
	frontier [][]int32
}

type vertex struct {
	server int32
	// successor is the vertex that arc leads to. Both are none at the root.
	successor, arc int32
	depth          int32
	// fed says that some vertex has this one as its successor.
	fed bool
}

func newTree(net *contract.Network) tree {
	t := tree{net: net, at: make([]int32, len(net.Servers))}
	for j := range t.at {
		t.at[j] = none
	}
	return t
}

func (t *tree) reset(root int32) {
	for _, v := range t.vertices {
		t.at[v.server] = none
	}
	t.vertices = append(t.vertices[:0], vertex{server: root, successor: none, arc: none})
	t.at[root] = 0
}

// attach adds the tail of an arc whose head is in the tree.
func (t *tree) attach(a int32) {
	arc := &t.net.Arcs[a]
	successor := t.at[arc.To]
	t.vertices[successor].fed = true
	t.at[arc.From] = int32(len(t.vertices))
	t.vertices = append(t.vertices, vertex{server: arc.From, successor: successor, arc: a, depth: t.vertices[successor].depth + 1})
}

// keeps says whether a, which may be none, is an arc of the tree.
func (t *tree) keeps(a int32) bool {
	if a == none {
		return false
	}
	tail := t.at[t.net.Arcs[a].From]
	return tail != none && t.vertices[tail].arc == a
}

// exact says whether the tree is all that can affect its root, and the linear
// model all that is known of it: then Algorithm 1 gives the worst case itself.
func (t *tree) exact() bool {
	arcs := 0
	for _, v := range t.vertices {
		if !t.net.Ports[v.server].Ideal {
			return false
		}
		arcs += len(t.net.Servers[v.server].In)
	}
	return arcs == len(t.vertices)-1
}
