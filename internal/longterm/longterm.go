// Package longterm picks the piece of a curve that holds in the long run. It
// decides stability, and stands for the whole curve in the linear model.
package longterm

import "nclint/schema"

// Service indexes the fastest piece and, of several, the one that starts first.
func Service(server *schema.Server) int {
	best := 0
	for p, piece := range server.Service {
		other := server.Service[best]
		if piece.Rate.Value > other.Rate.Value || piece.Rate.Value == other.Rate.Value && latency(piece) < latency(other) {
			best = p
		}
	}
	return best
}

// Rate is the rate of the piece that Service picks.
func Rate(server *schema.Server) *schema.Quantity { return server.Service[Service(server)].Rate }

// Latency is the latency, in seconds, of the piece that Service picks.
func Latency(server *schema.Server) float64 { return latency(server.Service[Service(server)]) }

func latency(piece schema.RateLatency) float64 {
	if piece.Latency == nil {
		return 0
	}
	return piece.Latency.Value
}
