package functions

import (
	"io"
	"math"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"
	"golang.org/x/text/unicode/norm"

	"graphd/internal/types"
)

func stringFunctions() []Function {
	text, original := types.StringType, param("original", types.StringType)
	lower := Function{
		FunctionSignature: signature("toLower", text, input(text)),
		Category:          categoryString,
		Doc:               "A string in lower case.",
		Example:           Example{Expr: "toLower('ÆRØ')", Want: "'ærø'"},
		Eval:              changeCase(strings.ToLower, cases.Lower),
	}
	upper := Function{
		FunctionSignature: signature("toUpper", text, input(text)),
		Category:          categoryString,
		Doc:               "A string in upper case.",
		Example:           Example{Expr: "toUpper('straße')", Want: "'STRASSE'"},
		Eval:              changeCase(strings.ToUpper, cases.Upper),
	}
	length := Function{
		FunctionSignature: signature("char_length", types.IntType, input(text)),
		Category:          categoryScalar,
		Doc:               "The number of code points in a string.",
		Example:           Example{Expr: "char_length('Ærø')", Want: "3"},
		Eval:              evalSize,
	}
	return []Function{
		lower, alias(lower, "lower"), upper, alias(upper, "upper"), length, alias(length, "character_length"),
		{
			FunctionSignature: signature("left", text, original, param("length", types.IntType)),
			Category:          categoryString,
			Doc:               "The first `length` code points of a string.",
			Example:           Example{Expr: "left('starboard', 4)", Want: "'star'"},
			Eval:              evalLeft,
		},
		{
			FunctionSignature: signature("right", text, original, param("length", types.IntType)),
			Category:          categoryString,
			Doc:               "The last `length` code points of a string.",
			Example:           Example{Expr: "right('starboard', 5)", Want: "'board'"},
			Eval:              evalRight,
		},
		{
			FunctionSignature: signature("substring", text, original, param("start", types.IntType), optional("length", types.IntType)),
			Category:          categoryString,
			Doc:               "The code points from `start`, counted from 0: `length` of them, or all the rest.",
			Example:           Example{Expr: "substring('starboard', 4, 3)", Want: "'boa'"},
			Eval:              evalSubstring,
		},
		{
			FunctionSignature: signature("replace", text, original, param("search", text), param("replace", text)),
			Category:          categoryString,
			Doc:               "A string with each occurrence of `search` replaced.",
			Example:           Example{Expr: "replace('yo-yo', 'y', 'h')", Want: "'ho-ho'"},
			Eval:              evalReplace,
		},
		{
			FunctionSignature: signature("split", types.ListOf(text), original, param("splitDelimiters", text.Union(types.ListOf(text)))),
			Category:          categoryString,
			Doc:               "The parts of a string between a delimiter, or between any of a list of them.",
			Example:           Example{Expr: "split('a,b;', [',', ';'])", Want: "['a', 'b', '']"},
			Eval:              evalSplit,
		},
		{
			FunctionSignature: signature("normalize", text, input(text), optional("normalForm", text)),
			Notation: []string{
				"normalize(input :: STRING) :: STRING",
				"normalize(input :: STRING, normalForm = NFC :: [NFC, NFD, NFKC, NFKD]) :: STRING",
			},
			Category: categoryString,
			Doc:      "A string in a Unicode normal form.",
			Example:  Example{Expr: "normalize('ﬁn', NFKC)", Want: "'fin'"},
			Eval:     evalNormalize,
		},
	}
}

