package packstream

import (
	"errors"

	"graphd/internal/types"
	"graphd/internal/types/spatial"
	"graphd/internal/types/temporal"
)

var errRange = errors.New("a field is out of range")

// convert makes a value of a structure's fields, whose kinds have been checked.
func convert(tag byte, f []types.Value) (types.Value, error) {
	first := f[0].Int()
	switch tag {
	case tagDate:
		return checked(temporal.Date(first), true, types.Date)
	case tagLocalTime:
		return checked(temporal.LocalTime(first), true, types.LocalTime)
	case tagTime:
		offset, fits := narrow(f[1])
		return checked(temporal.Time{Nanos: first, Offset: offset}, fits, types.Time)
	case tagLocalDateTime:
		local, fits := carry(f)
		return checked(local, fits, types.LocalDateTime)
	case tagDuration:
		duration, err := temporal.NewDuration(first, f[1].Int(), f[2].Int(), f[3].Int())
		return types.Duration(duration), err
	case tagPoint2D:
		point, err := spatial.New(first, f[1].Float(), f[2].Float())
		return types.Point(point), err
	case tagPoint3D:
		point, err := spatial.New(first, f[1].Float(), f[2].Float(), f[3].Float())
		return types.Point(point), err
	}
	return dateTime(f, tag == tagLegacyDateTime || tag == tagLegacyDateTimeZoneID)
}

func dateTime(f []types.Value, legacy bool) (types.Value, error) {
	zone, err := zoneOf(f[2])
	if err != nil {
		return types.Null, err
	}
	local, fits := carry(f)
	if !legacy {
		return checked(temporal.DateTime{Seconds: local.Seconds, Nanos: local.Nanos, Zone: zone}, fits, types.DateTime)
	}
	if !local.Valid() {
		return types.Null, errRange
	}
	return checked(local.In(zone), fits, types.DateTime)
}

// carry reads seconds and nanoseconds. Like Neo4j, it accepts nanoseconds that
// are negative or exceed a second.
func carry(f []types.Value) (_ temporal.LocalDateTime, fits bool) {
	d, err := temporal.NewDuration(0, 0, f[0].Int(), f[1].Int())
	return temporal.LocalDateTime{Seconds: d.Seconds, Nanos: d.Nanos}, err == nil
}

func zoneOf(v types.Value) (*temporal.Zone, error) {
	if v.Kind() == types.KindString {
		return temporal.ParseZone(v.Str())
	}
	offset, fits := narrow(v)
	if !fits {
		return nil, errRange
	}
	return temporal.FixedZone(offset), nil
}

func narrow(v types.Value) (_ int32, fits bool) {
	return int32(v.Int()), int64(int32(v.Int())) == v.Int()
}

func checked[T interface{ Valid() bool }](t T, fits bool, wrap func(T) types.Value) (types.Value, error) {
	if !fits || !t.Valid() {
		return types.Null, errRange
	}
	return wrap(t), nil
}
