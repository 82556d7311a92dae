package units

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestParse(t *testing.T) {
	tests := []struct {
		text, implied string
		dimension     Dimension
		exact         string
	}{
		{"64kb", "", Size, "64000"},
		{"64 KiB", "", Size, "524288"},
		{"1.5e3B", "", Size, "12000"},
		{"100mbps", "", Rate, "100000000"},
		{"1MB/s", "", Rate, "8000000"},
		{"2MS", "", Time, "1/500"},
		{"0.1\u00a0\u00b5s", "", Time, "1/10000000"},
		{"0", "", Time, "0"},
		{"0e999999999s", "", Time, "0"},
		{"2", "ms", Time, "1/500"},
		{"2us", "ms", Time, "1/500000"},
	}
	for _, test := range tests {
		amount, _, mistake := Parse(test.text, test.implied, test.dimension)
		if mistake != nil || amount.Exact().RatString() != test.exact {
			t.Errorf("%s: got %v, %v; want %s", test.text, amount.Exact(), mistake, test.exact)
		}
	}
}

func TestMistakes(t *testing.T) {
	tests := []struct {
		text      string
		dimension Dimension
		want      string
	}{
		{"10mb", Size, "is ambiguous; write 10Mb for bits or 10MB for bytes"},
		{"10k", Size, "is ambiguous; write 10kb for bits or 10kB for bytes"},
		{"10MBPS", Rate, "is ambiguous; write 10Mbps for bits or 10MB/s for bytes"},
		{"1,500B", Size, "is ambiguous; write 1500B or 1.5B"},
		{"1,5ms", Time, "has a decimal comma; write 1.5ms"},
		{"1 000 000bps", Rate, "has a separator between its digits; write 1000000bps"},
		{"5", Time, "has no unit; write 5s, 5ms, 5us or 5ns"},
		{"-5us", Time, "is negative; a time is zero or more"},
		{"5kB", Time, "is a size, not a time; write a number and a unit such as s, ms, us or ns, as in 16us"},
		{"5min", Time, `has the unknown unit "min"; write a number and a unit such as s, ms, us or ns, as in 16us`},
		{"NaN", Time, "is not a time; write a number and a unit such as s, ms, us or ns, as in 16us"},
		{"1e999999999bps", Rate, "is too large; a rate is 0, or from 1e-30 to 1e30 bits per second"},
		{"1e-999999999s", Time, "is too small; a time is 0, or from 1e-30 to 1e30 seconds"},
	}
	for _, test := range tests {
		if _, _, got := Parse(test.text, "", test.dimension); got == nil || got.Reason+"; "+got.Help != test.want {
			t.Errorf("%s: got %v, want %s", test.text, got, test.want)
		}
	}
}

func mustParse(t *testing.T, text, implied string, dimension Dimension) (Amount, float64) {
	t.Helper()
	amount, value, mistake := Parse(text, implied, dimension)
	if mistake != nil {
		t.Fatalf("%s %s", text, mistake.Reason)
	}
	return amount, value
}

func TestFormat(t *testing.T) {
	tests := []struct {
		text      string
		dimension Dimension
		value     float64
		want      string
	}{
		{"12kB", Size, 96_001, "12.01 kB"},
		{"12kB", Size, 96_000, "12 kB"},
		{"12.345kB", Size, 98_760, "12.345 kB"},
		{"12.345kB", Size, 98_728, "12.341 kB"},
		{"1ms", Time, math.Nextafter(0.003, 1), "3 ms"},
		{"3ms", Time, math.Nextafter(0.003, 1), "3.000000000001 ms"},
		{"1KiB", Size, 8 << 30, "1 GiB"},
		{"1s", Time, 16e-6, "16 us"},
		{"1us", Time, 0.09, "90000 us"},
		{"1us", Time, 0.1, "100 ms"},
		{"1us", Time, 0, "0 us"},
		{"0", Rate, 1500, "1.5 kbps"},
	}
	for _, test := range tests {
		amount, own := mustParse(t, test.text, "", test.dimension)
		if got := amount.Format(test.value, own); got != test.want {
			t.Errorf("%g like %s: got %s, want %s", test.value, test.text, got, test.want)
		}
	}
}

func TestRewrite(t *testing.T) {
	tests := []struct {
		text, implied string
		dimension     Dimension
		value         float64
		down, up      string
	}{
		{"100 Mbps", "", Rate, 139.2e6, "139 Mbps", "140 Mbps"},
		{"64B", "", Size, 100, "12B", "13B"},
		{"1ms", "", Time, math.Nextafter(0.002, 0), "2ms", "2ms"},
		{"1Gbps", "", Rate, 1234, "1.23kbps", "1.24kbps"},
		{"2", "ms", Time, 1.234e-6, "0.00123", "0.00124"},
		{"1s", "", Time, math.Inf(1), "", ""},
		{"1s", "", Time, 1e40, "", ""},
		{"1s", "", Time, -1, "", ""},
	}
	for _, test := range tests {
		amount, _ := mustParse(t, test.text, test.implied, test.dimension)
		for up, want := range map[bool]string{false: test.down, true: test.up} {
			if got, _, ok := amount.Rewrite(test.value, up); got.Text() != want || ok != (want != "") {
				t.Errorf("%g like %s, up %t: got %q, want %q", test.value, test.text, up, got.Text(), want)
			}
		}
	}
}

func TestRoundingIsOnTheSafeSide(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	amount, own := mustParse(t, "1.5KiB/s", "", Rate)
	for range 1000 {
		value := math.Pow(10, 20*random.Float64()-5)
		_, shown := mustParse(t, amount.Format(value, own), "", Rate)
		_, below, _ := amount.Rewrite(value, false)
		_, above, _ := amount.Rewrite(value, true)
		if shown < value || shown > value*1.001 || below > value || above < value || above > below*1.0101 {
			t.Fatalf("%g is shown as %g, and rewritten as %g or %g", value, shown, below, above)
		}
	}
}

func FuzzParse(f *testing.F) {
	for seed := range strings.FieldsSeq("0 +.5e-3KiB 1.b 1,500B 1e999999999bps 0e99999s 16µs -1s 10mb NaN 12MB/s") {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, dimension := range []Dimension{Size, Time, Rate} {
			amount, value, mistake := Parse(text, "", dimension)
			if mistake != nil {
				continue
			}
			if nearest, _ := amount.Exact().Float64(); value != nearest || value < 0 || value > Largest {
				t.Errorf("%q is read as %g, but is %g", text, value, nearest)
			}
		}
	})
}
