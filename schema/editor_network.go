package schema

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strconv"

	"nclint/schema/internal/document"
	"nclint/schema/internal/edit"
	"nclint/schema/internal/source"
)

var errAltered = errors.New("the network is no longer what its file states")

// Network gives the network that the spec would state after changes, even if
// they cannot be written. It reads no text, so its Spans are those from before,
// and a value that is added has one in a file that does not exist. The error is
// an *InvalidError if the changes leave no valid spec.
func (e *Editor) Network(ctx context.Context, changes []Change) (*Network, error) {
	if e.earlier == nil {
		return nil, errAltered
	}
	p, err := e.plan(changes)
	if err != nil {
		return nil, err
	}
	report := &source.Report{Files: slices.Clip(e.files)}
	doc := e.reassemble(p.Root(), report)
	if len(p.derived) > 0 {
		doc.Root = edit.Overlay(doc.Root, e.spread(p.derived))
	}
	if len(doc.Root.Fields) == 0 {
		return nil, errors.New("the changes leave nothing of the spec")
	}
	e.spec.definition.Recheck(doc.Root, e.spec.doc.Root, report)
	requireFlows(doc.Root, report)
	network := build(ctx, doc, e.earlier, report)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if report.Failed() {
		return nil, &InvalidError{problemsOf(report.Problems()), e.network.Sources}
	}
	network.Sources, network.Unused = e.network.Sources, append(network.Unused, unusedClasses(doc.Root)...)
	return network, nil
}

// reassemble adds to a changed tree what classes and configs give.
func (e *Editor) reassemble(stated *document.Node, report *source.Report) *document.Document {
	doc := &document.Document{Root: detached(stated), Syntax: e.spec.doc.Syntax, Unmodelled: slices.Clip(e.spec.doc.Unmodelled)}
	if doc.Directives = e.spec.doc.Directives; len(doc.Directives) > 0 {
		doc.Elsewhere = e.elsewhere(stated)
	}
	e.redo(doc, "flows", []string{"classes"}, func() { applyClasses(doc, e.spec.definition, report) })
	e.redo(doc, "ports", []string{"nodes", "scheduler", "queues", "priority_map"}, func() {
		readConfigs(doc, configs{maps.Clone(e.spec.configs.files), maps.Clone(e.spec.configs.ports)}, report)
	})
	return doc
}

// elsewhere passes on to each changed entry the further text of the old one,
// as a comment there may be an ignore for it.
func (e *Editor) elsewhere(stated *document.Node) map[*document.Node][]source.Span {
	texts := maps.Clone(e.spec.doc.Elsewhere)
	pass := func(entry *document.Node, path ...string) {
		if old, missing := e.stated.Follow(path); len(missing) == 0 && texts[old] != nil {
			texts[entry] = texts[old]
		}
	}
	for _, section := range stated.Fields {
		if len(texts) == 0 || section.Value == e.spec.stated.Get(section.Key) {
			continue
		}
		for _, entry := range section.Value.Fields {
			pass(entry.Value, section.Key, entry.Key)
		}
		for i, item := range section.Value.Items {
			pass(item, section.Key, strconv.Itoa(i))
		}
	}
	return texts
}

// redo runs a step of the assembly on those entries of a section that have
// changed, or on all if one of its other inputs has.
func (e *Editor) redo(doc *document.Document, name string, inputs []string, step func()) {
	section, stated, whole := doc.Root.Get(name), e.spec.stated.Get(name).ValidFields(), e.spec.doc.Root.Get(name).ValidFields()
	if section == nil {
		return
	}
	if slices.ContainsFunc(inputs, func(input string) bool { return doc.Root.Get(input) != e.spec.stated.Get(input) }) {
		stated = nil
	}
	all := section.Fields
	var changed []int
	section.Fields = nil
	for i, entry := range all {
		if i < len(stated) && entry == stated[i] {
			all[i] = whole[i]
		} else {
			changed, section.Fields = append(changed, i), append(section.Fields, entry)
		}
	}
	step()
	for k, i := range changed {
		all[i] = section.Fields[k]
	}
	section.Fields = all
}
