// Package ruleexample holds, for each built-in rule, a spec that it flags and the correction.
//
// An example is the archive examples/RULE.txtar. Its comment says what is wrong.
// Its files are those to check, then corrected/NAME for the one that changes,
// and last "output", which is what check prints. A test writes that one:
//
//	go test ./cmd/nclint -run RulesPage -update-rules-page
package ruleexample

import (
	"embed"
	"slices"
	"strings"

	"github.com/aymanbagabas/go-udiff"
	"github.com/rogpeppe/go-internal/txtar"
)

//go:embed examples
var archives embed.FS

// OutputName is the name under which an archive holds the Output.
const OutputName = "output"

// An Example shows one rule at work.
type Example struct {
	// Story says what is wrong, in a sentence or two.
	Story string
	// Files are the spec, and any config or script that it needs.
	Files []txtar.File
	// Output is what check prints in a folder with the Files.
	Output string
	// Correction takes the place of the file of its name.
	Correction txtar.File
}

// Of gives the example of a built-in rule.
func Of(rule string) (Example, error) {
	data, err := archives.ReadFile("examples/" + rule + ".txtar")
	if err != nil {
		return Example{}, err
	}
	archive := txtar.Parse(data)
	example := Example{Story: string(archive.Comment)}
	for _, file := range archive.Files {
		if name, ok := strings.CutPrefix(file.Name, "corrected/"); ok {
			example.Correction = txtar.File{Name: name, Data: file.Data}
		} else if file.Name == OutputName {
			example.Output = string(file.Data)
		} else {
			example.Files = append(example.Files, file)
		}
	}
	return example, nil
}

// Diff gives the lines that the Correction changes and those around them, each
// after a "-", a "+" or a space.
func (e Example) Diff() string {
	k := slices.IndexFunc(e.Files, func(file txtar.File) bool { return file.Name == e.Correction.Name })
	diff := udiff.Unified("", "", string(e.Files[k].Data), string(e.Correction.Data))
	// The names of the files and the head of the first hunk take three lines.
	return strings.SplitAfterN(diff, "\n", 4)[3]
}
