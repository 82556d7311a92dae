package gate

import (
	"math/rand/v2"
	"slices"
	"testing"

	"nclint/schema"
)

// drawn is a gate with an entry of one picosecond for each letter: x is open, and a dot closed.
func drawn(picture string, offset Time) *Windows {
	time := func(t Time) *schema.Quantity { return &schema.Quantity{Value: t.Seconds()} }
	gates := &schema.Gates{Cycle: time(Time(len(picture))), Offset: time(offset)}
	for _, letter := range picture {
		entry := schema.GateEntry{Open: []int{0}, For: time(1)}
		if letter == 'x' {
			entry.Open = []int{0, 7}
		}
		gates.Entries = append(gates.Entries, entry)
	}
	return Of(gates, 7)
}

func anyPicture(random *rand.Rand, length int) string {
	picture, letter := make([]byte, length), random.IntN(2)
	for k := range picture {
		if random.IntN(5) == 0 {
			letter = 1 - letter
		}
		picture[k] = ".x"[letter]
	}
	return string(picture)
}

func openAt(picture string, t Time) bool {
	length := Time(len(picture))
	return picture[(t%length+length)%length] == 'x'
}

func TestWindows(t *testing.T) {
	for _, test := range []struct {
		name    string
		got     *Windows
		want    []Window
		open    Time
		longest Window
	}{
		{"entries merge", drawn(".xx.xxx...", 0), []Window{{1, 3}, {4, 7}}, 5, Window{4, 7}},
		{"across the end", drawn("xx..x...xx", 0), []Window{{4, 5}, {8, 12}}, 5, Window{8, 12}},
		{"an offset wraps a window", drawn("xxx..x....", 8), []Window{{3, 4}, {8, 11}}, 4, Window{8, 11}},
		{"an offset unwraps one", drawn("xx......xx", 2), []Window{{0, 4}}, 4, Window{0, 4}},
		{"an offset of many cycles", drawn("x.x.......", 33), []Window{{3, 4}, {5, 6}}, 2, Window{3, 4}},
		{"never open", drawn("....", 1), nil, 0, Window{}},
		{"never closed", drawn("xxxx", 1), []Window{{0, 4}}, 4, Window{-Forever, Forever}},
		{"cut in two", drawn(".xxxxxx...", 0).Without(drawn("...x..xx..", 0)), []Window{{1, 3}, {4, 6}}, 4, Window{1, 3}},
		{"cut across the end", drawn("xxx....xxx", 0).Without(drawn("x........x", 0)), []Window{{1, 3}, {7, 9}}, 4, Window{1, 3}},
		{"cut from an endless one", Always(10).Without(drawn("..xx......", 0)), []Window{{4, 12}}, 8, Window{4, 12}},
		{"cut by an endless one", drawn("x..x", 0).Without(Always(4)), nil, 0, Window{}},
	} {
		if got := test.got; !slices.Equal(got.list, test.want) || got.Open() != test.open || got.Longest() != test.longest {
			t.Errorf("%s: got %v, open for %d, longest %v; want %v, %d, %v", test.name, got.list, got.Open(), got.Longest(), test.want, test.open, test.longest)
		}
	}
}

func TestAfter(t *testing.T) {
	windows := drawn("xx..x...xx", 0)
	for at, want := range map[Time]Window{-9: {-12, -8}, -8: {-6, -5}, 0: {-2, 2}, 2: {4, 5}, 4: {4, 5}, 5: {8, 12}, 1011: {1008, 1012}} {
		if got := windows.At(windows.After(at)); got != want {
			t.Errorf("the first window to close after %d is %v, want %v", at, got, want)
		}
	}
}

func TestBlocks(t *testing.T) {
	windows := drawn("..x..xxxx.", 0)
	for _, test := range []struct{ y, z, longest, want Time }{
		{5, 5, 3, 0}, // It opens too late to go first.
		{6, 6, 2, 2},
		{7, 7, 3, 2}, // It must end by the close.
		{9, 12, 3, 0},
		{9, 13, 3, 1},
		{8, 16, 9, 4},
	} {
		if got := windows.Blocks(test.y, test.z, test.longest); got != test.want {
			t.Errorf("%+v: got %d", test, got)
		}
	}
}

// slowBlocks tries each instant from y on at which a frame that starts before z may be on the wire.
func slowBlocks(picture string, y, z, longest Time) (most Time) {
	for start := y - 1; start < z; start++ {
		length := Time(0)
		for openAt(picture, start) && length < longest && openAt(picture, max(start, y)+length) {
			length++
		}
		most = max(most, length)
	}
	return most
}

func TestWindowsAgreeWithTheirPictures(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		cycle := 1 + random.IntN(20)
		own, other, offset := anyPicture(random, cycle), anyPicture(random, cycle), Time(random.IntN(50))
		windows, others, overlap := drawn(own, offset), drawn(other, 0), false
		left := windows.Without(others)
		for at := Time(-25); at < 25; at++ {
			overlap = overlap || openAt(own, at-offset) && openAt(other, at)
			if got := left.Len() > 0 && left.At(left.After(at)).Open <= at; got != (openAt(own, at-offset) && !openAt(other, at)) {
				t.Fatalf("%s from %d without %s: open at %d is %t", own, offset, other, at, got)
			}
			z, longest := at+Time(random.IntN(30)), Time(random.IntN(9))
			if got, want := others.Blocks(at, z, longest), slowBlocks(other, at, z, longest); got != want {
				t.Fatalf("%s: Blocks(%d, %d, %d) is %d, want %d", other, at, z, longest, got, want)
			}
		}
		if windows.Overlaps(others) != overlap {
			t.Fatalf("%s from %d overlaps %s: want %t", own, offset, other, overlap)
		}
	}
}

func TestRounding(t *testing.T) {
	for seconds, want := range map[float64][2]Time{0: {0, 0}, 1000 / 1e8: {1e7, 1e7}, 0.8e-6: {8e5, 8e5}, 1e-9 / 3: {333, 334}, 1e30: {Forever, Forever}} {
		if got := [2]Time{Down(seconds), Up(seconds)}; got != want {
			t.Errorf("%v s lie between %v, want %v", seconds, got, want)
		}
	}
}
