package tc

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/deployed"
	"nclint/schema/internal/source"
)

// A queueRange is the transmit queues of one class.
type queueRange struct {
	count, offset int
	span          source.Span
}

func (q queueRange) holds(queue int) bool { return q.offset <= queue && queue < q.offset+q.count }

// classes are the parameters that mqprio and taprio share.
type classes struct {
	count             int
	classOf, payloads []deployed.Number
	preemptable       []*source.Span
}

func (r *reader) readClasses(q *qdisc) {
	var c classes
	a, s := &q.arguments, schedule{Gates: deployed.Gates{Span: q.span}}
	if q.kind == "mqprio" {
		c.count = 8
		for _, class := range []int64{0, 1, 2, 3, 4, 5, 6, 7, 0, 1, 1, 1, 3, 3, 3, 3} {
			c.classOf = append(c.classOf, deployed.Number{Value: class, Span: q.span})
		}
	}
	for a.nextKey() {
		switch key := a.key.Text; {
		case key == "num_tc":
			c.count = int(a.number(decimal, 1, priorities).Value)
		case key == "map":
			r.MapSpan, c.classOf = a.key.Span, a.numbers(0, priorities-1)
		case key == "queues":
			r.readQueues(a)
		case key == "fp":
			c.readPreemption(a)
		case q.kind == "mqprio":
			r.readOffload(a)
		case key == "max-sdu":
			c.payloads = a.numbers(0, math.MaxUint32)
		default:
			s.read(a)
		}
	}
	if c.count == 0 {
		a.mistake(q.span, "this taprio lacks num_tc", "add the number of traffic classes")
	}
	if r.setClasses(q, c); q.kind == "taprio" && !a.failed {
		r.setSchedule(q, s)
	}
}

func (r *reader) readQueues(a *arguments) {
	for r.queues = nil; a.moreNumbers(); {
		word := a.word()
		before, after, _ := strings.Cut(word.Text, "@")
		count, countErr := strconv.ParseUint(before, decimal, 16)
		offset, offsetErr := strconv.ParseUint(after, decimal, 16)
		if countErr != nil || offsetErr != nil || count == 0 {
			a.mistake(word.Span, wording.Quote(word.Text)+" is not a range of queues", "write their number and the first, as in 1@0")
		}
		r.queues = append(r.queues, queueRange{int(count), int(offset), word.Span})
	}
}

func (c *classes) readPreemption(a *arguments) {
	for {
		word, ok := a.skipOneOf("E", "P")
		if !ok {
			return
		}
		if c.preemptable = append(c.preemptable, nil); word.Text == "P" {
			c.preemptable[len(c.preemptable)-1] = &word.Span
		}
	}
}

// readOffload reads a parameter that only mqprio has.
func (r *reader) readOffload(a *arguments) {
	switch key := a.key; key.Text {
	case "hw":
		a.number(decimal, 0, math.MaxUint8)
	case "mode", "shaper":
		a.word()
	case "min_rate", "max_rate":
		for a.moreNumbers() {
			a.word()
		}
		r.LeaveOut(key.Span, "remove it, or shape the class with cbs", "the %s of mqprio is not modelled", key.Text)
	default:
		a.unknownKey("mqprio", "num_tc", "map", "queues", "fp", "hw", "mode", "shaper", "min_rate", "max_rate")
	}
}

func (r *reader) setClasses(q *qdisc, c classes) {
	a := &q.arguments
	r.Classes, r.ClassOf = make([]deployed.Class, c.count), make([]int, priorities)
	for priority, class := range c.classOf {
		if r.ClassOf[priority] = int(class.Value); r.ClassOf[priority] >= c.count {
			a.mistake(class.Span, fmt.Sprintf("priority %d is mapped to class %d, but num_tc is %d", priority, class.Value, c.count), "classes count from 0; correct the map, or raise num_tc")
		}
	}
	if len(r.queues) > 0 && len(r.queues) < c.count {
		a.mistake(r.queues[len(r.queues)-1].span, fmt.Sprintf("queues has %s, but num_tc is %d", wording.Count(len(r.queues), "range"), c.count), "give one for each class")
	}
	if a.failed {
		return
	}
	r.queues = r.queues[:min(len(r.queues), c.count)]
	for k := range r.Classes {
		class := &r.Classes[k]
		if class.Span = q.span; k < len(c.preemptable) {
			class.Preemptable = c.preemptable[k]
		}
		if k < len(c.payloads) && c.payloads[k].Value > 0 {
			class.MaxPayload = &c.payloads[k]
		}
	}
	for k, queues := range r.queues {
		if r.Classes[k].Span = queues.span; queues.count > 1 {
			r.Classes[k].Spread = &deployed.Number{Value: int64(queues.count), Span: queues.span}
		}
		if k > 0 && queues.offset < r.queues[k-1].offset+r.queues[k-1].count {
			r.LeaveOut(queues.span, "give each class queues of its own, in ascending order",
				"the queues of class %d do not follow those of class %d, so the device may share them or serve them in another order", k, k-1)
		}
	}
}

// readBands reads ets, whose bands are classes with one queue each.
func (r *reader) readBands(q *qdisc) {
	var (
		bands, strict  int
		quanta, bandOf []deployed.Number
	)
	a := &q.arguments
	for a.nextKey() {
		switch a.key.Text {
		case "bands":
			bands = int(a.number(decimal, 1, priorities).Value)
		case "strict":
			strict = int(a.number(decimal, 0, priorities).Value)
		case "quanta":
			quanta = a.numbers(1, math.MaxUint32)
		case "priomap":
			r.MapSpan, bandOf = a.key.Span, a.numbers(0, priorities-1)
		default:
			a.unknownKey("ets", "bands", "strict", "quanta", "priomap")
		}
	}
	if bands == 0 {
		bands = strict + len(quanta)
	}
	if bands == 0 || bands > priorities || bands < strict+len(quanta) {
		a.mistake(q.span, fmt.Sprintf("this ets has %d bands, of which %d are strict and %d have quanta", bands, strict, len(quanta)), "give it from 1 to 16 bands, and no fewer than strict and quanta take")
	}
	r.Order, r.ClassOf = deployed.LowestFirst, make([]int, priorities)
	for priority := range r.ClassOf {
		if r.ClassOf[priority] = bands - 1; priority < len(bandOf) {
			r.ClassOf[priority] = int(bandOf[priority].Value)
		}
		if r.ClassOf[priority] >= bands {
			a.mistake(bandOf[priority].Span, fmt.Sprintf("priority %d is mapped to band %d, but there are only %d", priority, r.ClassOf[priority], bands), "bands count from 0; correct the priomap")
		}
	}
	if a.failed {
		return
	}
	if strict+len(quanta) < bands {
		r.LeaveOut(q.span, "list a quantum for each band that is not strict", "a band without a quantum gets one from the device's MTU, which is not known; the bounds take 1514B")
	}
	for band := range bands {
		class := deployed.Class{Span: q.span}
		if k := band - strict; k >= len(quanta) {
			class.Quantum = &deployed.Number{Value: 1514, Span: q.span}
		} else if k >= 0 {
			class.Span, class.Quantum = quanta[k].Span, &quanta[k]
		}
		r.Classes, r.queues = append(r.Classes, class), append(r.queues, queueRange{count: 1, offset: band})
	}
	if bands-strict > 1 {
		r.Lengths = &deployed.Lengths{Scheduler: "ets", Span: q.span, SizeTable: q.sizes}
	}
}
