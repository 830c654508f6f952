package apoc

import (
	"regexp"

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
	return []function{
		replace, replace.alias("text.regreplace"),
		{
			name: "text.split", args: params{theText, pattern, optionalInt("limit", 0)}, returns: stringsType,
			doc:     "Splits around the matches of a pattern, into at most `limit` parts. With 0, empty parts at the end are dropped.",
			example: "('a, b,c,', ', *')", want: "['a', 'b', 'c']", eval: searching(splitAtMatches),
		},
		{
			name: "text.regexGroups", args: params{theText, pattern}, returns: listsType, ifNull: emptyList,
			doc:     "For each match, the whole of it and then its groups.",
			example: "('a1 b', '([a-z])([0-9])?')", want: "[['a1', 'a', '1'], ['b', 'b', null]]",
			eval: searching(func(s search, _ []value) value {
				return listOf(s.call, s.matches, func(m regex.Match) value { return listOf(s.call, m, s.group) })
			}),
		},
		{
			name: "text.regexGroupsByName", args: params{theText, pattern}, returns: mapsType, ifNull: emptyList,
			doc: "For each match, the whole of it and its named groups.", eval: searching(namedGroups),
			example: "('a1', '(?<letter>[a-z])[0-9]')", want: "[{group: 'a1', matches: {letter: 'a'}}]",
		},
	}
}

// search is the matches of a pattern in a text.
type search struct {
	*call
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

func searching(use func(s search, args []value) value) eval {
	return func(c *call, args []value) value {
		pattern, matches, err := regex.Search(c.Guard, args[1].Str(), args[0].Str())
		return use(search{c, args[0].Str(), got(pattern, err), matches}, args)
	}
}

var groupName = regexp.MustCompile(`\(\?<([a-zA-Z][a-zA-Z0-9]*)>`)

func namedGroups(s search, args []value) value {
	names := groupName.FindAllStringSubmatch(args[1].Str(), -1)
	return listOf(s.call, s.matches, func(m regex.Match) value {
		named := fields{}
		for _, name := range names {
			if n := s.pattern.Group(name[1]); n >= 0 && m[n].From >= 0 {
				s.put(named, name[1], s.group(m[n]))
			}
		}
		return s.keep(types.MapOf(fields{"group": s.group(m[0]), "matches": types.MapOf(named)}))
	})
}

func splitAtMatches(s search, args []value) value {
	var parts []value
	from, limit := 0, args[2].Int()
	for _, m := range s.matches {
		if int64(len(parts))+1 == limit {
			break
		}
		if m[0].To > 0 { // an empty match at the start splits nothing off
			parts, from = append(parts, s.keep(types.String(s.text[from:m[0].From]))), m[0].To
		}
	}
	parts = append(parts, types.String(s.text[from:]))
	for limit == 0 && from > 0 && len(parts) > 0 && lastOf(parts).Str() == "" {
		parts = parts[:len(parts)-1]
	}
	return types.List(parts)
}

func replaceMatches(s search, args []value) value {
	out := builder{c: s.call}
	err := s.pattern.Replace(s.text, s.matches, args[2].Str(), func(piece string) error {
		out.add(piece)
		return nil
	})
	if err != nil {
		refuse("%v", err)
	}
	return types.String(out.String())
}
