package functions

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"graphd/internal/types"
)

// conversion describes toX(), toXOrNull() and toXList().
type conversion struct {
	name     string
	category string
	from, to types.Type
	// convert takes a value of type from. It gives null for text that spells no value.
	convert func(types.Value) (types.Value, error)
	doc     string
	// The examples convert sample to want, and fail to convert a map.
	sample, want string
}

func conversionFunctions() []Function {
	integer := conversion{
		name: "toInteger", category: categoryScalar, convert: toInteger, sample: "'7.9'", want: "7",
		from: types.TypeOf(types.KindBool, types.KindString, types.KindInt, types.KindFloat), to: types.IntType,
		doc: "A number without its fraction, a boolean as 0 or 1, or the integer that a string spells (else null).",
	}.functions()
	// Neo4j refuses a list here only at run time.
	integer[0].Notation = integer[0].Signatures()
	integer[0].Args = []types.Arg{input(integer[0].Args[0].Type.Union(types.ListType))}

	all := integer
	for _, c := range []conversion{
		{
			name: "toFloat", category: categoryScalar, convert: toFloat, sample: "'6.75'", want: "6.75",
			from: types.TypeOf(types.KindString, types.KindInt, types.KindFloat), to: types.FloatType,
			doc: "A number as a float, or the float that a string spells (else null).",
		},
		{
			name: "toBoolean", category: categoryScalar, convert: toBoolean, sample: "'TRUE'", want: "true",
			from: types.TypeOf(types.KindBool, types.KindString, types.KindInt), to: types.BoolType,
			doc: "Whether an integer is not 0, or the boolean that a string spells in any letter case (else null).",
		},
		{
			name: "toString", category: categoryString, convert: toString, sample: "6.0", want: "'6.0'",
			from: types.Type{Kinds: types.PropertyValueType.Kinds &^ (1 << types.KindList)}, to: types.StringType,
			doc: "The text of a boolean, number, temporal value, point or UUID.",
		},
	} {
		all = append(all, c.functions()...)
	}
	return all
}

func (c conversion) functions() []Function {
	return []Function{
		{
			FunctionSignature: signature(c.name, c.to, input(c.from)),
			Category:          c.category,
			Doc:               c.doc,
			Example:           Example{Expr: c.name + "(" + c.sample + ")", Want: c.want},
			Eval:              c.strict,
		},
		{
			FunctionSignature: signature(c.name+"OrNull", c.to, input(types.AnyType)),
			Category:          c.category,
			Doc:               "As `" + c.name + "()`, but null where that fails.",
			Example:           Example{Expr: c.name + "OrNull({})", Want: "null"},
			Eval:              unary(c.lenient),
		},
		{
			FunctionSignature: signature(c.name+"List", types.ListOf(c.to), input(types.ListType)),
			Category:          categoryList,
			Doc:               "Applies `" + c.name + "OrNull()` to each item of a list.",
			Example:           Example{Expr: c.name + "List([" + c.sample + ", {}])", Want: "[" + c.want + ", null]"},
			Eval:              c.each,
		},
	}
}

func (c *conversion) strict(_ *Context, args []types.Value) (types.Value, error) {
	if !c.from.Kinds.Has(args[0].Kind()) {
		return types.Null, wrongType(c.name, c.from.String(), args[0])
	}
	return c.convert(args[0])
}

func (c *conversion) lenient(v types.Value) types.Value {
	if !v.IsNull() && c.from.Kinds.Has(v.Kind()) {
		if converted, err := c.convert(v); err == nil {
			return converted
		}
	}
	return types.Null
}

func (c *conversion) each(ctx *Context, args []types.Value) (types.Value, error) {
	items, err := copyItems(ctx, args[0])
	for i, item := range items {
		if err := ctx.Guard.Err(); err != nil {
			return types.Null, err
		}
		items[i] = c.lenient(item)
	}
	return types.List(items), err
}

func toString(v types.Value) (types.Value, error) {
	text, _ := v.Text()
	return types.String(text), nil
}

func toBoolean(v types.Value) (types.Value, error) {
	if v.Kind() != types.KindString {
		return types.Bool(v.IsTrue() || v.Kind() == types.KindInt && v.Int() != 0), nil
	}
	switch text := strings.TrimFunc(v.Str(), isWhitespace); {
	case strings.EqualFold(text, "true"):
		return types.True, nil
	case strings.EqualFold(text, "false"):
		return types.False, nil
	default:
		return types.Null, nil
	}
}

// The numbers that Java reads, besides NaN and Infinity. A float may end in a type suffix.
var (
	decimalSyntax = regexp.MustCompile(`^([+-]?)(\d*)\.?(\d*)(?:[eE]([+-]?\d+))?$`)
	floatSyntax   = regexp.MustCompile(`^([+-]?(?:(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|0[xX][[:xdigit:].]+[pP][+-]?\d+))[fFdD]?$`)
)

func toFloat(v types.Value) (types.Value, error) {
	if v.IsNumber() {
		return types.Float(v.Number()), nil
	}
	text := strings.TrimFunc(v.Str(), func(r rune) bool { return r <= ' ' })
	switch text {
	case "NaN", "+NaN", "-NaN":
		return types.Float(math.NaN()), nil
	case "Infinity", "+Infinity", "-Infinity":
	default:
		if strings.ContainsFunc(text, isNotDecimal) {
			parts := floatSyntax.FindStringSubmatch(text)
			if parts == nil {
				return types.Null, nil
			}
			text = parts[1]
		}
	}
	if f, err := strconv.ParseFloat(text, 64); !errors.Is(err, strconv.ErrSyntax) {
		return types.Float(f), nil
	}
	return types.Null, nil
}

func isNotDecimal(r rune) bool { return (r < '0' || r > '9') && r != '.' && r != '-' }

func toInteger(v types.Value) (types.Value, error) {
	switch {
	case v.IsNumber():
		return types.Int(v.Truncated()), nil
	case v.IsTrue():
		return types.Int(1), nil
	case v.Kind() == types.KindBool:
		return types.Int(0), nil
	}
	if i, err := strconv.ParseInt(v.Str(), 10, 64); err == nil {
		return types.Int(i), nil
	}
	return truncateDecimal(v)
}

// truncateDecimal moves the point in the text, as a float would lose digits.
func truncateDecimal(v types.Value) (types.Value, error) {
	const maxDigits = 20 // more than any integer has
	parts := decimalSyntax.FindStringSubmatch(strings.Map(asciiDigit, v.Str()))
	if parts == nil || parts[2]+parts[3] == "" {
		return types.Null, nil
	}
	sign, fraction := parts[1], parts[3]
	exponent, err := strconv.ParseInt(parts[4], 10, 32)
	if errors.Is(err, strconv.ErrRange) {
		return types.Null, nil
	}
	digits := strings.TrimLeft(parts[2]+fraction, "0")
	whole := min(max(len(digits)-len(fraction)+int(exponent), 0), maxDigits)
	i, err := strconv.ParseInt(sign+"0"+(digits + strings.Repeat("0", maxDigits))[:whole], 10, 64)
	if err != nil {
		return types.Null, types.Errorf(types.TypeError, types.Detail("InvalidArgumentValue").As("22N03"), "integer, %s, is too large", v.Brief())
	}
	return types.Int(i), nil
}

// asciiDigit maps a digit of any script to 0-9. Unicode keeps digits in runs of ten.
func asciiDigit(r rune) rune {
	if r <= unicode.MaxASCII || !unicode.IsDigit(r) {
		return r
	}
	zero := r
	for unicode.IsDigit(zero - 1) {
		zero--
	}
	return '0' + (r-zero)%10
}
