package rules

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"nclint/checker"
	"nclint/schema"
)

// FromPolicy makes a rule of a policy. check is policy.Judge, or a function
// that runs it under limits. A broken policy makes checker.Check fail.
func FromPolicy(policy *schema.Policy, check func(ctx context.Context, facts []byte) ([]schema.Violation, error)) checker.Rule {
	severity, _ := severityNamed(policy.Severity)
	help := cmp.Or(policy.Help, "change the spec to meet the policy, or ignore it here with a reason")
	return checker.Rule{
		Name:     policy.Name,
		Summary:  "Policy: " + policy.Message,
		Severity: severity,
		Doc:      fmt.Sprintf("Flags what breaks the policy in %s: %s\n\nHelp: %s", policy.File, policy.Message, help),
		Run: func(pass *checker.Pass) {
			facts, err := factsFor(policy, pass)
			if err != nil {
				pass.Fail(err)
				return
			}
			violations, err := check(pass.Context(), facts)
			if err != nil {
				pass.Fail(err)
			}
			if len(violations) == 0 {
				return
			}
			places := placesOf(pass.Network)
			for _, violation := range violations {
				finding := violationFinding(pass.Network, places, violation)
				finding.Message = fmt.Sprintf("%s breaks %q: %s", finding.Message, policy.Message, violation.Reason)
				finding.Help = help
				pass.Report(finding)
			}
		},
	}
}

// An entryName is a section of the facts, and a name in it.
type entryName [2]string

type entryPlace struct {
	entry schema.Entry
	span  schema.Span
}

func placesOf(network *schema.Network) map[entryName]entryPlace {
	places := map[entryName]entryPlace{}
	add := func(kind schema.EntryKind, index int, name string, span schema.Span) {
		places[entryName{string(kind) + "s", name}] = entryPlace{schema.Entry{Kind: kind, Index: index}, span}
	}
	for j, server := range network.Servers {
		add(schema.ServerEntry, j, server.Name, server.Span)
	}
	for i, flow := range network.Flows {
		add(schema.FlowEntry, i, flow.Name, flow.Span)
	}
	for j, server := range network.Servers {
		places[entryName{"queues", server.Name}] = entryPlace{schema.Entry{Kind: schema.ServerEntry, Index: j}, server.Span}
	}
	for n, node := range network.Nodes {
		add(schema.NodeEntry, n, node.Name, node.Span)
	}
	for g, group := range network.Groups {
		add(schema.GroupEntry, g, group.Name, group.Span)
	}
	return places
}

// violationFinding points at the entry, which is all that its Message names so far.
func violationFinding(network *schema.Network, places map[entryName]entryPlace, violation schema.Violation) checker.Finding {
	finding := checker.Finding{
		Span: network.Span, Message: "the network", Measure: violation.Excess,
		Subject: cmp.Or(strings.Join(violation.Path, " "), "network"),
		Related: []checker.Related{{Span: violation.Span, Message: "the policy's constraint"}},
	}
	if path := violation.Path; len(path) >= 2 && path[0] != "network" {
		finding.Message = strings.TrimSuffix(path[0], "s") + " " + path[1]
		name := entryName(path)
		if slash := strings.LastIndexByte(path[1], '/'); path[0] == "queues" && slash >= 0 {
			name[1] = path[1][:slash] // A queue is shown at its server.
		}
		if place, ok := places[name]; ok {
			finding.Span, finding.Entries = place.span, []schema.Entry{place.entry}
		}
	}
	return finding
}
