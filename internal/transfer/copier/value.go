package copier

import (
	"errors"
	"fmt"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j/dbtype"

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

// checkProperties fails for a value that the driver could not read, or that stands in for one
// that this version of Bolt lacks.
func checkProperties(properties map[string]any) error {
	for key, x := range properties {
		if err := checkValue(x); err != nil {
			return fmt.Errorf("the property %q: %w", key, err)
		}
	}
	return nil
}

func checkValue(x any) error {
	switch x := x.(type) {
	case []any:
		for _, item := range x {
			if err := checkValue(item); err != nil {
				return err
			}
		}
	case *dbtype.InvalidValue, map[string]any:
		_, err := fromDriver(x)
		return err
	}
	return nil
}

// roughSize is about the memory that a value of the driver takes.
func roughSize(x any) int {
	size := 24
	switch x := x.(type) {
	case string:
		size += len(x)
	case []byte:
		size += len(x)
	case []any:
		for _, item := range x {
			size += roughSize(item)
		}
	case map[string]any:
		for key, item := range x {
			size += len(key) + roughSize(item)
		}
	}
	return size
}
