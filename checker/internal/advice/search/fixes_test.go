package search

import (
	"strings"
	"testing"

	"nclint/checker/internal/testing/testspec"
)

const ample = 40_000_000

var (
	oneLink  = testspec.Ethernet("ab")
	flows    = testspec.Flows
	periodic = testspec.Periodic
	// behindBurst has f wait 40 us for g, and take 10 itself.
	behindBurst = oneLink + flows(periodic("f", "budget: {delay: 35us}"), periodic("g", "packets: 4"))
)

// firstFixes gives the messages for the first goal that a spec fails. Unless
// one warns that something breaks, the spec must pass with it.
func firstFixes(t *testing.T, spec string, allowance int64) (messages []string) {
	t.Helper()
	e, editor := testspec.Open(t, spec)
	for _, fix := range Fixes(e, editor, testspec.Diagnose(t, e), allowance)[0] {
		messages = append(messages, fix.Message)
		changed, _ := testspec.Open(t, testspec.Edited(t, spec, fix.Edits))
		if unmet := testspec.Unmet(changed); len(unmet) > 0 != strings.Contains(fix.Message, "break") {
			t.Errorf("after %q, these fail: %v", fix.Message, unmet)
		}
	}
	return messages
}

func TestFixesAreTheMildestOfTheCheapestKinds(t *testing.T) {
	testspec.RequireLines(t, firstFixes(t, behindBurst, ample), "give f priority 1", "pace g: send its frames 125us apart (the last waits 375 us)", "raise f's delay budget to 50us")
}

func TestWithoutAnAllowanceOnlyTheLimitIsRaised(t *testing.T) {
	testspec.RequireLines(t, firstFixes(t, behindBurst, 0), "raise f's delay budget to 50us")
}

func TestAFixOfAnOverloadSaysWhichBudgetItUncovers(t *testing.T) {
	const spec = "servers: {s: {rate: 8kbps}}\nflows: {f: {path: [s], rate: 9kbps, burst: 1000b, budget: {delay: 1ms}}}"
	const note = "; the network then still breaks f's delay budget"
	testspec.RequireLines(t, firstFixes(t, spec, ample), "raise the rate of s to 10kbps"+note, "lower f's rate to 7.2kbps (it must have less to send, not send the rest later)"+note)
}
