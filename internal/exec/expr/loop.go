package expr

import (
	"cmp"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

const (
	// maxPreallocated bounds the room that a comprehension takes before it has the items.
	maxPreallocated = 4096
	// firstReservation is the size in bytes from which a growing list asks the guard.
	firstReservation = 64 << 10
)

// length and itemAt treat a value that is no list as a list of itself, as Neo4j's loops do.
func length(v types.Value) int {
	if v.IsList() {
		return v.Len()
	}
	return 1
}

func itemAt(v types.Value, i int) types.Value {
	if v.IsList() {
		return v.At(i)
	}
	return v
}

// bind puts item i of a list in a loop's variable, unless the query must stop.
func (f *Frame) bind(slot int, list types.Value, i int) error {
	f.Row[slot] = itemAt(list, i)
	return f.Guard.Err()
}

// listBuilder collects items, asking the guard each time that they have grown by a quarter.
type listBuilder struct {
	items         []types.Value
	bytes, checks int64
}

func (b *listBuilder) add(f *Frame, item types.Value) error {
	if b.bytes += types.ValueSize + item.Footprint(); b.bytes > max(b.checks, firstReservation) {
		b.checks = b.bytes + b.bytes/4
		if err := f.Reserve(b.bytes); err != nil {
			return err
		}
	}
	b.items = append(b.items, item)
	return nil
}

func (c *Compiler) comprehension(e *ast.Comprehension) Expr {
	source, slot, result := c.value(e.List), c.slot(e.Var.Sym), c.variable(e.Var.Sym)
	var filter Predicate
	if e.Filter != nil {
		filter = c.test(e.Filter, nil)
	}
	if e.Result != nil {
		result = c.value(e.Result)
	}
	return func(f *Frame) (types.Value, error) {
		list, err := source(f)
		if err != nil || list.IsNull() {
			return types.Null, err
		}
		var b listBuilder
		if filter == nil {
			b.items = make([]types.Value, 0, min(length(list), maxPreallocated))
		}
		for i := range length(list) {
			if err := f.bind(slot, list, i); err != nil {
				return types.Null, err
			}
			if filter != nil {
				if ok, err := filter(f); err != nil {
					return types.Null, err
				} else if !ok {
					continue
				}
			}
			item, err := result(f)
			if err == nil {
				err = b.add(f, item)
			}
			if err != nil {
				return types.Null, err
			}
		}
		return f.Guard.Checked(types.List(b.items))
	}
}

// quantifier counts witnesses, the items that speak against all() or for the others,
// and stops when there are enough to decide.
func (c *Compiler) quantifier(e *ast.Quantifier, unknown error) Predicate {
	source, slot, filter := c.value(e.List), c.slot(e.Var.Sym), c.test(e.Filter, errUnknown)
	kind, witness, enough := e.Kind, e.Kind != ast.All, 1
	if kind == ast.Single {
		enough = 2
	}
	return func(f *Frame) (bool, error) {
		list, err := source(f)
		if err != nil {
			return false, err
		}
		if list.IsNull() {
			return false, unknown
		}
		witnesses, known := 0, true
		for i := range length(list) {
			if err := f.bind(slot, list, i); err != nil {
				return false, err
			}
			switch ok, err := filter(f); {
			case err != nil && !isUnknown(err):
				return false, err
			case err != nil:
				known = false
			case ok == witness:
				if witnesses++; witnesses == enough {
					return kind == ast.Any, nil
				}
			}
		}
		if !known {
			return false, unknown
		}
		return kind != ast.Any && witnesses == enough-1, nil
	}
}

func (c *Compiler) reduce(e *ast.Reduce) Expr {
	operands, step := c.pair(e.Init, e.List), c.value(e.Step)
	accumulator, slot := c.slot(e.Acc.Sym), c.slot(e.Var.Sym)
	return func(f *Frame) (types.Value, error) {
		total, list, err := operands.eval(f)
		if err != nil || list.IsNull() {
			return types.Null, err
		}
		for i := range length(list) {
			if err := f.bind(slot, list, i); err != nil {
				return types.Null, err
			}
			f.Row[accumulator] = total
			if total, err = step(f); err != nil {
				return types.Null, err
			}
		}
		return total, nil
	}
}

// allReduce tests the accumulator after each step, and stops at the first test that is false.
func (c *Compiler) allReduce(e *ast.Reduce, unknown error) Predicate {
	operands, step, filter := c.pair(e.Init, e.List), c.value(e.Step), c.test(e.Filter, errUnknown)
	accumulator, slot := c.slot(e.Acc.Sym), c.slot(e.Var.Sym)
	return func(f *Frame) (bool, error) {
		initial, list, err := operands.eval(f)
		if err != nil || list.IsNull() {
			return false, cmp.Or(err, unknown)
		}
		known := true
		f.Row[accumulator] = initial
		for i := range length(list) {
			if err := f.bind(slot, list, i); err != nil {
				return false, err
			}
			if f.Row[accumulator], err = step(f); err != nil {
				return false, err
			}
			if ok, err := filter(f); isUnknown(err) {
				known = false
			} else if !ok {
				return false, err
			}
		}
		if !known {
			return false, unknown
		}
		return true, nil
	}
}
