package schema_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"nclint/schema"
)

// deploy loads a spec whose one port has a config, and flows in the priorities 7, 5 and 0.
func deploy(t *testing.T, folder, config, port string) (*schema.Network, error) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(folder, "config"), []byte(config), 0o600); err != nil {
		t.Fatal(err)
	}
	return schema.Parse(t.Context(), filepath.Join(folder, "a.nc.yaml"), []byte(`scheduler: priority
overhead: 20B
clock: {precision: 1us}
nodes: {a: {}, b: {}}
links: [{between: [a, b], rate: 1Gbps}]
ports: {a->b: {config: config, `+port+`}}
flows:
  control: {from: a, to: b, priority: 7, period: 1ms, max_packet: 128B}
  video: {from: a, to: b, priority: 5, period: 1ms, max_packet: 1500B}
  log: {from: a, to: b, period: 1ms, max_packet: 1000B}
`))
}

// outcome gives a port's queues and gates, and then each thing that is said of its config, by line.
func outcome(network *schema.Network, err error) string {
	if err != nil {
		return err.Error()
	}
	server := network.Servers[0]
	text := fmt.Sprintf("queues %d %d %d", network.QueueOf(0, 0), network.QueueOf(1, 0), network.QueueOf(2, 0))
	for _, q := range network.Queues {
		for _, setting := range []*schema.Quantity{q.IdleSlope, q.Quantum, q.Buffer} {
			if setting != nil {
				text += fmt.Sprintf("; %d: %.0f", q.Priority, setting.Value)
			}
		}
		if q.Preemptable {
			text += fmt.Sprintf("; %d: preemptable", q.Priority)
		}
	}
	if gates := server.Gates; gates != nil {
		text += fmt.Sprintf("; from %.0f", gates.Offset.Value*1e9)
		for _, entry := range gates.Entries {
			text += fmt.Sprintf(" %v %.0f", entry.Open, entry.For.Value*1e9)
			if entry.Hold {
				text += " held"
			}
		}
		if gates.HoldAdvance != nil {
			text += fmt.Sprintf("; advance %.0f", gates.HoldAdvance.Value*1e9)
		}
	}
	problems := network.Unmodelled
	for _, fault := range server.Config.Faults {
		problems = append(problems, fault.Problem)
	}
	for _, unused := range network.Unused {
		if !strings.Contains(unused.Message, "clock") {
			problems = append(problems, unused.Problem)
		}
	}
	for _, problem := range problems {
		text += fmt.Sprintf("\n%d: %s", problem.Span.Line, problem.Message)
	}
	return text
}

