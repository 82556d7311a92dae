// Package unused finds the values of a spec that change no bound, though their
// author would think so.
package unused

import (
	"fmt"
	"strings"
	"unicode"

	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
)

// Settings remarks on a network's unused values. Text that an alias or a
// comprehension repeats is in use if any copy of it is.
func Settings(network *resolved.Network) []resolved.Unused {
	r := &remarks{used: takenByServers(network), foreign: network.Doc.Syntax == document.Imported}
	findAtTop(network, r)
	if network.Topology == nil {
		findInServers(network, r)
	} else {
		findInNodes(network, r)
		findInPorts(network, r)
		findInLinks(network, r)
	}
	findInBuffers(network, r)
	findInDeadlines(network, r)
	for i := range network.Flows {
		findInFlow(network, i, r)
	}
	return r.confirmed()
}

// remarks collects suspicions, and the texts that are in use and so clear them.
type remarks struct {
	used     usedText
	suspects []suspect
	// foreign is set for a file in another tool's format.
	foreign bool
}

// A suspect counts unless its text is in use elsewhere.
type suspect struct {
	resolved.Unused
	text source.Span
}

// An owner is the entry that states a field, and what a message calls it.
type owner struct {
	entry resolved.Entry
	name  string
}

// unless remarks on a field, if it is there and does not work.
func (r *remarks) unless(works bool, of owner, field *document.Field, reason, help string) {
	if !works {
		r.noEffect(of, field, reason, help)
	} else if field != nil {
		r.used.add(field.Value)
	}
}

// noEffect remarks on a field, if it is there. The reason completes "… changes no bound, as".
func (r *remarks) noEffect(of owner, field *document.Field, reason, help string) {
	if field == nil || r.used[field.Value.Span] || saysNothing(field.Value) {
		return
	}
	if r.foreign {
		// An importer makes up values of its own.
		if field.Value.Slot == document.Fixed {
			return
		}
		help = "check that this is meant"
	}
	problem := source.Problem{Span: field.KeySpan, Message: fmt.Sprintf("%s's %s changes no bound, as %s", of.name, field.Key, reason), Help: help}
	r.suspects = append(r.suspects, suspect{resolved.Unused{Problem: problem, Entry: of.entry}, field.Value.Span})
}

// misleading remarks on a field whose value is in use, so its key stands for the text.
func (r *remarks) misleading(entry resolved.Entry, field *document.Field, message, help string) {
	problem := source.Problem{Span: field.KeySpan, Message: message, Help: help}
	r.suspects = append(r.suspects, suspect{resolved.Unused{Problem: problem, Entry: entry}, field.KeySpan})
}

// confirmed gives one remark for each text that nothing has used.
func (r *remarks) confirmed() []resolved.Unused {
	var found []resolved.Unused
	for _, s := range r.suspects {
		if !r.used[s.text] {
			r.used[s.text] = true
			found = append(found, s.Unused)
		}
	}
	return found
}

// called gives a field under the name by which a message knows it.
func called(name string, field document.Field) *document.Field {
	field.Key = name
	return &field
}

// saysNothing is true of a value from which nobody expects an effect.
func saysNothing(value *document.Node) bool {
	switch value.Kind {
	case document.Bool:
		return !value.IsTrue()
	case document.Mapping, document.List:
		return len(value.Fields)+len(value.Items) == 0
	default:
		digits := strings.TrimRightFunc(value.Text, func(r rune) bool { return !unicode.IsDigit(r) })
		isZero := digits != "" && strings.Trim(digits, "+0.") == ""
		return isZero || value.Text == resolved.Arbitrary
	}
}
