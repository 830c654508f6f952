package govalue

import (
	"fmt"
	"reflect"
)

// Assign stores x, which came from To, in a variable, or fails if it does not fit.
func Assign(target reflect.Value, x any) error {
	from, kind := reflect.ValueOf(x), target.Kind()
	switch {
	case x == nil && (kind == reflect.Pointer || kind == reflect.Slice || kind == reflect.Map || kind == reflect.Interface):
		target.SetZero()
	case x == nil:
		return fmt.Errorf("null does not fit in %s; use a pointer", target.Type())
	case from.Type().AssignableTo(target.Type()):
		target.Set(from)
	case kind == reflect.Pointer:
		target.Set(reflect.New(target.Type().Elem()))
		return Assign(target.Elem(), x)
	case fits(from, target):
		target.Set(from.Convert(target.Type()))
	case kind == reflect.String && from.Type() == reflect.TypeFor[UUID]():
		target.SetString(x.(UUID).String())
	default:
		return assignItems(target, x)
	}
	return nil
}

// fits reports whether a conversion of a scalar would keep its meaning.
func fits(from, target reflect.Value) bool {
	switch kind := from.Kind(); {
	case kind == reflect.Bool, kind == reflect.String:
		return target.Kind() == kind
	case kind == reflect.Float64:
		return target.CanFloat() && !target.OverflowFloat(from.Float())
	case kind == reflect.Array: // a UUID
		return target.Kind() == kind && from.CanConvert(target.Type())
	case kind != reflect.Int64:
		return false
	case target.CanUint():
		return from.Int() >= 0 && !target.OverflowUint(uint64(from.Int()))
	}
	return target.CanFloat() || target.CanInt() && !target.OverflowInt(from.Int())
}

func assignItems(target reflect.Value, x any) error {
	t := target.Type()
	if vector, ok := x.(anyVector); ok && t.Kind() == reflect.Slice {
		x = vector.items()
	}
	if items, ok := x.([]any); ok && t.Kind() == reflect.Slice {
		target.Set(reflect.MakeSlice(t, len(items), len(items)))
		for i, item := range items {
			if err := Assign(target.Index(i), item); err != nil {
				return err
			}
		}
		return nil
	}
	entries, ok := x.(map[string]any)
	if !ok || t.Kind() != reflect.Map || t.Key().Kind() != reflect.String {
		return fmt.Errorf("this %T does not fit in %s", x, t)
	}
	target.Set(reflect.MakeMapWithSize(t, len(entries)))
	for key, item := range entries {
		slot := reflect.New(t.Elem()).Elem()
		if err := Assign(slot, item); err != nil {
			return err
		}
		target.SetMapIndex(reflect.ValueOf(key).Convert(t.Key()), slot)
	}
	return nil
}
