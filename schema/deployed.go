package schema

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/deployed"
	"nclint/schema/internal/deployed/tc"
	"nclint/schema/internal/deployed/yang"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// A PortConfig is what a port's deployed config states, besides its queues and gates.
type PortConfig struct {
	// Device is the interface's name, or empty if neither file tells it.
	Device string
	// LowestFirst says that the device serves class 0 first, which thus has the highest queue.
	LowestFirst bool
	// Faults are where the config is at odds with itself, its link or its traffic.
	Faults []ConfigFault
	// Credits are the limits that it sets to the credit of its shapers.
	Credits []CreditLimits
}

// A ConfigFault is something wrong with a deployed config.
type ConfigFault struct {
	Problem
	// Subject tells it from the port's other faults.
	Subject string
	// Replacement, unless empty, mends it if it is written in Span.
	Replacement string
}

// CreditLimits are the hicredit and the locredit of the queue with this Priority.
type CreditLimits struct {
	Priority  int
	High, Low CreditLimit
}

// A CreditLimit is one end of the range that a config leaves to a shaper's credit.
type CreditLimit struct {
	Bytes int64
	Span  Span
	// Writable says that another number can be written in Span.
	Writable bool
}

// readConfigs gives each port with a config the queues, gates and priority_map
// that the file states. It runs before validation, so it passes over whatever
// has the wrong shape.
func readConfigs(doc *document.Document, known configs, report *source.Report) {
	r := configReader{known, doc, report}
	ports := doc.Root.Get("ports").ValidFields()
	for k := range ports {
		port := &ports[k]
		config := port.Value.Get("config")
		if config == nil {
			for _, key := range []string{"device", "first"} {
				if field := port.Value.Field(key); field != nil {
					report.Add(field.KeySpan, key+" needs config", "name the file that it is about, as in config: sw1.sh")
				}
			}
		} else if config.Valid() && config.Kind == document.String {
			if read := r.port(port.Value); read != nil {
				port.Value = r.graft(port, read)
			}
		}
	}
}

// configs holds the files that have been read, and the devices in them.
type configs struct {
	files map[string]deployed.File
	ports map[[2]string]*deployed.Port
}

func newConfigs() configs {
	return configs{map[string]deployed.File{}, map[[2]string]*deployed.Port{}}
}

// A configReader reads each file, and each device in it, once.
type configReader struct {
	configs
	doc    *document.Document
	report *source.Report
}

// port gives nil for a config with a mistake.
func (r *configReader) port(stated *document.Node) *deployed.Port {
	config := stated.Get("config")
	path := besideSpec(r.report.Files[0].Name, config.Text)
	file, read := r.files[path]
	if !read {
		file = r.file(path, config)
		r.files[path] = file
	}
	if file == nil {
		return nil
	}
	device, found := r.device(file.Devices(), config, stated.Get("device"))
	if !found {
		return nil
	}
	port, read := r.ports[[2]string{path, device}]
	if !read {
		own := new(source.Report)
		if port = file.Port(device, own); r.adopt(own) {
			for _, problem := range distinct(port.Unmodelled) {
				if !slices.Contains(r.doc.Unmodelled, problem) {
					r.doc.Unmodelled = append(r.doc.Unmodelled, problem)
				}
			}
		} else {
			port = nil
		}
		r.ports[[2]string{path, device}] = port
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
func (r *configReader) adopt(own *source.Report) bool {
	for _, problem := range own.Problems() {
		r.report.Add(problem.Span, problem.Message, problem.Help)
	}
	return !own.Failed()
}

func (r *configReader) file(path string, config *document.Node) deployed.File {
	data, err := r.report.Read(path)
	if err != nil {
		if cause, ok := errors.AsType[*fs.PathError](err); ok {
			err = cause.Err
		}
		r.report.Add(config.Span, fmt.Sprintf("cannot read the config %s: %v", wording.Quote(config.Text), err), "its path is relative to the spec")
		return nil
	}
	text := source.Decode(path, data, r.report)
	if text == nil {
		return nil
	}
	read, own := tc.Read, new(source.Report)
	if yang.Resembles(text.Text) {
		read = yang.Read
	}
	if file := read(text, own); r.adopt(own) {
		return file
	}
	return nil
}

func (r *configReader) device(names []string, config, stated *document.Node) (name string, found bool) {
	const mostListed = 8
	quoted := make([]string, len(names))
	for k, name := range names {
		quoted[k] = wording.Quote(name)
	}
	file := wording.Quote(config.Text)
	switch {
	case len(names) == 0:
		r.report.Add(config.Span, file+" sets up no interface", "a config is a script of tc commands, or a YANG instance with interfaces, in XML or JSON")
	case stated == nil && len(names) > 1:
		r.report.Add(config.Span, fmt.Sprintf("%s sets up %d interfaces", file, len(names)), "add device, and name this port's among "+wording.List(quoted, mostListed))
	// A script's one device may be an argument, such as $1, and so be any.
	case stated == nil || len(names) == 1 && strings.ContainsAny(names[0], "$`"):
		return names[0], true
	case !stated.Valid() || stated.Kind >= document.List:
	case slices.Contains(names, stated.Text):
		return stated.Text, true
	default:
		r.report.Add(stated.Span, fmt.Sprintf("%s does not set up the device %s", file, wording.Quote(stated.Text)), "it has "+wording.List(quoted, mostListed))
	}
	return "", false
}
