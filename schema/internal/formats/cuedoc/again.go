package cuedoc

import (
	"sync"

	"cuelang.org/go/cue/build"
	"cuelang.org/go/cue/cuecontext"

	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// again evaluates, when first asked, a program that another process has found
// to be valid and harmless. It takes the very files that were tried there,
// whatever has been saved since.
func (s Schemas) again(main *source.File, imports map[string][]*source.File) func() *document.Program {
	return sync.OnceValue(func() *document.Program {
		p := newProgram(main, new(source.Report))
		p.imports, p.context = imports, cuecontext.New()
		i := importer{program: p, schemas: s, context: build.NewContext(), replays: true}
		return p.evaluated(p.context.BuildInstance(i.link(p.parse(main))))
	})
}

// reload is load for a package whose files are known. CUE's own have none.
func (i *importer) reload(path string) *build.Instance {
	if i.imports[path] == nil {
		return nil
	}
	return i.link(each(i.imports[path], i.parse)...)
}
