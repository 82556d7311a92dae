package tc

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"nclint/internal/wording"
	"nclint/schema/internal/deployed"
	"nclint/schema/internal/source"
)

// priorities is how many Linux has, and also its most classes.
const priorities = 16

// A qdisc is what one command installs.
type qdisc struct {
	kind   string
	span   source.Span
	handle uint64
	// sizes is its stab.
	sizes deployed.SizeTable
	// arguments follow its kind.
	arguments arguments
}

// A reader follows the commands for one device, and reads the qdiscs that are left at the end.
type reader struct {
	*deployed.Port
	report *source.Report

	root *qdisc
	// children go by the minor number of their parent.
	children map[uint64]*qdisc
	// queues holds the transmit queues of each class.
	queues []queueRange
}

// A place is where a command puts its qdisc.
type place struct {
	root, aside  bool
	major, minor uint64
}

func (r *reader) take(c command) {
	if r.Span.File == nil {
		r.Span = c.span
	}
	if c.object != "qdisc" {
		if c.verb != "delete" {
			r.LeaveOut(c.span, "see that it changes no flow's queue, and neither drops nor holds its frames; then ignore this finding", "a tc %s is not modelled", c.object)
		}
		return
	}
	q := &qdisc{span: c.span, arguments: arguments{r: r, words: c.words}}
	at := q.readPlace()
	if q.arguments.failed || at.aside || c.verb == "delete" && r.root == nil {
		return
	}
	if c.conditional {
		r.LeaveOut(c.span, "move it out of its if, case or loop", "whether this command is run cannot be known without running the script; the bounds take it that it is")
	}
	switch {
	case !at.root && at.minor == 0 && c.verb == "delete" && q.handle == r.root.handle, at.root && c.verb == "delete":
		r.root, r.children = nil, nil
	case q.kind == "" && c.verb != "delete":
		r.report.Add(c.span, "this command names no qdisc", `add one such as taprio; a command goes on in the next line only after a \ with nothing behind it`)
	case at.root:
		r.takeRoot(q, c.verb)
	case r.root == nil || at.minor == 0 || at.major != r.root.handle && (at.major != 0 || r.root.handle != 0):
		r.LeaveOut(c.span, "give the root qdisc a handle, as in handle 100:, and this one a parent such as 100:1", "the parent of this qdisc is no queue of a root qdisc that the script has set up, so it is left out")
	case c.verb == "delete":
		delete(r.children, at.minor)
	case c.verb == "add" && r.children[at.minor] != nil:
		r.Fault(c.span, "write replace for add, or remove one of them", "this command fails, as line %d has given that queue a qdisc", r.children[at.minor].span.Line())
	default:
		r.children[at.minor] = q
	}
}

func (r *reader) takeRoot(q *qdisc, verb string) {
	same := r.root != nil && r.root.kind == q.kind && (q.handle == 0 || q.handle == r.root.handle)
	switch {
	case r.root != nil && verb == "add":
		r.Fault(q.span, "delete that one first, or remove one of them", "this command fails, as line %d has given the device a root qdisc", r.root.span.Line())
	case same && q.kind == "mqprio":
		r.Fault(q.span, "delete that one first, or remove one of them", "this command fails, as the mqprio of line %d cannot be changed in place", r.root.span.Line())
	case same:
		r.LeaveOut(q.span, "delete the root qdisc first, or keep only the settings that are to last", "this command changes the %s of line %d in place, which is not followed", q.kind, r.root.span.Line())
	default:
		r.root, r.children = q, map[uint64]*qdisc{}
	}
}

// readPlace reads the words up to the kind of the qdisc.
func (q *qdisc) readPlace() (at place) {
	a := &q.arguments
	for q.kind == "" && a.nextKey() {
		switch a.key.Text {
		case "root":
			at.root = true
		case "ingress", "clsact":
			// They only hold filters, which are named for themselves.
			return place{aside: true}
		case "parent":
			if _, at.root = a.skipOneOf("root"); !at.root {
				at.major, at.minor = a.handle()
			}
		case "handle":
			q.handle, _ = a.handle()
		case "estimator":
			a.word()
			a.word()
		case "stab":
			q.readSizeTable()
		default:
			q.kind, q.span = a.key.Text, a.key.Span
		}
	}
	return at
}

// These size the table of a stab, unless it says otherwise.
const (
	defaultTableMTU = 2047
	defaultSlots    = 512
)

