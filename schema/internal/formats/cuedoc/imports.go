package cuedoc

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"cuelang.org/go/cue/ast"
	"cuelang.org/go/cue/build"
	"cuelang.org/go/cue/literal"
	"cuelang.org/go/cue/parser"
	"cuelang.org/go/cue/token"

	"nclint/internal/wording"
	"nclint/schema/internal/source"
)

// An importer finds packages where the cue command would, short of a registry.
type importer struct {
	*program
	schemas Schemas
	context *build.Context
	// root is the folder that holds cue.mod, or empty. module is its module's path.
	root, module string
	// loading is the chain of imports that leads to the current package.
	loading []string
	// replays is set if the program's imports are known, and no folder is searched.
	replays bool
}

func newImporter(p *program, schemas Schemas) *importer {
	i := &importer{program: p, schemas: schemas, context: build.NewContext(), root: moduleRoot(filepath.Dir(p.main.Name))}
	if i.root != "" {
		i.module = i.modulePath(filepath.Join(i.root, "cue.mod", "module.cue"))
	}
	return i
}

// moduleRoot looks upwards for cue.mod. A relative folder gives a relative
// result, so that imported files are named as the user names the main one.
func moduleRoot(folder string) string {
	for {
		if info, err := os.Stat(filepath.Join(folder, "cue.mod")); err == nil && info.IsDir() {
			return folder
		}
		absolute, err := filepath.Abs(folder)
		if err != nil || absolute == filepath.Dir(absolute) {
			return ""
		}
		folder = filepath.Join(folder, "..")
	}
}

// modulePath is empty if the file names none, and imports then say what they miss.
func (i *importer) modulePath(name string) string {
	data, _ := i.report.Read(name)
	syntax := peek(name, data)
	if syntax == nil {
		return ""
	}
	for _, decl := range syntax.Decls {
		if field, ok := decl.(*ast.Field); ok {
			label, _, _ := ast.LabelName(field.Label)
			if value, ok := field.Value.(*ast.BasicLit); ok && label == "module" {
				path, _ := literal.Unquote(value.Value)
				return ast.ParseImportPath(path).Path
			}
		}
	}
	return ""
}

// peek parses as much as it can of a file that may be none of the program's.
func peek(name string, data []byte, options ...parser.Option) *ast.File {
	file := source.Decode(name, data, new(source.Report))
	if file == nil {
		return nil
	}
	syntax, _ := parser.ParseFile(name, file.Text, options...)
	return syntax
}

// link makes a package of files, and loads what they import.
func (i *importer) link(files ...*ast.File) *build.Instance {
	instance := i.context.NewInstance("", i.load)
	for _, file := range files {
		i.reportErrors(instance.AddSyntax(file), i.main.Line(1))
	}
	i.reportErrors(instance.Complete(), i.main.Line(1))
	return instance
}

// load gives nil for a package that is CUE's own, and after a report.
func (i *importer) load(position token.Pos, path string) *build.Instance {
	at := i.files[position.Filename()].wordAt(position)
	parts := ast.ParseImportPath(path)
	if text, ok := i.schemas[parts.Path]; ok {
		outline, err := outlineOf(parts.Path, text)
		if err != nil {
			i.reportErrors(err, at)
			return nil
		}
		return i.link(outline)
	}
	if i.replays {
		return i.reload(path)
	}
	if slices.Contains(i.loading, path) {
		i.fail(at, "package "+wording.Quote(path)+" imports itself", "the imports are "+strings.Join(append(i.loading, path), " -> "))
		return nil
	}
	folders, standard := i.foldersOf(parts.Path)
	if standard && i.schemaLike(parts) == "" {
		return nil
	}
	var files []*ast.File
	for _, folder := range folders {
		found := i.packageFiles(folder, parts.Qualifier, at)
		if files = append(files, found...); len(found) > 0 && i.inModule(parts.Path) {
			files = append(files, i.inheritedFiles(parts, at)...)
		}
	}
	if len(files) == 0 {
		i.fail(at, "cannot find package "+wording.Quote(path), i.importAdvice(parts, folders))
	}
	if len(files) == 0 || slices.Contains(files, nil) {
		return nil
	}
	i.imports[path] = each(files, func(syntax *ast.File) *source.File { return i.files[syntax.Filename].File })
	i.loading = append(i.loading, path)
	defer func() { i.loading = i.loading[:len(i.loading)-1] }()
	return i.link(files...)
}

