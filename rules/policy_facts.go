package rules

import (
	"encoding/json"
	"math"
	"strconv"
	"strings"

	"nclint/checker"
	"nclint/internal/destination"
	"nclint/internal/longterm"
	"nclint/schema"
)

// facts are what a policy constrains, in bits, seconds and bits per second.
// Every field is always there, so that a misspelt one cannot pass for absent.
type facts struct {
	Network networkFacts           `json:"network"`
	Servers map[string]serverFacts `json:"servers,omitzero"`
	Flows   map[string]flowFacts   `json:"flows,omitzero"`
	Queues  map[string]queueFacts  `json:"queues,omitzero"`
	Groups  map[string]groupFacts  `json:"groups,omitzero"`
	Nodes   map[string]nodeFacts   `json:"nodes,omitzero"`
}

type networkFacts struct {
	Name        string            `json:"name"`
	Stability   checker.Stability `json:"stability"`
	Cyclic      bool              `json:"cyclic"`
	ServerCount int               `json:"server_count"`
	FlowCount   int               `json:"flow_count"`
	// DetourBuffers holds the ports and queues with a buffer that only detours use, by name.
	DetourBuffers map[string]detourFacts `json:"detour_buffers"`
}

type detourFacts struct {
	Buffer         *amount `json:"buffer_bits"`
	FailureBacklog amount  `json:"failure_backlog_bits"`
}

type serverFacts struct {
	Scheduler      schema.Scheduler `json:"scheduler"`
	Rate           amount           `json:"rate_bps"`
	Latency        amount           `json:"latency_seconds"`
	CutThrough     *amount          `json:"cut_through_bits"`
	Buffer         *amount          `json:"buffer_bits"`
	Gated          bool             `json:"gated"`
	Bus            string           `json:"bus"`
	FlowCount      int              `json:"flow_count"`
	Utilization    amount           `json:"utilization"`
	Backlog        amount           `json:"backlog_bits"`
	FailureBacklog *amount          `json:"failure_backlog_bits"`
}

type flowFacts struct {
	Servers       []string                    `json:"servers"`
	Hops          int                         `json:"hops"`
	Priority      int                         `json:"priority"`
	Rate          amount                      `json:"rate_bps"`
	Burst         *amount                     `json:"burst_bits"`
	Period        *amount                     `json:"period_seconds"`
	Paced         *amount                     `json:"paced_seconds"`
	MaxPacket     *amount                     `json:"max_packet_bits"`
	DelayBudget   *amount                     `json:"delay_budget_seconds"`
	BacklogBudget *amount                     `json:"backlog_budget_bits"`
	JitterBudget  *amount                     `json:"jitter_budget_seconds"`
	ArriveBy      *amount                     `json:"arrive_by_seconds"`
	Arrival       *amount                     `json:"arrival_seconds"`
	Destinations  map[string]destinationFacts `json:"destinations,omitzero"`
	Policers      map[string]policerFacts     `json:"policers,omitzero"`
	Failures      int                         `json:"failures"`
	FailureDelay  *amount                     `json:"failure_delay_seconds"`
	Replicas      int                         `json:"replicas"`
	Delay         amount                      `json:"delay_seconds"`
	LeastDelay    amount                      `json:"min_delay_seconds"`
	Jitter        amount                      `json:"jitter_seconds"`
	Backlog       amount                      `json:"backlog_bits"`
}

type destinationFacts struct {
	DelayBudget *amount `json:"delay_budget_seconds"`
	Delay       amount  `json:"delay_seconds"`
}

type policerFacts struct {
	Rate   amount `json:"rate_bps"`
	Burst  amount `json:"burst_bits"`
	Needed amount `json:"needed_burst_bits"`
}

type nodeFacts struct {
	Memory         *amount `json:"memory_bits"`
	Backlog        amount  `json:"backlog_bits"`
	FailureBacklog *amount `json:"failure_backlog_bits"`
}

type groupFacts struct {
	At             string  `json:"at"`
	BacklogBudget  *amount `json:"backlog_budget_bits"`
	Backlog        amount  `json:"backlog_bits"`
	FailureBacklog *amount `json:"failure_backlog_bits"`
}

// An amount is a number, or the text "unbounded", which no constraint on a number accepts.
type amount float64

