// Package explain writes the answers of nclint explain.
package explain

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"nclint/checker"
	"nclint/cmd/nclint/internal/simulation"
	"nclint/cmd/nclint/internal/suggest"
	"nclint/internal/destination"
	"nclint/internal/wording"
	"nclint/schema"
)

// A Quantity is what a bound is of.
type Quantity string

// The quantities.
const (
	Delay   Quantity = "delay"
	Arrival Quantity = "arrival"
	Jitter  Quantity = "jitter"
	Backlog Quantity = "backlog"
	Burst   Quantity = "burst"
)

func (q Quantity) isTime() bool { return q != Backlog && q != Burst }

// A Question names one bound.
type Question struct {
	Kind     schema.EntryKind
	Name     string
	Quantity Quantity
	// To, if set, is a destination of the flow that has a deadline or, for a Burst, the node of a policer.
	To           string
	AfterFailure bool
}

// A Blame is the answer to a Question.
type Blame struct {
	Question
	checker.Explanation
	network  *schema.Network
	analysis *checker.Analysis
	target   checker.Target
	method   checker.Method
	// failure is nil unless the question is about one.
	failure *failure
	// witness is nil unless a run was looked for.
	witness *simulation.Case
}

// NewBlame fails if the network has nothing of that name.
func NewBlame(ctx context.Context, network *schema.Network, question Question, options checker.Options) (*Blame, error) {
	solved, err := checker.Solve(ctx, network, options)
	if err != nil {
		return nil, err
	}
	target, err := question.target(network)
	if question.AfterFailure {
		target, err = question.targetAfterFailure(network, solved)
	}
	if err != nil {
		return nil, err
	}
	explanations, err := solved.Explain([]checker.Target{target})
	if err != nil {
		return nil, err
	}
	analysis, err := solved.Analysis()
	if err != nil {
		return nil, err
	}
	blame := &Blame{question, explanations[0], network, analysis, target, cmp.Or(options.Method, checker.Best), nil, nil}
	if question.AfterFailure {
		if solved, err = blame.enterFailure(ctx, solved, options); err != nil {
			return nil, err
		}
	}
	return blame, blame.findWitness(solved)
}

func (q Question) target(network *schema.Network) (checker.Target, error) {
	var target checker.Target
	switch {
	case q.Kind == schema.ServerEntry:
		target.Kind = checker.ServerBacklog
	case q.Kind == schema.GroupEntry:
		target.Kind = checker.GroupBacklog
	case q.Kind == schema.NodeEntry:
		target.Kind = checker.NodeBacklog
	case q.Kind == schema.QueueEntry:
		target.Kind = checker.QueueBacklog
	case q.Quantity == Arrival:
		target.Kind = checker.FlowArrival
	case q.Quantity == Jitter:
		target.Kind = checker.FlowJitter
	case q.Quantity == Backlog:
		target.Kind = checker.FlowBacklog
	default:
		target.Kind = checker.FlowDelay
	}
	all := names(network, target.Kind)
	if target.Index = slices.Index(all, q.Name); target.Index >= 0 {
		return q.narrow(network, target)
	}
	if q.Kind == schema.QueueEntry {
		return target, unknownQueue(network, q.Name, all)
	}
	return target, suggest.Unknown(string(q.Kind), q.Name, all, "nclint analyze")
}

// narrow goes from an entry that exists to what is asked of it.
func (q Question) narrow(network *schema.Network, target checker.Target) (checker.Target, error) {
	if q.Kind == schema.NodeEntry && !slices.ContainsFunc(network.Servers, func(s schema.Server) bool { return s.Port.From == target.Index }) {
		return target, fmt.Errorf("%s sends nothing, so it has no backlog to explain", q.Name)
	}
	if target.Kind == checker.FlowArrival && network.Flows[target.Index].Budget.ArriveBy == nil {
		return target, fmt.Errorf("%s has no budget.arrive_by; add one, or leave out --quantity for its delay", q.Name)
	}
	if q.Quantity == Burst {
		return q.policer(network)
	}
	if q.To == "" {
		return target, nil
	}
	k := slices.IndexFunc(network.Deadlines, func(d schema.Deadline) bool { return d.Flow == target.Index && d.Destination == q.To })
	if k < 0 {
		return target, fmt.Errorf("%s has no budget.delay_to for %q; add one, or leave out --to for its worst destination", q.Name, q.To)
	}
	return checker.Target{Kind: checker.DestinationDelay, Index: k}, nil
}

// policer finds that of a flow which exists.
func (q Question) policer(network *schema.Network) (checker.Target, error) {
	for _, goal := range checker.Budgets(network) {
		if subject := goal.Target.Subject(network); goal.Target.Kind == checker.PolicerBurst && subject.Name == q.Name && subject.Destination == q.To {
			return goal.Target, nil
		}
	}
	return checker.Target{}, fmt.Errorf("%s has no policer at %q; `nclint analyze --meters` gives the burst that one would need", q.Name, q.To)
}

