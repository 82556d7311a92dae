package sim

// A bucket holds tokens, in bits. It starts full.
type bucket struct {
	// rate is in bits per tick.
	rate, burst float64

	tokens float64
	at     ticks
}

func (b *bucket) fill() { b.tokens, b.at = b.burst, 0 }

func (b *bucket) level(now ticks) float64 { return min(b.burst, b.tokens+b.rate*float64(now-b.at)) }

// allows gives the first time from now on at which the bucket holds enough.
func (b *bucket) allows(bits int64, now ticks) ticks {
	return min(never, now+timeToEarn(float64(bits)-b.level(now), b.rate))
}

func (b *bucket) take(bits int64, now ticks) { b.tokens, b.at = b.level(now)-float64(bits), now }
