package sim_test

import (
	"fmt"
	"maps"
	"slices"

	"go.yaml.in/yaml/v3"
)

// These types are a spec as it is written.

type (
	octets int
	nanos  int
	bps    int
)

func (n octets) MarshalText() ([]byte, error) { return fmt.Appendf(nil, "%dB", n), nil }
func (n nanos) MarshalText() ([]byte, error)  { return fmt.Appendf(nil, "%dns", n), nil }
func (n bps) MarshalText() ([]byte, error)    { return fmt.Appendf(nil, "%dbps", n), nil }

type spec struct {
	Scheduler string               `yaml:"scheduler"`
	Overhead  octets               `yaml:"overhead"`
	Clock     *clockSpec           `yaml:"clock,omitempty"`
	Nodes     map[string]*nodeSpec `yaml:"nodes,omitempty"`
	Links     []linkSpec           `yaml:"links,omitempty"`
	Buses     map[string]*busSpec  `yaml:"buses,omitempty"`
	Ports     map[string]*portSpec `yaml:"ports,omitempty"`
	Servers   map[string]*portSpec `yaml:"servers,omitempty"`
	Flows     map[string]*flowSpec `yaml:"flows"`
	Groups    map[string]groupSpec `yaml:"groups,omitempty"`
}

type clockSpec struct {
	Precision nanos `yaml:"precision"`
}

type nodeSpec struct {
	ReceiveLatency nanos `yaml:"receive_latency,omitempty"`
}

type linkSpec struct {
	Between [2]string `yaml:"between"`
	Rate    bps       `yaml:"rate"`
}

type busSpec struct {
	Nodes       []string `yaml:"nodes"`
	Rate        bps      `yaml:"rate"`
	Opportunity octets   `yaml:"opportunity,omitempty"`
	Burst       int      `yaml:"burst,omitempty"`
	BurstTimer  *octets  `yaml:"burst_timer,omitempty"`
	NodeCount   int      `yaml:"node_count,omitempty"`
	Propagation nanos    `yaml:"propagation,omitempty"`
}

type portSpec struct {
	Rate        bps                `yaml:"rate,omitempty"`
	LinkRate    bps                `yaml:"link_rate,omitempty"`
	Latency     nanos              `yaml:"latency,omitempty"`
	MinLatency  nanos              `yaml:"min_latency,omitempty"`
	Reorders    bool               `yaml:"reorders,omitempty"`
	CutThrough  octets             `yaml:"cut_through,omitempty"`
	Propagation nanos              `yaml:"propagation,omitempty"`
	Scheduler   string             `yaml:"scheduler,omitempty"`
	PriorityMap map[int]int        `yaml:"priority_map,omitempty"`
	Background  *backgroundSpec    `yaml:"background,omitempty"`
	MinFragment octets             `yaml:"min_fragment,omitempty"`
	Queues      map[int]*queueSpec `yaml:"queues,omitempty"`
	Gates       *gatesSpec         `yaml:"gates,omitempty"`
}

type backgroundSpec struct {
	MaxPacket octets `yaml:"max_packet"`
	Priority  int    `yaml:"priority,omitempty"`
}

type queueSpec struct {
	IdleSlope   bps    `yaml:"idle_slope,omitempty"`
	ATS         bool   `yaml:"ats,omitempty"`
	Quantum     octets `yaml:"quantum,omitempty"`
	Weight      int    `yaml:"weight,omitempty"`
	CQF         nanos  `yaml:"cqf,omitempty"`
	Preemptable bool   `yaml:"preemptable,omitempty"`
}

type gatesSpec struct {
	Offset      nanos       `yaml:"offset,omitempty"`
	GuardBand   nanos       `yaml:"guard_band,omitempty"`
	HoldAdvance *nanos      `yaml:"hold_advance,omitempty"`
	Entries     []entrySpec `yaml:"entries"`
}

type entrySpec struct {
	Open []int `yaml:"open"`
	For  nanos `yaml:"for"`
	Hold bool  `yaml:"hold,omitempty"`
}

type flowSpec struct {
	Paths      [][]string     `yaml:"paths,omitempty"`
	Replicas   [][]string     `yaml:"replicas,omitempty"`
	Arrival    []bucketSpec   `yaml:"arrival,omitempty"`
	Period     nanos          `yaml:"period,omitempty"`
	Jitter     nanos          `yaml:"jitter,omitempty"`
	Offset     *nanos         `yaml:"offset,omitempty"`
	Packets    int            `yaml:"packets,omitempty"`
	Paced      nanos          `yaml:"paced,omitempty"`
	MaxPacket  octets         `yaml:"max_packet"`
	MinPacket  octets         `yaml:"min_packet,omitempty"`
	Priority   int            `yaml:"priority,omitempty"`
	PriorityAt map[string]int `yaml:"priority_at,omitempty"`
	Budget     *budgetSpec    `yaml:"budget,omitempty"`
}

type budgetSpec struct {
	ArriveBy nanos `yaml:"arrive_by"`
}

type bucketSpec struct {
	Rate  bps    `yaml:"rate"`
	Burst octets `yaml:"burst"`
}

type groupSpec struct {
	At    string   `yaml:"at"`
	Flows []string `yaml:"flows"`
}

// String gives the spec as YAML, with a line for each node, link, port and flow.
func (s *spec) String() string {
	var root yaml.Node
	if err := root.Encode(s); err != nil {
		panic(err)
	}
	for _, section := range root.Content {
		for _, entry := range section.Content {
			entry.Style |= yaml.FlowStyle
		}
	}
	text, err := yaml.Marshal(&root)
	if err != nil {
		panic(err)
	}
	return string(text)
}

// eachPort visits the ports or the servers, in order.
func (s *spec) eachPort(visit func(*portSpec)) {
	for _, p := range slices.Concat(inOrder(s.Ports), inOrder(s.Servers)) {
		visit(p)
	}
}

func (s *spec) eachQueue(visit func(*queueSpec)) {
	s.eachPort(func(p *portSpec) {
		for _, q := range p.Queues {
			visit(q)
		}
	})
}

func (s *spec) eachFlow(visit func(*flowSpec)) {
	for _, f := range inOrder(s.Flows) {
		visit(f)
	}
}

func inOrder[T any](byName map[string]T) (values []T) {
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		values = append(values, byName[name])
	}
	return values
}

func portsOf(path []string) (ports []string) {
	for k := 1; k < len(path); k++ {
		ports = append(ports, path[k-1]+"->"+path[k])
	}
	return ports
}

// ports lists those that a flow crosses, once each.
func (f *flowSpec) ports() (ports []string) {
	for _, path := range slices.Concat(f.Paths, f.Replicas) {
		ports = append(ports, portsOf(path)...)
	}
	slices.Sort(ports)
	return slices.Compact(ports)
}

// toServers restates nodes and links as servers.
func (s *spec) toServers() {
	s.Servers, s.Ports, s.Nodes, s.Links = s.Ports, nil, nil, nil
	s.eachFlow(func(f *flowSpec) {
		for _, paths := range [][][]string{f.Paths, f.Replicas} {
			for p := range paths {
				paths[p] = portsOf(paths[p])
			}
		}
	})
}