const (
	threeClasses = " num_tc 3 map 0 0 0 0 0 1 0 2 queues 1@0 1@1 1@2 "
	mqprio       = "tc qdisc add dev eth0 root handle 1: mqprio" + threeClasses + "\n"
	taprio       = "tc qdisc add dev eth0 root handle 1: taprio" + threeClasses + "sched-entry S 4 20000 sched-entry S 0x3 80000 "
	cbs          = "tc qdisc replace dev eth0 parent 1:2 cbs offload 1 idleslope 50000 sendslope -950000"
	highest      = "first: highest"
	shaped       = "queues 2 1 0; 1: 50000000"

	shellScript = `#!/bin/bash
set -eu
TC=$(which tc) RATE=1000000
[ -n "$1" ] || exit 1
shape() {
  local idle=$2
  sudo $TC qdisc replace dev "$1" parent 1:2 cbs offload 1 \
    idleslope ${idle} sendslope $((idle - RATE))
}
for dev in eth{0,1}; do
  $TC qdisc del dev $dev root 2>/dev/null || true
  $TC qdisc add dev $dev root handle 1: mqprio` + threeClasses + `
done
shape eth0 50000
shape eth1 70000
# tc qdisc del dev eth0 root
`
	yangJSON = `{"ietf-interfaces:interfaces": {"interface": [{"name": "p1", "ieee802-dot1q-bridge:bridge-port": {
"ieee802-dot1q-sched-bridge:gate-parameter-table": {"gate-enabled": true,
  "admin-control-list": {"gate-control-entry": [
    {"index": 10, "gate-states-value": 35, "time-interval-value": 30000},
    {"index": 9, "operation-name": "ieee802-dot1q-sched:set-gate-states", "gate-states-value": 128, "time-interval-value": 20000}]},
  "admin-cycle-time": {"numerator": 1, "denominator": 10000},
  "admin-base-time": {"seconds": "1700000000", "nanoseconds": 100007}},
"ieee802-dot1q-cbsa-bridge:cbsa": {"cbsa-parameter-table": [{"traffic-class": 5, "admin-idle-slope": "40000000"}]}}}]}}`
	yangGates = "queues 7 5 0; 5: 50000000; from 7 [7] 20000 [0 1 5] 80000"
	// heldTaprio holds from its last entry into the next cycle.
	heldTaprio = "tc qdisc add dev eth0 root handle 1: taprio" + threeClasses + "fp P P E sched-entry S 4 100 sched-entry R 3 80000 sched-entry S 7 300 sched-entry H 4 20000 "
	heldGates  = "queues 2 1 0; 1: preemptable; 0: preemptable; from 0 [2] 100 held [0 1] 80000 [0 1 2] 300 [2] 20000 held"
	heldXML    = `<interfaces><interface><name>p1</name><bridge-port><gate-parameter-table><gate-enabled>true</gate-enabled><admin-control-list>
<gate-control-entry><index>0</index><operation-name>sched:set-and-hold-mac</operation-name><gate-states-value>128</gate-states-value><time-interval-value>20000</time-interval-value></gate-control-entry>
<gate-control-entry><index>1</index><operation-name>sched:set-and-release-mac</operation-name><gate-states-value>35</gate-states-value><time-interval-value>80000</time-interval-value></gate-control-entry>
</admin-control-list></gate-parameter-table><frame-preemption-parameters><hold-advance>1500</hold-advance>
<frame-preemption-status-table><priority0>preemptable</priority0><priority1>preemptable</priority1></frame-preemption-status-table></frame-preemption-parameters></bridge-port></interface></interfaces>`
	earlyXML = `<system/><interfaces><interface><name>p1</name><s:gate-parameters><s:gate-enabled>true</s:gate-enabled>
<s:admin-control-list><s:index>0</s:index><s:sgs-params><s:gate-states-value>255</s:gate-states-value><s:time-interval-value>50000</s:time-interval-value></s:sgs-params></s:admin-control-list>
</s:gate-parameters></interface></interfaces>`
)

