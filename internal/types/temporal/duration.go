package temporal

import "cmp"

// Duration is an amount of time in three groups that do not convert into one
// another, as months and days vary in length. Each group has its own sign.
type Duration struct {
	Months, Days, Seconds int64
	Nanos                 int32 // 0 to 999,999,999, added to Seconds
}

// AverageSeconds returns the length in whole seconds, with months and days at
// their mean lengths.
func (d Duration) AverageSeconds() int64 {
	return d.Months*secondsPerMonth + d.Days*secondsPerDay + d.Seconds
}

// Compare orders durations by AverageSeconds, then Nanos, Months and Days.
// This is the order of ORDER BY; Cypher's < is not defined on durations.
func (d Duration) Compare(o Duration) int {
	return cmp.Or(
		cmp.Compare(d.AverageSeconds(), o.AverageSeconds()),
		cmp.Compare(d.Nanos, o.Nanos),
		cmp.Compare(d.Months, o.Months),
		cmp.Compare(d.Days, o.Days),
	)
}

// NewDuration returns the duration with nanos carried into seconds. It fails
// if the whole length in seconds does not fit 64 bits.
func NewDuration(months, days, seconds, nanos int64) (Duration, error) {
	var c checked
	seconds = c.add(seconds, floorDiv(nanos, nanosPerSecond))
	c.add(c.add(seconds, c.mul(days, secondsPerDay)), c.mul(months, secondsPerMonth))
	if c.overflowed {
		return Duration{}, errorf(ArgumentError,
			"Invalid value for duration, will cause overflow. Value was months=%d, days=%d, seconds=%d, nanos=%d",
			months, days, seconds, nanos)
	}
	return Duration{months, days, seconds, int32(floorMod(nanos, nanosPerSecond))}, nil
}
