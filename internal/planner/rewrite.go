package planner

import (
	"slices"

	"graphd/internal/cypher/ast"
)

// finish rewrites a whole pipeline, of which only the results are read. With
// existence, all that matters is whether it has a row.
func (b *builder) finish(p Pipeline, results []*Symbol, existence bool) Pipeline {
	p = b.trim(b.rewrite(p), wanting(existence, results...), nil)
	b.vectorizeScans(p)
	b.memoizeCalls(p)
	return p
}

// rewrite applies the rules that change a pipeline's operators, innermost first.
func (b *builder) rewrite(p Pipeline) Pipeline {
	p = b.inlineCalls(p)
	for _, op := range p {
		for _, inner := range nestedIn(op) {
			*inner = b.rewrite(*inner)
		}
	}
	for _, rule := range []func(Pipeline) Pipeline{
		b.intersectAdjacency, b.scanRelationships, b.factorizeCounts, b.extremesFromIndex, b.limitEarly, b.useOrder,
		b.topK, b.projectLate, b.projectEarly,
	} {
		p = rule(p)
	}
	return p
}

// nestedIn returns the pipelines inside an operator.
func nestedIn(op Op) []*Pipeline {
	var nested []*Pipeline
	switch op := op.(type) {
	case *Apply:
		nested = append(nested, &op.Body)
	case *Batch:
		nested = append(nested, &op.Body)
	case *LastBatch:
		nested = append(nested, &op.Body)
	case *Merge:
		nested = append(nested, &op.Match, &op.OnCreate, &op.OnMatch)
	case *Sort:
		nested = append(nested, &op.Ties)
	case *NodeJoin:
		nested = append(nested, &op.Build)
	case *HashJoin:
		nested = append(nested, &op.Build)
	case *Shortest:
		nested = append(nested, &op.Check)
	case *Union:
		for i := range op.Parts {
			nested = append(nested, &op.Parts[i])
		}
	case *Count:
		for i := range op.Terms {
			nested = append(nested, &op.Terms[i].Body)
		}
	}
	return nested
}

// expressionsOf returns the expressions of an operator that only reads and only
// ever looks at its own row, or false for any other operator.
func expressionsOf(op Op) ([]ast.Expr, bool) {
	switch op := op.(type) {
	case *Filter:
		return []ast.Expr{op.Pred}, true
	case *Recheck:
		return []ast.Expr{op.Pred}, true
	case *Project:
		return []ast.Expr{op.Expr}, true
	case *Unwind:
		return []ast.Expr{op.List}, true
	case *Traverse:
		exprs := []ast.Expr{op.Filter}
		for _, hop := range op.Hops {
			exprs = append(exprs, hop.Filter)
		}
		return exprs, true
	case Scan, *IDSeek, *IndexSeek, *UnionSeek, *LabelChoice, *HashJoin, *Require, *DistinctEnds, *Expand, *Connected, *RelEnds, *BuildPath, *Count:
		return nil, true
	}
	return nil, false
}

// IsPure reports whether an operator's output for a row depends on that row and
// the graph alone, and it has no other effect.
func IsPure(op Op) bool {
	if apply, ok := op.(*Apply); ok {
		return !slices.ContainsFunc(apply.Body, func(op Op) bool { return !IsPure(op) })
	}
	exprs, ok := expressionsOf(op)
	return ok && !slices.ContainsFunc(exprs, isVolatile)
}

// inlineCalls replaces a subquery that runs exactly once, at the start, by its body. The rules
// for order and for scans then see through it.
func (b *builder) inlineCalls(p Pipeline) Pipeline {
	for !b.plan.Writes {
		at := slices.IndexFunc(p, func(op Op) bool { return !isProject(op) })
		if at < 0 {
			break
		}
		call, ok := p[at].(*Apply)
		if !ok || call.Optional || call.Unit || slices.ContainsFunc(call.Body, loadsCSV) || !b.rules.fire(InlineCalls) {
			break
		}
		p = slices.Concat(p[:at], call.Body, p[at+1:])
	}
	return p
}

// loadsCSV matters because file() and linenumber() end with their subquery.
func loadsCSV(op Op) bool {
	_, ok := op.(*LoadCSV)
	return ok
}
