package types

import (
	"math"
	"math/bits"

	"graphd/internal/types/precise"
)

// Add is Cypher's +: it adds numbers and durations, moves an instant by a
// duration, and joins strings or lists.
func Add(a, b Value) (Value, error) {
	switch {
	case a.kind == KindInt && b.kind == KindInt:
		sum := a.Int() + b.Int()
		if (sum^a.Int())&(sum^b.Int()) < 0 {
			return Null, ErrOverflow()
		}
		return Int(sum), nil
	case a.IsNumber() && b.IsNumber():
		return Float(a.Number() + b.Number()), nil
	case a.IsNull() || b.IsNull():
		return Null, nil
	case a.IsList() || b.IsList():
		return joinLists(a, b)
	case a.kind == KindString || b.kind == KindString:
		left, leftOK := a.Text()
		right, rightOK := b.Text()
		if leftOK && rightOK {
			return joinStrings(a.orText(left), b.orText(right))
		}
	case b.kind == KindDuration && (a.IsInstant() || a.kind == KindDuration):
		return addDuration(a, b.Duration())
	case a.kind == KindDuration && b.IsInstant():
		return addDuration(b, a.Duration())
	}
	return Null, errOperands("Cannot add `%s` and `%s`", a, b)
}

// Concat is Cypher's ||, which joins two strings or two lists and converts nothing.
func Concat(a, b Value) (Value, error) {
	joinable := func(v Value) bool { return v.IsNull() || v.IsList() || v.kind == KindString }
	switch {
	case (a.IsNull() || b.IsNull()) && joinable(a) && joinable(b):
		return Null, nil
	case a.kind == KindString && b.kind == KindString:
		return joinStrings(a, b)
	case a.IsList() && b.IsList():
		return joinLists(a, b)
	}
	return Null, errOperands("Cannot concatenate `%s` and `%s`", a, b)
}

// Sub is Cypher's binary -.
func Sub(a, b Value) (Value, error) {
	switch {
	case a.kind == KindInt && b.kind == KindInt:
		difference := a.Int() - b.Int()
		if (a.Int()^b.Int())&(a.Int()^difference) < 0 {
			return Null, ErrOverflow()
		}
		return Int(difference), nil
	case a.IsNumber() && b.IsNumber():
		return Float(a.Number() - b.Number()), nil
	case a.IsNull() || b.IsNull():
		return Null, nil
	case b.kind == KindDuration && (a.IsInstant() || a.kind == KindDuration):
		return subtractDuration(a, b.Duration())
	case a.kind == KindDate && b.kind == KindDate:
		return Duration(a.Date().Since(b.Date())), nil
	}
	return Null, errOperands("Cannot subtract `%s` from `%s`", b, a)
}

// Negate is Cypher's unary -. As in Neo4j it is 0 - v, so it never gives -0.0.
func Negate(v Value) (Value, error) { return Sub(Int(0), v) }

// Mul is Cypher's *.
func Mul(a, b Value) (Value, error) {
	switch {
	case a.kind == KindInt && b.kind == KindInt:
		// The signed product fits if its high word only repeats the low word's sign.
		x, y := a.Int(), b.Int()
		hi, lo := bits.Mul64(uint64(x), uint64(y))
		if int64(hi)-(x>>63&y)-(y>>63&x) != int64(lo)>>63 {
			return Null, ErrOverflow()
		}
		return Int(int64(lo)), nil
	case a.IsNumber() && b.IsNumber():
		return Float(a.Number() * b.Number()), nil
	case a.IsNull() || b.IsNull():
		return Null, nil
	case a.kind == KindDuration && b.IsNumber():
		return scaleDuration(a.Duration(), b)
	case a.IsNumber() && b.kind == KindDuration:
		return scaleDuration(b.Duration(), a)
	}
	return Null, errOperands("Cannot multiply `%s` and `%s`", a, b)
}

// Div is Cypher's /. Between integers it truncates. As in Neo4j, the integer zero
// is an error whatever it divides.
func Div(a, b Value) (Value, error) {
	switch {
	case b.kind == KindInt && b.Int() == 0:
		return Null, errDivisionByZero()
	case a.kind == KindInt && b.kind == KindInt:
		if b.Int() == -1 {
			return Negate(a)
		}
		return Int(a.Int() / b.Int()), nil
	case a.IsNumber() && b.IsNumber():
		return Float(a.Number() / b.Number()), nil
	case a.IsNull() || b.IsNull():
		return Null, nil
	case a.kind == KindDuration && b.IsNumber():
		return wrap(Duration)(a.Duration().Div(b.Number()))
	}
	return Null, errOperands("Cannot divide `%s` by `%s`", a, b)
}

// Mod is Cypher's %. The result has the sign of a.
func Mod(a, b Value) (Value, error) {
	switch {
	case a.kind == KindInt && b.kind == KindInt:
		if b.Int() == 0 {
			return Null, errDivisionByZero()
		}
		return Int(a.Int() % b.Int()), nil
	case a.IsNumber() && b.IsNumber():
		return Float(math.Mod(a.Number(), b.Number())), nil
	case a.IsNull() || b.IsNull():
		return Null, nil
	}
	return Null, errOperands("Cannot calculate modulus of `%s` and `%s`", a, b)
}

// Pow is Cypher's ^, which always gives a float.
func Pow(a, b Value) (Value, error) {
	switch {
	case a.IsNumber() && b.IsNumber():
		return Float(precise.Pow(a.Number(), b.Number())), nil
	case a.IsNull() || b.IsNull():
		return Null, nil
	}
	return Null, errOperands("Cannot raise `%s` to the power of `%s`", a, b)
}

// ErrOverflow returns the error for an integer result that needs more than 64 bits.
func ErrOverflow() error { return Errorf(ArithmeticError, "IntegerOverflow", "long overflow") }

func errDivisionByZero() error { return Errorf(ArithmeticError, "DivisionByZero", "/ by zero") }

func errOperands(format string, a, b Value) error {
	return Errorf(TypeError, "InvalidArgumentType", format, a.kind, b.kind)
}
