package port

import (
	"reflect"
	"strings"
	"testing"

	"nclint/checker/internal/model"
	"nclint/schema"
)

// describe puts three flows on one server of 100 bps: rates 10, 20 and 30,
// packets 5, 7 and 6, and priorities 1, 0 and 2.
func describe(scheduler schema.Scheduler) (*Network, error) {
	flow := func(rate, packet float64, priority int) model.Flow {
		return model.Flow{Arrival: []model.TokenBucket{{Rate: rate}}, Packet: packet, Priority: priority, Paths: [][]int{{0}}}
	}
	net := model.New([]model.Server{{Service: []model.RateLatency{{Rate: 100}}, Slack: 40}}, []model.Flow{flow(10, 5, 1), flow(20, 7, 0), flow(30, 6, 2)})
	return Describe(&schema.Network{Servers: []schema.Server{{Name: "s", Scheduler: scheduler}}}, net)
}

func TestQueues(t *testing.T) {
	for scheduler, want := range map[schema.Scheduler][]Queue{
		schema.Arbitrary: nil,
		schema.FIFO:      {{Hops: []int32{0, 1, 2}, Blocking: model.None, Slack: 40}},
		schema.Priority: {
			{Hops: []int32{2}, Blocking: 1, Slack: 70},
			{Hops: []int32{0}, Blocking: 1, Slack: 60},
			{Hops: []int32{1}, Blocking: model.None, Slack: 40},
		},
	} {
		net, err := describe(scheduler)
		if err != nil {
			t.Fatal(err)
		}
		if got := net.Ports[0].Queues; !reflect.DeepEqual(got, want) {
			t.Errorf("%s has the queues %+v, want %+v", scheduler, got, want)
		}
	}
}

func TestAnUnknownSchedulerIsAnError(t *testing.T) {
	if _, err := describe("lottery"); err == nil || !strings.Contains(err.Error(), `"lottery"`) {
		t.Errorf("got %v", err)
	}
}
