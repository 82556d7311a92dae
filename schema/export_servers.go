package schema

import (
	"slices"

	"nclint/internal/wording"
	"nclint/schema/internal/deployed"
	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/units"
)

func (e *exporter) servers(from []resolved.Server) []Server {
	servers := make([]Server, len(from))
	for j := range from {
		servers[j] = exportServer(&from[j])
		servers[j].Gates = e.sharedGates(from[j].Gates)
	}
	return servers
}

// exportServer leaves out the gates.
func exportServer(from *resolved.Server) Server {
	server := Server{
		Name:        from.Name,
		Span:        spanOf(from.Span),
		Service:     make([]RateLatency, from.Pieces()),
		Scheduler:   Scheduler(from.Scheduler),
		Buffer:      sizeOf(from.Levels.Get("buffer")),
		LinkRate:    quantityOf(from.LinkRate),
		Propagation: quantityOf(from.Propagation()),
		MinLatency:  quantityOf(from.MinLatency()),
		Reorders:    from.Reorders(),
		CutThrough:  quantityOf(from.CutThrough()),
		PriorityMap: from.PriorityMap,
	}
	if from.Port != nil {
		server.Port = new(Port(*from.Port))
		server.Service[0] = RateLatency{Rate: server.LinkRate, Latency: quantityOf(from.Latency(0))}
	} else {
		for piece := range server.Service {
			server.Service[piece] = RateLatency{Rate: quantityOf(from.Rate(piece)), Latency: quantityOf(from.Latency(piece))}
		}
	}
	if from.Background != nil {
		server.Background = &Background{MaxPacket: sizeOf(from.Background.Get("max_packet")), Priority: from.BackgroundPriority()}
	}
	if from.Preempts() {
		server.MinFragment = sizeOf(from.Levels.Get("min_fragment"))
	}
	if from.Config != nil {
		server.Config = exportConfig(from.Config)
	}
	return server
}

func exportQueues(servers []resolved.Server) []Queue {
	count := 0
	for j := range servers {
		for range servers[j].BusyQueues() {
			count++
		}
	}
	// Growing nil by nothing leaves it nil.
	queues := slices.Grow([]Queue(nil), count)
	for j := range servers {
		for q := range servers[j].BusyQueues() {
			queues = append(queues, exportQueue(j, q))
		}
	}
	return queues
}

func exportQueue(server int, from *resolved.Queue) Queue {
	settings := from.Settings
	queue := Queue{
		Server:      server,
		Priority:    from.Number,
		Span:        spanOf(from.Span),
		IdleSlope:   rateOf(settings.Get("idle_slope")),
		Quantum:     sizeOf(settings.Get("quantum")),
		Weight:      from.Weight(),
		Round:       from.Round,
		Slot:        timeOf(settings.Get("cqf")),
		Regulated:   from.Regulated(),
		Preemptable: from.Preemptable(),
		Buffer:      sizeOf(settings.Get("buffer")),
	}
	if weight := settings.Get("weight"); weight != nil {
		queue.WeightSpan = spanOf(weight.Span)
	}
	return queue
}

// sharedGates exports each schedule once, as one may be long and serve many ports.
func (e *exporter) sharedGates(from *resolved.Gates) *Gates {
	if from == nil {
		return nil
	}
	if e.base != nil && e.base.gates[from] != nil {
		return e.base.gates[from]
	}
	if e.gates[from] == nil {
		e.gates[from] = exportGates(from)
	}
	return e.gates[from]
}

func exportGates(from *resolved.Gates) *Gates {
	body := from.Body
	span := spanOf(body.Fields[0].KeySpan)
	cycle, _, _ := units.Parse(wording.Picoseconds(int64(from.Cycle)), "", units.Time)
	return &Gates{
		Span:        span,
		Offset:      timeOf(body.Get("offset")),
		GuardBand:   timeOf(body.Get("guard_band")),
		HoldAdvance: timeOf(body.Get("hold_advance")),
		Entries:     exportAll(body.Get("entries").Items, exportGateEntry),
		Cycle:       &Quantity{Value: from.Cycle / resolved.PicosecondsPerSecond, Span: span, amount: cycle, slot: document.Fixed},
	}
}

func exportGateEntry(stated *document.Node) GateEntry {
	number := func(queue *document.Node) int { return queue.IntOr(0) }
	return GateEntry{
		Open: exportAll(stated.Get("open").ValidItems(), number),
		For:  timeOf(stated.Get("for")),
		Hold: stated.Get("hold").IsTrue(),
	}
}

func exportConfig(from *resolved.Config) *PortConfig {
	return &PortConfig{
		Device:      from.Device,
		LowestFirst: from.LowestFirst,
		Faults:      exportAll(from.Faults, exportConfigFault),
		Credits:     exportAll(from.Credits, exportCreditLimits),
	}
}

func exportConfigFault(from resolved.ConfigFault) ConfigFault {
	if from.Span.File.Outside {
		from.Replacement = ""
	}
	return ConfigFault{Problem: problemOf(from.Problem), Subject: from.Subject, Replacement: from.Replacement}
}

func exportCreditLimits(from resolved.CreditLimits) CreditLimits {
	limit := func(number deployed.Number) CreditLimit {
		return CreditLimit{Bytes: number.Value, Span: spanOf(number.Span), Writable: number.Literal && !number.Span.File.Outside}
	}
	return CreditLimits{Priority: from.Queue, High: limit(from.High), Low: limit(from.Low)}
}
