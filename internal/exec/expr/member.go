package expr

import (
	"cmp"
	"math/bits"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

const (
	// minHashedItems is the length from which a list is worth a hash table.
	minHashedItems = 12
	// scansBeforeHashing is about what building the table costs, in scans of the list.
	scansBeforeHashing = 6
)

// memberSet speeds up an IN that meets the same long list row after row, whether that
// is a literal, a parameter or the result of an earlier collect().
type memberSet struct {
	list    types.Value
	scans   int
	table   []uint32 // open addressing; an entry is 1 + an index in list, or 0 if empty
	hasNull bool
}

func (c *Compiler) membership() func(f *Frame, item, list types.Value) (types.Value, error) {
	c.need(needsRun)
	i := c.sets
	c.sets++
	return func(f *Frame, item, list types.Value) (types.Value, error) {
		if list.Kind() != types.KindList || list.Len() < minHashedItems || !isAtom(item) {
			return types.In(item, list)
		}
		return f.sets[i].contains(f, item, list)
	}
}

// soughtBy returns v if a quantifier is any(x IN list WHERE x = v), or that with none(), and v is the same for each x.
func soughtBy(e *ast.Quantifier) ast.Expr {
	eq, ok := e.Filter.(*ast.Binary)
	if !ok || eq.Op != ast.OpEq || e.Kind != ast.Any && e.Kind != ast.None {
		return nil
	}
	for _, sides := range [][2]ast.Expr{{eq.Left, eq.Right}, {eq.Right, eq.Left}} {
		if x, ok := sides[0].(*ast.Variable); ok && x.Sym == e.Var.Sym && isSteady(sides[1], x.Sym) {
			return sides[1]
		}
	}
	return nil
}

// isSteady reports whether e surely keeps its value while only sym changes.
func isSteady(e ast.Expr, sym *ast.Symbol) bool {
	steady := true
	ast.Walk(e, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.Variable:
			steady = steady && n.Sym != sym
		case *ast.FunctionCall:
			steady = steady && n.Signature != nil && !n.Signature.Volatile
		case *ast.Subquery, *ast.Quantifier:
			steady = false
		}
		return steady
	})
	return steady
}

// search compiles such a quantifier as an IN. Like the loop, it does not evaluate v for an empty list.
func (c *Compiler) search(e *ast.Quantifier, v ast.Expr, unknown error) Predicate {
	source, sought, contains := c.value(e.List), c.value(v), c.membership()
	return func(f *Frame) (bool, error) {
		list, err := source(f)
		if err != nil || list.IsNull() {
			return false, cmp.Or(err, unknown)
		}
		found := types.False
		if length(list) > 0 {
			if found, err = sought(f); err == nil {
				found, err = contains(f, found, list)
			}
		}
		if err != nil || found.IsNull() {
			return false, cmp.Or(err, unknown)
		}
		return found.Bool() == (e.Kind == ast.Any), nil
	}
}

// isAtom reports whether v = w is never null unless w is.
func isAtom(v types.Value) bool {
	return !v.IsNull() && !v.IsList() && v.Kind() != types.KindMap && v.Kind() != types.KindPath
}

func (s *memberSet) contains(f *Frame, item, list types.Value) (types.Value, error) {
	if list != s.list { // values never change, so one that is identical has the same items
		*s = memberSet{list: list}
	}
	if s.table == nil {
		isRange := list.Footprint() < int64(list.Len())
		if s.scans++; s.scans <= scansBeforeHashing || isRange {
			return types.In(item, list)
		}
		if err := s.build(f); err != nil {
			return types.Null, err
		}
	}
	if entry := *s.find(item); entry != 0 && types.Equal(item, list.At(int(entry-1))).IsTrue() { // NaN is found, yet unequal
		return types.True, nil
	}
	if s.hasNull {
		return types.Null, nil
	}
	return types.False, nil
}

func (s *memberSet) build(f *Frame) error {
	size := 2 << bits.Len(uint(s.list.Len()))
	if err := f.Guard.Allow(4 * int64(size)); err != nil {
		return err
	}
	s.table = make([]uint32, size)
	for i := range s.list.Len() {
		if err := f.Guard.Err(); err != nil {
			s.table = nil
			return err
		}
		if item := s.list.At(i); isAtom(item) {
			*s.find(item) = uint32(i + 1)
		} else if item.IsNull() {
			s.hasNull = true
		}
	}
	return nil
}

// find returns the entry of the item that is equivalent to v, or the empty one where it belongs.
func (s *memberSet) find(v types.Value) *uint32 {
	mask := uint64(len(s.table) - 1)
	for at := types.Hash(v); ; at++ {
		if entry := &s.table[at&mask]; *entry == 0 || types.Equivalent(v, s.list.At(int(*entry-1))) {
			return entry
		}
	}
}
