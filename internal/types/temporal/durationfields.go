package temporal

import "strings"

type durationUnit uint8

const (
	years durationUnit = iota
	quarters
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

// durationUnits says how many of which group each unit is. The groups are
// months, days, seconds and nanoseconds.
var durationUnits = [durationUnitCount]struct {
	name  string
	group int
	size  int64
}{
	{"years", 0, 12}, {"quarters", 0, 3}, {"months", 0, 1},
	{"weeks", 1, 7}, {"days", 1, 1},
	{"hours", 2, secondsPerHour}, {"minutes", 2, secondsPerMinute}, {"seconds", 2, 1},
	{"milliseconds", 3, nanosPerMilli}, {"microseconds", 3, nanosPerMicro}, {"nanoseconds", 3, 1},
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
			return errorf(ArgumentError, "%s must be a number value", unit.name)
		}
		return nil
	}
	return errorf(ArgumentError, "Unknown field: %s", key)
}

// Build sums the amounts. It is exact if all are integers; otherwise fractions
// spill into smaller units, at the mean length of a month.
func (f *DurationFields) Build() (Duration, error) {
	var c checked
	var exact [4]int64
	var rough [4]float64
	fractional := false
	for i, unit := range durationUnits {
		exact[unit.group] = c.add(exact[unit.group], c.mul(f[i].whole, unit.size))
		rough[unit.group] += float64((float64(f[i].whole) + f[i].fraction) * float64(unit.size))
		fractional = fractional || f[i].fractional
	}
	if fractional {
		return approximate(rough[0], rough[1], rough[2], rough[3])
	}
	return c.duration(exact[0], exact[1], exact[2], exact[3])
}
