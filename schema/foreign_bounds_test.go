package schema_test

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"nclint/checker"
	"nclint/schema"
)

func TestForeignFilesHaveTheirToolsDelays(t *testing.T) {
	files := readArchive(t, "testdata/foreign/delays.txtar").Files
	for i := 0; i < len(files); i += 2 {
		t.Run(files[i].Name, func(t *testing.T) {
			var want map[string]float64
			if err := json.Unmarshal(files[i+1].Data, &want); err != nil {
				t.Fatal(err)
			}
			original, converted := checkRoundTrip(t, files[i].Name, string(files[i].Data))
			for _, network := range []*schema.Network{original, converted} {
				if network.Unmodelled != nil {
					t.Errorf("not modelled: %v", network.Unmodelled)
				}
				analysis, err := checker.Analyze(t.Context(), network, checker.Options{})
				if err != nil {
					t.Fatal(err)
				}
				got := map[string]float64{}
				for f, flow := range network.Flows {
					if _, listed := want[flow.Name]; listed {
						got[flow.Name] = analysis.Flows[f].Delay.Value
					}
				}
				if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-9, 0)); diff != "" {
					t.Errorf("(-want +got):\n%s", diff)
				}
			}
		})
	}
}

// A frame of 100 us crosses two links. The second starts after a header of 14B, which takes 1.12 us.
func TestForeignFilesCutThrough(t *testing.T) {
	const wopanet = `<elements>
  <network name="c" technology="FIFO" transmission-capacity="100Mbps" %s/>
  <station name="a"/> <station name="b"/> <switch name="s" %s/>
  <link from="a" to="s"/> <link from="s" to="b" %s/>
  <flow name="f" source="a" period="1ms" maximum-packet-size="1250B" minimum-packet-size="1250B">
    <target><path node="s"/><path node="b"/></target>
  </flow>
</elements>`
	const saihu = `{"network": {"name": "c"}, "servers": [
  {"name": "a", "capacity": "100Mbps", "service_curve": {"rates": ["100Mbps"], "latencies": [0]}},
  {"name": "s", "capacity": "100Mbps", "service_curve": {"rates": ["100Mbps"], "latencies": [0]}, "switching-technique": "CUT_THROUGH"}],
"flows": [{"name": "f", "path": ["a", "s"], "max_packet_length": "1250B", "min_packet_length": "1250B",
  "arrival_curve": {"rates": ["1Mbps"], "bursts": ["1250B"]}}]}`
	const cuts, stores = `switching-technique="CUT_THROUGH"`, `switching-technique="STORE_AND_FORWARD"`
	for _, c := range []struct {
		name, text string
		least      float64
	}{
		{"network.xml", fmt.Sprintf(wopanet, cuts, "", ""), 101.12e-6},
		{"switch.xml", fmt.Sprintf(wopanet, stores, cuts, ""), 101.12e-6},
		{"link.xml", fmt.Sprintf(wopanet, "", "", cuts), 101.12e-6},
		{"overridden.xml", fmt.Sprintf(wopanet, cuts, stores, ""), 200e-6},
		{"saihu.json", saihu, 101.12e-6},
	} {
		original, converted := checkRoundTrip(t, c.name, c.text)
		for _, network := range []*schema.Network{original, converted} {
			analysis, err := checker.Analyze(t.Context(), network, checker.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if got := analysis.Flows[0].LeastDelay; !cmp.Equal(got, c.least, cmpopts.EquateApprox(1e-9, 0)) || network.Unmodelled != nil {
				t.Errorf("%s: the least delay is %g, want %g; not modelled: %v", c.name, got, c.least, network.Unmodelled)
			}
		}
	}
}
