package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"
)

// A brokenNetwork fails in a way that one remedy mends.
type brokenNetwork struct {
	// settings are YAML, and flows are CSV without quotes.
	remedy, settings, flows string
	change                  string
}

const (
	// There are two ways from s1 to s2.
	triangle = `
scheduler: priority
overhead: 20B
nodes: {plc: {}, camera: {}, s1: {}, s2: {}, s3: {}, arm: {}, disk: {}}
links:
  - {between: [plc, s1], rate: 1Gbps}
  - {between: [camera, s1], rate: 1Gbps}
  - {between: [s1, s2], rate: 100Mbps}
  - {between: [s1, s3], rate: 100Mbps}
  - {between: [s3, s2], rate: 100Mbps}
  - {between: [s2, arm], rate: 1Gbps}
  - {between: [s2, disk], rate: 1Gbps}
`
	behindVideo = `name,from,to,period,packets,max_packet,budget.delay
control,plc,arm,500us,,128B,150us
video,camera,disk,1ms,4,1500B,`
	listedBehindVideo = `name,path,period,packets,max_packet,budget.delay
control,plc s1 s2 arm,500us,,128B,150us
video,camera s1 s2 disk,1ms,4,1500B,`
	videoAlone = `name,from,to,period,packets,max_packet,priority,budget.delay
video,camera,disk,1ms,2,1500B,6,600us`
)

var brokenNetworks = []brokenNetwork{
	{"priority", triangle, behindVideo, "give control priority 1"},
	{"route", triangle, behindVideo, "route control along plc, s1, s3, s2, arm"},
	{"route", triangle, listedBehindVideo, "route control along plc, s1, s3, s2, arm"},
	{"shaper", triangle + "ports: {s1->s2: {queues: {'6': {idle_slope: 10Mbps}}}}", videoAlone, "the idle_slope of queue 6 of s1->s2"},
	{"shaper", triangle + "ports: {s1->s2: {background: {max_packet: 1500B, priority: 5}, queues: {'6': {quantum: 3200B}, '5': {quantum: 15200B}}}}", strings.Replace(videoAlone, "600us", "1ms", 1), "the quantum of queue"},
	{"shaper", triangle + "ports: {s1->s2: {gates: {entries: [{open: [6], for: 450us}, {open: [], for: 550us}]}}}", videoAlone, "widen a window of s1->s2: make entry 1 last"},
	{"pace", triangle, behindVideo, "pace video: send its frames 125us apart"},
	{"rate", triangle, behindVideo, "raise the rate of s1<->s2 to 1Gbps"},
	{"buffer", triangle + "ports: {s1->s2: {buffer: 2kB}}", videoAlone, "raise s1->s2's buffer"},
	{"traffic", triangle, behindVideo, "have video send only 1 frame"},
	{"budget", triangle, behindVideo, "raise control's delay budget"},
}

// files gives the network in one format. The spec is net.nc.yaml where the flows are CSV.
func (n brokenNetwork) files(t *testing.T, format string) (spec string, files map[string]string) {
	t.Helper()
	if format == "csv" {
		return "net.nc.yaml", map[string]string{"net.nc.yaml": n.settings + "\ntables: [flows.csv]\n", "flows.csv": n.flows + "\n"}
	}
	text := "# Keep me." + n.settings + "\nflows:\n"
	rows := strings.Split(n.flows, "\n")
	for _, row := range rows[1:] {
		cells := strings.Split(row, ",")
		text += "  " + cells[0] + ":\n"
		for k, column := range strings.Split(rows[0], ",") {
			switch {
			case k == 0 || cells[k] == "":
			case column == "path":
				text += fmt.Sprintf("    path: [%s]\n", strings.ReplaceAll(cells[k], " ", ", "))
			case column == "budget.delay":
				text += fmt.Sprintf("    budget: {delay: %s}\n", cells[k])
			default:
				text += fmt.Sprintf("    %s: %s\n", column, cells[k])
			}
		}
	}
	if format != "yaml" {
		text = asJSON(t, text)
	}
	if format == "cue" {
		text = "// Keep me." + regexp.MustCompile(`(?m)"([a-eg-z][a-z_0-9]*)":|,$`).ReplaceAllStringFunc(strings.Trim(text, "{}"), func(match string) string {
			return strings.NewReplacer(`"`, "", ",", "").Replace(match)
		})
	}
	return "net.nc." + format, map[string]string{"net.nc." + format: text}
}

func asJSON(t *testing.T, text string) string {
	t.Helper()
	var tree map[string]any
	if err := yaml.Unmarshal([]byte(text), &tree); err != nil {
		t.Fatal(err)
	}
	var encoded strings.Builder
	encoder := json.NewEncoder(&encoded)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "\t")
	if err := encoder.Encode(tree); err != nil {
		t.Fatal(err)
	}
	return strings.TrimSpace(encoded.String())
}

func TestEveryRemedyMendsEveryFormat(t *testing.T) {
	for _, broken := range brokenNetworks {
		for _, format := range []string{"yaml", "json", "cue", "csv"} {
			t.Run(broken.change+" in "+format, func(t *testing.T) {
				t.Parallel()
				folder := t.TempDir()
				spec, files := broken.files(t, format)
				for name, text := range files {
					if err := os.WriteFile(filepath.Join(folder, name), []byte(strings.ReplaceAll(text, "\n", "\r\n")), 0o666); err != nil {
						t.Fatal(err)
					}
				}
				run := func(status int, args ...string) string {
					cmd := exec.CommandContext(t.Context(), "nclint", append(args, spec)...)
					cmd.Dir = folder
					output, err := cmd.CombinedOutput()
					if statusOf(err) != status {
						t.Fatalf("nclint %v: %v, want status %d\n%s", args, err, status, output)
					}
					return string(output)
				}
				run(1, "check")
				if output := run(0, "fix", "--write", "--allow", broken.remedy); !strings.Contains(output, broken.change) || !strings.Contains(output, "1 change:") {
					t.Errorf("want the one change %q:\n%s", broken.change, output)
				}
				run(0, "check")
				for _, name := range slices.Sorted(maps.Keys(files)) {
					text := []byte(readFile(t, filepath.Join(folder, name)))
					if bytes.Count(text, []byte("\n")) != bytes.Count(text, []byte("\r\n")) || bytes.Contains(text, []byte("Keep me")) != strings.Contains(files[name], "Keep me") {
						t.Errorf("%s has lost a line end or its comment:\n%q", name, text)
					}
				}
			})
		}
	}
}