func (i *importer) inModule(path string) bool {
	return i.module != "" && strings.HasPrefix(path+"/", i.module+"/")
}

// foldersOf says where a package may be, unless it is of CUE's standard library.
func (i *importer) foldersOf(path string) (folders []string, standard bool) {
	elements := strings.Split(path, "/")
	switch {
	case slices.Contains(elements, "..") || slices.Contains(elements, "."):
		return nil, false
	case i.inModule(path):
		return []string{filepath.Join(i.root, strings.TrimPrefix(path, i.module))}, false
	case !strings.Contains(elements[0], "."):
		return nil, true
	case i.root == "":
		return nil, false
	}
	for _, kind := range []string{"pkg", "gen", "usr"} {
		folders = append(folders, filepath.Join(i.root, "cue.mod", kind, path))
	}
	return folders, false
}

// inheritedFiles are a package's files in the module's folders above its own.
func (i *importer) inheritedFiles(parts ast.ImportPath, at source.Span) []*ast.File {
	var files []*ast.File
	folder := i.root
	for element := range strings.FieldsFuncSeq(strings.TrimPrefix(parts.Path, i.module), func(r rune) bool { return r == '/' }) {
		files = append(files, i.packageFiles(folder, parts.Qualifier, at)...)
		folder = filepath.Join(folder, element)
	}
	return files
}

// packageFiles parses the files of one package in a folder. A file with a
// mistake is reported, and nil in the result.
func (i *importer) packageFiles(folder, name string, at source.Span) []*ast.File {
	entries, err := i.report.From.NamesIn(folder)
	if err != nil {
		i.fail(at, err.Error(), "make the folder readable")
	}
	var files []*ast.File
	for _, entry := range entries {
		path := filepath.Join(folder, entry)
		if !isPackageSource(entry) {
			continue
		}
		data, err := i.report.Read(path)
		if err != nil {
			i.fail(at, err.Error(), "it may belong to the package; make it readable or remove it")
			continue
		}
		if head := peek(path, data, parser.PackageClauseOnly); head != nil && (head.PackageName() != name || isIgnored(head)) {
			continue
		}
		var syntax *ast.File
		if file := source.Decode(path, data, i.report); file != nil {
			syntax = i.parse(file)
		}
		i.failed = i.failed || syntax == nil
		files = append(files, syntax)
	}
	return files
}

func isPackageSource(name string) bool {
	stem, ok := strings.CutSuffix(name, ".cue")
	return ok && name[0] != '.' && name[0] != '_' && !strings.HasSuffix(stem, "_tool") && !strings.HasSuffix(stem, "_test")
}

func isIgnored(file *ast.File) bool {
	return slices.ContainsFunc(file.Decls, func(decl ast.Decl) bool {
		attr, ok := decl.(*ast.Attribute)
		return ok && attr.Name() == "ignore"
	})
}

// schemaLike gives the path of a schema with the same package name, if any.
func (i *importer) schemaLike(parts ast.ImportPath) string {
	for _, path := range slices.Sorted(maps.Keys(i.schemas)) {
		if ast.ParseImportPath(path).Qualifier == parts.Qualifier {
			return path
		}
	}
	return ""
}

func (i *importer) importAdvice(parts ast.ImportPath, folders []string) string {
	switch schema := i.schemaLike(parts); {
	case schema != "" && !i.inModule(parts.Path):
		return wording.DidYouMean(schema)
	case i.module == "":
		return `put cue.mod/module.cue, with a line such as module: "example.com/plant", in this folder or one above, and import by that path`
	case len(folders) == 0:
		return "import it by a path that starts with " + wording.Quote(i.module)
	default:
		return "nclint downloads nothing; it looked in " + folders[0] + " for files of package " + parts.Qualifier
	}
}
