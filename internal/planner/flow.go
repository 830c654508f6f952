package planner

import (
	"slices"

	"graphd/internal/cypher/ast"
)

// flow collects the symbols that something reads and binds. Both lists may hold
// a symbol more than once.
type flow struct {
	subqueries   map[*ast.Subquery]*Subquery
	reads, binds []*Symbol
	// measured holds those of reads, as often, that take only the length of a path or a list.
	measured  []*Symbol
	inspected []*ast.Property
	// bodies holds the pipelines of the subquery expressions that were met.
	bodies []*Pipeline
}

// stepSize is about how many bytes the planner spends on a symbol or a predicate.
const stepSize = 64

func (b *builder) flowOf(op Op) *flow {
	f := &flow{subqueries: b.plan.Subqueries}
	op.flow(f)
	b.meter.Step(stepSize * (1 + len(f.reads) + len(f.binds)))
	return f
}

// reads returns the symbols that an expression takes from the row. Its
// subqueries must have been planned.
func (b *builder) reads(e ast.Expr) []*Symbol {
	f := &flow{subqueries: b.plan.Subqueries}
	f.expr(e)
	b.meter.Step(stepSize)
	return f.reads
}

// free returns the symbols that a pipeline takes from outside.
func (b *builder) free(p Pipeline) []*Symbol {
	return (&flow{subqueries: b.plan.Subqueries}).free(p)
}

func appendSymbols(list, symbols []*Symbol) []*Symbol {
	for _, sym := range symbols {
		if sym != nil {
			list = append(list, sym)
		}
	}
	return list
}

func (f *flow) read(symbols ...*Symbol) { f.reads = appendSymbols(f.reads, symbols) }
func (f *flow) bind(symbols ...*Symbol) { f.binds = appendSymbols(f.binds, symbols) }

func (f *flow) readOrBind(isBound bool, sym *Symbol) {
	if isBound {
		f.read(sym)
	} else {
		f.bind(sym)
	}
}

func (f *flow) used(rels []Used) {
	for _, u := range rels {
		f.read(u.Rel, u.Start, u.End)
	}
}

// without runs collect and drops its reads of the given symbols.
func (f *flow) without(local []*Symbol, collect func()) {
	mark := len(f.reads)
	collect()
	f.dropReads(mark, local)
}

func (f *flow) dropReads(mark int, local []*Symbol) {
	if len(local) == 0 || len(f.reads) == mark {
		return
	}
	isLocal := setOf(local)
	kept := slices.DeleteFunc(f.reads[mark:], func(sym *Symbol) bool { return isLocal[sym] })
	f.reads = f.reads[:mark+len(kept)]
}

func (f *flow) expr(exprs ...ast.Expr) {
	for _, e := range exprs {
		if e != nil {
			f.node(e)
		}
	}
}

func (f *flow) labels(e *ast.LabelExpr) {
	if e != nil {
		f.node(e)
	}
}

func (f *flow) node(root ast.Node) {
	mark := len(f.reads)
	var local []*Symbol
	ast.Walk(root, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Variable:
			f.read(n.Sym)
		case *ast.FunctionCall:
			f.measured = appendSymbols(f.measured, []*Symbol{MeasuredBy(n)})
		case *ast.Property:
			f.inspected = append(f.inspected, n)
		case *ast.Subquery:
			f.read(f.subqueries[n].free...)
			f.bodies = append(f.bodies, &f.subqueries[n].Body)
			return false
		default:
			local = append(local, declaredBy(n)...)
		}
		return true
	})
	f.dropReads(mark, local)
}

// declaredBy returns the symbols that an expression binds for its own operands.
func declaredBy(n ast.Node) []*Symbol {
	switch n := n.(type) {
	case *ast.Comprehension:
		return []*Symbol{n.Var.Sym}
	case *ast.Quantifier:
		return []*Symbol{n.Var.Sym}
	case *ast.Reduce:
		return []*Symbol{n.Acc.Sym, n.Var.Sym}
	}
	return nil
}

// free returns, once each, the symbols that p and then results read but p does
// not bind.
func (f *flow) free(p Pipeline, results ...*Symbol) []*Symbol {
	var free []*Symbol
	seen := symbolSet{}
	note := func(reads []*Symbol) {
		for _, sym := range reads {
			if !seen[sym] {
				seen[sym] = true
				free = append(free, sym)
			}
		}
	}
	for _, op := range p {
		inner := &flow{subqueries: f.subqueries}
		op.flow(inner)
		note(inner.reads)
		seen.add(inner.binds...)
	}
	note(results)
	return free
}

// symbolSet is a set of symbols.
type symbolSet map[*Symbol]bool

func setOf(symbols []*Symbol) symbolSet {
	s := make(symbolSet, len(symbols))
	s.add(symbols...)
	return s
}

func (s symbolSet) add(symbols ...*Symbol) {
	for _, sym := range symbols {
		s[sym] = true
	}
}

func (s symbolSet) hasAny(symbols []*Symbol) bool {
	return slices.ContainsFunc(symbols, func(sym *Symbol) bool { return s[sym] })
}

func (s symbolSet) hasAll(symbols []*Symbol) bool {
	return !slices.ContainsFunc(symbols, func(sym *Symbol) bool { return !s[sym] })
}

// sorted lists the members for which keep is true, in the order of their slots.
func (s symbolSet) sorted(keep func(*Symbol) bool) []*Symbol {
	var list []*Symbol
	for sym := range s {
		if keep(sym) {
			list = append(list, sym)
		}
	}
	slices.SortFunc(list, func(a, b *Symbol) int { return a.ID - b.ID })
	return list
}
