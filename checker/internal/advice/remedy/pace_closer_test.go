package remedy

import "testing"

func TestALatePacedFlowSendsItsFramesCloser(t *testing.T) {
	spec := oneLink + flows(periodic("f", "packets: 4, paced: 2ms, budget: {delay: 1ms}"))
	requireCures(t, &paceCloser, spec, "pace f: send its frames 250us apart (the last waits 750 us)")
}
