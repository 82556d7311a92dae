package source

import (
	"fmt"
	"slices"
	"strings"

	"nclint/internal/wording"
)

// An Owner is an entry, such as a flow, whose values are being checked.
type Owner struct {
	// Name is empty for an item of a list.
	Noun, Name string
	// Text is where the entry is written, without what it takes from anchors.
	Text Span
}

func (o Owner) String() string {
	if o.Name == "" {
		return fmt.Sprintf("the %s on line %d", o.Noun, o.Text.Line())
	}
	return o.Noun + " " + wording.Quote(o.Name)
}

// Enter says whose values are checked until Leave. A problem that lies in text
// which the owner takes from elsewhere then names the owner.
func (r *Report) Enter(owner Owner) { r.owners = append(r.owners, owner) }

// Leave undoes the last Enter.
func (r *Report) Leave() { r.owners = r.owners[:len(r.owners)-1] }

// Borrower is the outermost owner that has the text at span through an alias or a class.
func (r *Report) Borrower(span Span) (owner Owner, ok bool) {
	if r.Aliased && !span.File.Tabular {
		for _, owner := range r.owners {
			if span.File != owner.Text.File || span.Start < owner.Text.Start || span.End > owner.Text.End {
				return owner, true
			}
		}
	}
	return owner, false
}

// borrowers are the owners that share a problem: the first few, and a count of the others.
type borrowers struct {
	named []string
	more  int
	last  Owner
}

func (b *borrowers) add(owner Owner) {
	const mostNamed = 3
	switch {
	case owner == b.last:
	case len(b.named) < mostNamed:
		b.named = append(b.named, owner.String())
	default:
		b.more++
	}
	b.last = owner
}

// addTo names the borrowers in a message, unless it does so itself.
func (b *borrowers) addTo(message string) string {
	if len(b.named) == 1 && strings.Contains(message, b.named[0]) {
		return message
	}
	names := slices.Clone(b.named)
	if b.more > 0 {
		names = append(names, fmt.Sprint(b.more, " more"))
	}
	return fmt.Sprintf("%s, in %s", message, wording.Join(names, "and"))
}
