package temporal

import (
	"math"
	"slices"
	"strings"
)

type durationUnit uint8

const (
	years durationUnit = iota
	months
	weeks
	days
	hours
	minutes
	seconds
	milliseconds
	microseconds
	nanoseconds
	durationUnitCount
)

// The groups of a Duration.
const (
	monthGroup = iota
	dayGroup
	secondGroup
	nanoGroup
	groupCount
)

// durationUnits says how many of which group each unit is.
var durationUnits = [durationUnitCount]struct {
	name  string
	group int
	size  int64
}{
	{"years", monthGroup, 12}, {"months", monthGroup, 1},
	{"weeks", dayGroup, 7}, {"days", dayGroup, 1},
	{"hours", secondGroup, secondsPerHour}, {"minutes", secondGroup, secondsPerMinute}, {"seconds", secondGroup, 1},
	{"milliseconds", nanoGroup, nanosPerMilli}, {"microseconds", nanoGroup, nanosPerMicro}, {"nanoseconds", nanoGroup, 1},
}

// amount is an integer or a float; the other of the two is zero.
type amount struct {
	whole      int64
	fraction   float64
	fractional bool
}

// DurationFields is the map given to duration(). The zero value is the empty map.
type DurationFields [durationUnitCount]amount

// Set adds a key such as days, in any letter case, with an int64 or a float64.
func (f *DurationFields) Set(key string, value any) error {
	for i, unit := range durationUnits {
		if !strings.EqualFold(key, unit.name) {
			continue
		}
		switch n := value.(type) {
		case int64:
			f[i] = amount{whole: n}
		case float64:
			f[i] = amount{fraction: n, fractional: true}
		default:
			return errorf(MalformedError, "%s must be a number value", unit.name)
		}
		return nil
	}
	return errorf(MalformedError, "Unknown field: %s", key)
}

// Build sums the amounts. It is exact if all are integers; otherwise fractions
// spill into smaller units, at the mean length of a month.
func (f *DurationFields) Build() (Duration, error) {
	var c checked
	var exact [groupCount]int64
	var rough [groupCount]float64
	fractional := false
	for i, unit := range durationUnits {
		n := f[i].whole
		if unit.group == nanoGroup { // whole seconds move up first, as nanoseconds overflow after 292 years
			perSecond := nanosPerSecond / unit.size
			exact[secondGroup], n = c.add(exact[secondGroup], n/perSecond), n%perSecond
		}
		exact[unit.group] = c.add(exact[unit.group], c.mul(n, unit.size))
		rough[unit.group] += float64((float64(f[i].whole) + f[i].fraction) * float64(unit.size))
		fractional = fractional || f[i].fractional
	}
	if fractional {
		if slices.ContainsFunc(rough[:], func(sum float64) bool { return math.Abs(sum) >= math.MaxInt64 }) {
			return Duration{}, errorf(OverflowError, "long overflow")
		}
		return approximate(rough[monthGroup], rough[dayGroup], rough[secondGroup], rough[nanoGroup])
	}
	return c.duration(exact[monthGroup], exact[dayGroup], exact[secondGroup], exact[nanoGroup])
}
