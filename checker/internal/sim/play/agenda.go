package play

// A step is a kind of event. At one instant they happen in this order, so a
// port chooses among all that has arrived by then.
type step uint64

const (
	endStep step = iota
	policeStep
	releaseStep
	reachStep
	headerStep
	joinStep
	cutStep
	chooseStep
)

// These place the parts of an event's order.
const (
	stepShift = 60
	rankShift = 44
	// TopRank is the highest that a Hop's Rank can be.
	TopRank = 1<<(stepShift-rankShift) - 1
)

type event struct {
	at Ticks
	// order holds the step, a rank and a serial number, which break ties in turn.
	order uint64
	// subject indexes the ports, the flows or the visits, as the step has it.
	subject int32
}

func (e *event) step() step { return step(e.order >> stepShift) }

func (e *event) before(other *event) bool {
	return e.at < other.at || e.at == other.at && e.order < other.order
}

// An agenda holds the events to come, in a binary heap. A search spends most of
// its time here, and container/heap would allocate for each event.
type agenda struct {
	heap   []event
	serial uint64
}

// add gives the event's order, which is unique, or 0 for an event that never comes.
func (a *agenda) add(at Ticks, s step, rank int64, subject int32) uint64 {
	if at >= Never {
		return 0
	}
	a.serial++
	e := event{at, uint64(s)<<stepShift | uint64(rank)<<rankShift | a.serial, subject}
	a.heap = append(a.heap, e)
	heap := a.heap
	i := len(heap) - 1
	for i > 0 {
		parent := (i - 1) / 2
		if !e.before(&heap[parent]) {
			break
		}
		heap[i] = heap[parent]
		i = parent
	}
	heap[i] = e
	return e.order
}

func (a *agenda) take() event {
	heap := a.heap
	n := len(heap) - 1
	first, last := heap[0], heap[n]
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && heap[child+1].before(&heap[child]) {
			child++
		}
		if !heap[child].before(&last) {
			break
		}
		heap[i] = heap[child]
		i = child
	}
	heap[i] = last
	a.heap = heap[:n]
	return first
}
