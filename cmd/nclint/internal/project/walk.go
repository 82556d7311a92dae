package project

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// A walk visits the specs below one folder.
type walk struct {
	*finder
	visit func(spec string)
	// entered holds the real paths of folders, so that a loop of links ends.
	entered map[string]bool
	// links are followed last, so that a folder is found under its own name.
	links []string
}

func (f *finder) walk(root string, visit func(spec string)) {
	w := walk{finder: f, visit: visit, entered: map[string]bool{}, links: []string{root}}
	for len(w.links) > 0 {
		link := w.links[0]
		w.links = w.links[1:]
		if resolved, err := filepath.EvalSymlinks(f.Absolute(link)); err != nil {
			f.errors = append(f.errors, Unreadable(link, err))
		} else if link == root || !leadsUp(f.Absolute(link)) {
			w.enter(link, resolved)
		}
	}
}

func (w *walk) enter(folder, resolved string) {
	if w.entered[resolved] || w.ctx.Err() != nil {
		return
	}
	w.entered[resolved] = true
	if w.Entering != nil {
		w.Entering(resolved)
	}
	entries, err := os.ReadDir(folder)
	if err != nil {
		w.errors = append(w.errors, Unreadable(folder, err))
	}
	c := w.configFor(w.ctx, w.Absolute(folder))
	if c.err != nil {
		w.errors = append(w.errors, c.err)
	}
	for _, entry := range entries {
		if name := entry.Name(); !isHidden(name) || c.asksFor(name) {
			w.consider(filepath.Join(folder, name), filepath.Join(resolved, name), entry.Type(), c)
		}
	}
}

// isHidden is true of the names of version control, caches and editors' locks.
func isHidden(name string) bool { return strings.HasPrefix(name, ".") || name == "node_modules" }

func (w *walk) consider(path, resolved string, kind fs.FileMode, c *config) {
	linked, dangling := kind == fs.ModeSymlink, false
	if linked {
		info, err := os.Stat(path)
		if dangling = errors.Is(err, fs.ErrNotExist); err == nil {
			kind = info.Mode().Type()
		}
	}
	switch {
	case !kind.IsDir() && (!c.isSpec(w.Absolute(path)) || w.supports(path)):
	case w.excludes(path):
	case kind.IsDir() && linked:
		w.links = append(w.links, path)
	case kind.IsDir():
		w.enter(path, resolved)
	case kind.IsRegular() || dangling:
		// A link to nothing is a spec that went missing, and loading it says so.
		w.visit(path)
	default:
		w.Log.Warn().Str("path", path).Msg("skipped, as it leads to no regular file")
	}
}
