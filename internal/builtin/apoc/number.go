package apoc

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cockroachdb/apd/v3"

	"graphd/internal/builtin/apoc/decimal"
	"graphd/internal/types"
)

func numberFunctions() []function {
	pattern, language := optionalText("pattern", ""), optionalText("language", "")
	parser := func(name string, returns types.Type, want string, result func(*apd.Decimal) value) function {
		return function{
			name: "number." + name, args: params{theText, pattern, language}, returns: returns, nullable: "pattern language",
			doc: "The number at the start of a text, by a pattern; or null.", example: "('1.234,5', '', 'de')", want: want,
			eval: byPattern(func(p decimal.Pattern, text value) value {
				if d := p.Parse(text.Str()); d != nil {
					return result(d)
				}
				return types.Null
			}),
		}
	}
	return slices.Concat(exactFunctions(), romanFunctions(), []function{
		parser("parseInt", types.IntType, "1234", wholePart), parser("parseFloat", types.FloatType, "1234.5", nearestFloat),
		{
			name: "number.format", args: params{anyArg("number"), pattern, language}, returns: types.StringType, nullable: "pattern language",
			doc:     "Writes a number by a pattern of Java's `DecimalFormat`; null for another value or an unknown language.",
			example: "(1234.5, '#,##0.00', 'de')", want: "'1.234,50'",
			eval: byPattern(func(p decimal.Pattern, number value) value {
				switch number.Kind() {
				case types.KindInt:
					return types.String(p.Format(apd.New(number.Int(), 0)))
				case types.KindFloat: // with all the digits that decide a tie
					d, _, err := apd.NewFromString(strconv.FormatFloat(number.Float(), 'e', floatDigits(number.Float()), 64))
					return types.String(p.Format(valid(d, err)))
				}
				return types.Null
			}),
		},
	})
}

// floatDigits returns how many digits after the first to write: the fewest, unless those end in a 5.
func floatDigits(f float64) int {
	if digits, _, _ := strings.Cut(strconv.FormatFloat(f, 'e', -1, 64), "e"); strings.HasSuffix(digits, "5") && math.Abs(f) < 1e15 {
		return 40
	}
	return -1
}

func byPattern(use func(decimal.Pattern, value) value) eval {
	return func(_ *call, args []value) value {
		signs, known := decimal.SignsOf(textOf(args[2]))
		if !known {
			return types.Null
		}
		return use(valid(decimal.NewPattern(textOf(args[1]), signs)), args[0])
	}
}

func wholePart(d *apd.Decimal) value {
	var whole apd.Decimal
	d.Modf(&whole, nil)
	n, err := whole.Int64()
	if err != nil {
		must(types.ErrOverflow())
	}
	return types.Int(n)
}

func nearestFloat(d *apd.Decimal) value {
	f, _ := d.Float64() // infinite if it is out of range
	return types.Float(f)
}

// mostDigits bounds the numbers of apoc.number.exact, whose arithmetic cannot be stopped.
const mostDigits = 10000

type operation = func(c *apd.Context, result, a, b *apd.Decimal) (apd.Condition, error)

func exactFunctions() []function {
	rounding := params{optionalInt("precision", 0), optionalText("roundingMode", "HALF_UP")}
	binary := func(name, doc, want string, extra params, op operation) function {
		return function{
			name: "number.exact." + name, args: append(params{textArg("stringA"), textArg("stringB")}, extra...), returns: types.StringType,
			doc: doc, example: "('1.50', '0.2')", want: want,
			eval: func(_ *call, args []value) value {
				if args[0].Str() == "" || args[1].Str() == "" {
					return types.Null
				}
				d := calculate(op, args[0], args[1], args[2:])
				if d.IsZero() {
					d.Negative, d.Exponent = false, min(d.Exponent, 0)
				}
				return types.String(d.Text('f'))
			},
		}
	}
	unary := func(name string, returns types.Type, want string, result func(*apd.Decimal) value) function {
		return function{
			name: "number.exact." + name, args: append(params{textArg("string")}, rounding...), returns: returns,
			doc: "A decimal text as a number. Only a float is rounded first.", example: "('12.75', 3)", want: want,
			eval: func(_ *call, args []value) value {
				if args[0].Str() == "" {
					return types.Null
				}
				if returns.Is(types.KindInt) {
					return result(parseDecimal(args[0]))
				}
				return result(calculate((*apd.Context).Mul, args[0], types.String("1"), args[1:]))
			},
		}
	}
	return []function{
		binary("add", "The sum of two decimal texts.", "'1.70'", nil, (*apd.Context).Add),
		binary("sub", "Their difference.", "'1.30'", nil, (*apd.Context).Sub),
		binary("mul", "Their product, to so many significant digits unless that is 0.", "'0.300'", rounding, (*apd.Context).Mul),
		binary("div", "Their quotient. One without an end needs a precision.", "'7.5'", rounding, divide),
		unary("toInteger", types.IntType, "12", wholePart), unary("toFloat", types.FloatType, "12.8", nearestFloat),
		{
			name: "number.exact.toExact", args: params{intArg("number")}, returns: types.IntType, doc: "The integer itself.", example: "(7)", want: "7",
			eval: func(_ *call, args []value) value { return args[0] },
		},
	}
}

