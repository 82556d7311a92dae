// Package mechanism turns what a spec says of its ports into contracts. Each
// mechanism has a file, which reads its fields, lists the promises that it keeps,
// and writes its rows. docs/ports.md says what is assumed of the devices, and
// package contract what the letters in the formulas stand for.
package mechanism

import (
	"nclint/checker/internal/contract"
	"nclint/checker/internal/model"
	"nclint/schema"
)

const none = model.None

// table lists every mechanism. Those of a port take effect in this order.
var table = []*Mechanism{
	&linkRate,
	&propagation,
	&padding,
	&receiveLatency,
	&minLatency,
	&reordering,
	&cutThrough,
	&arbitrary,
	&fifo,
	&priority,
	&background,
	&plca,
	&gates,
	&asynchronousShaper,
	&idleSlope,
	&cyclicQueuing,
	&deficitRoundRobin,
	&weightedRoundRobin,
	&preemption,
	&hold,
	&offsets,
	&pacing,
	&policing,
	&replicas,
	&elimination,
}

// All lists every mechanism.
func All() []Mechanism {
	all := make([]Mechanism, len(table))
	for k, m := range table {
		all[k] = *m
	}
	return all
}

// A Mechanism is one thing that a port, a queue or a flow may do.
type Mechanism struct {
	// Name completes a clause such as "s1 has ats".
	Name string
	// Fields are those of package schema that it models, as in Queue.IdleSlope.
	Fields []string
	// Samples turn it on, for testing/pairs, which tries it with every other one.
	// Each is YAML to merge into a spec of nodes and links, where null removes a field.
	//
	// $port is a port of 100 Mbps from $from to $to. $queue and $other are its
	// queues 1 and 2, in either order, and have flows. Queue 3 has some at times,
	// and queue 0 never. $flow joins $queue. $path is that flow's path, and
	// $detour is the same with a way round $port. A bus called $bus takes the place of its link.
	Samples []string

	// keeps are the promises that still hold where it is. The other queues of a
	// port where only one has it also keep those of keepsBeside.
	keeps, keepsBeside contract.Promises
	// needs are the promises that its rows rest on. To meet a mechanism that
	// breaks one is an error.
	needs contract.Promises
	// needsRanks says that a port must have a queue for each priority. The
	// mechanism then comes after the schedulers in the table.
	needsRanks bool

	// Just one of these says where it is. That of a flow is at each of its ports.
	scheduler schema.Scheduler
	atPort    func(p *port) bool
	atQueue   func(stated *schema.Queue) bool
	atFlow    func(flow *model.Flow) bool

	// These fill in its part of the contracts, and each may be nil. All mechanisms
	// of a port are set before any is finished, which is when the promises are known.
	setPort  func(p *port)
	setQueue func(p *port, q *queue)
	finish   func(p *port)

	// renews picks the hops of such a port to which entrance gives a new curve. Both may be nil.
	renews   func(n *network, hop int32) bool
	entrance func(n *network) contract.Entrance
}

// ordinary is what a mechanism keeps that only adds a delay or a limit of its own.
const ordinary = contract.Served | contract.OrdinaryNode | contract.OrdinaryChoice | contract.OrdinaryLink | contract.Itemised