// flow is the index of the flow that the question is about.
func (b *Blame) flow() int { return b.target.Flow(b.network) }

// unknownQueue lists the queues of the port that a name is of, or starts with.
func unknownQueue(network *schema.Network, name string, all []string) error {
	servers := names(network, checker.ServerBacklog)
	j := slices.Index(servers, name)
	if slash := strings.LastIndex(name, "/"); j < 0 && slash >= 0 {
		j = slices.Index(servers, name[:slash])
	}
	if j < 0 {
		return suggest.Unknown(string(schema.QueueEntry), name, all, "nclint analyze")
	}
	var own []string
	for k, q := range network.Queues {
		if q.Server == j {
			own = append(own, all[k])
		}
	}
	switch server := &network.Servers[j]; {
	case len(own) > 0:
		return fmt.Errorf("unknown queue %q; traffic at %s joins %s", name, server.Name, wording.Join(own, "and"))
	case server.Scheduler == schema.Priority:
		return fmt.Errorf("%s is plain strict priority, so its queues have no bound of their own to explain; --server %q explains its whole backlog", server.Name, server.Name)
	default:
		return fmt.Errorf("%s is %s, so it has no queues to tell apart; --server %q explains its backlog", server.Name, server.Scheduler, server.Name)
	}
}

// questionOf is the Question whose answer is about a target.
func questionOf(network *schema.Network, target checker.Target) Question {
	subject := target.Subject(network)
	return Question{subject.Kind, subject.Name, Quantity(subject.Quantity), subject.Destination, subject.AfterFailure}
}

func names(network *schema.Network, kind checker.TargetKind) []string {
	count, counted := map[checker.TargetKind]int{
		checker.ServerBacklog: len(network.Servers), checker.GroupBacklog: len(network.Groups), checker.QueueBacklog: len(network.Queues),
		checker.NodeBacklog: len(network.Nodes),
	}[kind]
	if !counted {
		count = len(network.Flows)
	}
	all := make([]string, count)
	for k := range all {
		all[k] = checker.Target{Kind: kind, Index: k}.Subject(network).Name
	}
	return all
}

// hops are those of a flow, along its worst path if the question is a time.
func (b *Blame) hops() []checker.Hop {
	if b.Kind != schema.FlowEntry || b.refused() {
		return nil
	}
	hops := b.analysis.Flows[b.flow()].Hops
	if b.Quantity == Backlog {
		return hops
	}
	if b.Quantity == Burst {
		return b.hopsToPolicer(hops)
	}
	if flow := &b.network.Flows[b.flow()]; flow.Replicated {
		feeders := destination.Feeders(b.network, flow, b.Path)
		return slices.DeleteFunc(slices.Clone(hops), func(hop checker.Hop) bool { return !feeders[hop.Server] })
	}
	byServer := map[int]checker.Hop{}
	for _, hop := range hops {
		byServer[hop.Server] = hop
	}
	var along []checker.Hop
	for _, j := range b.network.Flows[b.flow()].Paths[b.Path].Servers {
		along = append(along, byServer[j])
	}
	return along
}

// hopsToPolicer are those of some that lie before it on a path.
func (b *Blame) hopsToPolicer(hops []checker.Hop) []checker.Hop {
	var before []int
	for _, path := range b.network.Flows[b.flow()].Paths {
		k := slices.Index(b.network.NodesOf(path)[1:], b.target.Policer(b.network).Node)
		before = append(before, path.Servers[:k+1]...)
	}
	return slices.DeleteFunc(slices.Clone(hops), func(hop checker.Hop) bool { return !slices.Contains(before, hop.Server) })
}

// cause says why there is no finite bound.
func (b *Blame) cause() string {
	if b.Cause == nil {
		return ""
	}
	return b.Cause.Reason
}

// nextStep says what to do about a bound that is missing, unless its cause does.
func (b *Blame) nextStep() string {
	if b.Kind == schema.QueueEntry && !b.refused() {
		q := &b.network.Queues[b.target.Index]
		if server := &b.network.Servers[q.Server]; server.Background != nil && server.QueueFor(server.Background.Priority) == q.Priority {
			return "To bound it, declare that traffic as flows and write background: none.\n"
		}
	}
	// With all methods, check may find nothing wrong.
	if b.method != checker.Best {
		return ""
	}
	return "`nclint check` says what to change.\n"
}

func serverNames(network *schema.Network, servers []int) []string {
	all := make([]string, len(servers))
	for k, j := range servers {
		all[k] = network.Servers[j].Name
	}
	return all
}

func describeCycle(network *schema.Network, cycle []int) string {
	const named = 16
	return "the cycle through " + wording.List(serverNames(network, cycle), named)
}
