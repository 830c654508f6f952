package temporal

import (
	"regexp"
	"sync"
	"time"
	_ "time/tzdata" // named zones work on a host without a zone database
)

const maxOffset = 18 * secondsPerHour

// Zone is a fixed offset from UTC or a named zone of the IANA database. Zones
// are interned: equal zones are the same pointer.
type Zone struct {
	name   string
	rules  *time.Location // nil for a fixed offset
	offset int32
}

var (
	fixedZones sync.Map // int32 to *Zone
	namedZones sync.Map // string to *Zone

	zoneName = regexp.MustCompile(`^[A-Z][A-Za-z0-9_+-]{1,20}(/[A-Z][A-Za-z0-9_+-]{1,20}){0,2}$`)
)

// UTC is the fixed offset zero, written Z.
var UTC = &Zone{}

func validOffset(seconds int64) bool { return -maxOffset <= seconds && seconds <= maxOffset }

// FixedZone returns the zone that is always so many seconds east of Greenwich.
// A DateTime is Valid only with an offset of at most 18 hours.
func FixedZone(seconds int32) *Zone {
	if seconds == 0 {
		return UTC
	}
	if !validOffset(int64(seconds)) {
		return &Zone{offset: seconds} // not interned, so that bad input cannot fill the table
	}
	z, ok := fixedZones.Load(seconds)
	if !ok {
		z, _ = fixedZones.LoadOrStore(seconds, &Zone{offset: seconds})
	}
	return z.(*Zone)
}

// LoadZone returns the zone with a name such as Europe/Stockholm.
func LoadZone(name string) (*Zone, error) {
	if z, ok := namedZones.Load(name); ok {
		return z.(*Zone), nil
	}
	if name != "Local" && zoneName.MatchString(name) {
		if rules, err := time.LoadLocation(name); err == nil {
			z, _ := namedZones.LoadOrStore(name, &Zone{name: name, rules: rules})
			return z.(*Zone), nil
		}
	}
	return nil, errorf(ArgumentError, "Unknown time-zone ID: %s", name)
}

// Name returns the zone's name, or "" for a fixed offset.
func (z *Zone) Name() string { return z.name }

// OffsetAt returns the seconds east of Greenwich at an instant.
func (z *Zone) OffsetAt(epochSeconds int64) int32 {
	if z.rules == nil {
		return z.offset
	}
	_, offset := time.Unix(epochSeconds, 0).In(z.rules).Zone()
	return int32(offset)
}

// In returns the instant at which the wall clock of z shows t. A time that a
// clock change skips moves forward by the length of the gap; a time that it
// repeats takes the earlier instant.
func (t LocalDateTime) In(z *Zone) DateTime {
	return t.inPreferring(z, z.OffsetAt(t.Seconds-secondsPerDay))
}

// inPreferring is In, except that it keeps the given offset if that is one
// that z has when its wall clock shows t.
func (t LocalDateTime) inPreferring(z *Zone, preferred int32) DateTime {
	// Offsets are under a day, so these two bracket any change that affects t.
	before, after := z.OffsetAt(t.Seconds-secondsPerDay), z.OffsetAt(t.Seconds+secondsPerDay)
	for _, offset := range [...]int32{preferred, before, after} {
		if instant := t.Seconds - int64(offset); z.OffsetAt(instant) == offset {
			return DateTime{instant, t.Nanos, z}
		}
	}
	return DateTime{t.Seconds - int64(before), t.Nanos, z}
}
