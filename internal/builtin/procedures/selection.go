package procedures

import (
	"slices"

	"graphd/internal/types"
)

// The keys of a listing's argument. Each is present only if the command gave it.
const (
	SelectEntity     = "entity"       // NODE or RELATIONSHIP
	SelectExecutable = "executableBy" // a user's name, or "" for the current user
	SelectNames      = "names"        // a string or a list of strings
	SelectOnly       = "only"         // the word that narrows the command, as in SHOW TEXT INDEXES
)

// selection is the argument of a listing.
type selection struct{ *types.Map }

// allows reports whether the command gave word for key, or nothing.
func (s selection) allows(key, word string) bool {
	v, given := s.Get(key)
	return !given || stringOf(v) == word
}

// names returns the names that the command picked, without repeats.
func (s selection) names() ([]string, error) {
	v, given := s.Get(SelectNames)
	if !given {
		return nil, nil
	}
	if v.Kind() != types.KindList {
		v = types.List([]types.Value{v})
	}
	var names []string
	seen := map[string]bool{}
	for i := range v.Len() {
		name := v.At(i)
		if name.Kind() != types.KindString {
			return nil, types.Errorf(types.TypeError, "InvalidArgumentType",
				"Expected a string or a list of strings, but got: %s", name.Brief())
		}
		if !seen[name.Str()] {
			names, seen[name.Str()] = append(names, name.Str()), true
		}
	}
	return names, nil
}

// named keeps the items that the selection names, or all if it names none.
func named[T any](s selection, items []T, is func(item T, name string) bool) ([]T, error) {
	names, err := s.names()
	if len(names) == 0 {
		return items, err
	}
	return slices.DeleteFunc(items, func(item T) bool {
		return !slices.ContainsFunc(names, func(name string) bool { return is(item, name) })
	}), nil
}
