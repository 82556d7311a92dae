package formats

import (
	"fmt"
	"slices"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/foreign"
	"nclint/schema/internal/formats/dtu"
	"nclint/schema/internal/formats/tsnkit"
	"nclint/schema/internal/source"
)

// sets are the formats that spread a network over several files.
var sets = []*foreign.Set{&dtu.JSON, &tsnkit.Set, &dtu.CSV}

// These formats know one file of a set, and say how to join it with the others.
var (
	loneTable = document.Format{
		Resembles: func(text string) bool { return identify(&source.File{Text: text}).set != nil },
		Read:      refuseLone,
		Foreign:   true,
	}
	loneJSON = document.Format{
		Holds: func(root *document.Node) bool { return dtu.PartOfTree(root) != "" },
		Import: func(root *document.Node, report *source.Report) *document.Document {
			return refuseLone(root.Span.File, report)
		},
		Foreign: true,
	}
)

// A member is a file as a part of a set. The set is nil for any other file.
type member struct {
	file *source.File
	set  *foreign.Set
	part string
}

func identify(file *source.File) member {
	for _, set := range sets {
		if part := set.PartOf(file); part != "" {
			return member{file, set, part}
		}
	}
	return member{file: file}
}

func (m member) String() string {
	return fmt.Sprintf("the %s file of a %s data set", m.part, m.set.Name)
}

func refuseLone(file *source.File, report *source.Report) *document.Document {
	lone := identify(file)
	report.Add(startOf(file), fmt.Sprintf("this is %s, which is no network by itself", lone),
		"join the set into a spec, and use that: "+command(lone.set, map[string]*source.File{lone.part: file}))
	return nil
}

// startOf is the first line that is not blank, or its start if it is long.
func startOf(file *source.File) source.Span {
	blanks := len(file.Text) - len(strings.TrimLeft(file.Text, " \t\n"))
	line := file.Line(file.Span(blanks, blanks).Line())
	if line.End-line.Start > wording.LongestWord {
		return file.Character(blanks)
	}
	return line
}

// command converts a set, with the usual names for the files that are not at hand.
func command(set *foreign.Set, files map[string]*source.File) string {
	words := []string{"nclint convert"}
	for _, part := range set.Parts {
		switch file := files[part.Name]; {
		case file != nil && file.Name != "<stdin>":
			words = append(words, wording.ShellPath(file.Name))
		case file == nil && part.Optional:
			words = append(words, "["+part.Example+"]")
		default:
			words = append(words, part.Example)
		}
	}
	return strings.Join(words, " ") + " --output network.nc.yaml"
}

// Join reads the files of one set, in any order, and also gives what it assumed
// of them. The document is nil if it reports a mistake.
func Join(files []*source.File, report *source.Report) (doc *document.Document, assumed []source.Problem) {
	defer reportPanic(files[0], report)
	set, parts := sortIntoParts(files, report)
	if report.Failed() {
		return nil, nil
	}
	m := &foreign.Importer{Report: report}
	root := set.Join(m, parts)
	if report.Failed() {
		return nil, nil
	}
	return m.Document(root), m.Assumed
}

// sortIntoParts reports the files that do not belong to the set which most are
// of, and those that it lacks.
func sortIntoParts(files []*source.File, report *source.Report) (*foreign.Set, map[string]*source.File) {
	var members []member
	var lead member
	counts := map[*foreign.Set]int{}
	for _, file := range files {
		m := identify(file)
		if m.set == nil {
			refuseStranger(file, report)
			continue
		}
		members = append(members, m)
		if counts[m.set]++; counts[m.set] > counts[lead.set] {
			lead = members[slices.IndexFunc(members, func(first member) bool { return first.set == m.set })]
		}
	}
	parts := map[string]*source.File{}
	for _, m := range members {
		switch earlier := parts[m.part]; {
		case m.set != lead.set:
			report.Add(startOf(m.file), fmt.Sprintf("this is %s, but %s is %s", m, lead.file.Name, lead), "convert the files of one data set at a time")
		case earlier != nil:
			report.Add(startOf(m.file), fmt.Sprintf("this is %s, and so is %s", m, earlier.Name), "give only one of them")
		default:
			parts[m.part] = m.file
		}
	}
	if report.Failed() {
		return nil, nil
	}
	var missing []string
	for _, part := range lead.set.Parts {
		if parts[part.Name] == nil && !part.Optional {
			missing = append(missing, part.Name)
		}
	}
	if missing != nil {
		report.Add(startOf(files[0]), fmt.Sprintf("this %s data set has no %s file", lead.set.Name, wording.Join(missing, "or")),
			"give all its files: "+command(lead.set, parts))
	}
	return lead.set, parts
}

func refuseStranger(file *source.File, report *source.Report) {
	if dtu.ReportBrokenJSON(file, report) {
		return
	}
	names := make([]string, len(sets))
	for i, set := range sets {
		names[i] = set.Name
	}
	slices.Sort(names)
	report.Add(startOf(file), fmt.Sprintf("this is no file of a %s data set", wording.Join(names, "or")),
		"leave it out, or compare its header or keys with docs/formats.md; a file that holds a whole network is converted alone")
}
