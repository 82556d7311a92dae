package checker_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"nclint/checker"
	"nclint/rules"
	"nclint/schema"
)

// repaired gives a repair, and the text that it leaves.
func repaired(t *testing.T, spec string, with []checker.Rule, allow ...checker.Remedy) (*checker.Repair, string) {
	t.Helper()
	solved, err := checker.Solve(t.Context(), parse(t, spec), checker.Options{})
	if err != nil {
		t.Fatal(err)
	}
	repair, err := solved.Repair(with, checker.RepairOptions{Allow: allow, Effort: 0.3})
	if err != nil {
		t.Fatal(err)
	}
	text, err := schema.ApplyEdits([]byte(spec), repair.Edits)
	if err != nil {
		t.Fatal(err)
	}
	return repair, string(text)
}

func messages(repair *checker.Repair) string {
	var all []string
	for _, step := range repair.Steps {
		all = append(all, step.Message)
	}
	return strings.Join(all, "; ")
}

const (
	ethernet = "scheduler: priority\noverhead: 0\n"
	oneLink  = ethernet + "nodes: {a: {}, b: {}}\nlinks: [{between: [a, b], rate: 100Mbps}]"
)

// over crosses oneLink with a frame of 10 us.
func over(name, fields string) string {
	return fmt.Sprintf("%s: {path: [a, b], period: 10ms, max_packet: 125B, %s}", name, fields)
}

// switchRing has a station at each of n switches.
func switchRing(n int) string {
	var nodes, links []string
	for k := range n {
		nodes = append(nodes, fmt.Sprintf("s%d: {}, e%d: {}", k, k))
		links = append(links, fmt.Sprintf("{between: [s%d, s%d], rate: 100Mbps}, {between: [e%d, s%d], rate: 1Gbps}", k, (k+1)%n, k, k))
	}
	return fmt.Sprintf("nodes: {%s}\nlinks: [%s]", strings.Join(nodes, ", "), strings.Join(links, ", "))
}

// clockwise is the path from one station of a switchRing to the one so many further on.
func clockwise(n, from, further int) string {
	path := fmt.Sprintf("[e%d", from)
	for k := range further + 1 {
		path += fmt.Sprintf(", s%d", (from+k)%n)
	}
	return fmt.Sprintf("%s, e%d]", path, (from+further)%n)
}

func TestRepairBreaksNothingAndSaysWhetherItIsComplete(t *testing.T) {
	complete, partial, used := 0, 0, map[checker.Remedy]bool{}
	for seed := range uint64(16) {
		random := rand.New(rand.NewPCG(seed, 1))
		var all []string
		for i := range 7 {
			all = append(all, fmt.Sprintf("f%d: {path: %s, period: %dms, packets: %d, max_packet: %dB, priority: %d, budget: {delay: %dus}}",
				i, clockwise(4, random.IntN(4), 1+random.IntN(3)), 1+random.IntN(3), 1+random.IntN(4), 200+random.IntN(1300), random.IntN(8), 300+random.IntN(900)))
		}
		spec := ethernet + switchRing(4) + flows(all...)
		allow := slices.DeleteFunc(checker.Remedies(), func(checker.Remedy) bool { return random.IntN(2) == 0 })
		repair, text := repaired(t, spec, rules.All(), allow...)
		before, after := failures(t, spec), failures(t, text)
		for failure := range after {
			if !before[failure] {
				t.Errorf("%s brings on %s:\n%s", messages(repair), failure, spec)
			}
		}
		if repair.Complete != (len(after) == 0) || len(repair.Steps) > 0 && len(after) >= len(before) {
			t.Errorf("%s leaves %v of %v, and is complete: %t\n%s", messages(repair), after, before, repair.Complete, spec)
		}
		for _, step := range repair.Steps {
			if used[step.Remedy] = true; !slices.Contains(allow, step.Remedy) {
				t.Errorf("%s is not among %v", step.Message, allow)
			}
		}
		if len(repair.Steps) > 0 && repair.Complete {
			complete++
		} else if len(repair.Steps) > 0 {
			partial++
		}
	}
	if complete == 0 || partial == 0 || len(used) < 5 {
		t.Errorf("%d complete and %d partial repairs, by %v", complete, partial, used)
	}
}

func TestRepairMovesWholeClassesDown(t *testing.T) {
	// urgent must be alone at the top. The quick ones cannot share with the slow, which must go down first.
	all := []string{over("urgent", "priority: 7, budget: {delay: 25us}")}
	for k := range 3 {
		all = append(all, over(fmt.Sprint("quick", k), "priority: 7, budget: {delay: 55us}"), over(fmt.Sprint("slow", k), "priority: 6, budget: {delay: 100us}"))
	}
	repair, text := repaired(t, oneLink+flows(all...), rules.All(), "priority")
	if len(failures(t, text)) > 0 || len(repair.Steps) != 6 {
		t.Errorf("got %s", messages(repair))
	}
}

