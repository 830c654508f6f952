package types

import (
	"errors"
	"unsafe"

	"graphd/internal/types/spatial"
	"graphd/internal/types/temporal"
)

// Date returns a date value.
func Date(d temporal.Date) Value { return Value{kind: KindDate, bits: uint64(d)} }

// Date returns the date in v.
func (v Value) Date() temporal.Date { return temporal.Date(v.bits) }

// LocalTime returns a local time value.
func LocalTime(t temporal.LocalTime) Value { return Value{kind: KindLocalTime, bits: uint64(t)} }

// LocalTime returns the local time in v.
func (v Value) LocalTime() temporal.LocalTime { return temporal.LocalTime(v.bits) }

// Time returns a zoned time value.
func Time(t temporal.Time) Value {
	return Value{kind: KindTime, aux: uint32(t.Offset), bits: uint64(t.Nanos)}
}

// Time returns the zoned time in v.
func (v Value) Time() temporal.Time { return temporal.Time{Nanos: int64(v.bits), Offset: int32(v.aux)} }

// LocalDateTime returns a local datetime value.
func LocalDateTime(t temporal.LocalDateTime) Value {
	return Value{kind: KindLocalDateTime, aux: uint32(t.Nanos), bits: uint64(t.Seconds)}
}

// LocalDateTime returns the local datetime in v.
func (v Value) LocalDateTime() temporal.LocalDateTime {
	return temporal.LocalDateTime{Seconds: int64(v.bits), Nanos: int32(v.aux)}
}

// DateTime returns a zoned datetime value.
func DateTime(t temporal.DateTime) Value {
	return Value{kind: KindDateTime, aux: uint32(t.Nanos), bits: uint64(t.Seconds), ptr: unsafe.Pointer(t.Zone)}
}

// DateTime returns the zoned datetime in v.
func (v Value) DateTime() temporal.DateTime {
	return temporal.DateTime{Seconds: int64(v.bits), Nanos: int32(v.aux), Zone: (*temporal.Zone)(v.ptr)}
}

// Duration returns a duration value.
func Duration(d temporal.Duration) Value { return Value{kind: KindDuration, ptr: unsafe.Pointer(&d)} }

// Duration returns the duration in v.
func (v Value) Duration() temporal.Duration { return *(*temporal.Duration)(v.ptr) }

// Point returns a point value.
func Point(p spatial.Point) Value { return Value{kind: KindPoint, ptr: unsafe.Pointer(&p)} }

// Point returns the point in v.
func (v Value) Point() spatial.Point { return *(*spatial.Point)(v.ptr) }

// IsInstant reports whether v is a date, a time or a datetime, local or zoned.
func (v Value) IsInstant() bool { return KindDate <= v.kind && v.kind <= KindDateTime }

// Instant returns the date, time or datetime in v, or nil if it holds none.
func (v Value) Instant() temporal.Instant {
	switch v.kind {
	case KindDate:
		return v.Date()
	case KindLocalTime:
		return v.LocalTime()
	case KindTime:
		return v.Time()
	case KindLocalDateTime:
		return v.LocalDateTime()
	case KindDateTime:
		return v.DateTime()
	default:
		return nil
	}
}

// Instant returns a date, time or datetime as a value; nil is null.
func Instant(t temporal.Instant) Value {
	switch t := t.(type) {
	case temporal.Date:
		return Date(t)
	case temporal.LocalTime:
		return LocalTime(t)
	case temporal.Time:
		return Time(t)
	case temporal.LocalDateTime:
		return LocalDateTime(t)
	case temporal.DateTime:
		return DateTime(t)
	default:
		return Null
	}
}

var temporalErrors = map[temporal.ErrorKind]Error{
	temporal.ArgumentError:    {Class: ArgumentError, Detail: Status("22007 22N11")},
	temporal.ParseError:       {Class: SyntaxError, Detail: Status("22007 22N36")},
	temporal.OverflowError:    {Class: ArithmeticError},
	temporal.UnsupportedError: {Class: TypeError, Detail: Status("22G05 22N15")},
	temporal.MalformedError:   {Class: ExecutionFailed},
}

// Classify turns an error of the temporal or spatial package into an *Error. It
// returns any other error, and nil, as it is.
func Classify(err error) error {
	if err == nil {
		return nil
	}
	if e, ok := errors.AsType[*temporal.Error](err); ok {
		classified := temporalErrors[e.Kind]
		if classified.Msg = e.Msg; e.Statuses != "" {
			classified.Detail = Status(e.Statuses)
		}
		return &classified
	}
	if e, ok := errors.AsType[*spatial.Error](err); ok {
		return &Error{Class: ArgumentError, Detail: Status("22000 " + e.Status), Msg: e.Error()}
	}
	return err
}
