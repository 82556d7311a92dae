package fluid

import "math"

// A source sends one flow as its Timing says.
type source struct {
	flow   Flow
	timing Timing
	// switched counts the switches that have passed, and sent the packets.
	switched, sent int
	tokens         []float64
	// rate is that of a fluid until the next event.
	rate float64
}

func newSource(flow Flow, timing Timing) source {
	s := source{flow: flow, timing: timing}
	for _, bucket := range flow.Arrival {
		s.tokens = append(s.tokens, bucket.Burst)
	}
	return s
}

func (s *source) on() bool { return s.switched%2 == 1 }

// release calls emit for each packet or burst of fluid that is sent now.
func (s *source) release(now float64, emit func(bits float64)) {
	if s.flow.Period > 0 {
		for ; s.periodicDate() <= now; s.sent++ {
			emit(s.packetSize())
		}
		return
	}
	for s.switched < len(s.timing.Switches) && s.timing.Switches[s.switched] <= now {
		s.switched++
	}
	s.rate = 0
	switch {
	case !s.on():
	case s.flow.MaxPacket > 0:
		for ; s.allowance() >= s.packetSize()-dust; s.sent++ {
			s.spend(s.packetSize())
			emit(s.packetSize())
		}
	default:
		if burst := s.allowance(); burst > dust {
			s.spend(burst)
			emit(burst)
		}
		s.rate = math.Inf(1)
		for k, bucket := range s.flow.Arrival {
			if s.tokens[k] <= dust {
				s.rate = min(s.rate, bucket.Rate)
			}
		}
	}
}

func (s *source) allowance() float64 {
	least := math.Inf(1)
	for _, tokens := range s.tokens {
		least = min(least, tokens)
	}
	return least
}

func (s *source) spend(bits float64) {
	for k := range s.tokens {
		s.tokens[k] -= bits
	}
}

func (s *source) packetSize() float64 {
	if len(s.timing.Shrink) == 0 {
		return s.flow.MaxPacket
	}
	least := s.flow.MinPacket
	if least == 0 {
		// Ever smaller packets would only cost events.
		least = s.flow.MaxPacket / 4
	}
	return s.flow.MaxPacket - s.timing.Shrink[s.sent%len(s.timing.Shrink)]*(s.flow.MaxPacket-least)
}

// periodicDate is the earliest date of the next packet. That of the first is
// the first switch, however late it is.
func (s *source) periodicDate() float64 {
	late := func(period int) float64 {
		if period < len(s.timing.Late) {
			return s.timing.Late[period] * s.flow.Jitter
		}
		return 0
	}
	period := s.sent / s.flow.Packets
	return s.timing.Switches[0] + float64(period)*s.flow.Period + (late(period) - late(0))
}

func (s *source) nextEvent(now float64) float64 {
	if s.flow.Period > 0 {
		return s.periodicDate()
	}
	next := math.Inf(1)
	if s.switched < len(s.timing.Switches) {
		next = s.timing.Switches[s.switched]
	}
	switch {
	case !s.on():
	case s.flow.MaxPacket > 0:
		wait := 0.0
		for k, bucket := range s.flow.Arrival {
			if s.packetSize() > bucket.Burst {
				return next
			}
			if missing := s.packetSize() - s.tokens[k]; missing > dust {
				wait = max(wait, missing/bucket.Rate)
			}
		}
		next = min(next, now+wait)
	default:
		for k, bucket := range s.flow.Arrival {
			if bucket.Rate < s.rate {
				next = min(next, now+s.tokens[k]/(s.rate-bucket.Rate))
			}
		}
	}
	return next
}

func (s *source) advance(elapsed float64) {
	for k, bucket := range s.flow.Arrival {
		s.tokens[k] = min(bucket.Burst, s.tokens[k]+(bucket.Rate-s.rate)*elapsed)
	}
}
