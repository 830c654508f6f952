package javatime

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"graphd/internal/types/temporal"
)

// durationUnit is what some letters of a pattern for durations count.
type durationUnit struct {
	letters string
	group   int   // 0 for months, 1 for days, 2 for seconds, and 3 for their parts
	size    int64 // in months, days, seconds or nanoseconds
}

const fractionLetters = "Sn"

// durationUnits holds the larger units of each group first.
var durationUnits = []durationUnit{
	{"yuY", 0, 12},
	{"Qq", 0, 3},
	{"ML", 0, 1},
	{"wW", 1, 7},
	{"dD", 1, 1},
	{"HhkK", 2, 3600},
	{"m", 2, 60},
	{"s", 2, 1},
	{"A", 3, 1e6},
	{"N", 3, 1},
	{fractionLetters, 3, 1},
}

// unitOf returns the index of a letter's unit, or -1.
func unitOf(letter byte) int {
	return slices.IndexFunc(durationUnits, func(u durationUnit) bool { return strings.IndexByte(u.letters, letter) >= 0 })
}

// splitDuration cuts a pattern into runs of the units' letters, and text.
func splitDuration(pattern string) (all []field, err error) {
	if len(pattern) > longestPattern {
		return nil, errTooLong
	}
	for s := (splitter{pattern: pattern, rest: pattern}); s.rest != "" && err == nil; {
		var f field
		switch c := s.rest[0]; {
		case strings.HasPrefix(s.rest, "''"):
			s.rest = s.rest[2:]
		case c == '\'':
			f.literal, err = s.quoted()
		case unitOf(c) >= 0:
			f.letter, f.width = c, len(s.rest)-len(strings.TrimLeft(s.rest, s.rest[:1]))
			s.rest = s.rest[f.width:]
		default:
			f.literal, s.rest = s.rest[:1], s.rest[1:]
		}
		all = append(all, f)
	}
	return all, err
}

// FormatDuration writes a duration as Cypher's format() does: each unit has what the larger ones of the
// pattern leave of the months, the days or the seconds.
func FormatDuration(d temporal.Duration, pattern string) (string, error) {
	fields, err := splitDuration(pattern)
	if err != nil {
		return "", err
	}
	left := [4]int64{d.Months, d.Days, d.Seconds, int64(d.Nanos)}
	amounts := make([]string, len(durationUnits))
	for i, u := range durationUnits {
		if u.letters == fractionLetters || !slices.ContainsFunc(fields, func(f field) bool { return f.isOneOf(u.letters) }) {
			continue
		}
		amount := big.NewInt(left[u.group] / u.size)
		if left[u.group] %= u.size; u.group == 3 {
			amount.Add(amount, new(big.Int).Mul(big.NewInt(left[2]), big.NewInt(1e9/u.size)))
			left[2] = 0
		}
		amounts[i] = amount.String()
	}
	text, _ := formatAll(fields, func(f field) (string, bool) {
		if f.isOneOf(fractionLetters) {
			return fmt.Sprintf("%09d%0*d", d.Nanos, f.width, 0)[:f.width], true
		}
		amount := amounts[unitOf(f.letter)]
		return strings.Repeat("0", max(0, f.width-len(amount))) + amount, true
	})
	return text, nil
}

var signedNumber = regexp.MustCompile(`^[+-]?\d+`)

// ParseDuration reads a text that has an integer for each unit of a pattern.
func ParseDuration(text, pattern string) (temporal.Duration, error) {
	fields, err := splitDuration(pattern)
	if err != nil {
		return temporal.Duration{}, err
	}
	mismatch := fmt.Errorf("%.100q is not a duration in the format %q", text, pattern)
	r := reader{rest: text}
	var sums [4]big.Int
	seen := make([]bool, len(durationUnits))
	for _, f := range fields {
		if f.letter == 0 {
			if !r.literal(f.literal) {
				return temporal.Duration{}, mismatch
			}
			continue
		}
		unit, number := unitOf(f.letter), r.take(signedNumber)
		if number == nil || seen[unit] {
			return temporal.Duration{}, mismatch
		}
		if f.isOneOf(fractionLetters) {
			number[0] = (number[0] + "00000000")[:9+strings.IndexAny(number[0], "0123456789")]
		}
		amount, _ := new(big.Int).SetString(number[0], 10)
		u := durationUnits[unit]
		sums[u.group].Add(&sums[u.group], amount.Mul(amount, big.NewInt(u.size)))
		seen[unit] = true
	}
	if r.rest != "" || slices.ContainsFunc(sums[:], func(sum big.Int) bool { return !sum.IsInt64() }) {
		return temporal.Duration{}, mismatch
	}
	return temporal.NewDuration(sums[0].Int64(), sums[1].Int64(), sums[2].Int64(), sums[3].Int64())
}
