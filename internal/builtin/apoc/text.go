package apoc

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"unicode/utf8"

	"graphd/internal/types"
)

var theText = textArg("text")

func textFunctions() []function {
	return slices.Concat(textBuilders(), textSearches(), regexFunctions(), caseFunctions(), distanceFunctions(),
		phoneticFunctions(), encodingFunctions(), binaryFunctions(), []function{toCypherFunction()})
}

func textBuilders() []function {
	padded := params{theText, intArg("count"), optionalText("delimiter", " ")}
	return []function{
		{
			name: "text.join", args: params{listArg("texts"), textArg("delimiter")}, returns: types.StringType,
			doc: "The items, with a delimiter between them.", example: "(['a', 'b'], ', ')", want: "'a, b'",
			eval: func(c *call, args []value) value {
				out := builder{c: c}
				for i := range args[0].Len() {
					out.separate(i, args[1].Str())
					out.display(args[0].At(i))
				}
				return types.String(out.String())
			},
		},
		{
			name: "text.format", args: params{theText, listArg("params"), optionalText("language", "en")}, returns: types.StringType,
			doc:     "Fills in `%s`, `%d`, `%f`, `%e`, `%g`, `%x`, `%o`, `%b` and `%n` as Java does, with the language's signs in numbers.",
			example: "('%s: %,.1f', ['sum', 1234.25])", want: "'sum: 1,234.3'", nullable: "params",
			eval: func(c *call, args []value) value {
				if args[1].IsNull() {
					return args[0]
				}
				return types.String(c.format(args[0].Str(), args[1], args[2].Str()))
			},
		},
		{
			name: "text.repeat", args: params{textArg("item"), intArg("count")}, returns: types.StringType,
			doc: "A text, so many times.", example: "('ab', 2)", want: "'abab'",
			eval: func(c *call, args []value) value { return types.String(c.repeat(args[0].Str(), args[1].Int())) },
		},
		{
			name: "text.lpad", args: padded, returns: types.StringType, nullable: "delimiter",
			doc: "Pads on the left to a length, with the delimiter's first character.", example: "('7', 3, '0')", want: "'007'",
			eval: func(c *call, args []value) value { return types.String(padding(c, args) + args[0].Str()) },
		},
		{
			name: "text.rpad", args: padded, returns: types.StringType, nullable: "delimiter",
			doc: "Pads on the right.", example: "('7', 3, '.')", want: "'7..'",
			eval: func(c *call, args []value) value { return types.String(args[0].Str() + padding(c, args)) },
		},
		{
			name: "text.random", args: params{intArg("length"), optionalText("valid", "A-Za-z0-9")}, returns: types.StringType, volatile: true,
			doc:     "Random characters from the given ones and ranges. It is not for secrets.",
			example: "(4, 'a-c') =~ '[abc]{4}'", want: "true", eval: randomText,
		},
	}
}

func (c *call) repeat(text string, count int64) string {
	count = max(0, min(count, types.MaxSize+1))
	must(c.Reserve(count * min(int64(len(text)), math.MaxInt32/2)))
	return strings.Repeat(text, int(count))
}

func padding(c *call, args []value) string {
	first, _ := utf8.DecodeRuneInString(cmp.Or(textOf(args[2]), " "))
	pad := c.repeat(string(first), max(0, args[1].Int())-int64(utf8.RuneCountInString(args[0].Str())))
	c.reserve(len(pad) + len(args[0].Str()))
	return pad
}

// runes returns the characters of a text, and leaves room for some bytes of work on each.
func (c *call) runes(text value) []rune {
	must(c.ReserveItems(len(text.Str())))
	return []rune(text.Str())
}

func randomText(c *call, args []value) value {
	const largestAlphabet = 1 << 16
	var alphabet []rune
	for valid := c.runes(args[1]); len(valid) > 0 && len(alphabet) <= largestAlphabet; valid = valid[1:] {
		first := valid[0]
		if len(valid) > 2 && valid[1] == '-' {
			valid = valid[2:]
		}
		for r := first; r <= valid[0]; r++ {
			alphabet = append(alphabet, r)
		}
	}
	if len(alphabet) == 0 || len(alphabet) > largestAlphabet {
		refuse("there must be from 1 to %d valid characters", largestAlphabet)
	}
	out, length := builder{c: c}, clamp(args[0].Int(), math.MaxInt32)
	c.reserve(length)
	for range length {
		out.add(string(alphabet[rand.IntN(len(alphabet))]))
	}
	return types.String(out.String())
}

