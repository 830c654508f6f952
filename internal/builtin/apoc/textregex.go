package apoc

import (
	"strconv"
	"strings"

	"graphd/internal/builtin/functions"
	"graphd/internal/builtin/functions/regex"
	"graphd/internal/types"
)

func regexFunctions() []function {
	pattern := textArg("regex")
	replace := function{
		name: "text.replace", args: params{theText, pattern, textArg("replacement")}, returns: types.StringType,
		doc:     "Replaces each match of a pattern. `$1` and `${name}` stand for groups, and a backslash escapes.",
		example: "('ab12', '([a-z])', '$1$1')", want: "'aabb12'", eval: searching(replaceMatches),
	}
	regreplace := replace
	regreplace.name, regreplace.doc = "text.regreplace", "Another name for `apoc.text.replace`."
	return []function{
		replace, regreplace,
		{
			name: "text.split", args: params{theText, pattern, optional(intArg("limit"), types.Int(0))}, returns: stringsType,
			doc:     "Splits around the matches of a pattern, into at most `limit` parts. With 0, empty parts at the end are dropped.",
			example: "('a, b,c,', ', *')", want: "['a', 'b', 'c']", eval: searching(splitAtMatches),
		},
		{
			name: "text.regexGroups", args: params{theText, pattern}, returns: listsType,
			doc:     "For each match, the whole of it and then its groups.",
			example: "('a1 b', '([a-z])([0-9])?')", want: "[['a1', 'a', '1'], ['b', 'b', null]]",
			eval: searching(func(s search, _ []value) (value, error) {
				return types.List(transform(s.matches, func(m regex.Match) value { return types.List(transform(m, s.group)) })), nil
			}),
		},
	}
}

// search is the matches of a pattern in a text.
type search struct {
	*functions.Context
	text    string
	pattern *regex.Finder
	matches []regex.Match
}

func (s search) group(span regex.Span) value {
	if span.From < 0 {
		return types.Null
	}
	return types.String(s.text[span.From:span.To])
}

func searching(use func(s search, args []value) (value, error)) functions.Eval {
	return func(ctx *functions.Context, args []value) (_ value, err error) {
		s := search{Context: ctx, text: args[0].Str()}
		if s.pattern, err = regex.CompileFinder(args[1].Str()); err != nil {
			return types.Null, err
		}
		if s.matches, err = s.pattern.FindAll(ctx.Guard, s.text); err != nil {
			return types.Null, err
		}
		return use(s, args)
	}
}

func splitAtMatches(s search, args []value) (value, error) {
	var parts []string
	from, limit := 0, args[2].Int()
	for _, m := range s.matches {
		if int64(len(parts))+1 == limit {
			break
		}
		if m[0].To > 0 { // an empty match at the start splits nothing off
			parts, from = append(parts, s.text[from:m[0].From]), m[0].To
		}
	}
	parts = append(parts, s.text[from:])
	for limit == 0 && from > 0 && len(parts) > 0 && parts[len(parts)-1] == "" {
		parts = parts[:len(parts)-1]
	}
	return types.StringList(parts), nil
}

func replaceMatches(s search, args []value) (value, error) {
	var out strings.Builder
	from := 0
	for _, m := range s.matches {
		out.WriteString(s.text[from:m[0].From])
		from = m[0].To
		for rest := args[2].Str(); rest != ""; {
			piece, size, err := s.nextPiece(rest, m)
			if err == nil {
				err = s.Reserve(int64(out.Len() + len(piece)))
			}
			if err != nil {
				return types.Null, err
			}
			out.WriteString(piece)
			rest = rest[size:]
		}
	}
	return types.String(out.String() + s.text[from:]), nil
}

// nextPiece returns what the start of a replacement stands for, and how long that start is.
func (s search) nextPiece(replacement string, m regex.Match) (piece string, size int, err error) {
	group := -1
	switch special := strings.IndexAny(replacement, `$\`); {
	case special < 0:
		return replacement, len(replacement), nil
	case special > 0:
		return replacement[:special], special, nil
	case replacement[0] == '\\' && len(replacement) > 1:
		return replacement[1:2], 2, nil
	case strings.HasPrefix(replacement, "${"):
		if name, _, closed := strings.Cut(replacement[2:], "}"); closed {
			group, size = s.pattern.Group(name), len(name)+len("${}")
		}
	default: // as many digits as still name a group
		for end := 2; end <= len(replacement); end++ {
			n, err := strconv.ParseUint(replacement[1:end], 10, 31)
			if err != nil || int(n) >= len(m) {
				break
			}
			group, size = int(n), end
		}
	}
	if group < 0 {
		return "", 0, refuse("%s in the replacement names no group", types.String(replacement).Brief())
	}
	return textOf(s.group(m[group])), size, nil
}
