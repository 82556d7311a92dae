package validate

import (
	"testing"

	"nclint/schema/internal/formats/yamldoc"
	"nclint/schema/internal/source"
)

const shapers = `#Spec: {
	overhead?: string @example("20B")
	port?: {queues?: {[string]: #Queue}, gates?: {entries!: [...{open?: [...int], for!: string}]}}
	flow?: {jitter?: string, replicas?: [...[...string]] @example("[[a, b], [a, c, b]]"), budget?: {jitter?: string}}
	plain?: {name?: string}
}
#Queue: {idle_slope?: string @example("10Mbps"), preemptable?: bool}`

func TestWordsLeadToWhatTheSchemaHas(t *testing.T) {
	schema, err := Compile(shapers, "#Spec")
	if err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]string{
		"port: {queues: {6: {idleSlope: 5Mbps}}}":      "write idle_slope: 5Mbps",
		"port: {queues: {6: {cbs: true}}}":             "write idle_slope: 10Mbps",
		"port: {queues: {6: {express: true}}}":         "write preemptable: ...; a queue without it is express",
		"port: {idle-slope: 5Mbps}":                    "write queues: {N: {idle_slope: 5Mbps}}",
		"port: {GCL: [a]}":                             "write gates: ...",
		"port: {gates: {gcl: []}}":                     "write entries: [...]",
		"port: {gates: {entries: [{duration_us: 5}]}}": "write for: 5us",
		"port: {ifg: 12B}":                             "write overhead: 12B at the top of the file",
		"fcs: 4B":                                      "write overhead: 20B; leave out what max_packet counts already",
		"flow: {frer: true}":                           "write replicas: [[a, b], [a, c, b]]",
		"flow: {max_jitter: 1us}":                      "write budget: {jitter: 1us}",
		"flow: {budget: {max_jitter: 1us}}":            "write jitter: 1us",
		"plain: {cbs: 1}":                              "the fields are name",
		"plain: {deadline: 1ms}":                       "the fields are name",
	} {
		report := new(source.Report)
		schema.Check(yamldoc.Read(source.Decode("a.yaml", []byte(text), report), report).Root, report)
		if got := report.Problems(); len(got) != 1 || got[0].Help != want {
			t.Errorf("%s: got %v, want only %q", text, got, want)
		}
	}
}
