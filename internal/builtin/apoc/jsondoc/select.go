package jsondoc

import (
	"errors"
	"math"
	"slices"
	"strconv"

	"graphd/internal/types"
)

// Options change what a path selects.
type Options struct {
	MissingAsNull     bool // a last name that a map lacks selects null
	Lenient           bool // finding nothing is no error
	RequireProperties bool // any name that a map lacks is an error
	AlwaysList        bool
	Places            bool // the paths of the values are given in place of them
}

// selection is one run of a path.
type selection struct {
	Options
	path    *Path
	root    types.Value
	work    func(bytes int)
	found   []types.Value
	missing bool
}

// Select returns the value that a definite path selects, and for another path a list. It calls
// work at each step with the bytes that it will keep; work may panic to end it.
func (p *Path) Select(root types.Value, options Options, work func(bytes int)) (types.Value, error) {
	s := &selection{Options: options, path: p, root: root, work: work}
	result := s.result(root)
	if !s.Lenient && (s.missing && s.RequireProperties || len(s.found) == 0 && p.definite()) {
		return types.Null, errors.New("the JSON path leads to nothing")
	}
	return result, nil
}

func (s *selection) result(from types.Value) types.Value {
	s.walk(from, "$", s.path.steps)
	switch function := s.path.function; {
	case function != "" && slices.ContainsFunc(s.path.steps, func(at step) bool { return at.deep }):
		return apply(function, types.List(s.found))
	case function != "":
		for i, v := range s.found {
			s.found[i] = apply(function, v)
			s.work(int(s.found[i].Footprint()))
		}
	}
	switch {
	case !s.path.definite() || s.AlwaysList || s.Places:
		return types.List(s.found)
	case len(s.found) == 0:
		return types.Null
	}
	return s.found[0]
}

func (s *selection) keep(v types.Value, place string) {
	if s.work(2*types.ValueSize + len(place)); s.Places {
		v = types.String(place)
	}
	s.found = append(s.found, v)
}

func (s *selection) atName(place, name string) string {
	if !s.Places {
		return ""
	}
	return place + "['" + name + "']"
}

func (s *selection) atIndex(place string, i int) string {
	if !s.Places {
		return ""
	}
	return place + "[" + strconv.Itoa(i) + "]"
}

func (s *selection) eachChild(v types.Value, place string, visit func(types.Value, string)) {
	if v.Kind() == types.KindMap {
		for i, name := range v.Map().Keys {
			visit(v.Map().Values[i], s.atName(place, name))
		}
	} else if v.IsList() {
		for i := range v.Len() {
			visit(v.At(i), s.atIndex(place, i))
		}
	}
}

func (s *selection) walk(v types.Value, place string, steps []step) {
	if s.work(0); len(steps) == 0 {
		s.keep(v, place)
		return
	}
	at, rest := steps[0], steps[1:]
	switch {
	case at.names != nil:
		s.byNames(v, place, at, rest)
	case at.indexes != nil || at.slice != nil:
		s.byIndexes(v, place, at, rest)
	case at.filter != nil && !v.IsList():
		if v.Kind() == types.KindMap && at.filter(s, v) {
			s.walk(v, place, rest)
		}
	default:
		s.eachChild(v, place, func(child types.Value, place string) {
			// A deep filter meets a map in a list again, as the map itself.
			if s.work(0); at.filter == nil || (!at.deep || child.Kind() != types.KindMap) && at.filter(s, child) {
				s.walk(child, place, rest)
			}
		})
	}
	if at.deep {
		s.eachChild(v, place, func(child types.Value, place string) { s.walk(child, place, steps) })
	}
}

// byNames gives one map for several names at the end of the path.
func (s *selection) byNames(v types.Value, place string, at step, rest []step) {
	if v.Kind() != types.KindMap {
		return
	}
	picked := map[string]types.Value{}
	for _, name := range at.names {
		child, found := v.Map().Get(name)
		switch {
		case !found && (!s.MissingAsNull || len(rest) > 0 || s.path.function != ""):
			s.missing = s.missing || !at.deep
		case len(at.names) > 1 && len(rest) == 0:
			s.work(2 * types.ValueSize)
			picked[name] = child
		default:
			s.walk(child, s.atName(place, name), rest)
		}
	}
	if len(at.names) > 1 && len(rest) == 0 {
		s.keep(types.MapOf(picked), place)
	}
}

func (s *selection) byIndexes(v types.Value, place string, at step, rest []step) {
	if !v.IsList() {
		return
	}
	fromStart := func(i int) int {
		if i < 0 {
			return i + v.Len()
		}
		return i
	}
	for _, i := range at.indexes {
		if i = fromStart(i); i >= 0 && i < v.Len() {
			s.walk(v.At(i), s.atIndex(place, i), rest)
		}
	}
	if at.slice != nil {
		for i := max(0, fromStart(at.slice[0])); i < min(v.Len(), fromStart(at.slice[1])); i++ {
			s.walk(v.At(i), s.atIndex(place, i), rest)
		}
	}
}

func apply(function string, v types.Value) types.Value {
	switch {
	case function == "length" || function == "size":
		return length(v)
	case function == "keys" && v.Kind() == types.KindMap:
		return types.StringList(v.Map().Keys)
	case function == "keys" || !v.IsList() || v.Len() == 0:
		return types.Null
	case function == "first":
		return v.At(0)
	case function == "last":
		return v.At(v.Len() - 1)
	}
	n, sum, squares, least, most := 0.0, 0.0, 0.0, math.Inf(1), math.Inf(-1)
	for _, item := range v.Items() {
		if item.IsNumber() {
			x := item.Number()
			n, sum, squares, least, most = n+1, sum+x, squares+x*x, min(least, x), max(most, x)
		}
	}
	if n == 0 {
		return types.Null
	}
	return types.Float(map[string]float64{
		"min": least, "max": most, "sum": sum, "avg": sum / n, "stddev": math.Sqrt(max(0, squares/n-sum*sum/n/n)),
	}[function])
}