func (a amount) MarshalJSON() ([]byte, error) {
	if math.IsInf(float64(a), 1) {
		return []byte(`"unbounded"`), nil
	}
	return strconv.AppendFloat(nil, float64(a), 'f', -1, 64), nil
}

func statedAmount(quantity *schema.Quantity) *amount {
	if quantity == nil {
		return nil
	}
	return new(amount(quantity.Value))
}

// factsFor leaves out the sections that a policy never mentions, as CUE's time
// goes into the number of values.
func factsFor(policy *schema.Policy, pass *checker.Pass) ([]byte, error) {
	mentions := func(section string) bool {
		for _, text := range policy.Sources {
			if strings.Contains(text, section) {
				return true
			}
		}
		return false
	}
	network, analysis := pass.Network, pass.Analysis()
	if err := pass.Context().Err(); err != nil {
		return nil, err
	}
	all := facts{Network: networkFacts{network.Name, analysis.Stability, len(analysis.Cycles) > 0, len(network.Servers), len(network.Flows), detourBuffers(network, analysis)}}
	afterFailure := backlogsAfterFailure(network, analysis)
	if mentions("servers") {
		all.Servers = factsOfServers(pass, afterFailure)
	}
	if mentions("flows") {
		all.Flows = factsOfFlows(pass)
		if mentions("destinations") {
			addDestinations(all.Flows, network, analysis)
		}
		if mentions("policers") {
			addPolicers(all.Flows, network, analysis)
		}
	}
	if mentions("nodes") {
		all.Nodes = map[string]nodeFacts{}
		for n, node := range network.Nodes {
			all.Nodes[node.Name] = nodeFacts{statedAmount(node.Memory), amount(analysis.Nodes[n].Value), afterFailure[schema.NodeEntry][node.Name]}
		}
	}
	if mentions("queues") {
		all.Queues = factsOfQueues(network, analysis, afterFailure)
	}
	if mentions("groups") {
		all.Groups = map[string]groupFacts{}
		for g, group := range network.Groups {
			all.Groups[group.Name] = groupFacts{network.Servers[group.At].Name, statedAmount(group.Budget.Backlog), amount(analysis.Groups[g].Value), afterFailure[schema.GroupEntry][group.Name]}
		}
	}
	return json.Marshal(all)
}

func addPolicers(flows map[string]flowFacts, network *schema.Network, analysis *checker.Analysis) {
	for i := range network.Flows {
		flow := &network.Flows[i]
		f := flows[flow.Name]
		f.Policers = map[string]policerFacts{}
		for k, p := range flow.Policers {
			f.Policers[network.Nodes[p.Node].Name] = policerFacts{amount(p.Rate.Value), amount(p.Burst.Value), amount(analysis.Flows[i].Policers[k].Value)}
		}
		flows[flow.Name] = f
	}
}

func addDestinations(flows map[string]flowFacts, network *schema.Network, analysis *checker.Analysis) {
	for i := range network.Flows {
		flow := &network.Flows[i]
		f := flows[flow.Name]
		f.Destinations = map[string]destinationFacts{}
		for p, path := range flow.Paths {
			delay := max(amount(analysis.Flows[i].Paths[p].Value), f.Destinations[path.Destination].Delay)
			f.Destinations[path.Destination] = destinationFacts{statedAmount(network.DelayBudget(i, path.Destination)), delay}
		}
		flows[flow.Name] = f
	}
}

// delaysAfterFailure is by flow. One that can be lost has no bound.
func delaysAfterFailure(failures checker.Failures) map[int]amount {
	delays := map[int]amount{}
	for _, bound := range failures.Bounds {
		if target := bound.Goal.Target; target.Kind == checker.FlowDelay|checker.AfterFailure {
			delays[target.Index] = amount(bound.Bound.Value)
		}
	}
	for _, loss := range failures.Losses {
		delays[loss.Flow] = amount(math.Inf(1))
	}
	return delays
}

// failureBacklogs holds, by kind and name, the worst after any failure of each backlog that has a limit.
type failureBacklogs map[schema.EntryKind]map[string]*amount

func backlogsAfterFailure(network *schema.Network, analysis *checker.Analysis) failureBacklogs {
	backlogs := failureBacklogs{}
	for _, bound := range analysis.Failures.Backlogs {
		subject := bound.Goal.Target.Subject(network)
		if backlogs[subject.Kind] == nil {
			backlogs[subject.Kind] = map[string]*amount{}
		}
		backlogs[subject.Kind][subject.Name] = new(amount(bound.Bound.Value))
	}
	return backlogs
}

