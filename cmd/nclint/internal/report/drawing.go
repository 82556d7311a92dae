package report

import (
	"fmt"

	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/report/layout"
)

// A drawing shows nodes and links if the spec has them, or else servers and arcs.
type drawing struct {
	Ethernet bool    `json:"ethernet"`
	Width    float64 `json:"width"`
	Height   float64 `json:"height"`
	Boxes    []box   `json:"boxes"`
	Lines    []line  `json:"lines"`
}

// A box is a node or a server. X and Y are its centre.
type box struct {
	Name   string  `json:"name"`
	Label  string  `json:"label"`
	X      float64 `json:"x"`
	Y      float64 `json:"y"`
	Width  float64 `json:"width"`
	Height float64 `json:"height"`
	Server *int    `json:"server,omitempty"`
	// Forwards is true of a node that some flow passes through.
	Forwards bool `json:"forwards,omitempty"`
}

// A line is an arc, or one direction of a link. From and To index boxes.
type line struct {
	From int `json:"from"`
	To   int `json:"to"`
	// Bend is how far its middle swerves to the right, to pass other boxes.
	Bend int `json:"bend,omitempty"`
	// Server is the port that sends on a link, if any flow goes that way.
	Server *int `json:"server,omitempty"`
	// Blocked is true of a link that stands by.
	Blocked bool `json:"blocked,omitempty"`
}

// The sizes of a box, in pixels. They suit the monospaced font of map.css.
const (
	cellWidth    = 7.9
	boxPadding   = 14
	nodeHeight   = 24
	serverHeight = 36
	// A label is cut to mostCells. A server has room for its load under it.
	mostCells, loadCells = 24, 5
)

func (b *builder) addDrawing() {
	d, centre := b.serversAndArcs(), b.busiest()
	if port := b.network.Servers[centre].Port; port != nil {
		d, centre = b.nodesAndLinks(), port.From
	}
	if len(d.Boxes) > b.scope.boxes {
		b.omit(fmt.Sprintf("The drawing has only the %d boxes nearest to the busiest server, of %d.", b.scope.boxes, len(d.Boxes)))
		d.crop(centre, b.scope.boxes)
	}
	d.arrange()
	b.doc.Drawing = d
}

func newBox(name string, height float64, leastCells int) box {
	name = printable.Text(name)
	label := name
	if printable.Width(name) > mostCells {
		label = printable.Clip(name, mostCells-1) + "…"
	}
	cells := max(printable.Width(label), leastCells)
	return box{Name: name, Label: label, Width: float64(int(float64(cells)*cellWidth) + boxPadding), Height: height}
}

func (b *builder) serversAndArcs() drawing {
	var d drawing
	for j := range b.network.Servers {
		d.Boxes = append(d.Boxes, newBox(b.network.Servers[j].Name, serverHeight, loadCells))
		d.Boxes[j].Server = &j
	}
	seen := map[line]bool{}
	b.eachArc(func(from, to int) {
		if arc := (line{From: from, To: to}); !seen[arc] {
			seen[arc] = true
			d.Lines = append(d.Lines, arc)
		}
	})
	return d
}

func (b *builder) nodesAndLinks() drawing {
	d := drawing{Ethernet: true}
	for _, node := range b.network.Nodes {
		d.Boxes = append(d.Boxes, newBox(node.Name, nodeHeight, 2))
	}
	b.eachArc(func(_, to int) { d.Boxes[b.network.Servers[to].Port.From].Forwards = true })
	// lineOf holds the line of each port, by its link and its sender.
	lineOf := map[[2]int]int{}
	join := func(l, node, other int) {
		blocked := b.network.Links[l].Blocked
		lineOf[[2]int{l, node}] = len(d.Lines)
		lineOf[[2]int{l, other}] = len(d.Lines) + 1
		d.Lines = append(d.Lines, line{From: node, To: other, Blocked: blocked}, line{From: other, To: node, Blocked: blocked})
	}
	for l, link := range b.network.Links {
		if link.Bus == nil {
			join(l, link.Between[0], link.Between[1])
			continue
		}
		for _, node := range link.Bus.Nodes {
			join(l, node, len(d.Boxes))
		}
		d.Boxes = append(d.Boxes, newBox("bus "+link.Bus.Name, nodeHeight, 2))
	}
	for j := range b.network.Servers {
		port := b.network.Servers[j].Port
		d.Lines[lineOf[[2]int{port.Link, port.From}]].Server = &j
	}
	return d
}

// eachArc visits every two servers that a flow crosses in a row.
func (b *builder) eachArc(visit func(from, to int)) {
	for i := range b.network.Flows {
		for _, path := range b.network.Flows[i].Paths {
			for k, to := range path.Servers[1:] {
				visit(path.Servers[k], to)
			}
		}
	}
}

// crop keeps a number of boxes: those nearest to one, and then the first.
func (d *drawing) crop(centre, count int) {
	neighbours := make([][]int, len(d.Boxes))
	for _, l := range d.Lines {
		neighbours[l.From] = append(neighbours[l.From], l.To)
		neighbours[l.To] = append(neighbours[l.To], l.From)
	}
	var kept []int
	renumbered := map[int]int{}
	keep := func(v int) {
		if _, ok := renumbered[v]; !ok && len(kept) < count {
			renumbered[v] = len(kept)
			kept = append(kept, v)
		}
	}
	keep(centre)
	for k, spare := 0, 0; len(kept) < count; k++ {
		for ; k == len(kept); spare++ {
			keep(spare)
		}
		for _, v := range neighbours[kept[k]] {
			keep(v)
		}
	}

	boxes, lines := d.Boxes, d.Lines
	d.Boxes, d.Lines = nil, nil
	for _, v := range kept {
		d.Boxes = append(d.Boxes, boxes[v])
	}
	for _, l := range lines {
		from, hasFrom := renumbered[l.From]
		if to, hasTo := renumbered[l.To]; hasFrom && hasTo {
			d.Lines = append(d.Lines, line{From: from, To: to, Server: l.Server})
		}
	}
}

func (d *drawing) arrange() {
	var graph layout.Graph
	for _, b := range d.Boxes {
		graph.Boxes = append(graph.Boxes, layout.Size{Width: b.Width, Height: b.Height})
	}
	for _, l := range d.Lines {
		graph.Edges = append(graph.Edges, layout.Edge{From: l.From, To: l.To})
	}
	plan := layout.Arrange(graph)
	for k, bend := range plan.Bends {
		d.Lines[k].Bend = int(bend)
	}
	for v, centre := range plan.Centres {
		d.Boxes[v].X, d.Boxes[v].Y = centre.X, centre.Y
	}
	d.Width, d.Height = plan.Size.Width, plan.Size.Height
}
