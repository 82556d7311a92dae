package main

import (
	"image/color"
	"path/filepath"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
)

type chart struct {
	name, title, x, y string
	logarithmic       bool
}

// Each method has its own dashes too, since several curves often coincide.
var styles = []struct {
	colour color.RGBA
	dashes []vg.Length
}{
	{color.RGBA{0x66, 0x66, 0x66, 0xff}, []vg.Length{2, 2}},
	{color.RGBA{0xe6, 0x9f, 0x00, 0xff}, nil},
	{color.RGBA{0x56, 0xb4, 0xe9, 0xff}, nil},
	{color.RGBA{0x00, 0x9e, 0x73, 0xff}, []vg.Length{6, 6}},
	{color.RGBA{0xcc, 0x79, 0xa7, 0xff}, []vg.Length{2, 5}},
	{color.RGBA{0x00, 0x2b, 0x7f, 0xff}, []vg.Length{9, 3}},
}

// draw saves one curve for each of methods.
func draw(c chart, curves []plotter.XYs) error {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = c.title, c.x, c.y
	p.Add(plotter.NewGrid())
	for m, curve := range curves {
		if len(curve) == 0 {
			continue
		}
		line, err := plotter.NewLine(curve)
		if err != nil {
			return err
		}
		line.Color, line.Dashes, line.Width = styles[m].colour, styles[m].dashes, vg.Points(1.5)
		p.Add(line)
		p.Legend.Add(string(methods[m]), line)
	}
	if c.logarithmic {
		p.Y.Scale, p.Y.Tick.Marker = plot.LogScale{}, plot.LogTicks{Prec: -1}
		p.X.Min, p.Y.Min, p.Y.Max = 0, 1, 1000
	} else {
		// The margin is for the legend.
		p.X.Max, p.Y.Min = p.X.Max*1.25, 0
		p.Legend.Top = true
	}
	return p.Save(11*vg.Centimeter, 8*vg.Centimeter, filepath.Join("docs", "images", c.name+".svg"))
}
