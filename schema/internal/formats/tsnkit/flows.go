package tsnkit

import (
	"fmt"
	"slices"

	"nclint/schema/internal/document"
	"nclint/schema/internal/foreign"
)

// A frame is how the schedule treats one frame of a stream.
type frame struct {
	offset int64
	// queues has one for each link of the route.
	queues []int
}

func (f frame) equal(other frame) bool {
	return f.offset == other.offset && slices.Equal(f.queues, other.queues)
}

// addFlows gives a stream one flow, or one for each frame if they are treated differently.
func (m *importer) addFlows(flows foreign.Mapping, s *stream) {
	frames := shortestRepeat(m.framesOf(s))
	name := fmt.Sprint("s", s.id)
	count := int64(len(frames))
	if count > longestTime/s.period {
		m.Report.Add(s.span, fmt.Sprintf("the frames of stream %d repeat only after more than a day", s.id), "check its period, which is in ns")
		return
	}
	for k, f := range frames {
		own := name
		if count > 1 {
			own = fmt.Sprintf("%s.%d", name, k)
		}
		flows.Declare(foreign.Word(s.span, own), s.flow(count*s.period, int64(k)*s.period+f.offset, f.queues))
	}
	// Delays that meet the deadline cannot differ by more than it.
	if count > 1 && foreign.Below(s.jitter, s.deadline) {
		m.LeaveOut(s.span, fmt.Sprintf("the jitter between the frames of stream %d is not checked, as each is a flow of its own", s.id),
			"compare the delays of "+name+".0 and the others")
	}
}

// framesOf lists the frames until both offsets and queues repeat. It gives nil for a mistake.
func (m *importer) framesOf(s *stream) []frame {
	offsets, queues := int64(len(s.offsets)), int64(len(s.queues))
	lacks := func(part, what string) []frame {
		m.Report.Add(s.span, fmt.Sprintf("%s has no %s of stream %d", m.files[part].Name, what, s.id), mixedUp)
		return nil
	}
	count := max(offsets, queues, 1)
	// A list that does not divide the longer one is cut short, and lacks its next frame.
	if offsets == 0 || count%offsets != 0 {
		offsets = count
	}
	if queues == 0 || count%queues != 0 {
		queues = count
	}
	frames := make([]frame, count)
	for k := range count {
		offset, stated := s.offsets[k%offsets]
		if !stated {
			return lacks(offsetPart, fmt.Sprint("offset for frame ", k%offsets))
		}
		frames[k].offset = offset
		for _, step := range s.route {
			queue, stated := s.queues[k%queues][step.link]
			if !stated {
				return lacks(queuePart, fmt.Sprintf("queue on link %s for frame %d", step.link, k%queues))
			}
			frames[k].queues = append(frames[k].queues, queue)
		}
	}
	return frames
}

func shortestRepeat(frames []frame) []frame {
	for length := 1; length < len(frames); length++ {
		if len(frames)%length == 0 && slices.EqualFunc(frames[length:], frames[:len(frames)-length], frame.equal) {
			return frames[:length]
		}
	}
	return frames
}

func (s *stream) flow(period, offset int64, queues []int) foreign.Mapping {
	usual := queues[slices.IndexFunc(s.route, func(step step) bool { return step.from == s.talker })]
	flow := foreign.NewMapping(s.span).SetPaths(s.paths).
		Set("period", nanoseconds(s.span, period)).Set("offset", nanoseconds(s.span, offset)).
		Set("max_packet", s.size).Set("min_packet", s.size).Set("priority", foreign.Integer(s.span, usual))
	return flow.Set("priority_at", s.otherQueues(queues, usual)).
		Set("budget", foreign.NewMapping(s.span).Set("delay", s.deadline).Set("jitter", s.jitter).Node)
}

// otherQueues is nil if the frame has its usual queue on every link.
func (s *stream) otherQueues(queues []int, usual int) *document.Node {
	others := foreign.NewMapping(s.span)
	for i, step := range s.route {
		if queues[i] != usual {
			others.Set(step.hop().String(), foreign.Integer(step.row, queues[i]))
		}
	}
	if len(others.Fields) == 0 {
		return nil
	}
	return others.Node
}
