package port

import "nclint/checker/internal/model"

// fifo has one queue for all.
func fifo(_ *model.Network, server *model.Server) Port {
	return Port{WorkConserving: true, Queues: []Queue{{Hops: server.Hops, Blocking: model.None, Slack: server.Slack}}}
}
