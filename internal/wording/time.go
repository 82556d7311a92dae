package wording

import (
	"fmt"
	"math"
	"strings"
)

// Picoseconds writes a time without rounding, as a spec would: 6.1us.
func Picoseconds(time int64) string {
	switch {
	case time == 0:
		return "0"
	case time < 0:
		return "-" + Picoseconds(-max(time, -math.MaxInt64))
	}
	unit, size, digits := "ns", int64(1e3), 3
	switch {
	case time >= 1e9 && time%1e8 == 0:
		unit, size, digits = "ms", 1e9, 9
	case time >= 1e6:
		unit, size, digits = "us", 1e6, 6
	}
	return strings.TrimSuffix(strings.TrimRight(fmt.Sprintf("%d.%0*d", time/size, digits, time%size), "0"), ".") + unit
}
