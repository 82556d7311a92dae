package schema

import (
	"cmp"
	"context"
	"sync"

	"nclint/schema/internal/validate"
)

var policySchema = sync.OnceValues(func() (*validate.Schema, error) {
	return validate.Compile(configCUE, "#Policy")
})

// A Policy is a rule written in CUE: constraints on the facts of a network.
type Policy struct {
	Name, Message, Help string
	// Severity is off, info, warning or error.
	Severity string
	// File is the policy's own, and Span is its name.
	File string
	Span Span
	// Sources holds the decoded text of every file that was read, by Span.File.
	Sources map[string]string
}

// A Violation is a fact that a policy does not allow.
type Violation struct {
	// Path leads to the fact, as in flows, camera, hops. It is shorter where
	// no single fact is at fault, and may name an entry that is missing.
	Path   []string
	Reason string
	// Excess is the fact's value if that is too high, +Inf if it is
	// unbounded, and otherwise 0.
	Excess float64
	// Span is the constraint.
	Span Span
}

// LoadPolicy reads a policy. The error is an *InvalidError if the file could
// be read and is no valid policy.
func LoadPolicy(ctx context.Context, path string) (*Policy, error) {
	return loader{}.LoadPolicy(ctx, path)
}

// LoadPolicy is the function LoadPolicy, with the loader's files.
func (l loader) LoadPolicy(ctx context.Context, path string) (*Policy, error) {
	definition, err := policySchema()
	if err != nil {
		return nil, err
	}
	report := l.newReport()
	data, err := report.Read(path)
	if err != nil {
		return nil, err
	}
	head := importable.ReadPolicy(path, data, report)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if head != nil {
		definition.Check(head, report)
	}
	if report.Failed() {
		return nil, invalid(report)
	}
	// Judge needs the text even of a file that may not be quoted.
	sources := map[string]string{}
	for _, file := range report.Files {
		sources[file.Name] = file.Text
	}
	return &Policy{
		Name: head.Get("name").Text, Message: head.Get("message").Text, Help: validText(head.Get("help")),
		Severity: cmp.Or(validText(head.Get("severity")), "error"),
		File:     path, Span: spanOf(head.Get("name").Span), Sources: sources,
	}, nil
}

// Judge holds facts against the policy. They are a JSON object with the
// sections network, servers, queues, nodes, flows and groups; one that the policy never
// mentions may be left out. The error is an *InvalidError if the policy is
// broken, or leaves anything undecided.
//
// Like all evaluation of CUE, it cannot be stopped once it has begun.
func (p *Policy) Judge(ctx context.Context, facts []byte) ([]Violation, error) {
	return loader{}.Judge(ctx, p, facts)
}

// Judge is Policy.Judge, with the loader's files for what the policy imports.
func (l loader) Judge(ctx context.Context, p *Policy, facts []byte) ([]Violation, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	report := l.newReport()
	found, err := importable.Judge(p.File, []byte(p.Sources[p.File]), facts, report)
	if err != nil {
		return nil, err
	}
	if report.Failed() {
		return nil, invalid(report)
	}
	violations := make([]Violation, len(found))
	for k, violation := range found {
		violations[k] = Violation{violation.Path, violation.Reason, violation.Excess, spanOf(violation.Span)}
	}
	return violations, nil
}
