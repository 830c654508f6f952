package temporal

import (
	"bytes"
	"strconv"
)

// String returns the date as 2015-07-21; a year outside 0 to 9999 has a sign.
func (d Date) String() string { return string(appendDate(make([]byte, 0, 16), d)) }

// String returns the time as 21:40:32.142, without seconds if they are zero
// and with the fraction in groups of three digits.
func (t LocalTime) String() string { return string(appendClock(make([]byte, 0, 24), t)) }

// String returns the time as 21:40:32.142+01:00.
func (t Time) String() string {
	return string(appendOffset(appendClock(make([]byte, 0, 32), LocalTime(t.Nanos)), t.Offset))
}

// String returns the value as 2015-07-21T21:40:32.142.
func (t LocalDateTime) String() string { return string(appendDateTime(make([]byte, 0, 40), t)) }

// String returns the value as 2015-07-21T21:40:32.142+02:00[Europe/Stockholm].
func (t DateTime) String() string {
	b := appendOffset(appendDateTime(make([]byte, 0, 80), t.Local()), t.Offset())
	if t.Zone.name != "" {
		b = append(append(append(b, '['), t.Zone.name...), ']')
	}
	return string(b)
}

// String returns the zone's name, or else its offset as Z or +01:00.
func (z *Zone) String() string {
	if z.name != "" {
		return z.name
	}
	return string(appendOffset(nil, z.offset))
}

// String returns the duration as P1Y2M3DT4H5M6.7S, each part with its own sign.
func (d Duration) String() string {
	if d == (Duration{}) {
		return "PT0S"
	}
	b := append(make([]byte, 0, 48), 'P')
	b = appendAmount(b, d.Months/12, 'Y')
	b = appendAmount(b, d.Months%12, 'M')
	b = appendAmount(b, d.Days, 'D')
	seconds, nanos := d.Seconds, int64(d.Nanos)
	if seconds == 0 && nanos == 0 {
		return string(b)
	}
	if seconds < 0 && nanos > 0 {
		seconds, nanos = seconds+1, nanos-nanosPerSecond
	}
	b = append(b, 'T')
	b = appendAmount(b, seconds/secondsPerHour, 'H')
	b = appendAmount(b, seconds%secondsPerHour/secondsPerMinute, 'M')
	seconds %= secondsPerMinute
	if nanos == 0 {
		return string(appendAmount(b, seconds, 'S'))
	}
	if nanos < 0 {
		b, seconds, nanos = append(b, '-'), -seconds, -nanos
	}
	b = appendPadded(append(strconv.AppendInt(b, seconds, 10), '.'), nanos, 9)
	return string(append(bytes.TrimRight(b, "0"), 'S'))
}

func appendAmount(b []byte, n int64, unit byte) []byte {
	if n == 0 {
		return b
	}
	return append(strconv.AppendInt(b, n, 10), unit)
}

// appendPadded appends n, which is not negative, in at least width digits.
func appendPadded(b []byte, n int64, width int) []byte {
	for rest := n / 10; rest > 0; rest /= 10 {
		width--
	}
	for ; width > 1; width-- {
		b = append(b, '0')
	}
	return strconv.AppendInt(b, n, 10)
}

func appendDate(b []byte, d Date) []byte {
	year, month, day := d.civil()
	if year < 0 {
		b, year = append(b, '-'), -year
	} else if year > 9999 {
		b = append(b, '+')
	}
	b = appendPadded(b, year, 4)
	b = appendPadded(append(b, '-'), month, 2)
	return appendPadded(append(b, '-'), day, 2)
}

func appendClock(b []byte, t LocalTime) []byte {
	n := int64(t)
	b = appendPadded(b, n/nanosPerHour, 2)
	b = appendPadded(append(b, ':'), n/nanosPerMinute%60, 2)
	if n%nanosPerMinute == 0 {
		return b
	}
	b = appendPadded(append(b, ':'), n/nanosPerSecond%60, 2)
	fraction, digits := n%nanosPerSecond, 9
	if fraction == 0 {
		return b
	}
	for fraction%1000 == 0 {
		fraction, digits = fraction/1000, digits-3
	}
	return appendPadded(append(b, '.'), fraction, digits)
}

func appendDateTime(b []byte, t LocalDateTime) []byte {
	return appendClock(append(appendDate(b, t.date()), 'T'), t.clock())
}

func appendOffset(b []byte, offset int32) []byte {
	sign, n := byte('+'), int64(offset)
	if n == 0 {
		return append(b, 'Z')
	}
	if n < 0 {
		sign, n = '-', -n
	}
	b = appendPadded(append(b, sign), n/secondsPerHour, 2)
	b = appendPadded(append(b, ':'), n/secondsPerMinute%60, 2)
	if n%secondsPerMinute != 0 {
		b = appendPadded(append(b, ':'), n%secondsPerMinute, 2)
	}
	return b
}
