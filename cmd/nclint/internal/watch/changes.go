package watch

import (
	"iter"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fsnotify/fsnotify"

	"nclint/cmd/nclint/internal/project"
	"nclint/internal/files"
)

// changes are what has happened since the last run began. Paths are absolute.
type changes struct {
	paths map[string]fsnotify.Op
	// everything is set if events were lost.
	everything bool
}

func (c *changes) add(event fsnotify.Event) {
	if c.paths == nil {
		c.paths = map[string]fsnotify.Op{}
	}
	c.paths[event.Name] |= event.Op
}

func (c *changes) empty() bool { return len(c.paths) == 0 && !c.everything }

// keep drops the changes that cannot matter.
func (c *changes) keep(to concerns) {
	maps.DeleteFunc(c.paths, func(path string, op fsnotify.Op) bool {
		return op == fsnotify.Chmod && to.stamps.hold(path) || !to.urgent(path) && !to.reshapes(fsnotify.Event{Name: path, Op: op})
	})
}

// touches says whether a file, or a folder above it, has changed.
func (c *changes) touches(file string) bool {
	for path := range upwards(file) {
		if _, changed := c.paths[path]; changed {
			return true
		}
	}
	return false
}

// concerns tell the events that matter from the rest. They never change, so
// they can be asked while a run is under way.
type concerns struct {
	// inputs holds every file that a result depends on, and the folders above.
	inputs map[string]bool
	// searched holds the folders in which specs were looked for.
	searched map[string]bool
	stamps   stamps
}

// urgent says whether a change of a path makes a result out of date.
func (c concerns) urgent(path string) bool {
	name := filepath.Base(path)
	if c.inputs[path] || slices.Contains(project.ConfigNames, name) {
		return true
	}
	return !strings.HasPrefix(name, ".") && (filepath.Ext(name) == ".cue" || project.HasSpecName(name) && c.searched[filepath.Dir(path)])
}

// reshapes says whether an event may add or remove specs.
func (c concerns) reshapes(event fsnotify.Event) bool {
	if !c.searched[filepath.Dir(event.Name)] || strings.HasPrefix(filepath.Base(event.Name), ".") {
		return false
	}
	return event.Op&^(fsnotify.Write|fsnotify.Chmod) != 0 || event.Has(fsnotify.Chmod) && files.IsFolder(event.Name)
}

// upwards yields a path, and then each folder above it.
func upwards(path string) iter.Seq[string] {
	return func(yield func(string) bool) {
		at := path
		for yield(at) && at != filepath.Dir(at) {
			at = filepath.Dir(at)
		}
	}
}
