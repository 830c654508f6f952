package planner

import (
	"cmp"
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// demand is what the operators after some point want of the rows there.
type demand struct {
	live symbolSet
	// set says that duplicates of a row, as seen through live, make no difference.
	set bool
	// partly has the live symbols of which less than the whole value matters.
	partly map[*Symbol]need
}

// need is how much of a value matters. A greater one covers the lesser.
type need uint8

const (
	// needLeast is for a number, or for the length of a path or a list: of rows that are otherwise
	// duplicates, only the one where that is least matters.
	needLeast need = iota + 1
	needLength
	needWhole
)

func wanting(set bool, results ...*Symbol) demand {
	return demand{live: setOf(results), set: set, partly: map[*Symbol]need{}}
}

// of returns the need for a symbol, or 0.
func (d *demand) of(sym *Symbol) need {
	if !d.live[sym] {
		return 0
	}
	return cmp.Or(d.partly[sym], needWhole)
}

func (d *demand) raise(sym *Symbol, n need) {
	d.partly[sym], d.live[sym] = max(n, d.of(sym)), true
}

// pass makes d what is wanted before an operator.
func (d *demand) pass(op Op, f *flow) {
	needs, others := map[*Symbol]need{}, map[*Symbol]int{}
	for _, sym := range f.reads {
		others[sym]++
	}
	for _, sym := range f.measured {
		others[sym]--
		needs[sym] = needLength
	}
	if path, ok := op.(*BuildPath); ok && path.Measures {
		for _, part := range path.Parts {
			if part.Type.Is(types.KindList) {
				others[part]--
				needs[part] = d.of(path.Path)
			}
		}
	}
	for sym, reads := range d.minimized(op) {
		if reads == count(f.reads, sym) {
			others[sym], needs[sym] = 0, needLeast
		}
	}
	for _, sym := range f.binds {
		delete(d.live, sym)
	}
	for sym, n := range others {
		if n > 0 {
			needs[sym] = needWhole
		}
		d.raise(sym, needs[sym])
	}
	d.set = ignoresDuplicates(op) || d.set && passesDuplicates(op)
}

// minimized counts an operator's reads for which a lesser number or length is always as good.
func (d *demand) minimized(op Op) map[*Symbol]int {
	reads := map[*Symbol]int{}
	note := func(e ast.Expr) {
		if sym := MeasuredBy(e); sym != nil {
			reads[sym]++
		} else if sym := symbolOf(e); sym != nil && sym.Type.Is(types.KindInt) {
			reads[sym]++
		}
	}
	switch op := op.(type) {
	case *Aggregate:
		for _, a := range op.Aggregations {
			if ignoresDuplicates(op) && a.Call.Signature.Name == "min" {
				note(a.Call.Args[0])
			}
		}
	case *Project:
		if d.set && d.of(op.Sym) == needLeast {
			note(op.Expr)
		}
	case *Filter:
		for _, e := range readings(op.Pred) {
			if d.set && (e.Op == ast.OpLt || e.Op == ast.OpLe) {
				note(e.Left)
			}
		}
	}
	return reads
}

func count(symbols []*Symbol, sym *Symbol) (n int) {
	for _, other := range symbols {
		if other == sym {
			n++
		}
	}
	return n
}

// passesDuplicates reports whether the duplicates of an operator's rows only give duplicates.
func passesDuplicates(op Op) bool {
	switch op := op.(type) {
	case *Sort:
		return op.Limit == nil
	case *Apply, *Union:
		return !slices.ContainsFunc(nestedIn(op), func(body *Pipeline) bool {
			return slices.ContainsFunc(*body, func(op Op) bool { return !IsPure(op) && !isShaping(op) })
		})
	}
	return IsPure(op)
}

// isShaping reports whether an operator gives the same for the same rows, but looks at several.
func isShaping(op Op) bool {
	switch op := op.(type) {
	case *Distinct, *Sort:
		return true
	case *Aggregate:
		return op.IgnoresOrder()
	}
	return false
}

func ignoresDuplicates(op Op) bool {
	switch op := op.(type) {
	case *Distinct:
		return true
	case *Aggregate:
		return !slices.ContainsFunc(op.Aggregations, func(a Aggregation) bool {
			return a.Call == nil || isVolatile(a.Call) ||
				!a.Call.Distinct && a.Call.Signature.Name != "min" && a.Call.Signature.Name != "max"
		})
	}
	return false
}
