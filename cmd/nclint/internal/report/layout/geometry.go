package layout

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// A Point is a place in the drawing, in pixels. Y grows downwards.
type Point = r2.Vec

// A Size is in pixels.
type Size struct {
	Width, Height float64
}

func polar(radius, angle float64) Point {
	return Point{X: radius * math.Cos(angle), Y: radius * math.Sin(angle)}
}

func angleOf(a Point) float64 { return math.Atan2(a.Y, a.X) }

func (s Size) half() Point { return Point{X: s.Width / 2, Y: s.Height / 2} }

// span is the width of the smallest window that holds s.
func (s Size) span() float64 { return max(s.Width, s.Height*aspect) }

// girth is the room that a box takes in a sketch, before that is stretched.
func (s Size) girth() float64 { return math.Hypot(s.Width/stretch, s.Height) }

// overlap says whether two boxes are nearer than gap.
func overlap(a Point, sizeA Size, b Point, sizeB Size) bool {
	return math.Abs(a.X-b.X) < (sizeA.Width+sizeB.Width)/2+gap && math.Abs(a.Y-b.Y) < (sizeA.Height+sizeB.Height)/2+gap
}

// crosses says whether the segments ab and cd cross. Sharing an end is not that.
func crosses(a, b, c, d Point) bool {
	ab, cd := r2.Sub(b, a), r2.Sub(d, c)
	return r2.Cross(ab, r2.Sub(c, a))*r2.Cross(ab, r2.Sub(d, a)) < 0 && r2.Cross(cd, r2.Sub(a, c))*r2.Cross(cd, r2.Sub(b, c)) < 0
}

// grazes says whether the segment ab comes near a box.
func grazes(a, b, centre Point, box Size) bool {
	reach := r2.Add(box.half(), Point{X: gap * 0.75, Y: gap * 0.75})
	half := r2.Scale(0.5, r2.Sub(b, a))
	offset := r2.Sub(r2.Add(a, half), centre)
	// They are apart if they are so along either axis, or across the segment.
	return math.Abs(offset.X) < reach.X+math.Abs(half.X) &&
		math.Abs(offset.Y) < reach.Y+math.Abs(half.Y) &&
		math.Abs(r2.Cross(half, offset)) < reach.X*math.Abs(half.Y)+reach.Y*math.Abs(half.X)
}
