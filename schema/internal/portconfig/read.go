// Package portconfig joins a spec and the deployed configs that its ports name.
// Graft puts what a config states into the spec's tree, and Check holds the
// config against the port's link and traffic.
package portconfig

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"nclint/internal/files"
	"nclint/internal/wording"
	"nclint/schema/internal/deployed"
	"nclint/schema/internal/deployed/tc"
	"nclint/schema/internal/deployed/yang"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// mostDevicesListed is how many a message shows.
const mostDevicesListed = 8

// A Cache holds the files that have been read, and the devices in them.
// Those with a mistake are there as nil.
type Cache struct {
	files map[string]deployed.File
	ports map[deviceInFile]*deployed.Port
}

type deviceInFile struct{ path, device string }

// NewCache gives an empty one.
func NewCache() Cache {
	return Cache{files: map[string]deployed.File{}, ports: map[deviceInFile]*deployed.Port{}}
}

// Clone gives a cache that can grow apart from this one.
func (c Cache) Clone() Cache { return Cache{files: maps.Clone(c.files), ports: maps.Clone(c.ports)} }

// IsEmpty says that no file has been read.
func (c Cache) IsEmpty() bool { return len(c.files) == 0 }

// DevicesAt gives the devices that a script sets up with the text at a span,
// and those of them that no port has asked for.
func (c Cache) DevicesAt(span source.Span) (all, unused []string) {
	script, ok := c.files[span.File.Name].(deployed.Script)
	if !ok {
		return nil, nil
	}
	all = script.DevicesAt(span)
	for _, device := range all {
		if c.ports[deviceInFile{span.File.Name, device}] == nil {
			unused = append(unused, device)
		}
	}
	return all, unused
}

// A reader reads each file, and each device in it, once.
type reader struct {
	Cache
	doc    *document.Document
	report *source.Report
}

// port gives nil for a config with a mistake.
func (r *reader) port(stated *document.Node) *deployed.Port {
	config := stated.Get("config")
	path := source.Beside(r.report.Files[0].Name, config.Text)
	file, read := r.files[path]
	if !read {
		file = r.readFile(path, config)
		r.files[path] = file
	}
	if file == nil {
		return nil
	}
	device, found := r.chooseDevice(file.Devices(), config, stated.Get("device"))
	if !found {
		return nil
	}
	key := deviceInFile{path, device}
	if _, read := r.ports[key]; !read {
		r.ports[key] = r.readDevice(file, device)
	}
	return r.ports[key]
}

func (r *reader) readDevice(file deployed.File, device string) *deployed.Port {
	own := new(source.Report)
	port := file.Port(device, own)
	if !r.adopt(own) {
		return nil
	}
	for _, problem := range distinct(port.Unmodelled) {
		if !slices.Contains(r.doc.Unmodelled, problem) {
			r.doc.Unmodelled = append(r.doc.Unmodelled, problem)
		}
	}
	return port
}

// distinct drops what a loop of a script repeats, and all beyond the most that a report lists.
func distinct(problems []source.Problem) []source.Problem {
	var report source.Report
	for _, problem := range problems {
		report.Add(problem.Span, problem.Message, problem.Help)
	}
	return report.Problems()
}

// adopt takes over the mistakes of a reader, which needs a report of its own
// to know that they are its own. It says whether there were none.
func (r *reader) adopt(own *source.Report) bool {
	for _, problem := range own.Problems() {
		r.report.Add(problem.Span, problem.Message, problem.Help)
	}
	return !own.Failed()
}

func (r *reader) readFile(path string, config *document.Node) deployed.File {
	data, err := r.report.Read(path)
	if err != nil {
		r.report.Add(config.Span, fmt.Sprintf("cannot read the config %s: %v", wording.Quote(config.Text), files.Cause(err)), "its path is relative to the spec")
		return nil
	}
	text := source.Decode(path, data, r.report)
	if text == nil {
		return nil
	}
	read := tc.Read
	if yang.Resembles(text.Text) {
		read = yang.Read
	}
	own := new(source.Report)
	file := read(text, own)
	if !r.adopt(own) {
		return nil
	}
	return file
}

func (r *reader) chooseDevice(names []string, config, stated *document.Node) (name string, found bool) {
	quoted := make([]string, len(names))
	for k, name := range names {
		quoted[k] = wording.Quote(name)
	}
	file := wording.Quote(config.Text)
	switch {
	case len(names) == 0:
		r.report.Add(config.Span, file+" sets up no interface", "a config is a script of tc commands, or a YANG instance with interfaces, in XML or JSON")
	case stated == nil && len(names) > 1:
		r.report.Add(config.Span, fmt.Sprintf("%s sets up %d interfaces", file, len(names)), "add device, and name this port's among "+wording.List(quoted, mostDevicesListed))
	// A script's one device may be an argument, such as $1, and so be any.
	case stated == nil || len(names) == 1 && strings.ContainsAny(names[0], "$`"):
		return names[0], true
	case !stated.Valid() || stated.Kind >= document.List:
	case slices.Contains(names, stated.Text):
		return stated.Text, true
	default:
		r.report.Add(stated.Span, fmt.Sprintf("%s does not set up the device %s", file, wording.Quote(stated.Text)), "it has "+wording.List(quoted, mostDevicesListed))
	}
	return "", false
}
