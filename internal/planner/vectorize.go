package planner

import (
	"slices"

	"graphd/internal/cypher/ast"
)

// Vectorization is the work that a Scan does on many entities at once, from the columns of
// their properties, before they become rows. The operators that it stands for stay in
// the pipeline. At most one of Ranked, Distinguishing and Aggregate is set.
type Vectorization struct {
	// Filters stand for so many operators after the scan, wherever none of them fails.
	Filters  []VectorizedFilter
	Replaces int
	// Ranked is the property that a later Sort with a limit has as its first key. An entity
	// may be skipped if that rules it out.
	Ranked string
	// Distinguishing lists properties such that an entity may be skipped if an earlier one
	// had the same values.
	Distinguishing []string
	Aggregate      *VectorizedAggregate
}

// VectorizedFilter is a Filter of a Vectorization.
type VectorizedFilter struct {
	*Filter
	// Keys is set if Pred reads nothing of the entity but these properties.
	Keys []string
	// Bound is set if Pred compares the one property with it, by Op.
	Bound ast.Expr
	Op    ast.Op
}

// VectorizedAggregate describes an Aggregate that only projections separate from the filters.
type VectorizedAggregate struct {
	// Keys are the properties that decide an entity's group, and whether a projection fails.
	Keys []string
	// Args has the property that each aggregation takes, or "" if it counts rows.
	Args []string
}

// mostVectorized bounds the operators that a Vectorization looks at, so that planning stays linear.
const mostVectorized = 32

// vectorizeScans gives the scans of a finished pipeline their Vectorizations.
func (b *builder) vectorizeScans(p Pipeline) {
	for i, op := range p {
		for _, inner := range nestedIn(op) {
			b.vectorizeScans(*inner)
		}
		switch op := op.(type) {
		case *NodeScan:
			op.Vectorization = b.vectorizationOf(reading{scanned: op.Node}, p[i+1:])
		case *RelScan:
			op.Vectorization = b.vectorizationOf(reading{scanned: op.Rel, ends: [2]*Symbol{op.Start, op.End}}, p[i+1:])
		}
	}
}

func (b *builder) vectorizationOf(r reading, later Pipeline) (s Vectorization) {
	var sink Op
	later = later[:min(len(later), mostVectorized)]
	if end := slices.IndexFunc(later, func(op Op) bool { return !IsPure(op) }); end >= 0 {
		later, sink = later[:end], later[end]
	}
	if _, isDistinct := sink.(*Distinct); !isDistinct && !holdsAll(sink) {
		sink = nil
	}
	s.Filters, s.Replaces = b.vectorizedFilters(r, later)
	r.ops = later[s.Replaces:]
	switch sink := sink.(type) {
	case *Sort:
		// Which rows are skipped depends on what is cached, so none of them may hold an error.
		if key, ok := r.property(variable(sink.Keys[0].Sym)); ok && sink.Limit != nil && !slices.ContainsFunc(r.ops, mayRaise) && b.rules.fire(PruneTopK) {
			s.Ranked = key
		}
	case *Distinct:
		s.Distinguishing = b.distinguishing(r, variables(sink.Keys))
	case *Aggregate:
		if s.Aggregate = b.vectorizedAggregate(r, sink); s.Aggregate == nil && ignoresDuplicates(sink) {
			inputs := variables(sink.Keys)
			for _, a := range sink.Aggregations {
				inputs = append(inputs, a.Call.Args...)
			}
			s.Distinguishing = b.distinguishing(r, inputs)
		}
	}
	return s
}

func mayRaise(op Op) bool {
	if project, ok := op.(*Project); ok {
		return !isTotal(project.Expr)
	}
	return mayFail(op)
}

func variables(symbols []*Symbol) []ast.Expr {
	exprs := make([]ast.Expr, len(symbols))
	for i, sym := range symbols {
		exprs[i] = variable(sym)
	}
	return exprs
}

// vectorizedFilters takes the Filters and Rechecks at the head of some pure operators, and returns how
// many they are. Each sees entities before their turn, which a LIMIT may never give them,
// so one with a subquery would cost too much.
func (b *builder) vectorizedFilters(r reading, ops Pipeline) (filters []VectorizedFilter, count int) {
	for _, op := range ops {
		if recheck, ok := op.(*Recheck); ok && slices.ContainsFunc(filters, func(s VectorizedFilter) bool { return s.Failed == recheck.Failed }) {
			count++
			continue
		}
		filter, ok := op.(*Filter)
		if !ok || hasSubquery(filter.Pred) || setOf(b.reads(filter.Pred)).hasAny(r.ends[:]) || !b.rules.fire(VectorizeFilters) {
			break
		}
		s := VectorizedFilter{Filter: filter}
		s.Keys, _ = r.keys(filter.Pred)
		for _, e := range readings(filter.Pred) {
			_, isProperty := propertyOf(e.Left, r.scanned)
			if isProperty && len(s.Keys) == 1 && e.Op != ast.OpNe && slices.Contains(comparisons, e.Op) && b.independent(r.scanned, e.Right) {
				s.Op, s.Bound = e.Op, e.Right
			}
		}
		filters, count = append(filters, s), count+1
	}
	return filters, count
}