func TestRepairRanksFlowsThatHaveNoPriorities(t *testing.T) {
	var all []string
	for k := range 30 {
		all = append(all, over(fmt.Sprint("f", k), fmt.Sprintf("budget: {delay: %dus}", 60+12*k)))
	}
	if repair, text := repaired(t, oneLink+flows(all...), rules.All(), "priority"); len(failures(t, text)) > 0 || len(repair.Steps) > 25 {
		t.Errorf("got %s", messages(repair))
	}
}

func TestRepairReroutesOutOfAnUnprovenCycle(t *testing.T) {
	var all []string
	// A flow that may pass the others by a slow queue takes the theorem for rings away.
	for k := range 8 {
		all = append(all, fmt.Sprintf("f%d: {path: %s, rate: 11Mbps, burst: 1kB, max_packet: 1kB}", k, clockwise(8, k, 7)))
	}
	all[0] = strings.Replace(all[0], "}", ", priority_at: {s3->s4: 1}}", 1)
	spec := ethernet + "queues: {0: {idle_slope: 80Mbps}, 1: {idle_slope: 12Mbps}}\n" + switchRing(8) + flows(all...)
	if before := errorsIn(t, spec); len(before) != 1 || before[0].Rule != "global-stability" {
		t.Fatalf("got %v", before)
	}
	if repair, text := repaired(t, spec, rules.All(), "route"); len(failures(t, text)) > 0 {
		t.Errorf("got %s", messages(repair))
	}
}

func TestRepairKeepsToItsLimits(t *testing.T) {
	const late, bulk = "budget: {delay: 25us}", "packets: 4"
	noRaise := checker.Rule{Name: "no-raise", Severity: checker.Error, Run: func(pass *checker.Pass) {
		if flow := pass.Network.Flows[0]; flow.Name == "pinned" && flow.Priority > 3 {
			pass.Report(checker.Finding{Entries: []schema.Entry{{Kind: schema.FlowEntry}}})
		}
	}}
	for _, test := range []struct{ name, spec, want string }{
		{"the cheapest remedy wins", oneLink + flows(over("f", late), over("g", bulk)), "give f priority 1"},
		{"nothing is above 7", oneLink + flows(over("f", "priority: 7, "+late), over("g", "priority: 7, "+bulk)), "give g priority 6"},
		{"a rule objects", oneLink + flows(over("pinned", "priority: 3, "+late), over("g", "priority: 3, "+bulk)), "give g priority 2"},
		{"an ignored finding stays", oneLink + flows(over("f", late+", ignore: [flow-delay as agreed]"), over("g", bulk)), ""},
		{"a comment ignores it", oneLink + flows(over("f", late), over("g", bulk+", budget: {delay: 1us}")+" # nclint:ignore flow-delay as agreed"), "give f priority 1"},
		{"an ignored budget that is met stays so", oneLink + flows(over("f", "budget: {delay: 15us}"), over("g", "budget: {delay: 20us}, ignore: [flow-delay as agreed]")), ""},
		{"a class stays as it is", oneLink + "\nclasses: {c: {priority: 2}}" + flows(over("f", "class: c, "+late), over("g", "class: c, "+bulk)), "give f priority 3"},
		{"a flow does not leave a buffer behind", oneLink + "\nqueues: {0: {buffer: 520B}}" + flows(over("f", "priority: 0"), over("g", bulk)), ""},
		{"the background starves it", oneLink + "\nbackground: {max_packet: 125B}" + flows(over("f", late)), "give f priority 1"},
	} {
		t.Run(test.name, func(t *testing.T) {
			repair, _ := repaired(t, test.spec, append(rules.All(), noRaise), "priority", "route", "shaper", "pace")
			if got := messages(repair); got != test.want || test.want != "" && !repair.Complete {
				t.Errorf("got %q, want %q; complete: %t", got, test.want, repair.Complete)
			}
		})
	}
}

