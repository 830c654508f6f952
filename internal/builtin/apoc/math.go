package apoc

import (
	"math"
	"strings"

	"graphd/internal/types"
)

func mathFunctions() []function {
	curve := func(name, doc, at, want string, f func(float64) float64) function {
		return function{
			name: "math." + name, args: params{floatArg("value")}, returns: types.FloatType, doc: doc, example: "(" + at + ")", want: want,
			eval: func(_ *call, args []value) value {
				if y := f(args[0].Float()); args[0].Float() != 0 || !math.IsInf(y, 0) {
					return types.Float(y)
				}
				return types.Null
			},
		}
	}
	constant := func(name, doc string, v value) function {
		return function{
			name: "math." + name, returns: types.TypeOf(v.Kind()), doc: doc, example: "()", want: v.String(),
			eval: func(*call, []value) value { return v },
		}
	}
	// These follow the definitions, as APOC does, and so agree with it in the last digit.
	sinh := func(x float64) float64 { return (math.Exp(x) - math.Exp(-x)) / 2 }
	cosh := func(x float64) float64 { return (math.Exp(x) + math.Exp(-x)) / 2 }
	sigmoid := func(x float64) float64 { return 1 / (1 + math.Exp(-x)) }
	const saturated = 40 // tanh is 1 from here on, where the quotient would overflow
	tanh := func(x float64) float64 { x = max(-saturated, min(x, saturated)); return sinh(x) / cosh(x) }
	coth := func(x float64) float64 { x = max(-saturated, min(x, saturated)); return cosh(x) / sinh(x) }
	return []function{
		curve("sinh", "The hyperbolic sine.", "0", "0.0", sinh),
		curve("cosh", "The hyperbolic cosine.", "0", "1.0", cosh),
		curve("tanh", "The hyperbolic tangent.", "100", "1.0", tanh),
		curve("coth", "The hyperbolic cotangent; null at 0.", "100", "1.0", coth),
		curve("sech", "The hyperbolic secant.", "0", "1.0", func(x float64) float64 { return 1 / cosh(x) }),
		curve("csch", "The hyperbolic cosecant; null at 0.", "0", "null", func(x float64) float64 { return 1 / sinh(x) }),
		curve("sigmoid", "The logistic function.", "0", "0.5", sigmoid),
		curve("sigmoidPrime", "Its derivative.", "0", "0.25", func(x float64) float64 { return sigmoid(x) * (1 - sigmoid(x)) }),
		constant("maxByte", "The greatest integer of 8 bits.", types.Int(math.MaxInt8)),
		constant("minByte", "The least integer of 8 bits.", types.Int(math.MinInt8)),
		constant("maxInt", "The greatest integer of 32 bits.", types.Int(math.MaxInt32)),
		constant("minInt", "The least integer of 32 bits.", types.Int(math.MinInt32)),
		constant("maxLong", "The greatest integer.", types.Int(math.MaxInt64)),
		constant("minLong", "The least integer.", types.Int(math.MinInt64)),
		constant("maxDouble", "The greatest finite float.", types.Float(math.MaxFloat64)),
		constant("minDouble", "The least positive float.", types.Float(math.SmallestNonzeroFloat64)),
		{
			name: "bitwise.op", args: params{intArg("a"), textArg("operator"), intArg("b")}, returns: types.IntType, nullable: "b", eval: bitwise,
			doc: "Applies `&`, `|`, `^`, `~`, `<<`, `>>` or `>>>`.", example: "(6, '&', 3)", want: "2",
		},
	}
}

func bitwise(_ *call, args []value) value {
	if args[2].IsNull() && args[1].Str() != "~" {
		return types.Null
	}
	a, b := args[0].Int(), coalesce(args[2], types.Int(0)).Int()
	switch strings.ToLower(args[1].Str()) {
	case "&", "and":
		return types.Int(a & b)
	case "|", "or":
		return types.Int(a | b)
	case "^", "xor":
		return types.Int(a ^ b)
	case "~", "not":
		return types.Int(^a)
	case "<<", "left shift":
		return types.Int(a << (b & 63))
	case ">>", "right shift":
		return types.Int(a >> (b & 63))
	case ">>>", "right shift unsigned":
		return types.Int(int64(uint64(a) >> (b & 63)))
	}
	refuse("%s is no bitwise operator", args[1].Brief())
	return types.Null
}

func mathProcedures() []procedure {
	return []procedure{{
		name: "math.regr", args: params{textArg("label"), textArg("propertyY"), textArg("propertyX")},
		columns: params{floatArg("r2"), floatArg("avgX"), floatArg("avgY"), floatArg("slope")},
		doc:     "The least-squares line through the origin, for two properties of the nodes with a label.", call: regression,
	}}
}

func regression(p *proc, args []value) {
	g := p.Graph
	keyY, keyX := g.Names().Key(textOf(args[1])), g.Names().Key(textOf(args[2]))
	var n, sumX, sumY, xx, xy, yy float64
	for node := range p.labelled(g.Names().Label(textOf(args[0]))) {
		if x, y := g.NodeProp(node, keyX), g.NodeProp(node, keyY); x.IsNumber() && y.IsNumber() {
			x, y := x.Number(), y.Number()
			n, sumX, sumY, xx, xy, yy = n+1, sumX+x, sumY+y, xx+float64(x*x), xy+float64(x*y), yy+float64(y*y)
		}
	}
	if n < 2 {
		xy = math.NaN()
	}
	p.yield(types.Float((yy-max(0, yy-xy*xy/xx))/yy), types.Float(sumX/n), types.Float(sumY/n), types.Float(xy/xx))
}