// A want with several lines is the whole outcome, but for the ends of its lines.
var deployments = []struct{ name, config, port, want string }{
	{"shaper", mqprio + cbs, highest, shaped},
	{"lowest first", mqprio + cbs, "first: lowest", "queues 0 1 2; 1: 50000000"},
	{"prompts and CRLF", "# " + strings.Replace(mqprio, " map", " \\\r\n map", 1) + "# sudo " + cbs, highest, shaped},
	{"batch file", strings.ReplaceAll(mqprio+cbs, "tc qdisc", "qdisc"), highest, shaped},
	{"shell", shellScript, highest + ", device: eth0", shaped},
	{"other device", shellScript, highest + ", device: eth1", "queues 2 1 0; 1: 70000000"},
	{"device as argument", strings.ReplaceAll(mqprio+cbs, "eth0", `"$1"`), highest + ", device: eth9", shaped},
	{"buffer", mqprio + cbs, highest + ", queues: {1: {buffer: 1kB}}", shaped + "; 1: 8000"},
	{"deleted", mqprio + cbs + "\ntc qdisc del dev eth0 parent 1:2", highest, "queues 2 1 0"},
	{"gates", taprio + "flags 0x2 base-time 1528743495910289987", highest, "queues 2 1 0; from 89987 [2] 20000 [0 1] 80000"},
	{"cut cycle", taprio + "flags 2 cycle-time 50000", "first: lowest", "queues 0 1 2; from 0 [0] 20000 [2 1] 30000"},
	{"ets", "tc qdisc add dev e root stab overhead 24 ets strict 1 quanta 3000 1500 priomap 2 2 2 2 2 1 2 0", "", "queues 2 1 0; 1: 24000; 0: 12000"},
	{"preemption", strings.TrimSpace(mqprio) + " fp P E E", highest, "queues 2 1 0; 0: preemptable"},
	{"hold", heldTaprio + "flags 2", highest, heldGates},
	{"advance beside a script", heldTaprio + "flags 2", highest + ", gates: {hold_advance: 2us, guard_band: 2us}", heldGates + "; advance 2000"},
	{"hold in YANG", heldXML, "", "queues 7 5 0; 0: preemptable; from 0 [7] 20000 held [0 1 5] 80000; advance 1500"},
	{"JSON", yangJSON, "", yangGates},
	{"early draft", earlyXML, "", "queues 7 5 0; from 0 [0 1 2 3 4 5 6 7] 50000"},

	{"no order", mqprio, "", "queues 2 1 0\n6: classes 0 and 1 compete"},
	{"sendslope", mqprio + strings.Replace(cbs, "-950000", "-50000", 1), highest, shaped + "\n2: sendslope -50000 of class 1"},
	{"software shaper", mqprio + cbs + " offload 0", highest, shaped + "\n2: the cbs of class 1 of a->b runs in software"},
	{"software gates", taprio + "cycle-time 200000", highest, "queues 2 1 0; from 0 [2] 20000 [0 1] 80000\n1: cycle-time is 200000 ns\n1: in software, taprio counts"},
	{"software hold", strings.Replace(taprio, "S 4", "H 4", 1), highest, "queues 2 1 0; from 0 [2] 20000 [0 1] 80000\n1: only a device can hold\n1: in software, taprio counts"},
	{"unknown operation", strings.Replace(heldXML, "set-and-hold-mac", "flush", 1), "", "queues 7 5 0; 0: preemptable; from 0 [7] 20000 [0 1 5] 80000\n2: this operation is taken"},
	{"max-sdu", taprio + "flags 2 max-sdu 0 1400 0", highest, "queues\n1: class 1 of a->b drops frames"},
	{"unknown base", taprio + "flags 2 base-time $(date +%s%N)", highest, "queues\n1: the base-time of a->b cannot be known"},
	{"unknown value", mqprio + cbs + " hicredit ${HI:-30}", highest, "queues 2 1 0\n2: \"${HI:-30}\" cannot be known"},
	{"branch assigns", "H=1\nif [ $1 ]; then H=2; fi\n" + mqprio + cbs + " hicredit $H", highest, "queues\n4: \"$H\" cannot be known"},
	{"branch runs", mqprio + "test -e x && " + cbs, highest, shaped + "\n2: whether this command is run"},
	{"sourced", ". ./more.sh\n" + mqprio, highest, "queues\n1: \".\" may run tc commands"},
	{"comment or prompt", mqprio + "# " + cbs, highest, "queues\n2: this tc command is taken for a comment"},
	{"other qdisc", mqprio + "tc qdisc add dev eth0 parent 1:3 etf delta 1\ntc filter add dev eth0 egress flower", highest, "queues\n2: the qdisc \"etf\"\n3: a tc filter"},
	{"half a class", strings.Replace(mqprio, "1@1 1@2", "2@1 1@3", 1) + cbs, highest, "queues\n2: this cbs shapes only one of the 2"},
	{"second root", mqprio + taprio, highest, "queues\n2: this command fails"},
	{"VLAN map", mqprio + "ip link add link eth0 name v type vlan id 5 egress-qos-map 7:7 5:3", highest, "queues\n2: this egress-qos-map"},
	{"PLCA", mqprio + "ethtool --set-plca-cfg eth0 enable on burst-cnt 3", highest, "queues\n2: ethtool --set-plca-cfg"},
	{"unknown node", strings.Replace(yangJSON, `"name": "p1",`, `"name": "p1", "acme:policer": {},`, 1), "", yangGates + "\n1: \"policer\" is not read"},
	{"running slope", strings.Replace(yangJSON, `"admin-idle`, `"oper-idle-slope": "8000000", "admin-idle`, 1), "", "queues 7 5 0; 5: 10000000\n8: admin-idle-slope differs"},
	{"gates off", strings.Replace(yangJSON, "true", "false", 1), "", "queues 7 5 0; 5: 40000000\n3: this gate control list changes no bound"},
}

func TestDeployed(t *testing.T) {
	folder := t.TempDir()
	for _, test := range deployments {
		got := outcome(deploy(t, folder, test.config, test.port))
		lines, wanted := strings.Split(got, "\n"), strings.Split(test.want, "\n")
		matches := len(lines) == len(wanted) && (len(lines) > 1 || got == test.want)
		for k := 0; matches && k < len(lines); k++ {
			matches = strings.HasPrefix(lines[k], wanted[k])
		}
		if !matches {
			t.Errorf("%s: got\n%s\nwant\n%s", test.name, got, test.want)
		}
	}
}