// distinguishing finds the properties that decide the inputs of an operator that ignores
// duplicates. In MATCH (n) RETURN DISTINCT toLower(n.city), one node for each city will do.
func (b *builder) distinguishing(r reading, inputs []ast.Expr) []string {
	if keys, ok := r.deciding(inputs); ok && len(keys) > 0 && b.rules.fire(SkipDuplicates) {
		return keys
	}
	return nil
}

// vectorizedAggregate lets an Aggregate find the group of each combination of properties once, and take
// its arguments a column at a time. In MATCH (n) RETURN n.city, sum(n.a * n.b), the
// argument is no column, so the nodes become rows.
func (b *builder) vectorizedAggregate(r reading, op *Aggregate) *VectorizedAggregate {
	keys, ok := r.deciding(variables(op.Keys))
	if !ok || !op.IgnoresOrder() {
		return nil
	}
	f := &VectorizedAggregate{Keys: keys, Args: make([]string, len(op.Aggregations))}
	for i, a := range op.Aggregations {
		switch {
		case len(a.Weights) > 0 || a.Call != nil && (a.Call.Distinct || len(a.Call.Args) != 1):
			return nil
		case a.Call != nil:
			f.Args[i], ok = r.property(a.Call.Args[0])
		case a.Counted != nil:
			f.Args[i], ok = r.property(a.Counted)
		}
		if !ok {
			return nil
		}
	}
	if !b.rules.fire(VectorizeAggregates) {
		return nil
	}
	return f
}

// reading traces expressions back, through the operators after a scan, to what it binds.
type reading struct {
	scanned *Symbol
	ends    [2]*Symbol // of a relationship; they are bound after the Vectorization
	ops     Pipeline
}

// source returns the expression that a projection binds to a variable, or nil.
func (r reading) source(e ast.Expr) ast.Expr {
	for _, op := range r.ops {
		if project, ok := op.(*Project); ok && project.Sym == symbolOf(e) {
			return project.Expr
		}
	}
	return nil
}

// property returns the key if e is a property of the entity, under any name.
func (r reading) property(e ast.Expr) (string, bool) {
	for r.source(e) != nil {
		e = r.source(e)
	}
	key, ok := propertyOf(e, r.scanned)
	return key, ok && key != ""
}

// keys returns the properties of the entity that the expressions read themselves, unless
// they may read anything else of it.
func (r reading) keys(exprs ...ast.Expr) (keys []string, ok bool) {
	for _, e := range exprs {
		other := false
		ast.Walk(e, func(n ast.Node) bool {
			switch n := n.(type) {
			case *ast.Property:
				if symbolOf(n.Subject) == r.scanned {
					keys = append(keys, n.Key)
					return false
				}
			case *ast.Variable:
				other = other || n.Sym == r.scanned || slices.Contains(r.ends[:], n.Sym)
			case *ast.Subquery:
				other = true
			}
			return !other
		})
		if other {
			return nil, false
		}
	}
	slices.Sort(keys)
	return slices.Compact(keys), true
}

// deciding returns the properties on which the inputs depend, and any error of the
// operators before them. Those must all be projections.
func (r reading) deciding(inputs []ast.Expr) (keys []string, ok bool) {
	reads := func(sym *Symbol) bool {
		return slices.ContainsFunc(inputs, func(e ast.Expr) bool {
			return anyNode(e, func(n ast.Node) bool { v, ok := n.(*ast.Variable); return ok && v.Sym == sym })
		})
	}
	for _, op := range slices.Backward(r.ops) {
		project, ok := op.(*Project)
		if !ok {
			return nil, false
		}
		if !isTotal(project.Expr) || reads(project.Sym) {
			inputs = append(inputs, project.Expr)
		}
	}
	return r.keys(inputs...)
}

// IsLight reports whether operators do a small, fixed amount of work for each row.
func IsLight(p Pipeline) bool {
	return !slices.ContainsFunc(p, func(op Op) bool {
		switch op := op.(type) {
		case *Filter:
			return hasSubquery(op.Pred)
		case *Project:
			return hasSubquery(op.Expr)
		case *Sort:
			return !IsLight(op.Ties)
		case *Aggregate:
			return slices.ContainsFunc(op.Aggregations, func(a Aggregation) bool {
				return a.Call != nil && hasSubquery(a.Call) || a.Counted != nil && hasSubquery(a.Counted)
			})
		}
		return true
	})
}
