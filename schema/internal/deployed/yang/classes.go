package yang

import (
	"fmt"
	"math"

	"nclint/internal/wording"
	"nclint/schema/internal/deployed"
	"nclint/schema/internal/source"
)

// maxRate is in bit/s.
const maxRate = 1e15

func (r *reader) classOf(entry *node) int {
	return int(r.required(entry, "traffic-class", classes-1).Value)
}

// readClassTable reads a leaf for each priority or, in older revisions, a list.
func (r *reader) readClassTable(table *node) {
	if inner := table.get("traffic-class-table"); inner != nil {
		table = inner
	}
	if table == nil {
		return
	}
	stated := map[int]int{}
	known := []string{"traffic-class-map", "number-of-traffic-classes"}
	for priority := range classes {
		known = append(known, priorityLeaf(priority))
		if leaf := r.only(table, priorityLeaf(priority)); leaf != nil {
			stated[priority] = int(r.number(leaf, classes-1).Value)
		}
	}
	r.expect(table, known...)
	for _, entry := range table.all("traffic-class-map") {
		priority := int(r.required(entry, "priority", classes-1).Value)
		switch columns := entry.all("available-traffic-class"); len(columns) {
		case 0:
			stated[priority] = r.classOf(entry)
		case 1:
			stated[priority] = r.classOf(columns[0])
		default:
			r.LeaveOut(table.at, "keep only the entries for the number of classes that the port has", "the class table is given for several numbers of classes, so it is left out")
			return
		}
	}
	r.ClassOf, r.MapSpan = make([]int, classes), table.at
	for priority := range r.ClassOf {
		class, given := stated[priority]
		if !given {
			class = priority
			r.LeaveOut(table.at, "give it a class", "the class table lacks priority %d, which the bounds put in class %d", priority, class)
		}
		r.ClassOf[priority] = class
	}
}

func (r *reader) readPayloads(entries []*node) {
	for _, entry := range entries {
		if class, size := r.classOf(entry), entry.get("queue-max-sdu"); size != nil {
			if most := r.number(size, math.MaxUint32); most.Value > 0 {
				r.Classes[class].MaxPayload = &most
			}
		}
	}
}

func (r *reader) readShapers(shapers, algorithms *node) {
	r.expect(shapers, "cbsa-parameter-table")
	for _, entry := range shapers.all("cbsa-parameter-table") {
		r.expect(entry, "traffic-class", "admin-idle-slope", "oper-idle-slope")
		class, requested, running := r.classOf(entry), r.only(entry, "admin-idle-slope"), r.only(entry, "oper-idle-slope")
		if running == nil {
			running = requested
		}
		if running == nil {
			continue
		}
		slope := r.number(running, maxRate)
		if requested != nil && r.number(requested, maxRate).Value != slope.Value {
			r.differs(requested, running)
		}
		if r.Classes[class].Shaper != nil {
			r.report.Add(entry.at, fmt.Sprintf("class %d has a second shaper", class), "keep one")
		}
		if slope.Value > 0 {
			r.Classes[class].Shaper = &deployed.Shaper{Span: running.at, IdleSlope: slope}
		}
	}
	r.expect(algorithms, "transmission-selection-algorithm-map")
	for _, entry := range algorithms.all("transmission-selection-algorithm-map") {
		r.readAlgorithm(r.classOf(entry), entry.get("transmission-selection-algorithm"))
	}
}

func (r *reader) readAlgorithm(class int, algorithm *node) {
	shaper := r.Classes[class].Shaper
	switch algorithm.word() {
	case "":
	case "credit-based-shaper":
		if shaper == nil {
			r.LeaveOut(algorithm.value, "add its admin-idle-slope under cbsa", "class %d has a credit-based shaper but no idle slope, so the shaper is left out", class)
		}
	case "strict-priority":
		if r.Classes[class].Shaper = nil; shaper != nil {
			r.Unused = append(r.Unused, source.Problem{
				Span: shaper.Span, Message: fmt.Sprintf("the idle slope of class %d changes no bound, as its algorithm is strict-priority", class),
				Help: "make that credit-based-shaper, or remove the slope",
			})
		}
	default:
		r.LeaveOut(algorithm.value, "without config, state the port's queues in the spec", "the algorithm %s of class %d is not read", wording.Quote(algorithm.word()), class)
	}
}

func (r *reader) differs(requested, running *node) {
	r.Fault(requested.at, "read the config again once the device has taken the change, or find out why it has not",
		"%s differs from %s on line %d, which is what runs and what the bounds are for", requested.name, running.name, running.at.Line())
}

// readPreemption goes by priorities, where the model goes by classes.
func (r *reader) readPreemption(parameters *node) {
	r.expect(parameters, "frame-preemption-status-table", "hold-advance", "release-advance", "preemption-active", "hold-request")
	if advance := r.only(parameters, "hold-advance"); advance != nil && r.Gates != nil {
		r.Gates.HoldAdvance = new(r.number(advance, math.MaxUint32))
	}
	statuses := make([]*node, classes)
	for _, table := range parameters.all("frame-preemption-status-table") {
		// An early draft has a list, by class or by priority.
		if status := table.get("frame-preemption-status"); status != nil && table.get("priority") != nil {
			statuses[r.required(table, "priority", classes-1).Value] = status
		} else if status != nil && r.preemptable(status) {
			r.Classes[r.classOf(table)].Preemptable = &status.value
		}
		for priority := range statuses {
			if status := r.only(table, priorityLeaf(priority)); status != nil {
				statuses[priority] = status
			}
		}
	}
	express := map[int]bool{}
	for priority, status := range statuses {
		class := priority
		if r.ClassOf != nil {
			class = r.ClassOf[priority]
		}
		if status != nil && r.preemptable(status) {
			r.Classes[class].Preemptable = &status.value
		} else {
			express[class] = express[class] || status != nil || parameters.get("frame-preemption-status-table").get("traffic-class") == nil
		}
	}
	for k := range r.Classes {
		class := &r.Classes[k]
		if class.Preemptable != nil && express[k] {
			r.LeaveOut(*class.Preemptable, "give all priorities of a class the same status", "class %d has both express and preemptable priorities, which is not modelled", k)
		}
		if active := parameters.get("preemption-active"); class.Preemptable != nil && active.word() == "false" {
			class.Preemptable = nil
			r.Fault(active.value, "turn it on at both ends of the link", "preemption is set up but not active, so the bounds are for a port without it")
		}
	}
}

func (r *reader) preemptable(status *node) bool {
	switch status.word() {
	case "preemptable", "preemptible":
		return true
	case "express":
	default:
		r.report.Add(status.value, "unknown status "+wording.Quote(status.text), "write express or preemptable")
	}
	return false
}