func TestDeployedMistakes(t *testing.T) {
	folder := t.TempDir()
	for _, test := range []struct{ config, port, want string }{
		{"", "", `a.nc.yaml:6:24: "config" sets up no interface`},
		{shellScript, "", "sets up 2 interfaces"},
		{mqprio, "device: eth1", `does not set up the device "eth1"`},
		{mqprio, "scheduler: fifo", "config needs scheduler: priority"},
		{mqprio, "priority_map: {1: 2}", `"priority_map" cannot be given with config`},
		{mqprio, "queues: {1: {ats: true}}", `"ats" cannot be given with config`},
		{mqprio + cbs + " idleslope 5Mbit", "", "config:2:96: idleslope takes a whole number"},
		{mqprio + cbs + " hicredt 5", "", `config:2:86: unknown parameter "hicredt"`},
		{mqprio + cbs + " idleslope 2000000", "", "config:2:96: idle_slope 2000000"},
		{strings.Replace(mqprio, "0 2 q", "0 3 q", 1), "", "priority 7 is mapped to class 3"},
		{"tc qdisc add dev 'eth0", "", "config:1:18: invalid shell script"},
		{"f() { f; f; }; f", "", "repeats or nests too much"},
		{strings.Repeat("( ", 100_000), "", "nested too deeply"},
		{strings.Replace(yangJSON, "35", "256", 1), "", "config:4:40: gate-states-value must be"},
		{strings.Replace(yangJSON, "10000}", "0}", 1), "", "denominator must be above zero"},
		{earlyXML[:100], "", "invalid XML"},
	} {
		if _, err := deploy(t, folder, test.config, test.port); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want %s", err, test.want)
		}
	}
}

func TestScriptIsNotRun(t *testing.T) {
	folder := t.TempDir()
	mark := filepath.Join(folder, "mark")
	if _, err := deploy(t, folder, fmt.Sprintf("touch %[1]s\nX=$(touch %[1]s)\n: > %[1]s\n%s", mark, mqprio), highest); err != nil {
		t.Fatal(err)
	}
	if _, err := os.Stat(mark); err == nil {
		t.Error("the script was run")
	}
}

func TestChangeInScript(t *testing.T) {
	network, err := deploy(t, t.TempDir(), mqprio+cbs, highest)
	if err != nil {
		t.Fatal(err)
	}
	editor, err := schema.NewEditor(network)
	if err != nil {
		t.Fatal(err)
	}
	changes := []schema.Change{{Path: editor.PathTo(network.Queues[1].IdleSlope.Span), Value: "60000"}}
	edits, err := editor.Edits(changes)
	if err != nil {
		t.Fatal(err)
	}
	if after, err := schema.ApplyEdits([]byte(mqprio+cbs), edits); err != nil || string(after) != mqprio+strings.Replace(cbs, " 50000", " 60000", 1) {
		t.Errorf("got %s, %v", after, err)
	}
	if got := outcome(editor.Network(t.Context(), changes)); !strings.Contains(got, "1: 60000000") {
		t.Errorf("the trial has %s", got)
	}
}

func TestDamagedConfigs(t *testing.T) {
	random, folder := rand.New(rand.NewPCG(2, 5)), t.TempDir()
	scraps := strings.Fields(`0 -1 99 4294967295 99999999999999999999 $ $x "$@" ${ $(( ) ( { } [ ] < > / " ' \ ; && # null é root parent dev map queues num_tc quanta local`)
	for range 600 {
		test := deployments[random.IntN(len(deployments))]
		text := test.config
		for range 1 + random.IntN(3) {
			words := strings.Split(text, " ")
			at, k := random.IntN(len(text)+1), random.IntN(len(words))
			switch random.IntN(4) {
			case 0:
				text = text[:at] + text[min(at+random.IntN(30), len(text)):]
			case 1:
				text = text[:at] + scraps[random.IntN(len(scraps))] + text[at:]
			case 2:
				words[k] = scraps[random.IntN(len(scraps))]
				text = strings.Join(words, " ")
			default:
				words[k] = words[random.IntN(len(words))]
				text = strings.Join(words, " ")
			}
		}
		if network, err := deploy(t, folder, text, test.port); err == nil && network.Servers[0].Config == nil {
			t.Fatalf("neither read nor refused:\n%s", text)
		}
	}
}
