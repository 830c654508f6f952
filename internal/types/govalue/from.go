// Package govalue converts between Cypher's values and Go's. The Go side has the types of
// Neo4j's Go driver, so it serves both what that driver reads and a program that embeds
// graphd. Nothing that can be written to is shared between a value and its conversion.
package govalue

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j/dbtype"

	"graphd/internal/types"
	"graphd/internal/types/spatial"
	"graphd/internal/types/temporal"
)

// From returns the Cypher value of x.
func From(x any) (types.Value, error) { return from(x, 0) }

// FromMap is From for each entry of a map.
func FromMap(entries map[string]any) (*types.Map, error) { return fromMap(entries, 0) }

func from(x any, depth int) (types.Value, error) {
	if depth > types.MaxDepth { // which also ends a cycle
		return types.Null, fmt.Errorf("it nests more than %d deep", types.MaxDepth)
	}
	switch x := x.(type) {
	case nil:
		return types.Null, nil
	case int:
		return types.Int(int64(x)), nil
	case int64:
		return types.Int(x), nil
	case float64:
		return types.Float(x), nil
	case string:
		return types.String(x), checkText(x)
	case map[string]any:
		m, err := fromMap(x, depth)
		if err != nil {
			return types.Null, err
		}
		return types.Checked(types.MapValue(m))
	case dbtype.Point2D:
		p, err := spatial.New(int64(x.SpatialRefId), x.X, x.Y)
		return types.Point(p), err
	case dbtype.Point3D:
		p, err := spatial.New(int64(x.SpatialRefId), x.X, x.Y, x.Z)
		return types.Point(p), err
	case time.Duration:
		d, err := temporal.NewDuration(0, 0, 0, int64(x))
		return types.Duration(d), err
	case dbtype.Duration:
		d, err := temporal.NewDuration(x.Months, x.Days, x.Seconds, int64(x.Nanos))
		return types.Duration(d), err
	case types.Value:
		return x, nil
	case UUID:
		return types.UUID(x), nil
	case *dbtype.InvalidValue:
		return types.Null, errors.Join(errors.New("the driver cannot read the value"), x.Err)
	}
	if instant := instantOf(x); instant != nil {
		if !instant.Valid() {
			return types.Null, fmt.Errorf("the %T has a year or an offset that is out of range", x)
		}
		return types.Instant(instant), nil
	}
	return fromKind(reflect.ValueOf(x), depth)
}

func checkText(s string) error {
	if !utf8.ValidString(s) {
		return errors.New("the string is not UTF-8; pass other bytes as []byte")
	}
	return nil
}

func fromMap(entries map[string]any, depth int) (*types.Map, error) {
	m := &types.Map{Keys: make([]string, 0, len(entries)), Values: make([]types.Value, len(entries))}
	for key := range entries {
		m.Keys = append(m.Keys, key)
	}
	slices.Sort(m.Keys)
	for i, key := range m.Keys {
		err := checkText(key)
		if err == nil {
			m.Values[i], err = from(entries[key], depth+1)
		}
		if err != nil && depth == 0 {
			err = fmt.Errorf("%q: %w", key, err)
		}
		if err != nil {
			return nil, err
		}
	}
	return m, nil
}

// fromKind takes the types that are not named in from, such as []string or one's own integer.
func fromKind(v reflect.Value, depth int) (types.Value, error) {
	switch kind := v.Kind(); {
	case kind == reflect.Bool:
		return types.Bool(v.Bool()), nil
	case v.CanInt():
		return types.Int(v.Int()), nil
	case v.CanUint() && v.Uint() > math.MaxInt64:
		return types.Null, fmt.Errorf("%d is too large for an integer", v.Uint())
	case v.CanUint():
		return types.Int(int64(v.Uint())), nil
	case v.CanFloat():
		return types.Float(v.Float()), nil
	case kind == reflect.String:
		return from(v.String(), depth)
	case kind == reflect.Pointer && v.IsNil():
		return types.Null, nil
	case kind == reflect.Pointer:
		return from(v.Elem().Interface(), depth+1)
	case kind == reflect.Slice && v.Type().Implements(reflect.TypeFor[anyVector]()):
		return v.Interface().(anyVector).value()
	case kind == reflect.Slice && v.Type().Elem().Kind() == reflect.Uint8:
		return types.Bytes(bytes.Clone(v.Bytes())), nil
	case kind == reflect.Slice, kind == reflect.Array:
		return fromList(v, depth)
	case kind == reflect.Map && v.Type().Key().Kind() == reflect.String:
		entries := make(map[string]any, v.Len())
		for key, item := range v.Seq2() {
			entries[key.String()] = item.Interface()
		}
		return from(entries, depth)
	}
	return types.Null, fmt.Errorf("there is no Cypher value for a %s", v.Type())
}

func fromList(v reflect.Value, depth int) (_ types.Value, err error) {
	items := make([]types.Value, v.Len())
	for i := range items {
		if items[i], err = from(v.Index(i).Interface(), depth+1); err != nil {
			return types.Null, err
		}
	}
	return types.Checked(types.List(items))
}

const secondsPerDay = 24 * 60 * 60

type checkedInstant interface {
	temporal.Instant
	Valid() bool
}

// instantOf returns nil unless x is a date or a time. One without a zone is what its wall clock shows.
func instantOf(x any) checkedInstant {
	switch x := x.(type) {
	case dbtype.Date:
		return temporal.Date((wallClock(x.Time()).Seconds - sinceMidnight(x.Time())/int64(time.Second)) / secondsPerDay)
	case dbtype.LocalTime:
		return temporal.LocalTime(sinceMidnight(x.Time()))
	case dbtype.Time:
		_, offset := x.Time().Zone()
		return temporal.Time{Nanos: sinceMidnight(x.Time()), Offset: int32(offset)}
	case dbtype.LocalDateTime:
		return wallClock(x.Time())
	case time.Time:
		return temporal.DateTime{Seconds: x.Unix(), Nanos: int32(x.Nanosecond()), Zone: zoneOf(x)}
	}
	return nil
}

func wallClock(t time.Time) temporal.LocalDateTime {
	_, offset := t.Zone()
	return temporal.LocalDateTime{Seconds: t.Unix() + int64(offset), Nanos: int32(t.Nanosecond())}
}

func sinceMidnight(t time.Time) int64 {
	hour, minute, second := t.Clock()
	return int64((hour*60+minute)*60+second)*int64(time.Second) + int64(t.Nanosecond())
}

// zoneOf keeps a location's name only if that zone has the time's offset, as a
// time.FixedZone may be called anything.
func zoneOf(t time.Time) *temporal.Zone {
	_, offset := t.Zone()
	local := t.Location() == time.Local && time.Local != time.UTC // a program may have made them one
	if name := t.Location().String(); !strings.EqualFold(name, offsetZone) && !local {
		if zone, err := temporal.LoadZone(name); err == nil && int(zone.OffsetAt(t.Unix())) == offset {
			return zone
		}
	}
	return temporal.FixedZone(int32(offset))
}