func TestFindingsOfferTheCheapestRemediesFirst(t *testing.T) {
	for spec, want := range map[string][]string{
		oneLink: {"give f priority 1", "pace g: send its frames 125us apart (the last waits 375 us)", "raise f's delay budget to 50us"},
		strings.Replace(oneLink, "priority", "fifo", 1): {
			"if the ports send by strict priority, write scheduler: priority, and give f priority 7", "pace g: send its frames 125us apart (the last waits 375 us)", "raise f's delay budget to 50us",
		},
	} {
		var got []string
		for _, fix := range errorsIn(t, spec+flows(over("f", "budget: {delay: 25us}"), over("g", "packets: 4")))[0].Fixes {
			got = append(got, fix.Message)
		}
		if !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestRepairMovesGatesRatherThanFlowsOutOfThem(t *testing.T) {
	spec := string(read(t, "testdata/reference/gates-4.nc.yaml"))
	for _, finding := range errorsIn(t, spec) {
		if miss := finding.Related[0].Message; !strings.Contains(miss, "queue 7 of sw2->sw3") {
			t.Errorf("%s blames another port than the one that is early: %s", finding.Subject, miss)
		}
	}
	repair, _ := repaired(t, spec, rules.All(), "priority", "shaper")
	if got := messages(repair); !repair.Complete || len(repair.Steps) != 1 || !strings.HasPrefix(got, "move the gates of sw2->sw3 to offset") {
		t.Errorf("got %q", got)
	}
}

func TestRepairHidesNothing(t *testing.T) {
	const (
		triangle = ethernet + `nodes: {a: {}, b: {}, c: {}}
links: [{between: [a, b], rate: 100Mbps}, {between: [a, c], rate: 100Mbps}, {between: [c, b], rate: 100Mbps}]
`
		burst  = "packets: 4"
		shaped = "\nqueues: {5: {idle_slope: 10Mbps}}"
		late   = "priority: 5, packets: 2, budget: {delay: 100us}"
	)
	for _, test := range []struct {
		name, spec, want string
		allow            []checker.Remedy
	}{
		{"no route to a port without a buffer", triangle + "ports: {a->b: {buffer: 300B}}" + flows(over("f", burst)), "", nil},
		{"no route to an overload that is ignored", triangle + "ports: {a->c: {rate: 1kbps, ignore: [local-stability known]}}" +
			flows(over("f", "budget: {delay: 25us}"), over("g", burst), "h: {path: [a, c], period: 1ms, max_packet: 64B}"), "", []checker.Remedy{"route"}},
		{"a shaper is tuned, not left", oneLink + shaped + flows(over("f", late), over("g", "priority: 5")), "set the idle_slope", nil},
		{"leaving it is said", oneLink + shaped + flows(over("f", late), over("g", "priority: 5")), "give f priority 6; f then leaves its shaper", []checker.Remedy{"priority"}},
		{"an accepted overrun does not double", oneLink + flows(over("f", burst+", budget: {delay: 51us}"),
			over("g", "priority: 7, packets: 2, budget: {delay: 29us}, ignore: [flow-delay as agreed]")), "", []checker.Remedy{"priority"}},
		{"an anchor changes with its aliases", oneLink + flows(strings.Replace(over("f", "budget: {delay: 35us}"), "{", "&f {", 1), "f2: *f", over("g", burst)),
			"give f priority 1 (and the flows that share its text)", nil},
	} {
		t.Run(test.name, func(t *testing.T) {
			if test.allow == nil {
				test.allow = checker.Remedies()[:4]
			}
			repair, _ := repaired(t, test.spec, rules.All(), test.allow...)
			if got := messages(repair); !strings.HasPrefix(got, test.want) || test.want == "" && got != "" {
				t.Errorf("got %q, want %q", got, test.want)
			}
		})
	}
}

func TestRepairTimesAScheduleAnew(t *testing.T) {
	example := string(read(t, "../examples/scheduled.nc.yaml"))
	for _, slip := range [][2]string{{"offset: 264us", "offset: 200us"}, {"offset: 264us", "offset: 280us"}, {"latency: 4us", "latency: 6us"}} {
		repair, _ := repaired(t, strings.Replace(example, slip[0], slip[1], 1), rules.All(), "shaper")
		if got := messages(repair); !repair.Complete || !strings.Contains(got, "move the gates") {
			t.Errorf("with %s, got %q", slip[1], got)
		}
	}
}

func TestRepairMendsWhatAFailureOverloads(t *testing.T) {
	spec := ethernet + `nodes: {a: {forwards: true}, b: {forwards: true}, c: {forwards: true}}
links: [{between: [a, b], rate: 100Mbps}, {between: [a, c], rate: 100Mbps}, {between: [c, b], rate: 100Mbps}]` +
		flows("f: {from: a, to: b, period: 200us, max_packet: 1500B, budget: {failures: 1}}", "g: {from: a, to: c, period: 200us, max_packet: 1500B}")
	if repair, text := repaired(t, spec, rules.All(), "rate"); len(repair.Steps) == 0 || len(failures(t, text)) > 0 {
		t.Errorf("got %q", messages(repair))
	}
}

func TestRepairMakesRoomForASecondFrameAtEveryGate(t *testing.T) {
	const window = "entries: [{open: [7], for: 15us}, {open: [0], for: 485us}]"
	for period, want := range map[string]string{"500us": "widen a window of", "1ms": "at offset 500us"} {
		timed := "{path: [a, s, b], period: " + period + ", offset: 0, priority: 7, min_packet: 125B, max_packet: 125B, budget: {delay: 40us}}"
		spec := wired("as sb") + "overhead: 0\n" + perfectClock + gated("a->s: "+window, "s->b: offset: 10us, "+window) + flows("f: "+timed, "g: "+timed)
		repair, _ := repaired(t, spec, rules.All(), "priority", "shaper")
		if got := messages(repair); !repair.Complete || !strings.Contains(got, want) {
			t.Errorf("every %s, got %q", period, got)
		}
	}
}
