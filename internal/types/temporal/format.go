package temporal

import (
	"bytes"
	"strconv"
)

// style says how a time of day is written.
type style bool

const (
	// grouped omits seconds that are zero, and has 3, 6 or 9 digits of a fraction.
	grouped style = false
	// trimmed always has seconds, and no zeros at the end of a fraction.
	trimmed style = true
)

// String returns the date as 2015-07-21; a year outside 0 to 9999 has a sign.
func (d Date) String() string { return d.split().format(grouped) }

// String returns the time as 21:40 or 21:40:32.140.
func (t LocalTime) String() string { return t.split().format(grouped) }

// String returns the time as 21:40+01:00.
func (t Time) String() string { return t.split().format(grouped) }

// String returns the value as 2015-07-21T21:40.
func (t LocalDateTime) String() string { return t.split().format(grouped) }

// String returns the value as 2015-07-21T21:40+02:00[Europe/Stockholm].
func (t DateTime) String() string { return t.split().format(grouped) }

// Text is the same as String.
func (d Date) Text() string { return d.String() }

// Text returns the time as 21:40:00 or 21:40:32.14.
func (t LocalTime) Text() string { return t.split().format(trimmed) }

// Text is String with the time of day as in LocalTime.Text.
func (t Time) Text() string { return t.split().format(trimmed) }

// Text is String with the time of day as in LocalTime.Text.
func (t LocalDateTime) Text() string { return t.split().format(trimmed) }

// Text is String with the time of day as in LocalTime.Text.
func (t DateTime) Text() string { return t.split().format(trimmed) }

func (p parts) format(s style) string {
	b := make([]byte, 0, 96)
	if p.hasDate {
		b = appendDate(b, p.date)
	}
	if p.hasDate && p.hasTime {
		b = append(b, 'T')
	}
	if p.hasTime {
		b = appendClock(b, p.clock, s)
	}
	if p.zone == nil {
		return string(b)
	}
	b = appendOffset(b, p.offset)
	if p.zone.name != "" {
		b = append(append(append(b, '['), p.zone.name...), ']')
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

func appendClock(b []byte, t LocalTime, s style) []byte {
	n := int64(t)
	b = appendPadded(b, n/nanosPerHour, 2)
	b = appendPadded(append(b, ':'), n/nanosPerMinute%60, 2)
	if n%nanosPerMinute == 0 && s == grouped {
		return b
	}
	b = appendPadded(append(b, ':'), n/nanosPerSecond%60, 2)
	fraction, digits := n%nanosPerSecond, 9
	if fraction == 0 {
		return b
	}
	for fraction%10 == 0 && s == trimmed {
		fraction, digits = fraction/10, digits-1
	}
	for fraction%1000 == 0 {
		fraction, digits = fraction/1000, digits-3
	}
	return appendPadded(append(b, '.'), fraction, digits)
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
