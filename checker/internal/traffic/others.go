package traffic

import (
	"slices"

	"nclint/checker/internal/model"
)

// EachAgainstTheRest calls do with each of a server's hops, its own arrivals
// and those of all the others. all must be the Arrivals of hops.
func (t *Table) EachAgainstTheRest(hops []int32, all Arrivals, do func(hop int32, own, others Arrivals)) {
	k := 0
	for run := range model.Runs(hops, t.arcOf) {
		for i, sources := range t.allButOne(run) {
			others := slices.Clone(all)
			// The others lose any shaper's cap, and keep their link's.
			others[k].sources = sources
			others[k].shaped = nil
			if len(sources) == 0 {
				others = slices.Delete(others, k, k+1)
			}
			do(run[i], Arrivals{t.inflowOf(run[i : i+1])}, others)
		}
		k++
	}
}

// allButOne gives, for each of hops, the sources of all the others. Running
// subtotals from both ends keep that linear in the number of plain sources.
func (t *Table) allButOne(hops []int32) [][]Source {
	others := make([][]Source, len(hops))
	gather := func(order func(int) int) {
		var curved, plain []Source
		for k := range hops {
			i := order(k)
			others[i] = append(append(others[i], curved...), plain...)
			source := t.Sources[hops[i]]
			switch {
			case k == len(hops)-1:
			case len(source.Pieces) > 1:
				curved = append(curved, source)
			default:
				plain = append(plain, source)
				plain = append(plain[:0], t.merge(plain))
			}
		}
	}
	gather(func(k int) int { return k })
	gather(func(k int) int { return len(hops) - 1 - k })
	return others
}
