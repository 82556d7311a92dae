package audit

import "nclint/schema"

// A bucket is a token bucket that starts full.
type bucket struct {
	rate, burst float64
	// used is how far from full it was at the time last.
	used float64
	last picos
}

// declared gives one of a flow's buckets, which holds a frame at the least.
func declared(f *schema.Flow, b schema.TokenBucket) bucket {
	return bucket{rate: amount(b.Rate), burst: max(amount(b.Burst), amount(f.MaxPacket))}
}

// margin is what rounding may add to the tokens, or take from them.
func (b *bucket) margin() float64 { return bitRounding + gain(b.rate, 1) + b.burst*relativeRounding }

// surelyHolds is a time by which the bucket holds some bits, however it rounds.
func (b *bucket) surelyHolds(bits float64) picos {
	lack := bits + b.used - b.burst
	if lack <= 0 {
		return b.last
	}
	return min(never, b.last+timeFor(lack+b.margin(), b.rate))
}

// take gives by how many bits it overdraws the bucket. Debts are kept, so that margins do not add up.
func (b *bucket) take(bits float64, t picos) (lack float64) {
	b.used = max(0, b.used-gain(b.rate, t-b.last)) + bits
	b.last = t
	lack = b.used - b.burst
	if lack <= b.margin() {
		return 0
	}
	return lack
}
