package functions

import (
	"cmp"
	"errors"
	"strings"
	"unicode/utf8"

	"graphd/internal/builtin/functions/regex"
	"graphd/internal/types"
)

// textFunctions are the functions on strings that Cypher 25 adds or widens.
func textFunctions() []Function {
	text, original := types.StringType, param("original", types.StringType)
	return inCypher25(
		Function{
			FunctionSignature: signature("replace", text, original, param("search", text), param("replace", text), optional("limit", types.IntType)),
			Category:          categoryString,
			Doc:               "A string with each occurrence of `search` replaced, or the first `limit` of them.",
			Example:           Example{Expr: "replace('yo-yo', 'y', 'h', 1)", Want: "'ho-yo'"},
			Exact:             true,
			Eval:              evalReplace,
		},
		Function{
			FunctionSignature: signature("string.indexOf", types.IntType, input(text), param("value", text)),
			Category:          categoryString,
			Doc:               "The number of code points before the first occurrence of `value`, or -1.",
			Example:           Example{Expr: "string.indexOf('starboard', 'ar')", Want: "2"},
			Eval:              evalStringIndex,
		},
		Function{
			FunctionSignature: signature("string.join", text, input(types.ListOf(text)), param("delimiter", text)),
			Category:          categoryString,
			Doc:               "The strings of a list, without its nulls, with a delimiter between them.",
			Example:           Example{Expr: "string.join(['a', null, 'b'], '-')", Want: "'a-b'"},
			Eval:              evalJoin,
		},
		Function{
			FunctionSignature: signature("string.regexReplace", text, original, param("regex", text), param("replacement", text)),
			Category:          categoryString,
			Doc:               "A string with each match of a pattern replaced. `$1` and `${name}` stand for groups, and a backslash escapes.",
			Example:           Example{Expr: "string.regexReplace('a1b22', '([0-9]+)', '<$1>')", Want: "'a<1>b<22>'"},
			Eval:              evalRegexReplace,
		},
	)
}

func evalStringIndex(_ *Context, args []types.Value) (types.Value, error) {
	at := strings.Index(args[0].Str(), args[1].Str())
	if at > 0 {
		at = utf8.RuneCountInString(args[0].Str()[:at])
	}
	return types.Int(int64(at)), nil
}

// write adds to a text unless the work must end or the text grows too large.
func (c *Context) write(text *strings.Builder, piece string) error {
	if text.Len()+len(piece) > text.Cap() {
		if err := c.Reserve(int64(2*text.Cap() + len(piece))); err != nil {
			return err
		}
		text.Grow(len(piece))
	}
	text.WriteString(piece)
	return c.Guard.Err()
}

func evalJoin(ctx *Context, args []types.Value) (types.Value, error) {
	var joined strings.Builder
	delimiter := ""
	for i := range args[0].Len() {
		item := args[0].At(i)
		if item.IsNull() {
			continue
		}
		if item.Kind() != types.KindString {
			return types.Null, wrongType("string.join", "STRING", item)
		}
		if err := cmp.Or(ctx.write(&joined, delimiter), ctx.write(&joined, item.Str())); err != nil {
			return types.Null, err
		}
		delimiter = args[1].Str()
	}
	return types.String(joined.String()), nil
}

func evalRegexReplace(ctx *Context, args []types.Value) (types.Value, error) {
	finder, matches, err := regex.Search(ctx.Guard, args[1].Str(), args[0].Str())
	if err != nil {
		return types.Null, err
	}
	var replaced strings.Builder
	err = finder.Replace(args[0].Str(), matches, args[2].Str(), func(piece string) error { return ctx.write(&replaced, piece) })
	if errors.Is(err, regex.ErrNoGroup) {
		err = types.Errorf(types.ExecutionFailed, "InvalidArgumentValue", "%v", err)
	}
	return types.String(replaced.String()), err
}
