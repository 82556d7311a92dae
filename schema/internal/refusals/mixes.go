// Package refusals refuses the settings of queues that no bound is known for.
// The mixes of mechanisms are listed in this file.
package refusals

import "nclint/schema/internal/units"

// A clash is two mechanisms that one queue cannot have. The message points at the second.
type clash struct{ first, second, help string }

const oneWayToServe = "a queue is served in one way; keep one of them"

var clashes = []clash{
	{"idle_slope", "quantum", oneWayToServe},
	{"idle_slope", "weight", oneWayToServe},
	{"idle_slope", "cqf", oneWayToServe},
	{"quantum", "weight", oneWayToServe},
	{"quantum", "cqf", oneWayToServe},
	{"weight", "cqf", oneWayToServe},
	{"ats", "cqf", "a regulator could hold a frame past its slot; keep one of them"},
	{"cqf", "preemptable", "a preempted frame could outlast its slot; make this queue express"},
}

// allowedBehindGates lists the mechanisms that a port with gates can have. All others are refused.
var allowedBehindGates = []string{"idle_slope", "preemptable"}

const helpBehindGates = "behind gates, a queue can have an idle_slope, can be preemptable, and nothing else"

// allowedOnBuses lists the mechanisms that a queue on a bus can have. All others are refused.
var allowedOnBuses = []string{"ats"}

// mustBePositive lists the settings with which, at zero, a queue would never send.
var mustBePositive = []struct {
	key       string
	dimension units.Dimension
}{
	{"idle_slope", units.Rate},
	{"quantum", units.Size},
	{"cqf", units.Time},
}
