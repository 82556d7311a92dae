package schema

import (
	"encoding/json"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"cuelang.org/go/cue"
	"cuelang.org/go/cue/cuecontext"
	"cuelang.org/go/encoding/jsonschema"

	"nclint/schema/internal/formats/jsondoc"
	"nclint/schema/internal/source"
	"nclint/schema/internal/units"
	"nclint/schema/internal/validate"
)

// everyField has the right shape if @forms is set aside.
const everyField = `{"version": 1, "name": "n", "scheduler": "fifo", "overhead": "20B", "ignore": ["a b"],
"servers": {"s": {"rate": "1Mbps", "latency": "1us", "buffer": "1KiB", "link_rate": "1Gbps", "propagation": 0,
	"service": [{"rate": "1bps", "latency": "1s"}]}},
"nodes": {"a": {"latency": "1 µs", "scheduler": "priority"}, "b": null},
"links": [{"between": ["a", 1], "rate": "1.5e3kbit/s"}],
"flows": {"f": {"path": ["s"], "paths": [["s"]], "from": "a", "to": ["b"], "rate": "1MB/s", "burst": "1b",
	"period": "1ms", "jitter": "0", "packets": 2, "priority": -1, "max_packet": "1B", "min_packet": "1B",
	"arrival": [{"rate": 0, "burst": 0.0}], "budget": {"backlog": "1kB", "delay": "2MS"}}},
"groups": {"g": {"at": "s", "flows": ["f"], "budget": {"backlog": "1B"}}},
"analysis": {"cuts": [["s", "s"]]}}`

// mutate changes, adds or removes one value somewhere in some JSON.
func mutate(random *rand.Rand, text json.RawMessage) json.RawMessage {
	values := strings.Fields(`null true 0 0.0 1 7 -3 1.5 2000000000 "" "0" "5" "fifo" "7kB" "7mb" "-7kB" "3us" "9Mbps"
		[] ["s"] ["s","s"] ["s","s","s"] [["s"]] [{}] {} {"rate":"1bps"} {"delay":"1s"}`)
	keys := strings.Fields("rate latency burst delay budget flows to colour")
	replacement := json.RawMessage(values[random.IntN(len(values))])
	var fields map[string]json.RawMessage
	var items []json.RawMessage
	switch choice := random.IntN(12); {
	case choice == 0:
		return replacement
	case json.Unmarshal(text, &items) == nil && len(items) > 0:
		i := random.IntN(len(items))
		items[i] = mutate(random, items[i])
		text, _ = json.Marshal(items)
	case json.Unmarshal(text, &fields) == nil && len(fields) > 0:
		switch key := slices.Sorted(maps.Keys(fields))[random.IntN(len(fields))]; choice {
		case 1:
			delete(fields, key)
		case 2:
			fields[keys[random.IntN(len(keys))]] = replacement
		default:
			fields[key] = mutate(random, fields[key])
		}
		text, _ = json.Marshal(fields)
	default:
		return replacement
	}
	return text
}

func accepts(definition, data cue.Value) bool {
	return definition.Unify(data).Validate(cue.Concrete(true)) == nil
}

func TestQuickCheckAgreesWithWholeDocuments(t *testing.T) {
	// CUE does not enforce attributes.
	quick, err := validate.Compile(strings.ReplaceAll(CUE(), "@forms", "@unused"), specDefinition)
	if err != nil {
		t.Fatal(err)
	}
	context := cuecontext.New()
	whole := context.CompileString(CUE()).LookupPath(cue.ParsePath(specDefinition))
	generated, err := JSONSchema()
	if err != nil {
		t.Fatal(err)
	}
	extracted, err := jsonschema.Extract(context.CompileBytes(generated), &jsonschema.Config{})
	if err != nil {
		t.Fatal(err)
	}
	forEditors := context.BuildFile(extracted)

	random, verdicts := rand.New(rand.NewPCG(1, 2)), map[bool]int{}
	for round := range 400 {
		text := mutate(random, []byte(everyField))
		report := new(source.Report)
		quick.Check(jsondoc.Format.Read(source.Decode("a.json", text, report), report).Root, report)
		data := context.CompileBytes(text)
		want := accepts(whole, data)
		if report.Failed() == want {
			t.Fatalf("CUE's verdict is %t, but the problems are %v in %s", want, report.Problems(), text)
		}
		if round%4 == 0 && accepts(forEditors, data) != want {
			t.Fatalf("CUE's verdict is %t, but not the JSON Schema's, on %s", want, text)
		}
		verdicts[want]++
	}
	if verdicts[true] < 50 || verdicts[false] < 50 {
		t.Errorf("the verdicts are too one-sided: %v", verdicts)
	}
}

func TestPatternsAgreeWithTheUnitParser(t *testing.T) {
	generated, err := JSONSchema()
	if err != nil {
		t.Fatal(err)
	}
	var published struct {
		Definitions map[string]struct {
			Else struct{ Pattern, ErrorMessage string }
		} `json:"$defs"`
	}
	if err := json.Unmarshal(generated, &published); err != nil {
		t.Fatal(err)
	}
	for name, dimension := range map[string]units.Dimension{"Size": units.Size, "Time": units.Time, "Rate": units.Rate} {
		notZero := published.Definitions[name].Else
		if !strings.Contains(notZero.ErrorMessage, dimension.Example()) {
			t.Errorf("for a wrong %s, editors say %q", dimension, notZero.ErrorMessage)
		}
		pattern := regexp.MustCompile(notZero.Pattern)
		for _, number := range []string{"", "0", "0 ", "+.0e1", "12", "1.", ".5 ", "1e-3\u00a0", "-1", "1,5", "1e", "."} {
			for prefix := range strings.SplitSeq(",k,K,m,M,g,G,t,T,Ki,ki,Mi,Gi,Ti,u,U,µ,μ,n,N,x", ",") {
				for base := range strings.SplitSeq(",b,B,bit,bits,Bit,byte,Bytes,bps,Bps,BPS,b/s,B/s,bit/s,bytes/s,s,S", ",") {
					text := number + prefix + base
					if _, _, mistake := units.Parse(text, "", dimension); pattern.MatchString(text) != (mistake == nil) {
						t.Errorf("the schema and the parser differ on the %s %q: %v", dimension, text, mistake)
					}
				}
			}
		}
	}
}