func (q *qdisc) readSizeTable() {
	a := &q.arguments
	var mtu, slots int64
	for {
		key, ok := a.skipOneOf("overhead", "mtu", "mpu", "tsize", "linklayer")
		if !ok {
			break
		}
		a.key = key
		switch key.Text {
		case "overhead":
			q.sizes.Overhead = new(a.number(decimal, math.MinInt32, math.MaxInt32))
		case "mpu":
			q.sizes.Least = new(a.number(decimal, 0, math.MaxUint16))
		case "mtu":
			mtu = a.number(decimal, 0, math.MaxUint32).Value
		case "tsize":
			slots = a.number(decimal, 0, math.MaxUint32).Value
		case "linklayer":
			if a.word().Text != "ethernet" {
				a.r.LeaveOut(key.Span, "see that it makes no frame count as longer than it is on the wire", "the linklayer of stab is not modelled")
			}
		}
	}
	// Without an mpu, tc makes no table.
	if q.sizes.Least == nil || q.sizes.Least.Value == 0 {
		q.sizes.Least = nil
		return
	}
	mtu = cmp.Or(mtu, defaultTableMTU)
	q.sizes.Reach = cmp.Or(slots, defaultSlots)
	if mtu >= q.sizes.Reach {
		a.r.LeaveOut(q.sizes.Least.Span, fmt.Sprintf("give its table a slot for each length, with tsize %d", mtu+1),
			"with an mpu, this stab rounds the lengths of all frames up, which is not modelled")
		q.sizes.Reach = math.MaxInt64 // That has been said.
	}
}

func (r *reader) finish() {
	if r.root == nil {
		r.LeaveOut(r.Span, "set up its root qdisc with taprio, mqprio or ets", "the script leaves the device with its default qdisc, which is not modelled")
		return
	}
	r.Span, r.MapSpan = r.root.span, r.root.span
	switch r.root.kind {
	case "taprio", "mqprio":
		r.readClasses(r.root)
	case "ets":
		r.readBands(r.root)
	case "cbs":
		r.Classes, r.ClassOf = []deployed.Class{{Span: r.root.span, Shaper: r.readShaper(r.root)}}, make([]int, priorities)
	default:
		r.LeaveOut(r.root.span, "only taprio, mqprio, cbs and ets are read; without config, state the port's queues in the spec",
			"the qdisc %s is not modelled, nor any below it", wording.Quote(r.root.kind))
	}
	if r.root.arguments.failed {
		r.Classes, r.Gates, r.Lengths = nil, nil, nil
	}
	if len(r.Classes) == 0 {
		return
	}
	for _, minor := range slices.Sorted(maps.Keys(r.children)) {
		r.readChild(r.children[minor], int(minor)-1)
	}
}

func (r *reader) readChild(q *qdisc, queue int) {
	class := slices.IndexFunc(r.queues, func(queues queueRange) bool { return queues.holds(queue) })
	switch {
	case (q.kind == "pfifo" || q.kind == "bfifo") && len(q.arguments.words) == 0:
	case q.kind == "pfifo" || q.kind == "bfifo":
		r.LeaveOut(q.span, "state it as the queue's buffer, in bytes, and then ignore this finding", "the limit of this %s, beyond which it drops frames, is not read", q.kind)
	case q.kind != "cbs":
		r.LeaveOut(q.span, "below the root only cbs is read; see that no declared flow joins this queue or a lower one", "the qdisc %s is not modelled", wording.Quote(q.kind))
	case len(r.queues) == 0:
		r.LeaveOut(q.span, "give the root qdisc its queues, as in queues 1@0 1@1", "which class has transmit queue %d is not stated, so this cbs is left out", queue)
	case class < 0:
		r.Fault(q.span, "parent H:N is queue N-1, and N is hexadecimal", "this cbs is on transmit queue %d, which belongs to no class", queue)
	case r.queues[class].count > 1:
		r.LeaveOut(q.span, "give the class a single queue, or put the cbs on another; parent H:N is queue N-1",
			"this cbs shapes only one of the %d transmit queues of class %d, so it is left out", r.queues[class].count, class)
	default:
		r.Classes[class].Shaper = r.readShaper(q)
	}
}

func (r *reader) readShaper(q *qdisc) *deployed.Shaper {
	zero := deployed.Number{Span: q.span}
	linux := &deployed.LinuxShaper{SendSlope: zero, HighCredit: zero, LowCredit: zero, Offload: zero}
	shaper, a := &deployed.Shaper{Span: q.span, IdleSlope: zero, Linux: linux}, &q.arguments
	keys := []string{"offload", "hicredit", "locredit", "sendslope", "idleslope"}
	for a.nextKey() {
		switch abbreviated(a.key.Text, keys...) {
		case "offload":
			linux.Offload = a.number(anyBase, 0, math.MaxUint8)
		case "hicredit":
			linux.HighCredit = a.number(anyBase, math.MinInt32, math.MaxInt32)
		case "locredit":
			linux.LowCredit = a.number(anyBase, math.MinInt32, math.MaxInt32)
		case "sendslope":
			linux.SendSlope = a.number(anyBase, math.MinInt32, math.MaxInt32)
		case "idleslope":
			shaper.IdleSlope = a.number(anyBase, 1, math.MaxInt32)
		default:
			a.unknownKey("cbs", keys...)
		}
	}
	if shaper.IdleSlope.Value == 0 {
		a.mistake(q.span, "this cbs lacks its idleslope", "add it, in kbit/s")
	}
	if a.failed {
		return nil
	}
	return shaper
}
