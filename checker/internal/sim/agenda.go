package sim

// A step is a kind of event. At one instant they happen in this order, so a
// port chooses among all that has arrived by then.
type step uint64

const (
	endStep step = iota
	releaseStep
	reachStep
	joinStep
	chooseStep
)

const (
	stepShift = 60
	rankShift = 44
	topRank   = 1<<(stepShift-rankShift) - 1
)

type event struct {
	at ticks
	// order holds the step, a rank and a serial number, which break ties in turn.
	order uint64
	// subject indexes the ports, the flows or the visits, as the step has it.
	subject int32
}

func (e *event) step() step { return step(e.order >> stepShift) }

func (e *event) before(other *event) bool {
	return e.at < other.at || e.at == other.at && e.order < other.order
}

// An agenda is a binary heap. A search spends most of its time here, and
// container/heap would allocate for each event.
type agenda struct {
	heap   []event
	serial uint64
}

// add gives the event's order, which is unique and never 0.
func (a *agenda) add(at ticks, s step, rank int64, subject int32) uint64 {
	if at >= never {
		return 0
	}
	a.serial++
	e := event{at, uint64(s)<<stepShift | uint64(rank)<<rankShift | a.serial, subject}
	a.heap = append(a.heap, e)
	heap, i := a.heap, len(a.heap)-1
	for ; i > 0 && e.before(&heap[(i-1)/2]); i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = e
	return e.order
}

func (a *agenda) take() event {
	heap, n := a.heap, len(a.heap)-1
	first, last := heap[0], heap[n]
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && heap[child+1].before(&heap[child]) {
			child++
		}
		if !heap[child].before(&last) {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i], a.heap = last, heap[:n]
	return first
}
