package temporal

import "cmp"

// Instant is a Date, LocalTime, Time, LocalDateTime or DateTime.
type Instant interface {
	// String returns the text that the TCK and the drivers show.
	String() string
	// Text returns the text that Cypher's toString gives.
	Text() string
	// Get returns the component with a name such as year, in any letter case.
	Get(field string) (Component, error)
	split() parts
}

// Date is a day of the calendar, counted from 1970-01-01.
type Date int64

// LocalTime is a time of day, in nanoseconds since midnight.
type LocalTime int64

// Time is a time of day at an offset from UTC.
type Time struct {
	Nanos  int64 // since local midnight
	Offset int32 // seconds east of Greenwich
}

// LocalDateTime is a date and a time of day in no particular zone.
type LocalDateTime struct {
	Seconds int64 // since 1970-01-01T00:00 on the same wall clock
	Nanos   int32 // 0 to 999,999,999
}

// DateTime is an instant as seen in a time zone.
type DateTime struct {
	Seconds int64 // since 1970-01-01T00:00Z
	Nanos   int32 // 0 to 999,999,999
	Zone    *Zone // never nil
}

// Valid reports whether the date lies within the supported years.
func (d Date) Valid() bool { return minDate <= d && d <= maxDate }

// Valid reports whether the time lies within a day.
func (t LocalTime) Valid() bool { return 0 <= t && t < nanosPerDay }

// Valid reports whether the time lies within a day and its offset within 18 hours.
func (t Time) Valid() bool { return LocalTime(t.Nanos).Valid() && validOffset(int64(t.Offset)) }

// Valid reports whether the value is normalised and within the supported years.
func (t LocalDateTime) Valid() bool {
	return t.date().Valid() && 0 <= t.Nanos && t.Nanos < nanosPerSecond
}

// Valid reports whether the value is normalised and within the supported years.
func (t DateTime) Valid() bool {
	// Seconds so large that adding the offset wraps are out of range either way.
	return t.Zone != nil && validOffset(int64(t.Offset())) && t.Local().Valid()
}

// Offset returns the seconds east of Greenwich that are in force at t.
func (t DateTime) Offset() int32 { return t.Zone.OffsetAt(t.Seconds) }

// Local returns what the wall clock of t's zone shows at t.
func (t DateTime) Local() LocalDateTime {
	return LocalDateTime{Seconds: t.Seconds + int64(t.Offset()), Nanos: t.Nanos}
}

func (t LocalDateTime) date() Date { return Date(floorDiv(t.Seconds, secondsPerDay)) }

func (t LocalDateTime) clock() LocalTime {
	return LocalTime(floorMod(t.Seconds, secondsPerDay)*nanosPerSecond + int64(t.Nanos))
}

// UTCNanos returns the nanoseconds since midnight in UTC. It does not wrap, so
// it may be negative or exceed a day.
func (t Time) UTCNanos() int64 { return t.Nanos - int64(t.Offset)*nanosPerSecond }

// Compare orders dates from early to late.
func (d Date) Compare(o Date) int { return cmp.Compare(d, o) }

// Compare orders times from early to late.
func (t LocalTime) Compare(o LocalTime) int { return cmp.Compare(t, o) }

// Compare orders times by UTCNanos, then by offset from west to east.
func (t Time) Compare(o Time) int {
	return cmp.Or(cmp.Compare(t.UTCNanos(), o.UTCNanos()), cmp.Compare(t.Offset, o.Offset))
}

// Compare orders values from early to late.
func (t LocalDateTime) Compare(o LocalDateTime) int {
	return cmp.Or(cmp.Compare(t.Seconds, o.Seconds), cmp.Compare(t.Nanos, o.Nanos))
}

// Compare orders values by instant, then by offset from west to east, then by
// the name of the zone.
func (t DateTime) Compare(o DateTime) int {
	if c := cmp.Or(cmp.Compare(t.Seconds, o.Seconds), cmp.Compare(t.Nanos, o.Nanos)); c != 0 || t.Zone == o.Zone {
		return c
	}
	return cmp.Or(cmp.Compare(t.Offset(), o.Offset()), cmp.Compare(t.Zone.name, o.Zone.name))
}

// parts is an Instant taken apart, so that code need not know which type it is.
type parts struct {
	date             Date      // zero without hasDate
	clock            LocalTime // midnight without hasTime
	zone             *Zone     // nil for a local value
	offset           int32     // the one that zone has at this instant
	hasDate, hasTime bool
}

func (d Date) split() parts { return parts{date: d, hasDate: true} }

func (t LocalTime) split() parts { return parts{clock: t, hasTime: true} }

func (t Time) split() parts {
	return parts{clock: LocalTime(t.Nanos), zone: FixedZone(t.Offset), offset: t.Offset, hasTime: true}
}

func (t LocalDateTime) split() parts {
	return parts{date: t.date(), clock: t.clock(), hasDate: true, hasTime: true}
}

func (t DateTime) split() parts {
	offset := t.Offset()
	p := LocalDateTime{t.Seconds + int64(offset), t.Nanos}.split()
	p.zone, p.offset = t.Zone, offset
	return p
}

func (p parts) local() LocalDateTime { return p.date.at(p.clock) }

func (p parts) epochSeconds() int64 { return p.local().Seconds - int64(p.offset) }

func (d Date) at(t LocalTime) LocalDateTime {
	return LocalDateTime{int64(d)*secondsPerDay + int64(t/nanosPerSecond), int32(t % nanosPerSecond)}
}
