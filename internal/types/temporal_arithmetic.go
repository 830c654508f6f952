package types

import "graphd/internal/types/temporal"

// wrap adapts a constructor to the results of a temporal operation that can fail.
func wrap[T any](construct func(T) Value) func(T, error) (Value, error) {
	return func(result T, err error) (Value, error) {
		if err != nil {
			return Null, Classify(err)
		}
		return construct(result), nil
	}
}

// addDuration needs an instant or a duration in v, as subtractDuration does.
func addDuration(v Value, d temporal.Duration) (Value, error) {
	switch v.kind {
	case KindDate:
		return wrap(Date)(v.Date().Add(d))
	case KindLocalTime:
		return LocalTime(v.LocalTime().Add(d)), nil
	case KindTime:
		return Time(v.Time().Add(d)), nil
	case KindLocalDateTime:
		return wrap(LocalDateTime)(v.LocalDateTime().Add(d))
	case KindDateTime:
		return wrap(DateTime)(v.DateTime().Add(d))
	default:
		return wrap(Duration)(v.Duration().Add(d))
	}
}

func subtractDuration(v Value, d temporal.Duration) (Value, error) {
	switch v.kind {
	case KindDate:
		return wrap(Date)(v.Date().Sub(d))
	case KindLocalTime:
		return LocalTime(v.LocalTime().Sub(d)), nil
	case KindTime:
		return Time(v.Time().Sub(d)), nil
	case KindLocalDateTime:
		return wrap(LocalDateTime)(v.LocalDateTime().Sub(d))
	case KindDateTime:
		return wrap(DateTime)(v.DateTime().Sub(d))
	default:
		return wrap(Duration)(v.Duration().Sub(d))
	}
}

func scaleDuration(d temporal.Duration, factor Value) (Value, error) {
	if factor.kind == KindInt {
		return wrap(Duration)(d.MulInt(factor.Int()))
	}
	return wrap(Duration)(d.MulFloat(factor.Float()))
}
