package functions

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"

	"graphd/internal/types"
)

func numericFunctions() []Function {
	number := types.NumberType
	return []Function{
		{
			FunctionSignature: signature("abs", number, input(number)),
			Category:          categoryNumeric,
			Doc:               "The absolute value of a number.",
			Example:           Example{Expr: "abs(-3)", Want: "3"},
			Eval:              evalAbs,
		},
		{
			FunctionSignature: signature("sign", types.IntType, input(number)),
			Category:          categoryNumeric,
			Doc:               "-1 for a negative number, 1 for a positive one, and otherwise 0.",
			Example:           Example{Expr: "sign(-0.5)", Want: "-1"},
			Eval:              unary(sign),
		},
		{
			FunctionSignature: signature("isNaN", types.BoolType, input(number)),
			Category:          categoryNumeric,
			Doc:               "Whether a number is NaN.",
			Example:           Example{Expr: "isNaN(0.0 / 0.0)", Want: "true"},
			Eval:              unary(func(v types.Value) types.Value { return types.Bool(math.IsNaN(v.Number())) }),
		},
		{
			FunctionSignature: volatile(signature("rand", types.FloatType)),
			Category:          categoryNumeric,
			Doc:               "A random float, at least 0 and less than 1.",
			Example:           Example{Expr: "0 <= rand() < 1", Want: "true"},
			Eval:              func(*Context, []types.Value) (types.Value, error) { return types.Float(rand.Float64()), nil },
		},
		floatFunction("ceil", categoryNumeric, math.Ceil, "The least whole number that is not below a number.", "0.1", "1.0"),
		floatFunction("floor", categoryNumeric, math.Floor, "The greatest whole number that is not above a number.", "-0.1", "-1.0"),
		{
			FunctionSignature: signature("round", types.FloatType,
				param("value", number), optional("precision", number), optional("mode", types.StringType)),
			Category: categoryNumeric,
			Doc: "A number rounded to `precision` decimal places, or to none. Without a mode, ties go away from zero, " +
				"except that at no places they go towards positive infinity. The modes are " + roundingModes + ".",
			Example: Example{Expr: "round(0.125, 2, 'HALF_EVEN')", Want: "0.12"},
			Eval:    evalRound,
		},
	}
}

func evalAbs(_ *Context, args []types.Value) (types.Value, error) {
	switch v := args[0]; {
	case v.Kind() == types.KindFloat:
		return types.Float(math.Abs(v.Float())), nil
	case v.Int() < 0:
		return types.Negate(v)
	default:
		return v, nil
	}
}

func sign(v types.Value) types.Value {
	switch f := v.Number(); {
	case f > 0:
		return types.Int(1)
	case f < 0:
		return types.Int(-1)
	default:
		return types.Int(0)
	}
}

const roundingModes = "CEILING, FLOOR, UP, DOWN, HALF_EVEN, HALF_UP, HALF_DOWN, UNNECESSARY"

func evalRound(_ *Context, args []types.Value) (types.Value, error) {
	f, places, mode := args[0].Number(), int64(0), "HALF_UP"
	if len(args) > 1 {
		places = args[1].Truncated()
	}
	switch {
	case places < 0:
		return types.Null, types.Errorf(types.ArgumentError, "NumberOutOfRange", "Precision argument to 'round()' cannot be negative")
	case len(args) == 3:
		mode = args[2].Str()
	case places == 0:
		whole := math.Floor(f)
		if f-whole >= 0.5 {
			whole++
		}
		return types.Float(whole + 0), nil // adding zero turns -0.0 into 0.0
	}
	return roundDecimal(f, places, mode)
}

// roundDecimal rounds the digits that f is printed with, so 2.675 is a tie
// although the nearest float lies a little below it.
func roundDecimal(f float64, places int64, mode string) (types.Value, error) {
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(math.Abs(f), 'f', -1, 64), ".")
	cut := int(min(places, int64(len(fraction))))
	kept, dropped := whole+fraction[:cut], fraction[cut:]
	away, err := roundsAway(mode, f < 0, kept, dropped)
	if err != nil || dropped == "" {
		return types.Float(f + 0), err
	}
	// A float with a fraction has at most 17 significant digits, so these fit.
	digits, _ := strconv.ParseInt(kept, 10, 64)
	if away {
		digits++
	}
	if f < 0 {
		digits = -digits
	}
	rounded, err := strconv.ParseFloat(strconv.FormatInt(digits, 10)+"e-"+strconv.Itoa(cut), 64)
	return types.Float(rounded), err
}

// roundsAway decides from the dropped digits, which have no trailing zero, so that
// comparing them with "5" as text compares them with a half.
func roundsAway(mode string, negative bool, kept, dropped string) (bool, error) {
	switch mode {
	case "UP":
		return true, nil
	case "DOWN":
		return false, nil
	case "CEILING":
		return !negative, nil
	case "FLOOR":
		return negative, nil
	case "HALF_UP":
		return dropped >= "5", nil
	case "HALF_DOWN":
		return dropped > "5", nil
	case "HALF_EVEN":
		return dropped > "5" || dropped == "5" && kept[len(kept)-1]%2 == 1, nil
	case "UNNECESSARY":
		if dropped != "" {
			return false, types.Errorf(types.ExecutionFailed, "", "Rounding necessary")
		}
		return false, nil
	default:
		return false, types.Errorf(types.ArgumentError, types.Detail("InvalidArgumentValue").As("22000 22N26"), "Unknown rounding mode. Valid values are: %s.", roundingModes)
	}
}
