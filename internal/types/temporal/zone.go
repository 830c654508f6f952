package temporal

import (
	_ "embed" // for zoneNames
	"strings"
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

// zoneNames lists the names in the IANA time zone database (public domain).
//
//go:embed zonenames.txt
var zoneNames string

// namedZones loads each zone once, by its name in lower case. Only the listed
// spellings reach time.LoadLocation, which treats a name as a path.
var namedZones = sync.OnceValue(func() map[string]func() (*Zone, error) {
	zones := map[string]func() (*Zone, error){}
	for name := range strings.FieldsSeq(zoneNames) {
		zones[strings.ToLower(name)] = sync.OnceValues(func() (*Zone, error) {
			rules, err := time.LoadLocation(name)
			if err != nil {
				return nil, errorf(ArgumentError, "Cannot load the time zone %s: %v", name, err)
			}
			return &Zone{name: name, rules: rules}, nil
		})
	}
	return zones
})

var (
	fixedZones    sync.Map // int32 to *Zone
	prefixedZones sync.Map // name to *Zone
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

// LoadZone returns the zone with a name such as Europe/Stockholm or GMT+08:00,
// in any letter case. Its rules are the host's if it has a zone database, else
// the embedded ones.
func LoadZone(name string) (*Zone, error) {
	if load, ok := namedZones()[strings.ToLower(name)]; ok {
		return load()
	}
	for _, prefix := range [...]string{"GMT", "UTC", "UT"} {
		rest, ok := strings.CutPrefix(strings.ToUpper(name), prefix)
		if offset, isOffset := parseOffset(rest); ok && (rest == "" || isOffset && rest != "Z") {
			return prefixedZone(prefix, offset)
		}
	}
	return nil, errorAs("22000 22N11", ParseError, "Invalid value for TimeZone: %s", quoted(name))
}

// prefixedZone returns a fixed offset that has a name, such as GMT+08:00.
func prefixedZone(name string, offset int32) (*Zone, error) {
	if offset != 0 {
		name = string(appendOffset([]byte(name), offset))
	} else if name != "UT" {
		return LoadZone(name)
	}
	z, _ := prefixedZones.LoadOrStore(name, &Zone{name: name, offset: offset})
	return z.(*Zone), nil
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
