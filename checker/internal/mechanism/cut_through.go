package mechanism

import "nclint/checker/internal/contract"

// cutThrough may forward a frame before all of it has come, or else store it.
// Frames still count as arrived by their last bits, so the curves and the caps
// of links hold as they are, and so does each strict service curve: the wire
// is idle only once all that came a latency before has left. To the queues, it
// is a latency whose least is lower by the lead, and that keeps no order between links.
var cutThrough = Mechanism{
	Name:   "cut_through",
	Fields: []string{"Server.CutThrough"},
	Samples: []string{
		`ports: {$port: {cut_through: 32B}}`,
		`ports: {$port: {cut_through: 64B, latency: 30us, min_latency: 20us}}`,
	},
	keeps: contract.Served | contract.Itemised | contract.OrdinaryChoice | contract.OrdinaryLink |
		contract.ByLastBit | contract.Unmerged | contract.JoinsAtOnce,
	atPort: func(p *port) bool { return p.stated.CutThrough != nil },
	setPort: func(p *port) {
		p.CutThrough = &contract.CutThrough{Header: p.stated.CutThrough.Value, MinLatency: p.MinLatency}
		p.CutThrough.Lead = p.net.LongestLead(p.server().Hops)
		p.MinLatency -= p.CutThrough.Lead
	},
}

// widenSpread makes J that of a level and the higher ones, whose leads may be less than the port's.
func (w *writer) widenSpread(level []queue) {
	if w.port.CutThrough == nil {
		return
	}
	for k := range level {
		w.lead = max(w.lead, w.net.LongestLead(level[k].Hops))
	}
	w.spread = w.sumIfAny(w.net.addSpreadFrom(nil, w.port.index, w.port.LeastLatency()-w.lead))
}
