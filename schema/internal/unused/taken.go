package unused

import (
	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
)

// The settings that a server always takes from its nearest level. One that is
// missing here is remarked on wherever a node states it.
var (
	serverSettings = []string{"scheduler", "buffer", "priority_map", "background", "gates", "cut_through"}
	portSettings   = []string{"rate", "latency", "propagation"}
)

// usedText holds the places of the values that are in use.
type usedText map[source.Span]bool

// add accepts nil.
func (u usedText) add(value *document.Node) {
	if value != nil {
		u[value.Span] = true
	}
}

// takenByServers gives the settings that some server has taken.
func takenByServers(network *resolved.Network) usedText {
	used := usedText{}
	for j := range network.Servers {
		server := &network.Servers[j]
		used.addInherited(server)
		used.addQueues(server)
		if server.Config != nil && len(server.Config.Deployed.Classes) > 0 {
			used.addConfig(server)
		}
	}
	return used
}

func (u usedText) addInherited(server *resolved.Server) {
	for _, key := range serverSettings {
		u.add(server.Levels.Get(key))
	}
	if server.Port != nil {
		for _, key := range portSettings {
			u.add(server.Levels.Get(key))
		}
	}
	if server.Pieces() == 1 {
		u.add(server.Levels.Get("min_latency"))
	}
	if reorders := server.Levels.Get("reorders"); reorders != nil && server.LatencyVaries() {
		u.add(reorders)
	}
	if server.Preempts() {
		u.add(server.Levels.Get("min_fragment"))
	}
}

func (u usedText) addQueues(server *resolved.Server) {
	queues := server.Queues
	// lastInTurns is the last queue so far that has traffic and takes turns.
	lastInTurns := -1
	for k, q := range queues {
		if k > 0 && queues[k-1].SharesRoundWith(q) {
			u.add(resolved.Share(queues[k-1].Settings).Value)
			u.add(resolved.Share(q.Settings).Value)
		}
		if !q.Busy {
			continue
		}
		u.add(q.Settings)
		if !q.TakesTurns() {
			continue
		}
		// An idle queue is of use if it holds two busy ones in one round.
		if lastInTurns >= 0 && queues[lastInTurns].Round == q.Round {
			for _, between := range queues[lastInTurns+1 : k] {
				u.add(between.Settings)
			}
		}
		lastInTurns = k
	}
}

// addConfig excuses what a config's format makes one state, and what the spec
// states for a queue of the config.
func (u usedText) addConfig(server *resolved.Server) {
	config := server.Config.Deployed
	if config.Gates != nil {
		u[config.Gates.BaseSpan] = true
	}
	queues := server.Levels[resolved.OwnLevel].Get("queues")
	for _, queue := range queues.ValidFields() {
		if queue.Value.Get("idle_slope") == nil && queue.Value.Span.File == config.Span.File {
			u.add(queue.Value)
		}
		u.add(queue.Value.Get("quantum"))
	}
	for _, level := range server.Levels[resolved.NodeLevel:] {
		for _, queue := range level.Get("queues").ValidFields() {
			buffer := queue.Value.Get("buffer")
			if buffer != nil && buffer == queues.Get(queue.Key).Get("buffer") {
				u.add(queue.Value)
			}
		}
	}
}
