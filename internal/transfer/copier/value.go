package copier

import (
	"errors"
	"fmt"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j/dbtype"

	"graphd/internal/storage"
	"graphd/internal/types"
	"graphd/internal/types/spatial"
	"graphd/internal/types/temporal"
)

const (
	secondsPerDay = 24 * 60 * 60
	// offsetZone is the name by which the driver tells an offset from a named zone.
	offsetZone = "Offset"
)

// fromDriver converts what a property or an index's setting may hold.
func fromDriver(x any) (types.Value, error) {
	switch x := x.(type) {
	case nil:
		return types.Null, nil
	case bool:
		return types.Bool(x), nil
	case int64:
		return types.Int(x), nil
	case float64:
		return types.Float(x), nil
	case string:
		return types.String(x), nil
	case []byte:
		return types.Bytes(x), nil
	case []any:
		items := make([]types.Value, len(x))
		for i, item := range x {
			var err error
			if items[i], err = fromDriver(item); err != nil {
				return types.Null, err
			}
		}
		return types.Checked(types.List(items))
	case dbtype.Point2D:
		p, err := spatial.New(int64(x.SpatialRefId), x.X, x.Y)
		return types.Point(p), err
	case dbtype.Point3D:
		p, err := spatial.New(int64(x.SpatialRefId), x.X, x.Y, x.Z)
		return types.Point(p), err
	case *dbtype.InvalidValue:
		return types.Null, errors.Join(errors.New("the driver cannot read the value"), x.Err)
	}
	return temporalFromDriver(x)
}

func temporalFromDriver(x any) (types.Value, error) {
	switch x := x.(type) {
	case dbtype.Date:
		return types.Date(temporal.Date(x.Time().Unix() / secondsPerDay)), nil
	case dbtype.LocalTime:
		return types.LocalTime(temporal.LocalTime(sinceMidnight(x.Time()))), nil
	case dbtype.Time:
		_, offset := x.Time().Zone()
		return types.Time(temporal.Time{Nanos: sinceMidnight(x.Time()), Offset: int32(offset)}), nil
	case dbtype.LocalDateTime:
		_, offset := x.Time().Zone()
		return types.LocalDateTime(temporal.LocalDateTime{Seconds: x.Time().Unix() + int64(offset), Nanos: int32(x.Time().Nanosecond())}), nil
	case time.Time:
		zone, err := zoneOf(x)
		if err != nil {
			return types.Null, err
		}
		return types.DateTime(temporal.DateTime{Seconds: x.Unix(), Nanos: int32(x.Nanosecond()), Zone: zone}), nil
	case dbtype.Duration:
		d, err := temporal.NewDuration(x.Months, x.Days, x.Seconds, int64(x.Nanos))
		return types.Duration(d), err
	}
	return types.Null, fmt.Errorf("a property cannot hold a %T", x)
}

func sinceMidnight(t time.Time) int64 {
	hour, minute, second := t.Clock()
	return int64((hour*60+minute)*60+second)*int64(time.Second) + int64(t.Nanosecond())
}

func zoneOf(t time.Time) (*temporal.Zone, error) {
	if name, offset := t.Zone(); name == offsetZone {
		return temporal.FixedZone(int32(offset)), nil
	}
	return temporal.LoadZone(t.Location().String())
}

func propsToDriver(names *storage.Names, props storage.Props) map[string]any {
	converted := map[string]any{}
	for key, value := range props.All() {
		converted[names.KeyName(key)] = toDriver(value)
	}
	return converted
}

// toDriver converts a property's value.
func toDriver(v types.Value) any {
	switch v.Kind() {
	case types.KindBool:
		return v.Bool()
	case types.KindInt:
		return v.Int()
	case types.KindFloat:
		return v.Float()
	case types.KindString:
		return v.Str()
	case types.KindBytes:
		return v.Bytes()
	case types.KindList:
		items := make([]any, v.Len())
		for i := range items {
			items[i] = toDriver(v.At(i))
		}
		return items
	case types.KindPoint:
		p := v.Point()
		if p.Dimensions() == 3 {
			return dbtype.Point3D{X: p.X, Y: p.Y, Z: p.Z, SpatialRefId: p.SRID}
		}
		return dbtype.Point2D{X: p.X, Y: p.Y, SpatialRefId: p.SRID}
	default:
		return temporalToDriver(v)
	}
}

func temporalToDriver(v types.Value) any {
	switch v.Kind() {
	case types.KindDate:
		return dbtype.Date(time.Unix(int64(v.Date())*secondsPerDay, 0).UTC())
	case types.KindLocalTime:
		return dbtype.LocalTime(time.Unix(0, int64(v.LocalTime())).UTC())
	case types.KindTime:
		t := v.Time()
		return dbtype.Time(time.Unix(0, t.UTCNanos()).In(time.FixedZone(offsetZone, int(t.Offset))))
	case types.KindLocalDateTime:
		t := v.LocalDateTime()
		return dbtype.LocalDateTime(time.Unix(t.Seconds, int64(t.Nanos)).UTC())
	case types.KindDateTime:
		t, name := v.DateTime(), offsetZone
		if t.Zone.Name() != "" {
			name = t.Zone.Name() // the driver sends only the name, so the zone's rules are not needed
		}
		return time.Unix(t.Seconds, int64(t.Nanos)).In(time.FixedZone(name, int(t.Offset())))
	default:
		d := v.Duration()
		return dbtype.Duration{Months: d.Months, Days: d.Days, Seconds: d.Seconds, Nanos: int(d.Nanos)}
	}
}
