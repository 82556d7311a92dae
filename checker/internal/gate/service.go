package gate

import (
	"math"
	"sort"
)

// A Service is what a queue is sure of, whatever the phase at which its traffic
// comes. After Zhao, Pop and Craciunas, IEEE Access, 2018. Its times are floats
// of picoseconds, and its rates are shares of the line rate.
type Service struct {
	cycle float64
	slots []slot
	// Share is R, what the slots give in the long term. Of that, higher queues take r_H.
	Share, higher float64
	// lag is the greatest u_k − P_k/R, from which Θ follows.
	lag float64
}

// A slot is the part of a window that can be relied on.
type slot struct {
	// Service begins at u and lasts g. A backlog that begins just after s gets none of it.
	u, g, s float64
	// before is P, the sum of the earlier g in the cycle. peak is the most
	// that has been left by the end of this slot or an earlier one.
	before, peak float64
}

// NewService gives the slots of some windows. blocks(y, z) is how far past y a
// lower frame can reach that starts before z.
func NewService(windows *Windows, frames Frames, blocks func(y, z Time) Time, higher float64) *Service {
	v := &Service{cycle: float64(windows.Cycle), higher: higher, lag: math.Inf(-1)}
	total := 0.0
	peak := math.Inf(-1)
	add := func(u, g, s Time) {
		peak = max(peak, total+float64(g)-higher*float64(u+g))
		v.slots = append(v.slots, slot{float64(u), float64(g), float64(s), total, peak})
		total += float64(g)
	}
	if windows.Endless() {
		add(0, windows.Cycle, windows.Cycle-blocks(0, 2*windows.Cycle))
	} else {
		for _, w := range windows.list {
			u := w.Open + blocks(w.Open, w.Open)
			if g := frames.Sure(w.Close - u); g > 0 {
				add(u, g, max(w.Open, w.Close-frames.Need()-blocks(w.Open, w.Close)))
			}
		}
	}
	v.Share = total / v.cycle
	for _, slot := range v.slots {
		v.lag = max(v.lag, slot.u-slot.before/v.Share)
	}
	return v
}

// Left is the long-term share that higher queues leave, R − r_H.
func (v *Service) Left() float64 { return v.Share - v.higher }

// Len is the number of slots in a cycle.
func (v *Service) Len() int { return len(v.slots) }

// at gives a slot by its number, from 0 on and without end.
func (v *Service) at(number int) slot {
	s := v.slots[number%len(v.slots)]
	cycles := float64(number / len(v.slots))
	s.u += cycles * v.cycle
	s.before += cycles * v.cycle * v.Share
	return s
}

// latency is the Θ of a backlog that has just missed a slot.
func (v *Service) latency(missed slot) float64 {
	return v.lag + (missed.before+missed.g)/v.Share - missed.s
}

// Wait is R·Θ/(R − r_H), in seconds. With it, (b + b_H)/(R − r_H) is a linear bound on Delay.
func (v *Service) Wait() float64 {
	most := 0.0
	for _, missed := range v.slots {
		most = max(most, v.latency(missed))
	}
	return v.Share * most / v.Left() / perSecond
}

// Delay is the greatest horizontal distance from b + r·t to the service after
// any missed slot, less b_H + r_H·t. All but r are in seconds, and r is below Left.
func (v *Service) Delay(b, r, ahead float64) float64 {
	const mostCycles = 1e6
	if !((b+ahead)*perSecond < mostCycles*v.Left()*v.cycle) {
		return v.Wait() + (b+ahead)/v.Left()
	}
	worst := 0.0
	for i := range v.slots {
		worst = v.delayAfter(i, b*perSecond, r, ahead*perSecond, worst)
	}
	return worst / perSecond
}

// delayAfter raises worst to the distance for a backlog that has just missed
// slot i. It tries level b, and each higher one at which a slot takes over.
func (v *Service) delayAfter(i int, b, r, ahead, worst float64) float64 {
	const mostSteps = 200_000
	missed := v.slots[i]
	left := v.Left()
	// Levels count from time 0, so that they are the same for every i.
	first := b + ahead + missed.before + missed.g - v.higher*missed.s
	arrives := func(level float64) float64 {
		if level == first {
			return 0
		}
		return (level - first) / r
	}
	// No level from this one on waits longer than its linear bound.
	ceiling := func(level float64) float64 {
		return (v.Share*v.latency(missed)+level-first+b+ahead)/left - arrives(level)
	}
	for k, level, steps := v.reaching(first, i+1), first, 0; level <= first+left*v.cycle && ceiling(level) > worst; k++ {
		steps += len(v.slots)
		if steps > mostSteps && level > first {
			return ceiling(level)
		}
		s := v.at(k)
		start := s.before - v.higher*s.u
		end := v.levelAfter(s)
		if end > level || level == first && end == level {
			worst = max(worst, s.u+max(level-start, 0)/(1-v.higher)-missed.s-arrives(level))
			// The next slot takes over just above this level, which never comes without a rate.
			level = end
			if r == 0 {
				break
			}
		}
	}
	return worst
}

func (v *Service) levelAfter(s slot) float64 { return s.before + s.g - v.higher*(s.u+s.g) }

// reaching gives a slot from least on, such that none between them reaches a level.
func (v *Service) reaching(level float64, least int) int {
	// wholeCycle keeps rounding from skipping the cycle in which the level is just reached.
	const wholeCycle = 1e-9
	last := len(v.slots) - 1
	gain := v.Left() * v.cycle
	cycles := max(math.Ceil((level-v.slots[last].peak)/gain-wholeCycle), 0)
	k := sort.Search(last, func(k int) bool { return v.slots[k].peak+cycles*gain >= level })
	return max(int(cycles)*len(v.slots)+k, least)
}

// Credit bounds the credit of a shaper in front of these slots, which grows at
// slope while the gate is open, also when the first frame does not fit. After
// Zhao, Pop, Zheng, Daigmorte and Boyer, IEEE Trans. Industrial Electronics, 2021:
//
//	credit = max_ik [ I·(open time in [s_i, u_k]) + λ·(b_H + r_H·(u_k − s_i) − G_ik) ]
//
// It gives that in seconds but for b_H, and λ = ρ/(R − r_H), which must be at most 1.
func (v *Service) Credit(open *Windows, slope float64) (credit, lambda float64) {
	lambda = slope * float64(open.Open()) / v.cycle / v.Left()
	openUntil := func(t float64) float64 { return float64(open.OpenUntil(Time(t))) }
	most := math.Inf(-1)
	least := math.Inf(1)
	for _, s := range v.slots {
		most = max(most, slope*openUntil(s.u)+lambda*(v.higher*s.u-s.before))
		least = min(least, slope*openUntil(s.s)+lambda*(v.higher*s.s-s.before-s.g))
	}
	return max(most-least, 0) / perSecond, lambda
}
