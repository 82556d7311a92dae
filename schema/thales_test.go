package schema_test

import (
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"

	"nclint/schema"
)

// thalesArchive holds stream lists, each followed by its conversion.
const thalesArchive = "testdata/foreign/thales.txtar"

func TestThalesListsMeanTheirSpecs(t *testing.T) {
	archive := readArchive(t, thalesArchive)
	for i := 0; i < len(archive.Files); i += 2 {
		file, want := archive.Files[i], &archive.Files[i+1]
		checkRoundTrip(t, file.Name, string(file.Data))
		got := convert(t, file.Name, strings.ReplaceAll(string(file.Data), "\n", "\r\n"))
		if *update {
			want.Data = []byte(got)
		} else if diff := cmp.Diff(string(want.Data), got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", file.Name, diff)
		}
	}
	if *update {
		if err := os.WriteFile(thalesArchive, txtar.Format(archive), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

func TestThalesMistakesHaveTheirPlaces(t *testing.T) {
	text := string(readArchive(t, thalesArchive).Files[0].Data)
	for _, test := range []struct{ old, with, want string }{
		{"source = ES1", "source = ES3", `a.txt:12:15: the source of stream "trim" is "ES3", but its path starts at "ES1"`},
		{"log.period = 1000\n", "", `a.txt:20:12: stream "log" has no period`},
		{"log.burst", "trim.period", `a.txt:24:1: key "period" is given twice`},
		{"log.burst", "lag.burst", `a.txt:24:1: unknown stream "lag"`},
		{"= TC5", "= TC8", `a.txt:23:20: unknown trafficClass "TC8"`},
		{"= 100\n", "= 400\n", "a.txt:14:21: minFrameSize 400 is above maxFrameSize 300"},
		{"ES2 SW1 ES3", "ES2, SW1", `a.txt:25:12: the path of stream "log" is not two nodes or more`},
		{"log.burst = 2", "log.burst 2", "a.txt:24:1: this line neither starts a stream nor gives a value"},
	} {
		_, err := schema.Parse(t.Context(), "a.txt", []byte(strings.Replace(text, test.old, test.with, 1)))
		if err == nil || !strings.HasPrefix(err.Error(), test.want) {
			t.Errorf("got %v, want %s", err, test.want)
		}
	}
}

func TestDamagedThalesListsGiveProblemsOrASpec(t *testing.T) {
	random, whole := rand.New(rand.NewPCG(3, 4)), string(readArchive(t, thalesArchive).Files[0].Data)
	for range 1000 {
		text := damage(random, whole)
		spec, err := schema.Convert(t.Context(), "a.txt", []byte(text))
		if checkOutcome(t, spec, err); t.Failed() {
			t.Fatal(text)
		}
	}
}
