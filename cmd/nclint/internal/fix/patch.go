// Package fix turns a repair into new files, a unified diff and an account of it.
package fix

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/aymanbagabas/go-udiff"

	"nclint/checker"
	"nclint/cmd/nclint/internal/atomicfile"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/terminal"
	"nclint/internal/files"
	"nclint/internal/wording"
	"nclint/schema"
)

// A Patch is what a repair does to the files of a network.
type Patch struct {
	// Updates are in order of name.
	Updates []atomicfile.Update
	// Stale names a file that no longer holds what was analysed, or is empty.
	Stale string
	Diff  string
	// ForReading says that the Diff is that of some file's decoded text, and so cannot be applied.
	ForReading bool

	shared []sharedValue
}

// NewPatch reads the files again, for their encoding and line ends. One that
// is Stale, or was a pipe, is taken as it was analysed. The repair is of the
// network that the settlement leaves.
func NewPatch(settlement *Settlement, repair *checker.Repair) (*Patch, error) {
	shared, err := sharedValues(settlement.Network, repair.Edits)
	if err != nil {
		return nil, err
	}
	patch := &Patch{shared: shared}
	network := &schema.Network{Sources: settlement.Sources}
	for _, name := range slices.Sorted(maps.Keys(network.Sources)) {
		rounds := editsIn(name, append(slices.Clip(settlement.Rounds), repair.Edits))
		if network.Sources[name] == "" {
			// The network keeps no text of a file that may be neither quoted nor written.
			if len(rounds) > 0 {
				return nil, fmt.Errorf("cannot change %s: it is outside the repository or, without one, the working folder", name)
			}
			continue
		}
		old, same := readAgain(network, name)
		if !same {
			patch.Stale = name
		}
		if len(rounds) == 0 {
			continue
		}
		changed := old
		for _, edits := range rounds {
			changed, err = schema.ApplyEdits(changed, edits)
			if err != nil {
				return nil, fmt.Errorf("cannot change %s: %w", name, err)
			}
		}
		patch.Updates = append(patch.Updates, atomicfile.Update{Path: name, Old: old, New: changed})
		before, after := string(old), string(changed)
		// No tool takes a diff of UTF-16 or of lines that end in CR, but people can read that of its text.
		if strings.Contains(before, "\x00") || strings.Contains(before, "\r") && !strings.Contains(before, "\n") {
			before, after, patch.ForReading = network.Sources[name], repair.Network.Sources[name], true
		}
		patch.Diff += udiff.Unified(label("a", name), label("b", name), before, after)
	}
	return patch, nil
}

// editsIn leaves out the rounds that do not touch a file.
func editsIn(file string, rounds [][]schema.Edit) (within [][]schema.Edit) {
	for _, round := range rounds {
		edits := slices.DeleteFunc(slices.Clone(round), func(edit schema.Edit) bool { return edit.Span.File != file })
		if len(edits) > 0 {
			within = append(within, edits)
		}
	}
	return within
}

func readAgain(network *schema.Network, name string) (data []byte, same bool) {
	if info, err := os.Stat(name); err == nil && info.Mode().IsRegular() {
		if data, err = os.ReadFile(name); err == nil && network.ReadAs(name, data) {
			return data, true
		}
	}
	return []byte(network.Sources[name]), false
}

// label names a file as git does, so that git apply and patch -p1 take the diff.
func label(side, name string) string {
	if info, err := os.Lstat(name); err == nil && info.Mode().Type() == fs.ModeSymlink {
		if target, err := filepath.EvalSymlinks(name); err == nil {
			name = target
		}
	}
	if here, err := os.Getwd(); err == nil && filepath.IsAbs(name) {
		if relative, ok := files.Below(here, name); ok {
			name = relative
		}
	}
	name = side + "/" + strings.TrimPrefix(printable.Text(filepath.ToSlash(filepath.Clean(name))), "/")
	if strings.Contains(name, " ") {
		name += "\t" // Without it, the name would end at the space.
	}
	return name
}

// Acts says whether a CI log or a terminal would obey some of the Diff.
func (p *Patch) Acts() bool {
	for line := range strings.Lines(p.Diff) {
		line = strings.TrimSuffix(strings.TrimSuffix(line, "\n"), "\r")
		if wording.HasLogCommand(line) || strings.ContainsFunc(line, func(r rune) bool { return r != '\t' && unicode.IsControl(r) }) {
			return true
		}
	}
	return false
}

// Shown is the diff for a terminal or a log: harmless to print, and so not always one that applies.
func (p *Patch) Shown(style terminal.Style) string {
	var text strings.Builder
	for line := range strings.Lines(p.Diff) {
		cells := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
		for k := range cells {
			cells[k] = printable.Text(cells[k])
		}
		line = strings.Join(cells, "\t")
		if wording.LeadsLogCommand(line) {
			line = strings.Replace(line, "::", `\::`, 1)
		}
		switch {
		case strings.HasPrefix(line, "--- a/"), strings.HasPrefix(line, "+++ b/"):
			line = style.Bold(line)
		case strings.HasPrefix(line, "-"):
			line = style.Red(line)
		case strings.HasPrefix(line, "+"):
			line = style.Green(line)
		case strings.HasPrefix(line, "@@"):
			line = style.Cyan(line)
		}
		text.WriteString(line + "\n")
	}
	return text.String()
}
