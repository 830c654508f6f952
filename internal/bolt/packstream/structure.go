package packstream

import (
	"graphd/internal/types"
	"graphd/internal/types/spatial"
	"graphd/internal/types/temporal"
)

// structure writes a temporal or spatial value.
func (e *Encoder) structure(v types.Value) {
	switch v.Kind() {
	case types.KindDate:
		e.ints(tagDate, int64(v.Date()))
	case types.KindLocalTime:
		e.ints(tagLocalTime, int64(v.LocalTime()))
	case types.KindTime:
		t := v.Time()
		e.ints(tagTime, t.Nanos, int64(t.Offset))
	case types.KindLocalDateTime:
		t := v.LocalDateTime()
		e.ints(tagLocalDateTime, t.Seconds, int64(t.Nanos))
	case types.KindDateTime:
		e.dateTime(v.DateTime())
	case types.KindDuration:
		d := v.Duration()
		e.ints(tagDuration, d.Months, d.Days, d.Seconds, int64(d.Nanos))
	case types.KindPoint:
		e.point(v.Point())
	default:
		e.fail("A value of kind %v cannot be sent", v.Kind())
	}
}

func (e *Encoder) ints(tag byte, fields ...int64) {
	e.Struct(tag, len(fields))
	for _, field := range fields {
		e.Int(field)
	}
}

func (e *Encoder) dateTime(t temporal.DateTime) {
	seconds, withOffset, withName := t.Seconds, byte(tagDateTime), byte(tagDateTimeZoneID)
	if e.LegacyDateTime {
		seconds, withOffset, withName = t.Local().Seconds, tagLegacyDateTime, tagLegacyDateTimeZoneID
	}
	if t.Zone.Name() == "" {
		e.ints(withOffset, seconds, int64(t.Nanos), int64(t.Offset()))
		return
	}
	e.Struct(withName, 3)
	e.Int(seconds)
	e.Int(int64(t.Nanos))
	e.String(t.Zone.Name())
}

func (e *Encoder) point(p spatial.Point) {
	if p.Dimensions() == 2 {
		e.Struct(tagPoint2D, 3)
	} else {
		e.Struct(tagPoint3D, 4)
	}
	e.Int(int64(p.SRID))
	e.Float(p.X)
	e.Float(p.Y)
	if p.Dimensions() == 3 {
		e.Float(p.Z)
	}
}

// layout describes a structure that a client may send. fields has a letter for
// the kind of each field: integer, float, string or bytes.
type layout struct {
	name, fields string
}

var layouts = map[byte]layout{
	tagDate:                 {"Date", "i"},
	tagLocalTime:            {"LocalTime", "i"},
	tagTime:                 {"Time", "ii"},
	tagLocalDateTime:        {"LocalDateTime", "ii"},
	tagDateTime:             {"DateTime", "iii"},
	tagDateTimeZoneID:       {"DateTimeZoneId", "iis"},
	tagLegacyDateTime:       {"legacy DateTime", "iii"},
	tagLegacyDateTimeZoneID: {"legacy DateTimeZoneId", "iis"},
	tagDuration:             {"Duration", "iiii"},
	tagPoint2D:              {"Point2D", "iff"},
	tagPoint3D:              {"Point3D", "ifff"},
	tagVector:               {"Vector", "bb"},
}

var fieldKinds = [...]types.Kind{'i': types.KindInt, 'f': types.KindFloat, 's': types.KindString, 'b': types.KindBytes}

func (d *Decoder) structure(tag byte, n int) types.Value {
	shape, known := layouts[tag]
	if !known {
		return d.otherStructure(tag, n)
	}
	if n != len(shape.fields) {
		d.malformed("a %s has %d fields, not %d", shape.name, len(shape.fields), n)
		return types.Null
	}
	var fields [4]types.Value
	for i := range n {
		// Refusing a structure unread keeps this from recursing beyond MaxDepth.
		if len(d.in) > 0 && d.in[0]&0xF0 != tinyStruct {
			fields[i] = d.Value()
		}
		if fields[i].Kind() != fieldKinds[shape.fields[i]] {
			d.malformed("field %d of a %s has the wrong type", i+1, shape.name)
			return types.Null
		}
	}
	if tag == tagVector {
		return d.vector(fields[0].Bytes(), fields[1].Bytes())
	}
	d.charge(n * 8)
	v, err := convert(tag, fields[:n])
	if err != nil {
		d.fail(types.Errorf(types.InvalidRequest, "", "Invalid %s: %v", shape.name, err))
	}
	return v
}

func (d *Decoder) otherStructure(tag byte, n int) types.Value {
	if d.Structure != nil {
		if fields := d.list(n); d.err == nil {
			return d.Structure(tag, fields.Items())
		}
	}
	switch tag {
	case 'N', 'R', 'r', 'P':
		d.fail(types.Errorf(types.InvalidRequest, "",
			"A node, relationship or path cannot be a parameter. Send its element id instead"))
	default:
		d.malformed("0x%02X is not the tag of a structure", tag)
	}
	return types.Null
}
