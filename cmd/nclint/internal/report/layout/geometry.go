package layout

import "math"

// A Point is a place in the drawing, in pixels. Y grows downwards.
type Point struct {
	X, Y float64
}

// A Size is in pixels.
type Size struct {
	Width, Height float64
}

func polar(radius, angle float64) Point {
	return Point{radius * math.Cos(angle), radius * math.Sin(angle)}
}

func (a Point) plus(b Point) Point         { return Point{a.X + b.X, a.Y + b.Y} }
func (a Point) minus(b Point) Point        { return Point{a.X - b.X, a.Y - b.Y} }
func (a Point) times(factor float64) Point { return Point{a.X * factor, a.Y * factor} }
func (a Point) dot(b Point) float64        { return a.X*b.X + a.Y*b.Y }
func (a Point) cross(b Point) float64      { return a.X*b.Y - a.Y*b.X }
func (a Point) length() float64            { return math.Sqrt(a.dot(a)) }
func (a Point) angle() float64             { return math.Atan2(a.Y, a.X) }

func (s Size) half() Point { return Point{s.Width / 2, s.Height / 2} }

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
	ab, cd := b.minus(a), d.minus(c)
	return ab.cross(c.minus(a))*ab.cross(d.minus(a)) < 0 && cd.cross(a.minus(c))*cd.cross(b.minus(c)) < 0
}

// grazes says whether the segment ab comes near a box.
func grazes(a, b, centre Point, box Size) bool {
	reach := box.half().plus(Point{gap * 0.75, gap * 0.75})
	half := b.minus(a).times(0.5)
	offset := a.plus(half).minus(centre)
	// They are apart if they are so along either axis, or across the segment.
	return math.Abs(offset.X) < reach.X+math.Abs(half.X) &&
		math.Abs(offset.Y) < reach.Y+math.Abs(half.Y) &&
		math.Abs(half.cross(offset)) < reach.X*math.Abs(half.Y)+reach.Y*math.Abs(half.X)
}
