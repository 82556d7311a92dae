// Package report writes the page of nclint report.
//
// Go computes, words and rounds everything into a document. The scripts under
// page/ show that document, and only ever put its strings into text nodes.
package report

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"

	"nclint/checker"
	"nclint/cmd/nclint/internal/explain"
	"nclint/cmd/nclint/internal/lint"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/project"
	"nclint/schema"
)

// Render gives the page for a spec. The version is nclint's own.
func Render(ctx context.Context, spec *project.Spec, options checker.Options, version string) ([]byte, error) {
	doc, err := newBuilder(spec, options).build(ctx)
	if err != nil {
		return nil, err
	}
	doc.Version = version
	return assemble(doc)
}

// A document is all that the page shows. Its strings have been through printable.Text.
type document struct {
	Name    string `json:"name"`
	File    string `json:"file"`
	Version string `json:"version"`
	Verdict []tile `json:"verdict"`
	// Omissions say what a large network had no room or time for.
	Omissions []string  `json:"omissions"`
	Findings  []finding `json:"findings"`
	Drawing   drawing   `json:"drawing"`
	Servers   []server  `json:"servers"`
	Queues    []queue   `json:"queues"`
	Flows     []flow    `json:"flows"`
	Groups    []group   `json:"groups"`
	Limits    []limit   `json:"limits,omitempty"`
	// AnyPhases says why the clock is not used, or not everywhere, for flows that cross gates.
	AnyPhases string `json:"anyPhases,omitempty"`
	// Tightest indexes the flow to show first.
	Tightest int    `json:"tightest"`
	Sweep    *sweep `json:"sweep"`
}

// A builder makes the document of one spec.
type builder struct {
	spec    *project.Spec
	network *schema.Network
	options checker.Options
	scope   scope

	solved *checker.Solved
	// checked is what nclint check has of the spec.
	checked  lint.Result
	analysis *checker.Analysis
	// exceeded are the limits that a bound is over with all links working, and overruns has those after a failure too.
	exceeded []checker.Overrun
	overruns map[checker.Target]bool
	// headroom is nil if it is out of scope.
	headroom *explain.Headroom

	// ranked are the network's flows that the page has, the tightest first, and
	// listed are the same in the spec's order.
	ranked, listed []int
	doc            document
}

func newBuilder(spec *project.Spec, options checker.Options) *builder {
	return &builder{spec: spec, network: spec.Network, options: options, scope: scopeFor(spec.Network)}
}

func (b *builder) build(ctx context.Context) (*document, error) {
	if err := b.analyze(ctx); err != nil {
		return nil, err
	}
	b.doc.Name = printable.Text(cmp.Or(b.network.Name, filepath.Base(b.spec.File)))
	b.doc.File = printable.Text(b.spec.File)
	b.addServers()
	b.addQueues()
	b.addFlows()
	b.addHops()
	if err := b.addTimelines(); err != nil {
		return nil, err
	}
	if err := b.addWitnesses(); err != nil {
		return nil, err
	}
	b.addGroups()
	b.addLimits()
	b.doc.alignUnits()
	b.addFindings()
	b.addVerdict()
	b.addDrawing()
	if err := b.addBlame(); err != nil {
		return nil, err
	}
	if err := b.addSweep(ctx); err != nil {
		return nil, err
	}
	return &b.doc, nil
}

func (b *builder) analyze(ctx context.Context) (err error) {
	if b.checked, b.solved = lint.Solve(ctx, b.spec, b.options); b.checked.Err != nil {
		return b.checked.Err
	}
	if b.analysis, err = b.solved.Analysis(); err != nil {
		return err
	}
	if b.exceeded, err = b.solved.Overruns(); err != nil {
		return err
	}
	b.overruns = map[checker.Target]bool{}
	for _, overrun := range b.exceeded {
		b.overruns[overrun.Goal.Target] = true
	}
	if !b.scope.headroom {
		b.omit("The headroom is left out; `nclint explain` finds it.")
		return nil
	}
	b.headroom = new(explain.Headroom)
	*b.headroom, err = explain.NewHeadroom(ctx, b.network, b.solved, b.options)
	return err
}

func (b *builder) omit(sentence string) {
	b.doc.Omissions = append(b.doc.Omissions, sentence)
}

// place gives a span's line, with its file unless that is the spec.
func (b *builder) place(span schema.Span) string {
	switch {
	case span.Line == 0:
		return ""
	case span.File == b.spec.File:
		return fmt.Sprintf("line %d", span.Line)
	default:
		return fmt.Sprintf("%s:%d", printable.Text(span.File), span.Line)
	}
}
