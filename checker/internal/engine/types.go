package engine

import "nclint/schema"

// Package checker gives these types to programs under the same names, and
// describes them there. It keeps its own, so that these can change.

// A Method is one way to bound a network.
type Method string

// The methods.
const (
	Best     Method = "best"
	SD       Method = "sd"
	TD       Method = "td"
	AG       Method = "ag"
	TwoStage Method = "2s"
	Coupled  Method = "coupled"
	Path     Method = "path"
	TFA      Method = "tfa"
	LP       Method = "lp"
)

// Methods lists Best and then every other method.
func Methods() []Method { return []Method{Best, SD, TD, AG, TwoStage, Coupled, Path, TFA, LP} }

// CrossesAll says that a method bounds every port that has a contract.
func (m Method) CrossesAll() bool { return m == Best || m == TFA || m == LP }

// A Bound is never below the worst case of its quantity.
type Bound struct {
	Value  float64
	Method Method
	Exact  bool
}

// A Target names one bounded quantity.
type Target struct {
	Kind  TargetKind
	Index int
}

// A TargetKind is a kind of bounded quantity.
type TargetKind int

// The kinds of Target.
const (
	FlowDelay TargetKind = iota
	FlowBacklog
	ServerBacklog
	GroupBacklog
	FlowJitter
	QueueBacklog
	DestinationDelay
	NodeBacklog
	FlowArrival
	PolicerBurst
)

// AfterFailure is added to the kind of a target. An Engine does not
// bound such a one: package failure does.
const AfterFailure TargetKind = 1 << 8

// OnDetour is added as well for a backlog that only detours give rise to. The
// Index of such a port or queue is not one of the spec's lists.
const OnDetour TargetKind = 1 << 9

// A Goal is that Target keeps Budget or, without one, that a server or a queue has no fault.
type Goal struct {
	Target Target
	Budget *schema.Quantity
}

// Failed says that a target is the worst after any one failure.
func (t Target) Failed() bool { return t.Kind&AfterFailure != 0 }

// OnDetour says that a target is not there without a failure.
func (t Target) OnDetour() bool { return t.Kind&OnDetour != 0 }

// Intact is the same quantity without a failure. Of a target OnDetour, only its Kind has a meaning.
func (t Target) Intact() Target { return Target{t.Kind &^ (AfterFailure | OnDetour), t.Index} }