func textSearches() []function {
	search, place := params{theText, textArg("lookup"), optionalInt("from", 0), optionalInt("to", -1)}, params{theText, intArg("index")}
	return []function{
		{
			name: "text.indexOf", args: search, returns: types.IntType, nullable: "lookup", eval: textIndex,
			doc: "The first index, from `from` on, at which a text occurs and ends by `to`; or -1.", example: "('banana', 'an', 2)", want: "3",
		},
		{
			name: "text.indexesOf", args: search, returns: types.ListType, nullable: "lookup", eval: textIndexes,
			doc: "The indexes, from `from` on and below `to`, at which a text occurs.", example: "('banana', 'ana')", want: "[1, 3]",
		},
		{
			name: "text.charAt", args: place, returns: types.IntType, eval: charAt,
			doc: "The code point at an index, or null.", example: "('abc', 1)", want: "98",
		},
		{
			name: "text.hexCharAt", args: place, returns: types.StringType, doc: "The same in hexadecimal.", example: "('abc', 1)", want: "'0062'",
			eval: func(c *call, args []value) value { return hexValue(charAt(c, args)) },
		},
		{
			name: "text.hexValue", args: params{intArg("value")}, returns: types.StringType,
			doc: "An integer in 4, 8 or 16 hexadecimal digits.", example: "(255)", want: "'00FF'",
			eval: func(_ *call, args []value) value { return hexValue(args[0]) },
		},
		{
			name: "text.code", args: params{intArg("codepoint")}, returns: types.StringType,
			doc: "The character with a code point, or null.", example: "(98)", want: "'b'",
			eval: func(_ *call, args []value) value {
				if r := rune(args[0].Int()); int64(r) == args[0].Int() && utf8.ValidRune(r) {
					return types.String(string(r))
				}
				return types.Null
			},
		},
	}
}

// byteOffset returns where the character with an index starts, within the bounds of the text.
func byteOffset(text string, index int64) int {
	for at := range text {
		if index--; index < 0 {
			return at
		}
	}
	return len(text)
}

func charAt(_ *call, args []value) value {
	rest := args[0].Str()[byteOffset(args[0].Str(), args[1].Int()):]
	if r, size := utf8.DecodeRuneInString(rest); size > 0 && args[1].Int() >= 0 {
		return types.Int(int64(r))
	}
	return types.Null
}

func hexValue(n value) value {
	switch {
	case n.IsNull():
		return n
	case n.Int() > math.MaxUint32 || n.Int() < math.MinInt32:
		return types.String(fmt.Sprintf("%016X", uint64(n.Int())))
	case n.Int() > math.MaxUint16 || n.Int() < 0:
		return types.String(fmt.Sprintf("%08X", uint32(n.Int())))
	}
	return types.String(fmt.Sprintf("%04X", n.Int()))
}

func textIndex(_ *call, args []value) value {
	text, from, to := args[0].Str(), args[2].Int(), args[3].Int()
	if args[1].IsNull() || to != -1 && to <= from {
		return types.Int(-1)
	} else if to != -1 {
		text = text[:byteOffset(text, to)]
	}
	start := byteOffset(text, from)
	if at := strings.Index(text[start:], args[1].Str()); at >= 0 {
		return integer(utf8.RuneCountInString(text[:start+at]))
	}
	return types.Int(-1)
}

func textIndexes(c *call, args []value) value {
	var found []value
	index, to := max(0, args[2].Int()), args[3].Int()
	for rest := args[0].Str()[byteOffset(args[0].Str(), index):]; rest != "" && !args[1].IsNull(); index++ {
		at := strings.Index(rest, args[1].Str())
		if at < 0 {
			break
		}
		if index += int64(utf8.RuneCountInString(rest[:at])); to != -1 && index >= to {
			break
		}
		found, rest = append(found, c.keep(types.Int(index))), rest[at+byteOffset(rest[at:], 1):]
	}
	return types.List(found)
}
