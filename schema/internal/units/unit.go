// Package units reads and writes sizes, times and rates.
package units

import (
	"math/big"
	"strings"
)

// A Dimension is what a quantity measures.
type Dimension string

// The dimensions, whose base units are bits, seconds and bits per second.
const (
	Size Dimension = "size"
	Time Dimension = "time"
	Rate Dimension = "rate"
)

// A prefix multiplies by 10^tens · 2^twos.
type prefix struct {
	symbol     string
	tens, twos int
}

// The families of prefixes, each from small to large.
var (
	decimal    = []prefix{{"", 0, 0}, {"k", 3, 0}, {"M", 6, 0}, {"G", 9, 0}, {"T", 12, 0}}
	binary     = []prefix{{"", 0, 0}, {"Ki", 0, 10}, {"Mi", 0, 20}, {"Gi", 0, 30}, {"Ti", 0, 40}}
	fractional = []prefix{{"n", -9, 0}, {"u", -6, 0}, {"m", -3, 0}, {"", 0, 0}}
)

// A unit is one spelling of a prefix and a base, such as "KB".
type unit struct {
	spelling  string
	dimension Dimension
	prefix    prefix
	family    []prefix
	base      string
	bytes     bool
}

// unitsBySpelling holds every unit that has one sensible meaning.
var unitsBySpelling = func() map[string]*unit {
	all := map[string]*unit{}
	add := func(u unit, spellings ...string) {
		for _, spelling := range spellings {
			spelt := u
			if spelt.spelling = spelling; u.dimension == Time {
				spelt.spelling = strings.ToLower(spelling) // Ms would read as megaseconds.
			}
			all[spelling] = &spelt
		}
	}
	for _, p := range fractional {
		symbols := []string{p.symbol, strings.ToUpper(p.symbol)}
		if p.symbol == "u" {
			symbols = append(symbols, "\u00b5", "\u03bc")
		}
		for _, symbol := range symbols {
			add(unit{dimension: Time, prefix: p, family: fractional, base: "s"}, symbol+"s", symbol+"S")
		}
	}
	addData := func(dimension Dimension, base string) {
		u := unit{dimension: dimension, base: base, family: binary}
		u.bytes = base[0] == 'B' || strings.HasPrefix(base, "byte")
		for _, u.prefix = range binary[1:] {
			add(u, u.prefix.symbol+base)
		}
		u.family = decimal
		for _, u.prefix = range decimal {
			add(u, u.prefix.symbol+base, strings.ToUpper(u.prefix.symbol)+base)
			// Whoever writes "mb" ignores case, and may well mean bytes.
			if base != "b" && base != "b/s" || u.prefix.symbol == "k" {
				add(u, strings.ToLower(u.prefix.symbol)+base)
			}
		}
	}
	for _, base := range []string{"b", "bit", "bits", "B", "byte", "bytes", "Byte", "Bytes"} {
		addData(Size, base)
		addData(Rate, base+"/s")
	}
	addData(Rate, "bps")
	addData(Rate, "Bps")
	return all
}()

// plainUnit is the unit without a prefix in which a dimension is usually shown.
func plainUnit(dimension Dimension) *unit {
	switch dimension {
	case Size:
		return unitsBySpelling["B"]
	case Time:
		return unitsBySpelling["s"]
	case Rate:
		return unitsBySpelling["bps"]
	default:
		return &unit{family: decimal[:1]}
	}
}

func (u *unit) twos() int {
	if u.bytes {
		return u.prefix.twos + 3
	}
	return u.prefix.twos
}

// scale is the unit in base units.
func (u *unit) scale() *big.Rat {
	scale := powerOfTen(u.prefix.tens)
	return scale.Mul(scale, new(big.Rat).SetInt64(1<<u.twos()))
}

// fitting is the largest unit of u's family that is at most value.
func (u *unit) fitting(value *big.Rat) *unit {
	if value.Sign() == 0 {
		return u
	}
	sibling := *u
	for i := len(u.family) - 1; i >= 0; i-- {
		sibling.prefix = u.family[i]
		if sibling.scale().Cmp(value) <= 0 {
			break
		}
	}
	sibling.spelling = sibling.prefix.symbol + u.base
	return &sibling
}

// readable is u, unless value would be too small or too large a number in it.
func (u *unit) readable(value *big.Rat) *unit {
	number := new(big.Rat).Quo(value, u.scale())
	if rough, _ := number.Float64(); rough < 0.01 || rough >= 100_000 {
		return u.fitting(value)
	}
	return u
}

func powerOfTen(exponent int) *big.Rat {
	power := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(exponent, -exponent))), nil))
	if exponent < 0 {
		power.Inv(power)
	}
	return power
}
