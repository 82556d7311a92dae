package fluid_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"nclint/checker/internal/testing/fluid"
)

func port(scheduler fluid.Scheduler, latency float64) fluid.Server {
	return fluid.Server{Service: []fluid.Piece{{Rate: 10, Latency: latency}}, Scheduler: scheduler, LinkRate: 10, Propagation: 0.1}
}

func frames(size float64, priority int, paths ...[]int) fluid.Flow {
	return fluid.Flow{Paths: paths, Period: 40, Packets: 1, MaxPacket: size, Priority: priority}
}

func bucket(rate, burst, packet float64, paths ...[]int) fluid.Flow {
	return fluid.Flow{Paths: paths, Arrival: []fluid.Bucket{{Rate: rate, Burst: burst}}, MaxPacket: packet}
}

func ofServers(servers []fluid.Server, flows ...fluid.Flow) *scenario {
	return &scenario{Network: fluid.Network{Servers: servers, Flows: flows}}
}

// Each case has one mechanism at work, and quantities whose bounds are nearly
// the worst case. The search must find that, or it could not catch a bound
// that left the mechanism out.
var closeCases = map[string]struct {
	scenario *scenario
	targets  []string
}{
	"fluid tandem": {
		ofServers([]fluid.Server{{Service: []fluid.Piece{{Rate: 10, Latency: 1}}}, {Service: []fluid.Piece{{Rate: 12, Latency: 0.5}}}},
			bucket(2, 5, 0, []int{0, 1}), bucket(3, 8, 0, []int{0, 1}), bucket(2, 6, 0, []int{1})),
		[]string{"the delay of f0 on path 0", "the backlog of f0 at s1", "the backlog of s1"},
	},
	"general curves": {
		ofServers([]fluid.Server{{Service: []fluid.Piece{{Rate: 4, Latency: 0.2}, {Rate: 12, Latency: 1}}}},
			fluid.Flow{Paths: [][]int{{0}}, Arrival: []fluid.Bucket{{Rate: 9, Burst: 1}, {Rate: 2, Burst: 6}}}, bucket(1, 2, 0, []int{0})),
		[]string{"the delay of f0 on path 0", "the backlog of f0 at s0", "the backlog of s0"},
	},
	"fluid fifo behind a link": {
		ofServers([]fluid.Server{port(fluid.FIFO, 0), port(fluid.FIFO, 0)}, bucket(1, 20, 0, []int{0, 1}), bucket(1, 5, 0, []int{1})),
		[]string{"the backlog of s1"},
	},
	// Only method lp pays these bursts once. A server that flushes must not reorder them.
	"fluid fifo tandem": {
		ofServers([]fluid.Server{
			{Service: []fluid.Piece{{Rate: 6, Latency: 0.7}}, Scheduler: fluid.FIFO}, {Service: []fluid.Piece{{Rate: 6.5, Latency: 1}}, Scheduler: fluid.FIFO},
		}, bucket(1, 5, 0, []int{0, 1}), bucket(3.5, 4, 0, []int{0, 1})),
		[]string{"the delay of f0 on path 0", "the delay of f1 on path 0"},
	},
	"store and forward": {
		ofServers([]fluid.Server{port(fluid.FIFO, 0.2), port(fluid.FIFO, 0.2), port(fluid.FIFO, 0.2)}, frames(5, 0, []int{0, 1, 2})),
		[]string{"the delay of f0 on path 0", "the backlog of s1"},
	},
	"held until the last bit": {
		ofServers([]fluid.Server{port(fluid.FIFO, 0)}, bucket(9.9, 4, 4, []int{0}), bucket(0.1, 4, 4, []int{0})),
		[]string{"the backlog of s0"},
	},
	"fifo cross traffic": {
		ofServers([]fluid.Server{port(fluid.FIFO, 0.1), port(fluid.FIFO, 0.1)},
			frames(2, 0, []int{0, 1}), frames(6, 0, []int{0}), frames(8, 0, []int{1})),
		[]string{"the delay of f0 on path 0", "the backlog of s1"},
	},
	"blocking by a lower priority": {
		ofServers([]fluid.Server{port(fluid.Priority, 0), port(fluid.Priority, 0)},
			frames(1, 1, []int{0, 1}), frames(8, 0, []int{0}), frames(8, 0, []int{1})),
		[]string{"the delay of f0 on path 0"},
	},
	"three priorities and latency": {
		ofServers([]fluid.Server{port(fluid.Priority, 0.5)}, frames(2, 1, []int{0}), frames(8, 0, []int{0}), frames(5, 2, []int{0})),
		[]string{"the delay of f0 on path 0", "the delay of f1 on path 0", "the delay of f2 on path 0"},
	},
	"jitter and overhead": {
		&scenario{Network: fluid.Network{Overhead: 1, Servers: []fluid.Server{port(fluid.FIFO, 0.1)}, Flows: []fluid.Flow{
			{Paths: [][]int{{0}}, Period: 2, Jitter: 4, Packets: 2, MaxPacket: 2},
			{Paths: [][]int{{0}}, Arrival: []fluid.Bucket{{Rate: 0.5, Burst: 4}}, MinPacket: 1, MaxPacket: 1},
		}}},
		[]string{"the delay of f0 on path 0"},
	},
	"multicast that meets again": {
		ofServers([]fluid.Server{port(fluid.FIFO, 0), port(fluid.FIFO, 0), port(fluid.FIFO, 0), port(fluid.FIFO, 0)},
			frames(5, 0, []int{0, 1, 3}, []int{0, 2, 3})),
		[]string{"the backlog of f0 at s0", "the backlog of f0 at s3"},
	},
	"ring of switches": {
		&scenario{ports: [][2]int{{0, 1}, {1, 2}, {2, 0}}, Network: fluid.Network{
			Servers: []fluid.Server{port(fluid.FIFO, 0.1), port(fluid.FIFO, 0.1), port(fluid.FIFO, 0.1)},
			Flows:   []fluid.Flow{frames(4, 0, []int{0, 1}), frames(4, 0, []int{1, 2}), frames(4, 0, []int{2, 0})},
		}},
		[]string{"the delay of f0 on path 0", "the backlog of n1->n2"},
	},
}

func TestSearchComesCloseOnSmallCases(t *testing.T) {
	t.Parallel()
	for name, test := range closeCases {
		t.Run(name, func(t *testing.T) {
			quantities := analyze(t, test.scenario)
			for _, target := range test.targets {
				q := quantities[slices.IndexFunc(quantities, func(q quantity) bool { return q.name == target })]
				reached := attack(t, test.scenario, q, quantities, 600, rand.New(rand.NewPCG(1, 1)))
				t.Logf("%s reaches %.3f of its bound", q.name, reached/q.best())
				if reached < 0.95*q.best() {
					t.Errorf("%s reaches only %v of %v", q.name, reached, q.best())
				}
				if len(q.scaled(0.9).breaches(reached)) == 0 {
					t.Errorf("%s: bounds lowered by 10%% still pass", q.name)
				}
			}
		})
	}
}
