package layout

import "gonum.org/v1/gonum/spatial/r2"

// bend finds the gentlest curve for an edge that keeps clear of other boxes,
// or else the one that touches the fewest. An edge back takes the same curve.
func bend(boxes []Size, centres []Point, e Edge) float64 {
	if e.From > e.To {
		return -bend(boxes, centres, Edge{e.To, e.From})
	}
	const stride = 6
	from, to := centres[e.From], centres[e.To]
	widest := min(r2.Norm(r2.Sub(to, from))/4, shortEdge)
	var near []int
	for v, box := range boxes {
		if v != e.From && v != e.To && grazes(from, to, centres[v], Size{box.Width + 2*widest, box.Height + 2*widest}) {
			near = append(near, v)
		}
	}
	best, least := 0.0, len(near)+1
	for size := 0.0; size <= widest && least > 0; size += stride {
		for _, tried := range []float64{size, -size} {
			touched := 0
			for _, v := range near {
				if curveGrazes(from, to, tried, centres[v], boxes[v]) {
					touched++
				}
			}
			if touched < least {
				best, least = tried, touched
			}
		}
	}
	return best
}

// curveGrazes is grazes for a parabola whose middle is bend to the right of the segment ab.
func curveGrazes(a, b Point, bend float64, centre Point, box Size) bool {
	const pieces = 8
	along := r2.Sub(b, a)
	right := r2.Scale(bend/r2.Norm(along), Point{X: -along.Y, Y: along.X})
	last := a
	for k := range pieces {
		t := float64(k+1) / pieces
		next := r2.Add(r2.Add(a, r2.Scale(t, along)), r2.Scale(4*t*(1-t), right))
		if grazes(last, next, centre, box) {
			return true
		}
		last = next
	}
	return false
}
