package play

// A Bucket holds tokens, in bits. It starts full.
type Bucket struct {
	// Rate is in bits per tick.
	Rate, Burst float64

	// tokens is its level at the time at.
	tokens float64
	at     Ticks
}

func (b *Bucket) fill() {
	b.tokens = b.Burst
	b.at = 0
}

func (b *Bucket) level(now Ticks) float64 { return min(b.Burst, b.tokens+b.Rate*float64(now-b.at)) }

// allowsAt gives the first time from now on at which the bucket holds enough.
func (b *Bucket) allowsAt(bits int64, now Ticks) Ticks {
	return min(Never, now+TimeToEarn(float64(bits)-b.level(now), b.Rate))
}

func (b *Bucket) take(bits int64, now Ticks) {
	b.tokens = b.level(now) - float64(bits)
	b.at = now
}
