package apoc

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"unicode/utf8"

	"graphd/internal/builtin/functions"
	"graphd/internal/types"
)

var theText = textArg("text")

func textFunctions() []function {
	return slices.Concat(textBuilders(), textSearches(), regexFunctions(), caseFunctions(), distanceFunctions(), encodingFunctions())
}

func textBuilders() []function {
	padded := params{theText, intArg("count"), optionalText("delimiter", " ")}
	return []function{
		{
			name: "text.join", args: params{listArg("texts"), textArg("delimiter")}, returns: types.StringType,
			doc: "The items, with a delimiter between them.", example: "(['a', 'b'], ', ')", want: "'a, b'",
			eval: func(ctx *functions.Context, args []value) (value, error) {
				parts, err := displayAll(ctx, args[0])
				if err := cmp.Or(err, ctx.Reserve(args[0].Size()+int64(len(parts))*int64(len(args[1].Str())))); err != nil {
					return types.Null, err
				}
				return types.String(strings.Join(parts, args[1].Str())), nil
			},
		},
		{
			name: "text.format", args: params{theText, listArg("params"), optionalText("language", "en")}, returns: types.StringType,
			doc:     "Fills in `%s`, `%d`, `%f`, `%e`, `%x`, `%o`, `%b` and `%n` as Java does. The language must be `en`.",
			example: "('%s: %,.1f', ['sum', 1234.25])", want: "'sum: 1,234.3'",
			eval: func(ctx *functions.Context, args []value) (value, error) {
				if args[2].Str() != "en" {
					return types.Null, refuse("the language %s is not supported", args[2].Brief())
				}
				text, err := format(ctx, args[0].Str(), args[1].Items())
				return types.String(text), err
			},
		},
		{
			name: "text.repeat", args: params{textArg("item"), intArg("count")}, returns: types.StringType,
			doc: "A text, so many times.", example: "('ab', 2)", want: "'abab'",
			eval: func(ctx *functions.Context, args []value) (value, error) {
				text, err := repeat(ctx, args[0].Str(), args[1].Int())
				return types.String(text), err
			},
		},
		{
			name: "text.lpad", args: padded, returns: types.StringType,
			doc: "Pads on the left to a length, with the delimiter's first character.", example: "('7', 3, '0')", want: "'007'",
			eval: padding(func(text, pad string) string { return pad + text }),
		},
		{
			name: "text.rpad", args: padded, returns: types.StringType,
			doc: "Pads on the right.", example: "('7', 3, '.')", want: "'7..'",
			eval: padding(func(text, pad string) string { return text + pad }),
		},
		{
			name: "text.random", args: params{intArg("length"), optionalText("valid", "A-Za-z0-9")}, returns: types.StringType, volatile: true,
			doc:     "Random characters from the given ones and ranges. It is not for secrets.",
			example: "(4, 'a-c') =~ '[abc]{4}'", want: "true", eval: randomText,
		},
	}
}

func displayAll(ctx *functions.Context, list value) ([]string, error) {
	if err := ctx.Reserve(list.Size()); err != nil {
		return nil, err
	}
	var shown []string
	for _, item := range items(list) {
		shown = append(shown, display(item))
	}
	return shown, nil
}

func repeat(ctx *functions.Context, text string, count int64) (string, error) {
	count = max(0, min(count, types.MaxSize+1))
	if err := ctx.Reserve(count * min(int64(len(text)), math.MaxInt32/2)); err != nil {
		return "", err
	}
	return strings.Repeat(text, int(count)), nil
}

func padding(attach func(text, pad string) string) functions.Eval {
	return func(ctx *functions.Context, args []value) (value, error) {
		text := args[0].Str()
		first, _ := utf8.DecodeRuneInString(args[2].Str() + " ")
		pad, err := repeat(ctx, string(first), max(0, args[1].Int())-int64(utf8.RuneCountInString(text)))
		return types.String(attach(text, pad)), err
	}
}

func randomText(ctx *functions.Context, args []value) (value, error) {
	const largestAlphabet = 1 << 16
	var alphabet []rune
	for valid := []rune(args[1].Str()); len(valid) > 0 && len(alphabet) <= largestAlphabet; valid = valid[1:] {
		first := valid[0]
		if len(valid) > 2 && valid[1] == '-' {
			valid = valid[2:]
		}
		for c := first; c <= valid[0]; c++ {
			alphabet = append(alphabet, c)
		}
	}
	if len(alphabet) == 0 || len(alphabet) > largestAlphabet {
		return types.Null, refuse("there must be from 1 to %d valid characters", largestAlphabet)
	}
	n := clamp(args[0].Int(), math.MaxInt32)
	if err := ctx.Reserve(int64(n) * utf8.UTFMax); err != nil {
		return types.Null, err
	}
	var text strings.Builder
	for ; n > 0 && ctx.Guard.Err() == nil; n-- {
		text.WriteRune(alphabet[rand.IntN(len(alphabet))])
	}
	return types.String(text.String()), ctx.Guard.Err()
}

func textSearches() []function {
	search := params{theText, textArg("lookup"), optional(intArg("from"), types.Int(0)), optional(intArg("to"), types.Int(-1))}
	return []function{
		{
			name: "text.indexOf", args: search, returns: types.IntType,
			doc: "The first index, from `from` and below `to`, at which a text occurs, or -1.", example: "('banana', 'an', 2)", want: "3",
			eval: func(ctx *functions.Context, args []value) (value, error) {
				found, err := occurrences(ctx, args, 1)
				return append(found, types.Int(-1))[0], err
			},
		},
		{
			name: "text.indexesOf", args: search, returns: types.ListType,
			doc: "All such indexes.", example: "('banana', 'ana')", want: "[1, 3]",
			eval: func(ctx *functions.Context, args []value) (value, error) {
				found, err := occurrences(ctx, args, math.MaxInt)
				return types.List(found), err
			},
		},
		{
			name: "text.charAt", args: params{theText, intArg("index")}, returns: types.IntType,
			doc: "The code point at an index, or null.", example: "('abc', 1)", want: "98",
			eval: pure(func(args []value) value {
				left := args[1].Int()
				for _, c := range args[0].Str() {
					if left--; left == -1 {
						return types.Int(int64(c))
					}
				}
				return types.Null
			}),
		},
		{
			name: "text.code", args: params{intArg("codepoint")}, returns: types.StringType,
			doc: "The character with a code point, or null.", example: "(98)", want: "'b'",
			eval: pure(func(args []value) value {
				if c := rune(args[0].Int()); int64(c) == args[0].Int() && utf8.ValidRune(c) {
					return types.String(string(c))
				}
				return types.Null
			}),
		},
		{
			name: "text.byteCount", args: params{theText}, returns: types.IntType,
			doc: "The length in UTF-8.", example: "('é')", want: "2",
			eval: pure(func(args []value) value { return integer(len(args[0].Str())) }),
		},
	}
}

func occurrences(ctx *functions.Context, args []value, most int) (found []value, err error) {
	text, lookup, from, to := args[0].Str(), args[1].Str(), args[2].Int(), args[3].Int()
	for index := int64(0); len(found) < most && err == nil; index++ {
		at := strings.Index(text, lookup)
		if at < 0 {
			break
		}
		if index += int64(utf8.RuneCountInString(text[:at])); to >= 0 && index >= to {
			break
		}
		if index >= from {
			found = append(found, types.Int(index))
		}
		_, size := utf8.DecodeRuneInString(text[at:])
		if size == 0 {
			break
		}
		text, err = text[at+size:], ctx.ReserveItems(len(found))
	}
	return found, err
}
