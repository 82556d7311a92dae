package bounds

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"nclint/schema"
)

func limitOf(t *testing.T, quantity, text string) *schema.Quantity {
	t.Helper()
	spec := fmt.Sprintf("servers: {s: {rate: 1Gbps}}\nflows: {f: {path: [s], rate: 0, burst: 0, budget: {%s: %s}}}", quantity, text)
	network, err := schema.Parse(t.Context(), "a.nc.yaml", []byte(spec))
	if err != nil {
		t.Fatal(err)
	}
	budget := network.Flows[0].Budget
	return cmp.Or(budget.Delay, budget.Backlog)
}

func TestColumnKeepsOneUnit(t *testing.T) {
	delay := func(seconds float64, limit string) Amount { return Time(seconds, limitOf(t, "delay", limit)) }
	backlog := func(bits float64, limit string) Amount { return Size(bits, limitOf(t, "backlog", limit)) }
	for want, amounts := range map[string][]Amount{
		"4.994 us -, 1010 us -, 0 us -, unbounded -": {Time(4.9931e-6, nil), Time(1.01e-3, nil), Time(0, nil), Time(math.Inf(1), nil)},
		"0.064 kB -, 250 kB -":                       {Size(512, nil), Size(2e6, nil)},
		"0.2 ms 1.5ms, 3 ms -":                       {delay(2e-4, "1.5ms"), Time(3e-3, nil)},
		"200 us 500us, 1759 us 1500us":               {delay(2e-4, "500us"), delay(1.759e-3, "1.5ms")},
		"4 us 2000us":                                {delay(4e-6, "2ms")},
		"1.465 KiB 8KiB":                             {backlog(12000, "8KiB")},
		"8191.9 B 8192B, 100 B 1000B":                {backlog(8*8191.9, "8KiB"), backlog(800, "1kB")},
		"499.99 us 500us, 500 us 500us":              {delay(499.99e-6, "500us"), delay(500e-6, "0.5ms")},
		"20 us -, 2 kB -":                            {Time(2e-5, nil), Size(16e3, nil)},
		"5 ns -, 200 s -":                            {Time(5e-9, nil), Time(200, nil)},
		"0 s -":                                      {Time(0, nil)},
	} {
		var column Column
		for _, a := range amounts {
			column.Add(a)
		}
		var cells []string
		for _, a := range amounts {
			cells = append(cells, column.Text(a)+" "+column.Limit(a))
		}
		if got := strings.Join(cells, ", "); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestColumnNeverShowsLessThanABound(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 10_000 {
		var column Column
		a := Time(math.Pow(10, -7+6*random.Float64()), nil)
		column.Add(a)
		column.Add(Time(a.Value*math.Pow(10, 3*random.Float64()), nil))
		digits, _, _ := strings.Cut(column.Text(a), " ")
		number, err := strconv.ParseFloat(digits, 64)
		if shown := number * column.unit(a).size; err != nil || shown < a.Value*(1-1e-12) || shown > a.Value*1.001 || len(digits) > 8 {
			t.Fatalf("%v is shown as %s", a.Value, column.Text(a))
		}
	}
}
