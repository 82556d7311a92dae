package pairs

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"nclint/checker/internal/compile"
	"nclint/checker/internal/mechanism"
	"nclint/schema"
)

// A feature is one sample of a mechanism.
type feature struct {
	mechanism, sample string
	// number tells the samples of a mechanism apart.
	number int
}

func (f feature) String() string { return fmt.Sprintf("%s %d", f.mechanism, f.number) }

func features() (all []feature) {
	for _, m := range mechanism.All() {
		for k, sample := range m.Samples {
			all = append(all, feature{m.Name, sample, k + 1})
		}
	}
	return all
}

// A pair is two features, or one twice.
type pair [2]feature

func pairs() (all []pair) {
	each := features()
	for k, first := range each {
		for _, second := range each[k:] {
			all = append(all, pair{first, second})
		}
	}
	return all
}

func (p pair) String() string { return fmt.Sprintf("%s+%s", p[0], p[1]) }

// A placement says where each feature of a pair goes.
type placement struct {
	name string
	// ports index the trunk, by their sending nodes.
	ports [2]int
	// queues lists the ways to give each its queue, of which a network draws one.
	queues [][2]int
	// mirrored says that it is another placement with the two features swapped.
	mirrored bool
}

var anyQueues = [][2]int{{lowQueue, lowQueue}, {highQueue, highQueue}, {lowQueue, highQueue}, {highQueue, lowQueue}}

var placements = []placement{
	{name: "on one queue", queues: anyQueues[:2]},
	{name: "the first below", queues: [][2]int{{lowQueue, highQueue}}},
	{name: "the first above", queues: [][2]int{{highQueue, lowQueue}}, mirrored: true},
	{name: "the first upstream", ports: [2]int{0, 1}, queues: anyQueues},
	{name: "the first downstream", ports: [2]int{1, 0}, queues: anyQueues, mirrored: true},
}

func (at placement) onOnePort() bool { return at.ports[0] == at.ports[1] }

// placements leaves out those that repeat another.
func (p pair) placements() []placement {
	return slices.DeleteFunc(slices.Clone(placements), func(at placement) bool { return at.mirrored && p[0] == p[1] })
}

// spec draws a network that has both features. Seeds take the patterns of traffic in turn.
func (p pair) spec(t *testing.T, at placement, seed int, random *rand.Rand) string {
	t.Helper()
	tr := newTraffic(random, patterns[seed%len(patterns)])
	spec := parseYAML(t, tr.spec())
	queues := oneOf(random, at.queues...)
	// Where both set one field, either may win.
	for _, k := range random.Perm(len(p)) {
		merge(spec, parseYAML(t, tr.placeholders(at.ports[k], queues[k]).Replace(p[k].sample)))
	}
	renames := replaceLinksByBuses(spec)
	text, err := yaml.Marshal(spec)
	if err != nil {
		t.Fatal(err)
	}
	return renames.Replace(string(text))
}

// replaceLinksByBuses removes each link of the trunk that a bus stands for, and gives the new names of its ports.
func replaceLinksByBuses(spec *yaml.Node) *strings.Replacer {
	var renames []string
	buses := indexOfKey(spec, "buses")
	links := spec.Content[indexOfKey(spec, "links")+1]
	for port := range trunk[1:] {
		if buses < 0 || indexOfKey(spec.Content[buses+1], busName(port)) < 0 {
			continue
		}
		links.Content = slices.DeleteFunc(links.Content, func(link *yaml.Node) bool {
			ends := link.Content[indexOfKey(link, "between")+1].Content
			return ends[0].Value == trunk[port] && ends[1].Value == trunk[port+1]
		})
		renames = append(renames, portName(port), busPortName(port))
	}
	return strings.NewReplacer(renames...)
}

// placeholders are those that mechanism.Mechanism describes.
func (tr *traffic) placeholders(port, queue int) *strings.Replacer {
	from, to := trunk[port], trunk[port+1]
	path := tr.flows[mainFlow(queue)].path
	detour := slices.Insert(slices.Clone(path), slices.Index(path, to), fmt.Sprint("r", port+1))
	return strings.NewReplacer(
		"$port", portName(port),
		"$bus", busName(port),
		"$from", from,
		"$to", to,
		"$queue", fmt.Sprint(queue),
		"$other", fmt.Sprint(lowQueue+highQueue-queue),
		"$flow", flowName(mainFlow(queue)),
		"$path", listOf(path),
		"$detour", listOf(detour),
	)
}

func parseYAML(t *testing.T, text string) *yaml.Node {
	t.Helper()
	var document yaml.Node
	if err := yaml.Unmarshal([]byte(text), &document); err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return document.Content[0]
}

// merge adds the fields of one mapping to another, at any depth. A null removes a field, and any other value replaces it.
func merge(into, from *yaml.Node) {
	for field := range slices.Chunk(from.Content, 2) {
		key, value := field[0], field[1]
		k := indexOfKey(into, key.Value)
		switch {
		case value.Tag == "!!null":
			if k >= 0 {
				into.Content = slices.Delete(into.Content, k, k+2)
			}
		case k < 0:
			into.Content = append(into.Content, key, value)
		case value.Kind == yaml.MappingNode:
			merge(into.Content[k+1], value)
		default:
			into.Content[k+1] = value
		}
	}
}

func indexOfKey(mapping *yaml.Node, key string) int {
	for k := 0; k < len(mapping.Content); k += 2 {
		if mapping.Content[k].Value == key {
			return k
		}
	}
	return -1
}

func TestEveryMechanismHasASample(t *testing.T) {
	// Only a spec of servers has a link_rate, and replicas are eliminated after each detour.
	exempt := []string{"link_rate", "a meeting of replicas"}
	for _, m := range mechanism.All() {
		if len(m.Samples) == 0 && !slices.Contains(exempt, m.Name) {
			t.Errorf("%s has no sample", m.Name)
		}
	}
}

// A sample that did nothing would pass with every other one.
func TestEverySampleTurnsItsMechanismOn(t *testing.T) {
	at := placements[0]
	for _, f := range features() {
		for seed := range patterns {
			network := drawAccepted(t, pair{f, f}, at, seed)
			net, _, err := compile.Network(network, compile.Growth{})
			if err != nil {
				t.Fatalf("%s: %v", f, err)
			}
			server := slices.IndexFunc(network.Servers, func(s schema.Server) bool { return isPort(s.Name, at.ports[0]) })
			names, err := mechanism.At(network, &net.Network, server)
			if err != nil || !slices.Contains(names, f.mechanism) {
				t.Errorf("with %s, the port has only %q (error: %v)", f, names, err)
			}
		}
	}
}

func drawAccepted(t *testing.T, p pair, at placement, seed int) *schema.Network {
	t.Helper()
	random := randomFor(p, at, seed)
	for range mostDraws {
		if network, _ := parse(t, p.spec(t, at, seed, random)); network != nil {
			return network
		}
	}
	t.Fatalf("%s is always refused", p)
	return nil
}
