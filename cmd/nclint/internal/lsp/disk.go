package lsp

import (
	"path/filepath"
	"slices"
	"time"

	"nclint/internal/files"
)

// pollPeriod is how often the disk is looked at. The open specs have few inputs,
// and looking works for every editor, link and kind of file system.
const pollPeriod = 300 * time.Millisecond

// An input is a file or a folder that a run depends on, as it was on disk.
type input struct {
	path  string
	stamp files.Stamp
	// unsure is set if it was written during the run, perhaps after being read.
	unsure bool
}

// stamp notes the state of some files, by key.
func (r *run) stamp(paths []string) map[string]input {
	for name := range r.files {
		// An imported package is all the files of its folder.
		if filepath.Ext(name) == ".cue" && name != r.path {
			paths = append(paths, filepath.Dir(name))
		}
	}
	inputs := make(map[string]input, len(paths))
	slices.Sort(paths)
	for _, path := range slices.Compact(paths) {
		stamp := files.StampOf(path)
		inputs[files.Key(path)] = input{path: path, stamp: stamp, unsure: stamp.WrittenSince(r.started)}
	}
	return inputs
}

func (i input) changed() bool {
	now := files.StampOf(i.path)
	if !now.Exists() && !i.stamp.Exists() {
		return false
	}
	return i.unsure || !i.stamp.SameContent(now) || !i.stamp.SameMode(now)
}

// followDisk starts a job again when a file that it read, and that is not open, changes.
func (s *server) followDisk() {
	for sleepUntil(s.ctx, time.Now().Add(pollPeriod)) {
		s.mutex.Lock()
		runs := map[*job]*run{}
		for _, j := range s.jobs {
			runs[j] = j.run
		}
		s.mutex.Unlock()
		for j, r := range runs {
			if r.isOutdated() {
				s.ifCurrent(r, func() { s.start(j) })
			}
		}
	}
}

func (r *run) isOutdated() bool {
	select {
	case <-r.loaded:
	default:
		return false
	}
	for key, input := range r.inputs {
		if r.documents[key] == nil && input.changed() {
			return true
		}
	}
	return false
}
