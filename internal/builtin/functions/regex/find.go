package regex

import (
	"strings"

	"github.com/dlclark/regexp2/v2"

	"graphd/internal/guard"
	"graphd/internal/types"
)

// Finder finds a pattern within a text. It always backtracks, as Go's regexp skips
// an empty match next to another one and Java does not.
type Finder struct {
	pattern Pattern
	names   map[string]int
}

type finderKey string

// Span is a part of a text, in bytes. From is -1 for a group that took no part.
type Span struct{ From, To int }

// Match holds the whole of a match and then each group.
type Match []Span

// CompileFinder returns the finder for source, from a cache if it can.
func CompileFinder(source string) (*Finder, error) {
	if f, ok := cache.Load(finderKey(source)); ok {
		return f.(*Finder), nil
	}
	f := &Finder{pattern: Pattern{source: strings.Clone(source)}}
	t, err := translate(f.pattern.source, false)
	if err == nil {
		f.names = t.names
		f.pattern.backtracking, err = compileBacktracking(t.text, firstAttempt, firstStack)
	}
	if err != nil {
		return nil, invalid(err)
	}
	remember(finderKey(f.pattern.source), f, len(source)+len(t.text))
	return f, nil
}

// Group returns the number of a named group, or -1.
func (f *Finder) Group(name string) int {
	if n, ok := f.names[name]; ok {
		return n
	}
	return -1
}

// FindAll returns the matches in text, from the left. It returns soon after g is cancelled.
func (f *Finder) FindAll(g *guard.Guard, text string) ([]Match, error) {
	return backtrack(g, &f.pattern, text, func(re *regexp2.Regexp, text string) (all []Match, _ error) {
		m, err := re.FindStringMatch(text)
		for ; m != nil && err == nil; m, err = re.FindNextMatch(m) {
			spans := make(Match, m.GroupCount())
			for i, group := range m.Groups() {
				if spans[i].From = -1; len(group.Captures) > 0 {
					from, size := group.ByteRange()
					spans[i] = Span{from, from + size}
				}
			}
			all = append(all, spans)
			if err := g.Allow(int64(len(all)) * int64(1+len(spans)) * types.ValueSize); err != nil {
				return nil, err
			}
		}
		return all, err
	})
}

func invalid(cause error) error {
	return types.Errorf(types.SemanticError, "", "Invalid Regex: %v", cause)
}
