package bounds

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"nclint/schema"
)

// An Amount is a time in seconds or a size in bits, and its budget or buffer if it has one.
type Amount struct {
	Value  float64
	Limit  *schema.Quantity
	IsTime bool
}

// Time is an Amount of seconds. The limit may be nil.
func Time(seconds float64, limit *schema.Quantity) Amount { return Amount{seconds, limit, true} }

// Size is an Amount of bits. The limit may be nil.
func Size(bits float64, limit *schema.Quantity) Amount { return Amount{bits, limit, false} }

// String rounds up, in the unit of the limit if there is one. It is for a sentence, and a Column for a table.
func (a Amount) String() string {
	switch {
	case a.Limit != nil:
		return a.Limit.Format(a.Value)
	case a.IsTime:
		return schema.FormatSeconds(a.Value)
	default:
		return schema.FormatBits(a.Value)
	}
}

// A unit has a size in seconds or bits.
type unit struct {
	name string
	size float64
}

var (
	timeUnits = []unit{{"ns", 1e-9}, {"us", 1e-6}, {"ms", 1e-3}, {"s", 1}}
	sizeUnits = []unit{{"B", 8}, {"kB", 8e3}, {"MB", 8e6}, {"GB", 8e9}, {"TB", 8e12}}
)

const (
	// A column's numbers stay below tooLarge. One below tooSmall takes a unit of its own.
	tooSmall, tooLarge = 1e-4, 1e5
	// A number has shownDigits, or up to exactDigits to tell it from its limit.
	shownDigits, exactDigits = 4, 12
	// noise is the relative error of floats that rounding forgives.
	noise = 1e-13
)

// A Column writes amounts and their limits in one unit, or in one each if it
// has both times and sizes. Add all of them before asking for any text.
type Column struct{ times, sizes extent }

// An extent is what the choice of a unit depends on.
type extent struct {
	// least and most leave out zero and infinity.
	least, most float64
	// stated is the unit of the first limit, and mixed is set if another's differs.
	stated unit
	mixed  bool
}

func (c *Column) extent(a Amount) *extent {
	if a.IsTime {
		return &c.times
	}
	return &c.sizes
}

// ColumnOf has an amount for each of some rows.
func ColumnOf[Row any](rows []Row, amount func(Row) Amount) *Column {
	column := new(Column)
	for _, row := range rows {
		column.Add(amount(row))
	}
	return column
}

// Add makes room for an amount and its limit.
func (c *Column) Add(a Amount) {
	e := c.extent(a)
	e.cover(a.Value)
	if a.Limit == nil || a.Limit.Value == 0 {
		return
	}
	e.cover(a.Limit.Value)
	if e.stated.name == "" {
		e.stated = unitOf(a.Limit)
	}
	// unitOf is slow, and most limits are spelt as the first is.
	spelt := strings.TrimLeft(a.Limit.String(), "0123456789. ")
	e.mixed = e.mixed || spelt != e.stated.name && unitOf(a.Limit).name != e.stated.name
}

func (e *extent) cover(value float64) {
	if value > 0 && !math.IsInf(value, 1) {
		e.least, e.most = min(cmp.Or(e.least, value), value), max(e.most, value)
	}
}

func unitOf(limit *schema.Quantity) unit {
	digits, name, _ := strings.Cut(limit.Format(limit.Value), " ")
	number, _ := strconv.ParseFloat(digits, 64)
	return unit{name, limit.Value / number}
}

// unit is that of the limits, if they agree and it suits. Otherwise it is the
// largest in which the least is at least 1, or the next in which the most fits.
func (c *Column) unit(a Amount) unit {
	e, units := c.extent(a), sizeUnits
	if u := e.stated; u.name != "" && !e.mixed && e.least >= 0.01*u.size && e.most < tooLarge*u.size {
		return u
	}
	if a.IsTime {
		units = timeUnits
	}
	for len(units) > 1 && (e.least >= units[1].size || e.most >= tooLarge*units[0].size) {
		units = units[1:]
	}
	return units[0]
}

func (u unit) suits(value float64) bool {
	return value == 0 || value >= tooSmall*u.size && value < tooLarge*u.size
}

// Text rounds an amount up, and keeps it on its own side of its limit.
func (c *Column) Text(a Amount) string {
	u := c.unit(a)
	if !u.suits(a.Value) || c.extent(a).most == 0 {
		return a.String()
	}
	number := a.Value / u.size
	shown := roundUp(number, shownDigits)
	if a.Limit != nil {
		limit, side := roundUp(a.Limit.Value/u.size, exactDigits), cmp.Compare(a.Value, a.Limit.Value)
		for digits := shownDigits + 1; digits <= exactDigits && cmp.Compare(shown, limit) != side; digits++ {
			shown = roundUp(number, digits)
		}
	}
	return strconv.FormatFloat(shown, 'f', -1, 64) + " " + u.name
}

// Limit writes an amount's limit as a spec would, or "-" if it has none.
func (c *Column) Limit(a Amount) string {
	if a.Limit == nil {
		return "-"
	}
	u := c.unit(a)
	if a.Limit.Value == 0 || !u.suits(a.Limit.Value) {
		return a.Limit.String()
	}
	return strconv.FormatFloat(roundUp(a.Limit.Value/u.size, exactDigits), 'f', -1, 64) + u.name
}

// roundUp keeps some significant digits.
func roundUp(number float64, digits int) float64 {
	if number == 0 {
		return 0
	}
	// Only powers of ten from 1 up are exact.
	places := digits - 1 - int(math.Floor(math.Log10(number)))
	up, down := math.Pow10(max(places, 0)), math.Pow10(max(-places, 0))
	return math.Ceil(number*up/down*(1-noise)) * down / up
}
