package httpapi

import (
	"encoding/base64"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"graphd/internal/types"
	"graphd/internal/types/spatial"
	"graphd/internal/types/temporal"
)

// typeNames are the names that typed JSON gives to kinds. A date-time with a
// named zone is a ZonedDateTime instead.
var typeNames = [...]string{
	types.KindNull: "Null", types.KindBool: "Boolean", types.KindInt: "Integer", types.KindFloat: "Float",
	types.KindString: "String", types.KindBytes: "Base64", types.KindList: "List", types.KindMap: "Map",
	types.KindNode: "Node", types.KindRel: "Relationship", types.KindPath: "Path",
	types.KindDate: "Date", types.KindLocalTime: "LocalTime", types.KindTime: "Time",
	types.KindLocalDateTime: "LocalDateTime", types.KindDateTime: "OffsetDateTime",
	types.KindDuration: "Duration", types.KindPoint: "Point", types.KindVector: "Vector", types.KindUUID: "UUID",
}

const zonedDateTime = "ZonedDateTime"

var instantKinds = map[string]temporal.Kind{
	"Date": temporal.DateKind, "LocalTime": temporal.LocalTimeKind, "Time": temporal.TimeKind,
	"LocalDateTime": temporal.LocalDateTimeKind, "OffsetDateTime": temporal.DateTimeKind, zonedDateTime: temporal.DateTimeKind,
}

// untypeMap reads each value of m as typed JSON.
func (f format) untypeMap(m *types.Map) (*types.Map, error) {
	values, err := f.untypeAll(m.Values)
	return &types.Map{Keys: m.Keys, Values: values}, err
}

func (f format) untypeAll(wrapped []types.Value) (values []types.Value, err error) {
	values = make([]types.Value, len(wrapped))
	for i := 0; i < len(values) && err == nil; i++ {
		values[i], err = f.untype(wrapped[i])
	}
	return values, err
}

// untype returns the value that an object with $type and _value stands for.
func (f format) untype(wrapped types.Value) (types.Value, error) {
	var name, v types.Value
	if wrapped.Kind() == types.KindMap {
		name, _ = wrapped.Map().Get("$type")
		v, _ = wrapped.Map().Get("_value")
	}
	if name.Kind() != types.KindString {
		return types.Null, badRequest("In typed JSON each value is an object with $type and _value")
	}
	switch matches := name.Str() == typeNames[v.Kind()]; {
	case !f.has(types.Kind(slices.Index(typeNames[:], name.Str()))):
		return types.Null, unsupportedType(name.Str())
	case name.Str() == typeNames[types.KindVector] && v.Kind() == types.KindMap:
		return untypeVector(v.Map())
	case matches && v.Kind() == types.KindList:
		items, err := f.untypeAll(v.Items())
		return types.List(items), err
	case matches && v.Kind() == types.KindMap:
		m, err := f.untypeMap(v.Map())
		return types.MapValue(m), err
	case matches:
		return v, nil
	case name.Str() == typeNames[types.KindFloat] && v.Kind() == types.KindInt:
		return types.Float(v.Number()), nil
	case v.Kind() != types.KindString:
		return types.Null, badRequest("The _value does not suit the $type %.40q", name.Str())
	}
	parsed, err := parseText(name.Str(), v.Str())
	if err != nil {
		return types.Null, badRequest("Cannot read %.100q as $type %.40q: %.200v", v.Str(), name.Str(), err)
	}
	return parsed, nil
}

func parseText(typeName, text string) (types.Value, error) {
	if kind, ok := instantKinds[typeName]; ok {
		instant, err := kind.Parse(text, time.Now())
		return types.Instant(instant), err
	}
	switch typeName {
	case typeNames[types.KindInt]:
		i, err := strconv.ParseInt(text, 10, 64)
		return types.Int(i), errors.Unwrap(err)
	case typeNames[types.KindFloat]:
		f, err := strconv.ParseFloat(text, 64)
		return types.Float(f), errors.Unwrap(err)
	case typeNames[types.KindBytes]:
		b, err := base64.StdEncoding.DecodeString(text)
		return types.Bytes(b), err
	case typeNames[types.KindDuration]:
		d, err := temporal.ParseDuration(text)
		return types.Duration(d), err
	case typeNames[types.KindPoint]:
		p, err := parsePoint(text)
		return types.Point(p), err
	case typeNames[types.KindUUID]:
		if u, ok := types.ParseUUID(text); ok {
			return u, nil
		}
		return types.Null, errors.New("write it as 32 hexadecimal digits in five groups")
	}
	return types.Null, errors.New("no parameter of that type is written as a string")
}

var wellKnownText = regexp.MustCompile(`^SRID=(\d{1,9}); *POINT *Z? *\(([^()]{1,200})\)$`)

func parsePoint(text string) (spatial.Point, error) {
	match := wellKnownText.FindStringSubmatch(text)
	if match == nil {
		return spatial.Point{}, errors.New("write it as SRID=7203;POINT (1.5 2.5)")
	}
	var coordinates []float64
	for field := range strings.FieldsSeq(match[2]) {
		f, err := strconv.ParseFloat(field, 64)
		if err != nil {
			return spatial.Point{}, errors.Unwrap(err)
		}
		coordinates = append(coordinates, f)
	}
	srid, _ := strconv.ParseInt(match[1], 10, 64) // nine digits at most
	return spatial.New(srid, coordinates...)
}
