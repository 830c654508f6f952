package planner

import (
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// sequence plans the clauses of one pipeline, in order.
type sequence struct {
	*builder
	ops    Pipeline
	rows   float64 // expected after ops
	single bool    // at most one row comes out of ops
	top    bool    // this is the statement's own pipeline
	// repeated is set if the pipeline is run for many outer rows.
	repeated bool
	// readsGraph is set once a clause may have found an entity.
	readsGraph bool
	// pending gathers consecutive MATCH clauses, which are planned as one.
	pending *pattern
	hazards
}

// nested plans a pipeline that is run for each row of s. The symbols that it
// binds are forgotten afterwards.
func (s *sequence) nested(plan func(*sequence)) *sequence {
	inner := &sequence{builder: s.builder, rows: s.rows, single: true, repeated: s.repeated || !s.single}
	s.scoped(func() {
		plan(inner)
		inner.flushMatch()
	})
	return inner
}

// add appends an operator that multiplies the number of rows by factor.
func (s *sequence) add(op Op, factor float64) {
	s.rows = min(s.rows*factor, maxRows)
	*op.estimate() = estimated{s.rows, factor}
	s.ops = append(s.ops, op)
	s.added++
	for _, sym := range s.flowOf(op).binds {
		if s.bind(sym); s.depth[sym] == 0 {
			s.depth[sym] = s.added
		}
	}
}

// addMany is add for an operator that may give several rows for one.
func (s *sequence) addMany(op Op, factor float64) {
	s.add(op, factor)
	s.single = false
}

// growth is the factor by which a nested pipeline multiplies the rows of s.
func (s *sequence) growth(inner *sequence) float64 { return inner.rows / max(s.rows, minRows) }

func (s *sequence) query(q *ast.Query) {
	if len(q.Parts) == 1 {
		s.clauses(q.Parts[0].Clauses, q.Columns)
		return
	}
	s.order(s.effectsOf(q))
	union, factor := &Union{Columns: q.Columns}, 0.0
	for _, part := range q.Parts {
		results := resultsOf(part)
		inner := s.nested(func(inner *sequence) { inner.clauses(part.Clauses, results) })
		union.Parts = append(union.Parts, inner.ops)
		union.Results = append(union.Results, results)
		factor += s.growth(inner)
	}
	s.addMany(union, factor)
	if !q.All && len(q.Columns) > 0 {
		s.add(&Distinct{Keys: q.Columns}, 1)
	}
}

func resultsOf(part *ast.SingleQuery) []*Symbol {
	last, ok := part.Clauses[len(part.Clauses)-1].(*ast.Projection)
	if !ok || !last.Return {
		return nil
	}
	results := make([]*Symbol, len(last.Items))
	for i, item := range last.Items {
		results[i] = item.Sym
	}
	return results
}

func (s *sequence) clauses(clauses []ast.Clause, results []*Symbol) {
	for i, c := range clauses {
		if s.batched && s.effectsOf(c).writesDirectly() {
			s.lastBatch(clauses[i:], results)
			return
		}
		s.clause(c)
		s.readsGraph = s.readsGraph || anyNode(c, findsEntities)
	}
	s.flushMatch()
	if s.batched && len(results) > 0 {
		s.order(readsOfResults(results))
	}
}

// findsEntities reports whether a piece of a query may bring in nodes or relationships. A function
// with a namespace may, through a query of its own.
func findsEntities(node ast.Node) bool {
	switch node := node.(type) {
	case *ast.Match, *ast.CallProcedure:
		return true
	case *ast.FunctionCall:
		return reachesGraph(node)
	}
	return false
}

func (s *sequence) clause(c ast.Clause) {
	s.meter.Step(stepSize)
	switch c := c.(type) {
	case *ast.Use, *ast.Finish:
	case *ast.Match:
		s.match(c)
	case *ast.Projection:
		s.projection(c)
	case *ast.Create:
		s.flushMatch()
		s.create(c)
	case *ast.Set:
		s.flushMatch()
		s.update(c)
	case *ast.Delete:
		s.flushMatch()
		s.delete(c)
	default:
		s.flushMatch()
		s.order(s.effectsOf(c))
		s.otherClause(c)
	}
}

func (s *sequence) otherClause(c ast.Clause) {
	switch c := c.(type) {
	case *ast.Unwind:
		s.subqueriesIn(c.List)
		s.addMany(&Unwind{Sym: c.Var.Sym, List: c.List}, listLength)
	case *ast.LoadCSV:
		s.subqueriesIn(c.URL)
		s.addMany(&LoadCSV{Clause: c}, fileLength)
	case *ast.CallProcedure:
		s.callProcedure(c)
	case *ast.CallSubquery:
		s.callSubquery(c)
	case *ast.Merge:
		s.merge(c)
	case *ast.Foreach:
		s.foreach(c)
	default:
		s.fail(types.Errorf(types.InternalError, "", "cannot plan %T", c))
	}
}

// optional plans a body whose row is kept, with nulls, if it finds nothing.
func (s *sequence) optional(plan func(*sequence)) {
	apply := &Apply{Optional: true}
	mark := len(s.trail)
	inner := s.nested(func(inner *sequence) {
		plan(inner)
		inner.flushMatch()
		apply.Binds = append(apply.Binds, s.trail[mark:]...)
	})
	apply.Body = inner.ops
	s.add(apply, max(s.growth(inner), 1))
	s.single = s.single && inner.single
}

func (s *sequence) callProcedure(c *ast.CallProcedure) {
	call := func(s *sequence) {
		for _, arg := range c.Args {
			s.subqueriesIn(arg)
		}
		if len(c.Signature.Columns) == 0 {
			s.add(&CallProcedure{Call: c}, 1)
			return
		}
		s.addMany(&CallProcedure{Call: c}, listLength)
		s.filter(c.Filter)
	}
	if c.Optional {
		s.optional(call)
	} else {
		call(s)
	}
}

func (s *sequence) callSubquery(c *ast.CallSubquery) {
	inner := s.nested(func(inner *sequence) { inner.query(c.Body) })
	apply := Apply{Body: inner.ops, Binds: c.Body.Columns, Optional: c.Optional, Unit: len(c.Body.Columns) == 0}
	factor := 1.0
	if !apply.Unit {
		factor, apply.repeatable = s.growth(inner), s.isRepeatable(c.Body)
		s.single = s.single && inner.single
	}
	if c.Batching == nil {
		s.add(&apply, factor)
		return
	}
	s.subqueriesIn(c.Batching)
	s.add(&Batch{Apply: apply, Options: c.Batching, InputReadsGraph: s.readsGraph}, factor)
}

func (s *sequence) lastBatch(clauses []ast.Clause, results []*Symbol) {
	s.flushMatch()
	inner := s.nested(func(inner *sequence) {
		inner.single = s.single
		inner.clauses(clauses, results)
	})
	s.add(&LastBatch{Body: inner.ops, Results: results}, s.growth(inner))
}

// filter keeps the rows for which a predicate, if there is one, is true.
func (s *sequence) filter(pred ast.Expr) {
	if pred != nil {
		s.subqueriesIn(pred)
		s.add(&Filter{Pred: pred}, defaultSelectivity)
	}
}
