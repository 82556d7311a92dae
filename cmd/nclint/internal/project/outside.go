package project

import (
	"nclint/internal/files"
	"nclint/internal/wording"
	"nclint/schema"
)

// FilesFor is the source for the specs or the config at some paths, and for all
// that they name. Unless Files has Roots, it may quote the working folder's repository.
func (p *Project) FilesFor(paths ...string) files.Source {
	from := p.Files
	if len(from.Roots) == 0 {
		from.Roots = []string{p.root()}
	}
	for _, path := range paths {
		from = from.Around(p.Absolute(path))
	}
	return from
}

func (p *Project) root() string {
	p.findRoot.Do(func() { p.rootFolder = files.RootOf(".") })
	return p.rootFolder
}

// withholdOutside does for the mistakes that are found here what package schema does for its own.
func (e *ConfigError) withholdOutside(from files.Source) {
	for name := range e.Sources {
		if from.IsOutside(name) {
			e.Sources[name] = ""
		}
	}
	for k, problem := range e.Problems {
		if from.IsOutside(problem.Span.File) {
			e.Problems[k] = schema.Problem{Span: problem.Span, Message: wording.Withheld, Help: wording.OutsideHelp}
		}
	}
}
