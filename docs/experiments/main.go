// Command experiments repeats the paper's experiments with every method. It
// rewrites the plots under docs/images and the table in docs/methods.md:
//
//	go run ./docs/experiments
package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"
	"regexp"
	"strings"

	"gonum.org/v1/plot/plotter"

	"nclint/checker"
)

const size = 10

var (
	methods    = []checker.Method{checker.SD, checker.TD, checker.AG, checker.TwoStage, checker.Coupled, checker.Path}
	topologies = []topology{ring(size), slowRing(size), bidirectionalRing(size), threeRings(size)}
	tableBlock = regexp.MustCompile(`(?s)<!-- stability limits -->\n.*?<!-- end -->`)
)

func main() {
	ctx := context.Background()
	for _, step := range []func(context.Context) error{writeTable, plotLoads, plotSizes} {
		if err := step(ctx); err != nil {
			log.Fatal(err)
		}
	}
}

func analyze(ctx context.Context, t topology, load float64, method checker.Method) (*checker.Analysis, error) {
	network, err := t.at(ctx, load)
	if err != nil {
		return nil, err
	}
	return checker.Analyze(ctx, network, checker.Options{Method: method})
}

// limit is the highest load that a method proves stable, in thousandths.
func limit(ctx context.Context, t topology, method checker.Method) (int, error) {
	proved, unproved := 0, 1000
	for unproved-proved > 1 {
		middle := (proved + unproved) / 2
		analysis, err := analyze(ctx, t, float64(middle)/1000, method)
		if err != nil {
			return 0, err
		}
		if analysis.Stability == checker.Stable {
			proved = middle
		} else {
			unproved = middle
		}
	}
	return proved, nil
}

func table(ctx context.Context) (string, error) {
	var text strings.Builder
	text.WriteString("<!-- stability limits -->\n| network |")
	for _, method := range methods {
		fmt.Fprintf(&text, " `%s` |", method)
	}
	text.WriteString("\n|---|" + strings.Repeat("---|", len(methods)))
	for _, t := range topologies {
		fmt.Fprintf(&text, "\n| %s |", t.title)
		for _, method := range methods {
			proved, err := limit(ctx, t, method)
			if err != nil {
				return "", err
			}
			if proved == 0 {
				text.WriteString(" none |")
			} else {
				fmt.Fprintf(&text, " %.3f |", float64(proved)/1000)
			}
		}
	}
	return text.String() + "\n<!-- end -->", nil
}

func writeTable(ctx context.Context) error {
	const page = "docs/methods.md"
	old, err := os.ReadFile(page)
	if err != nil {
		return fmt.Errorf("run this from the root of the repository: %w", err)
	}
	limits, err := table(ctx)
	if err != nil {
		return err
	}
	return os.WriteFile(page, tableBlock.ReplaceAllLiteral(old, []byte(limits)), 0o644)
}

// plotLoads draws the backlog bound of the first flow at its last server.
func plotLoads(ctx context.Context) error {
	const steps = 400
	for _, t := range topologies {
		curves := make([]plotter.XYs, len(methods))
		for m, method := range methods {
			for step := 1; step < steps; step++ {
				load := float64(step) / steps
				analysis, err := analyze(ctx, t, load, method)
				if err != nil {
					return err
				}
				hops := analysis.Flows[0].Hops
				bound := hops[len(hops)-1].Backlog.Value
				if math.IsInf(bound, 1) {
					break
				}
				curves[m] = append(curves[m], plotter.XY{X: load, Y: bound / 1000})
			}
		}
		if err := draw(chart{name: t.name, title: t.title, x: "Load", y: "Backlog bound (kb)", logarithmic: true}, curves); err != nil {
			return err
		}
	}
	return nil
}

// plotSizes draws the stability limit against the number of servers.
func plotSizes(ctx context.Context) error {
	for _, family := range []func(int) topology{ring, bidirectionalRing} {
		curves := make([]plotter.XYs, len(methods))
		for _, n := range []int{3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30} {
			for m, method := range methods {
				proved, err := limit(ctx, family(n), method)
				if err != nil {
					return err
				}
				if proved > 0 {
					curves[m] = append(curves[m], plotter.XY{X: float64(n), Y: float64(proved) / 1000})
				}
			}
		}
		t := family(size)
		if err := draw(chart{name: t.name + "-size", title: t.title, x: "Servers", y: "Highest load proved stable"}, curves); err != nil {
			return err
		}
	}
	return nil
}
