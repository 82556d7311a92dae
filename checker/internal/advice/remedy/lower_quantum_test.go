package remedy

import "testing"

func TestAnotherQueueTakesAShorterTurn(t *testing.T) {
	spec := oneLink + "queues: {1: {quantum: 125B}, 0: {quantum: 5000B}}\nbackground: {max_packet: 125B}\n" + flows(periodic("f", "priority: 1, budget: {delay: 300us}"))
	requireEdit(t, &lowerQuantum, spec, "lower the quantum of queue 0 of a->b to ", "1: {quantum: 125B}")
}