func detourBuffers(network *schema.Network, analysis *checker.Analysis) map[string]detourFacts {
	buffers := map[string]detourFacts{}
	for _, bound := range analysis.Failures.Backlogs {
		subject := bound.Goal.Target.Subject(network)
		if bound.Goal.Target.Kind&checker.OnDetour != 0 && subject.Kind != schema.NodeEntry {
			buffers[subject.Name] = detourFacts{statedAmount(bound.Goal.Budget), amount(bound.Bound.Value)}
		}
	}
	return buffers
}

func factsOfServers(pass *checker.Pass, afterFailure failureBacklogs) map[string]serverFacts {
	servers := map[string]serverFacts{}
	for j, bounds := range pass.Analysis().Servers {
		server := &pass.Network.Servers[j]
		servers[server.Name] = serverFacts{
			Scheduler: server.Scheduler, Rate: amount(longterm.Rate(server).Value), Latency: amount(longterm.Latency(server)), Buffer: statedAmount(server.Buffer),
			Gated: server.Gates != nil, FlowCount: len(pass.Demands(j)), Utilization: amount(bounds.Load.Utilization), Backlog: amount(bounds.Backlog.Value),
			FailureBacklog: afterFailure[schema.ServerEntry][server.Name], CutThrough: statedAmount(server.CutThrough),
			Bus: busName(pass.Network, j),
		}
	}
	return servers
}

// busName is empty for a server that is on none.
func busName(network *schema.Network, j int) string {
	if bus := network.BusOf(j); bus != nil {
		return bus.Name
	}
	return ""
}

func factsOfFlows(pass *checker.Pass) map[string]flowFacts {
	network := pass.Network
	rates := make([]float64, len(network.Flows))
	for j := range network.Servers {
		for _, demand := range pass.Demands(j) {
			// Copies of a multicast flow that meet again count twice there.
			if rates[demand.Flow] == 0 || demand.Rate < rates[demand.Flow] {
				rates[demand.Flow] = demand.Rate
			}
		}
	}
	flows, failureDelays := map[string]flowFacts{}, delaysAfterFailure(pass.Analysis().Failures)
	for i, bounds := range pass.Analysis().Flows {
		flow := &network.Flows[i]
		f := flowFacts{
			Priority: flow.Priority, Rate: amount(rates[i]), Period: statedAmount(flow.Period), MaxPacket: statedAmount(flow.MaxPacket),
			Paced:       statedAmount(flow.Paced),
			DelayBudget: statedAmount(flow.Budget.Delay), BacklogBudget: statedAmount(flow.Budget.Backlog),
			JitterBudget: statedAmount(flow.Budget.Jitter), Replicas: 1, LeastDelay: amount(bounds.LeastDelay), Jitter: amount(bounds.Jitter.Value),
			Delay: amount(bounds.Delay.Value), Backlog: amount(bounds.Backlog.Value),
		}
		if bounds.Arrival != nil {
			f.ArriveBy = statedAmount(flow.Budget.ArriveBy)
			f.Arrival = new(amount(bounds.Arrival.Value))
		}
		if f.Failures = flow.Budget.Failures; f.Failures > 0 {
			f.FailureDelay = new(failureDelays[i])
		}
		if flow.Replicated {
			f.Replicas = fewestCopies(network, flow)
		}
		for _, bucket := range flow.Arrival {
			if f.Burst == nil || amount(bucket.Burst.Value) < *f.Burst {
				f.Burst = statedAmount(bucket.Burst)
			}
		}
		for _, path := range flow.Paths {
			f.Hops = max(f.Hops, len(path.Servers))
		}
		for _, hop := range bounds.Hops {
			f.Servers = append(f.Servers, network.Servers[hop.Server].Name)
		}
		flows[flow.Name] = f
	}
	return flows
}

// fewestCopies counts the replicas to the destination that has the fewest.
func fewestCopies(network *schema.Network, flow *schema.Flow) int {
	fewest := len(flow.Paths)
	for p := range flow.Paths {
		fewest = min(fewest, len(destination.Copies(network, flow, p)))
	}
	return fewest
}
