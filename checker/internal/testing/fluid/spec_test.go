package fluid_test

import (
	"fmt"
	"strconv"
	"strings"

	"nclint/checker/internal/testing/fluid"
)

// A scenario is a network for the simulator, and the rest of what its spec says.
type scenario struct {
	fluid.Network
	groups []group
	cuts   [][2]int
	// ports has the two nodes of each server, if the spec is to list nodes and links.
	ports [][2]int
}

type group struct {
	at    int
	flows []int
}

func (s *scenario) serverName(j int) string {
	if s.ports != nil {
		return fmt.Sprintf("n%d->n%d", s.ports[j][0], s.ports[j][1])
	}
	return fmt.Sprintf("s%d", j)
}

// spec prints the scenario as YAML.
func (s *scenario) spec() string {
	var out strings.Builder
	if s.Overhead > 0 {
		fmt.Fprintln(&out, field("overhead", s.Overhead, "b"))
	}
	if s.ports != nil {
		s.printLinks(&out)
	} else {
		out.WriteString("servers:\n")
		for j, server := range s.Servers {
			fmt.Fprintf(&out, "  s%d: {%s}\n", j, strings.Join(serverFields(server), ", "))
		}
	}
	out.WriteString("flows:\n")
	for i, flow := range s.Flows {
		fmt.Fprintf(&out, "  f%d: {%s}\n", i, strings.Join(s.flowFields(flow), ", "))
	}
	if len(s.groups) > 0 {
		out.WriteString("groups:\n")
	}
	for k, g := range s.groups {
		fmt.Fprintf(&out, "  g%d: {at: %q, flows: %s}\n", k, s.serverName(g.at), list(g.flows, func(i int) string { return fmt.Sprint("f", i) }))
	}
	if len(s.cuts) > 0 {
		fmt.Fprintf(&out, "analysis: {cuts: %s}\n", list(s.cuts, func(arc [2]int) string {
			return fmt.Sprintf("[%q, %q]", s.serverName(arc[0]), s.serverName(arc[1]))
		}))
	}
	return out.String()
}

func (s *scenario) printLinks(out *strings.Builder) {
	var links strings.Builder
	printed, joined := map[int]bool{}, map[[2]int]bool{}
	out.WriteString("nodes:\n")
	for j, port := range s.ports {
		server := s.Servers[j]
		if !printed[port[0]] {
			printed[port[0]] = true
			fmt.Fprintf(out, "  n%d: {%s, scheduler: %s}\n", port[0], field("latency", server.Service[0].Latency, "s"), server.Scheduler)
		}
		if joined[port] = true; !joined[[2]int{port[1], port[0]}] {
			fmt.Fprintf(&links, "  - {between: [n%d, n%d], %s, %s}\n", port[0], port[1],
				field("rate", server.LinkRate, "bps"), field("propagation", server.Propagation, "s"))
		}
	}
	out.WriteString("links:\n" + links.String())
}

func serverFields(server fluid.Server) []string {
	piece := func(p fluid.Piece) string {
		return field("rate", p.Rate, "bps") + ", " + field("latency", p.Latency, "s")
	}
	fields := []string{piece(server.Service[0])}
	if len(server.Service) > 1 {
		fields[0] = "service: " + list(server.Service, func(p fluid.Piece) string { return "{" + piece(p) + "}" })
	}
	if server.Scheduler != "" {
		fields = append(fields, "scheduler: "+string(server.Scheduler))
	}
	if server.LinkRate > 0 {
		fields = append(fields, field("link_rate", server.LinkRate, "bps"))
	}
	if server.Propagation > 0 {
		fields = append(fields, field("propagation", server.Propagation, "s"))
	}
	return fields
}

func (s *scenario) flowFields(flow fluid.Flow) []string {
	fields := []string{"path: " + s.path(flow.Paths[0])}
	if len(flow.Paths) > 1 {
		fields[0] = "paths: " + list(flow.Paths, s.path)
	}
	bucket := func(b fluid.Bucket) string { return field("rate", b.Rate, "bps") + ", " + field("burst", b.Burst, "b") }
	switch len(flow.Arrival) {
	case 0:
		fields = append(fields, field("period", flow.Period, "s"), field("jitter", flow.Jitter, "s"), fmt.Sprint("packets: ", flow.Packets))
	case 1:
		fields = append(fields, bucket(flow.Arrival[0]))
	default:
		fields = append(fields, "arrival: "+list(flow.Arrival, func(b fluid.Bucket) string { return "{" + bucket(b) + "}" }))
	}
	if flow.MaxPacket > 0 || s.needsPacketSizes() {
		fields = append(fields, field("max_packet", flow.MaxPacket, "b"))
	}
	if flow.MinPacket > 0 {
		fields = append(fields, field("min_packet", flow.MinPacket, "b"))
	}
	if flow.Priority != 0 {
		fields = append(fields, fmt.Sprint("priority: ", flow.Priority))
	}
	return fields
}

func (s *scenario) needsPacketSizes() bool {
	for _, server := range s.Servers {
		if server.LinkRate > 0 || server.Scheduler == fluid.Priority {
			return true
		}
	}
	return false
}

func (s *scenario) path(servers []int) string {
	if s.ports == nil {
		return list(servers, s.serverName)
	}
	nodes := []int{s.ports[servers[0]][0]}
	for _, j := range servers {
		nodes = append(nodes, s.ports[j][1])
	}
	return list(nodes, func(node int) string { return fmt.Sprint("n", node) })
}

func field(name string, value float64, unit string) string {
	return name + ": " + strconv.FormatFloat(value, 'f', -1, 64) + unit
}

func list[T any](items []T, format func(T) string) string {
	words := make([]string, len(items))
	for k, item := range items {
		words[k] = format(item)
	}
	return "[" + strings.Join(words, ", ") + "]"
}