func isASCII(s string) bool {
	for i := range len(s) {
		if s[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// changeCase follows Unicode's full rules, under which the length may change.
func changeCase(ascii func(string) string, caser func(language.Tag, ...cases.Option) cases.Caser) Eval {
	return func(ctx *Context, args []types.Value) (types.Value, error) {
		s := args[0].Str()
		if err := ctx.Reserve(int64(len(s))); err != nil {
			return types.Null, err
		}
		if isASCII(s) {
			return types.String(ascii(s)), nil
		}
		return types.String(caser(language.Und).String(s)), nil
	}
}

// runeOffset returns where code point n starts, or the length of a shorter string.
func runeOffset(s string, n int64) int {
	if n < int64(len(s)) {
		for offset := range s {
			if n == 0 {
				return offset
			}
			n--
		}
	}
	return len(s)
}

// strictCounts declares t's functions that take a start or a length for Cypher 25, where a negative one is the client's fault.
func strictCounts(t *Table) (all []Function) {
	for _, name := range []string{"left", "right", "substring"} {
		plain := t.Lookup(name)
		f := *plain
		f.Eval = func(ctx *Context, args []types.Value) (types.Value, error) {
			if checkCounts(args[1:]) != nil {
				return types.Null, types.Errorf(types.ArgumentError, "NegativeIntegerArgument", "Function argument to '%s()' is out of range", name)
			}
			return plain.Eval(ctx, args)
		}
		all = append(all, f)
	}
	return inCypher25(all...)
}

// checkCounts fails on a negative start or length, with the class that Neo4j gives.
func checkCounts(counts []types.Value) error {
	for _, n := range counts {
		if n.Int() < 0 {
			return types.Errorf(types.ExecutionFailed, "NegativeIntegerArgument", "Cannot handle negative start index nor negative length")
		}
	}
	return nil
}

func evalLeft(_ *Context, args []types.Value) (types.Value, error) {
	s := args[0].Str()
	return types.String(s[:runeOffset(s, args[1].Int())]), checkCounts(args[1:])
}

func evalRight(_ *Context, args []types.Value) (types.Value, error) {
	s := args[0].Str()
	start := len(s)
	for n := args[1].Int(); n > 0 && start > 0; n-- {
		_, width := utf8.DecodeLastRuneInString(s[:start])
		start -= width
	}
	return types.String(s[start:]), checkCounts(args[1:])
}

func evalSubstring(ctx *Context, args []types.Value) (types.Value, error) {
	s, length := args[0].Str(), int64(math.MaxInt64)
	if len(args) == 3 {
		length = args[2].Int()
	}
	s = s[ctx.runeOffset(s, args[1].Int()):]
	return types.String(s[:runeOffset(s, length)]), checkCounts(args[1:])
}

func reverseString(ctx *Context, s string) (types.Value, error) {
	if err := ctx.Reserve(int64(len(s))); err != nil {
		return types.Null, err
	}
	var reversed strings.Builder
	reversed.Grow(len(s))
	for s != "" {
		_, width := utf8.DecodeLastRuneInString(s)
		reversed.WriteString(s[len(s)-width:])
		s = s[:len(s)-width]
	}
	return types.String(reversed.String()), nil
}

func evalReplace(ctx *Context, args []types.Value) (types.Value, error) {
	s, search, replacement, limit := args[0].Str(), args[1].Str(), args[2].Str(), math.MaxInt
	if len(args) > 3 {
		if err := checkRange("replace", "limit", args[3], math.MaxInt32); err != nil {
			return types.Null, err
		}
		limit = int(args[3].Int())
	}
	size := float64(len(s)) // a float, as the product can exceed 64 bits
	if growth := len(replacement) - len(search); growth > 0 {
		size += float64(growth) * float64(min(limit, strings.Count(s, search)))
	}
	if err := ctx.Reserve(types.Float(size).Truncated()); err != nil {
		return types.Null, err
	}
	return types.String(strings.Replace(s, search, replacement, limit)), nil
}

func evalSplit(ctx *Context, args []types.Value) (types.Value, error) {
	s := args[0].Str()
	if s == "" {
		return types.List([]types.Value{args[0]}), nil
	}
	if args[1].IsList() {
		return splitAtAny(ctx, s, args[1])
	}
	count := strings.Count(s, args[1].Str()) + 1
	if err := ctx.ReserveItems(count); err != nil {
		return types.Null, err
	}
	parts := make([]types.Value, 0, count)
	for part := range strings.SplitSeq(s, args[1].Str()) {
		parts = append(parts, types.String(part))
	}
	return types.List(parts), nil
}

// splitAtAny prefers the delimiter that is listed first. An empty one among them
// splits what the others leave into code points.
func splitAtAny(ctx *Context, s string, list types.Value) (types.Value, error) {
	var delimiters []string
	everywhere := false
	for i := range list.Len() {
		switch d := list.At(i); {
		case d.IsNull():
			return types.Null, nil
		case d.Kind() != types.KindString:
			return types.Null, wrongType("split", "STRING", d)
		case d.Str() == "":
			everywhere = true
		default:
			delimiters = append(delimiters, d.Str())
		}
	}
	var parts []types.Value
	start := 0
	for i := 0; i < len(s); {
		if err := ctx.reserveNext(parts); err != nil {
			return types.Null, err
		}
		skip := delimiterAt(s[i:], delimiters)
		_, width := utf8.DecodeRuneInString(s[i:])
		switch {
		case skip > 0 && !everywhere:
			parts, start = append(parts, types.String(s[start:i])), i+skip
		case skip == 0 && everywhere:
			parts = append(parts, types.String(s[i:i+width]))
		}
		i += max(skip, width)
	}
	if !everywhere {
		parts = append(parts, types.String(s[start:]))
	}
	return types.List(parts), nil
}

// reserveNext fails unless the work may go on and append to items.
func (c *Context) reserveNext(items []types.Value) error {
	if len(items) == cap(items) {
		return c.ReserveItems(len(items) + len(items)/4)
	}
	return c.Guard.Err()
}

func delimiterAt(s string, delimiters []string) (length int) {
	for _, d := range delimiters {
		if strings.HasPrefix(s, d) {
			return len(d)
		}
	}
	return 0
}

var normalForms = map[string]norm.Form{"NFC": norm.NFC, "NFD": norm.NFD, "NFKC": norm.NFKC, "NFKD": norm.NFKD}

func evalNormalize(ctx *Context, args []types.Value) (types.Value, error) {
	form := norm.NFC
	if len(args) == 2 {
		var ok bool
		if form, ok = normalForms[args[1].Str()]; !ok {
			return types.Null, types.Errorf(types.ArgumentError, "InvalidArgumentValue", "Unknown normal form. Valid values are: NFC, NFD, NFKC, NFKD.")
		}
	}
	if isASCII(args[0].Str()) {
		return args[0], nil
	}
	const maxGrowth = 11 // of UTF-8 under a compatibility form
	if err := ctx.Guard.Allow(maxGrowth * args[0].Size()); err != nil {
		return types.Null, err
	}
	return normalized(ctx, form, args[0].Str())
}

// normalized works on a long text in parts, as it takes far longer than to copy it.
func normalized(ctx *Context, form norm.Form, text string) (types.Value, error) {
	const part = 64 << 10
	if len(text) <= part {
		return types.String(form.String(text)), nil
	}
	var result strings.Builder
	for in := form.Reader(strings.NewReader(text)); ctx.Guard.Err() == nil; {
		if _, err := io.CopyN(&result, in, part); err != nil { // only the end of the text fails
			break
		}
	}
	return types.String(result.String()), ctx.Guard.Err()
}
