package temporal

import "time"

// Kind names one of the five types of Instant. Its methods make values of that
// type. Those that take now use it to find the offset of a named zone for a
// Time, which has no date of its own.
type Kind uint8

// The kinds of Instant.
const (
	DateKind Kind = iota
	LocalTimeKind
	TimeKind
	LocalDateTimeKind
	DateTimeKind
)

// String returns the name of the Go type.
func (k Kind) String() string {
	return [...]string{"Date", "LocalTime", "Time", "LocalDateTime", "DateTime"}[k]
}

func (k Kind) hasDate() bool { return k != LocalTimeKind && k != TimeKind }

func (k Kind) hasTime() bool { return k != DateKind }

func (k Kind) hasZone() bool { return k == TimeKind || k == DateTimeKind }

// Now returns what the calendar and clock of a zone show at now.
func (k Kind) Now(now time.Time, zone *Zone) Instant {
	return k.join(DateTime{now.Unix(), int32(now.Nanosecond()), zone}.split())
}

// Select returns the parts of from that the kind has, in UTC if it needs a zone
// and from has none.
func (k Kind) Select(from Instant) (Instant, error) {
	p := from.split()
	if err := p.require(k.hasDate(), k.hasTime()); err != nil {
		return nil, err
	}
	if p.zone == nil {
		p.zone = UTC
	}
	return k.join(p), nil
}

func (p parts) require(date, clock bool) error {
	if date && !p.hasDate {
		return errorf(UnsupportedError, "Cannot get the date of a time of day")
	}
	if clock && !p.hasTime {
		return errorf(UnsupportedError, "Cannot get the time of a date")
	}
	return nil
}

// join is the inverse of split. It drops the parts that the kind lacks.
func (k Kind) join(p parts) Instant {
	switch k {
	case DateKind:
		return p.date
	case LocalTimeKind:
		return p.clock
	case TimeKind:
		return Time{int64(p.clock), p.offset}
	case LocalDateTimeKind:
		return p.local()
	default:
		return DateTime{p.epochSeconds(), p.local().Nanos, p.zone}
	}
}

// joinInRange is join for parts whose date may have left the supported years.
func (k Kind) joinInRange(p parts) (Instant, error) {
	if k.hasDate() && !p.date.Valid() {
		return nil, errorf(ArgumentError, "Invalid value for year (valid values %d - %d): %d", MinYear, MaxYear, p.date.year())
	}
	return k.join(p), nil
}

// place puts p in a zone without turning its clock, except across a gap.
func (k Kind) place(p parts, zone *Zone, now time.Time) parts {
	if k == DateTimeKind {
		return p.local().In(zone).split()
	}
	p.zone, p.offset = zone, zone.OffsetAt(now.Unix())
	return p
}

// settle mends p after a change to its date or clock, which may have moved it
// to another offset of a named zone, or into a gap.
func (p parts) settle() parts {
	if p.zone == nil || p.zone.rules == nil || !p.hasDate {
		return p
	}
	return p.local().inPreferring(p.zone, p.offset).split()
}

// convert turns p's clock to show the same instant in another zone.
func (k Kind) convert(p parts, zone *Zone, now time.Time) parts {
	if k == DateTimeKind {
		return DateTime{p.epochSeconds(), p.local().Nanos, zone}.split()
	}
	turned := k.place(p, zone, now)
	turned.clock = p.clock.Add(Duration{Seconds: int64(turned.offset - p.offset)})
	return turned
}

// FromEpoch returns the instant so long after 1970-01-01T00:00Z, in UTC.
func FromEpoch(seconds, nanos int64) (DateTime, error) {
	if err := checkRange("nanosecond", nanos, 0, nanosPerSecond-1); err != nil {
		return DateTime{}, err
	}
	t := DateTime{seconds, int32(nanos), UTC}
	if !t.Valid() {
		return DateTime{}, errorf(ArgumentError, "Epoch second %d is outside the supported years", seconds)
	}
	return t, nil
}

// FromEpochMillis returns the instant so long after 1970-01-01T00:00Z, in UTC.
func FromEpochMillis(millis int64) DateTime {
	return DateTime{floorDiv(millis, 1000), int32(floorMod(millis, 1000) * nanosPerMilli), UTC}
}

func checkRange(name string, value, least, most int64) error {
	if value < least || value > most {
		return errorf(ArgumentError, "Invalid value for %s (valid values %d - %d): %d", name, least, most, value)
	}
	return nil
}