func parseDecimal(text value) *apd.Decimal {
	d, _, err := apd.NewFromString(text.Str()[:min(len(text.Str()), mostDigits)])
	if err != nil || d.Form != apd.Finite || len(text.Str()) > mostDigits || max(d.Exponent, -d.Exponent) > mostDigits {
		refuse("%s is not a decimal number of at most %d digits", text.Brief(), mostDigits)
	}
	return d
}

// calculate takes a precision and a rounding mode, or neither.
func calculate(op operation, a, b value, rounding []value) *apd.Decimal {
	digits, mode := int64(0), "HALF_UP"
	if len(rounding) > 0 {
		digits = rounding[0].Int()
		mode = oneOf("the rounding mode", rounding[1].Str(), "HALF_UP", "HALF_DOWN", "HALF_EVEN", "UP", "DOWN", "CEILING", "FLOOR", "UNNECESSARY")
	}
	if digits < 0 || digits > mostDigits {
		refuse("the precision must be from 0 to %d", mostDigits)
	}
	var result apd.Decimal
	condition := valid(op(decimal.Context(int(digits), apd.Rounder(strings.ToLower(mode))), &result, parseDecimal(a), parseDecimal(b)))
	if condition.Inexact() && (digits == 0 || mode == "UNNECESSARY") {
		refuse("the result cannot be written exactly; give a precision and a rounding mode")
	}
	return &result
}

// divide gives an exact quotient no more zeros at its end than the dividend has digits beyond the divisor's.
func divide(c *apd.Context, result, a, b *apd.Decimal) (apd.Condition, error) {
	if c.Precision == 0 { // enough for any quotient that ends
		c = c.WithPrecision(uint32(a.NumDigits() + 4*b.NumDigits()))
	}
	condition, err := c.Quo(result, a, b)
	if err != nil || condition.Inexact() {
		return condition, err
	}
	finest := result.Exponent
	if result.Reduce(result); result.IsZero() {
		result.Exponent = a.Exponent - b.Exponent
		return condition, nil
	}
	return c.Quantize(result, result, max(finest, min(result.Exponent, a.Exponent-b.Exponent)))
}

var romanNumerals = []struct {
	text  string
	worth int64
}{
	{"M", 1000}, {"CM", 900}, {"D", 500}, {"CD", 400}, {"C", 100}, {"XC", 90}, {"L", 50}, {"XL", 40},
	{"X", 10}, {"IX", 9}, {"V", 5}, {"IV", 4}, {"I", 1},
}

func romanFunctions() []function {
	return []function{
		{
			name: "number.arabicToRoman", args: params{anyArg("number")}, returns: types.StringType,
			doc: "A number in Roman numerals; null for another value.", example: "(1994)", want: "'MCMXCIV'",
			eval: func(c *call, args []value) value {
				if !args[0].IsNumber() {
					return types.Null
				}
				out, left := builder{c: c}, max(0, args[0].Truncated())
				for _, numeral := range romanNumerals {
					out.add(c.repeat(numeral.text, left/numeral.worth))
					left %= numeral.worth
				}
				return types.String(out.String())
			},
		},
		{
			name: "number.romanToArabic", args: params{textArg("romanNumber")}, returns: types.NumberType, ifNull: types.Int(0),
			doc: "The worth of the Roman numerals at the start of a text.", example: "('mcmxciv')", want: "1994", eval: fromRoman,
		},
	}
}

func fromRoman(c *call, args []value) value {
	c.reserve(len(args[0].Str()))
	rest, total := strings.ToUpper(args[0].Str()), int64(0)
	for i := 0; i < len(romanNumerals); i++ {
		if after, found := strings.CutPrefix(rest, romanNumerals[i].text); found {
			c.step()
			rest, total, i = after, total+romanNumerals[i].worth, -1
		}
	}
	return types.Int(total)
}
