package planner

import (
	"slices"

	"graphd/internal/cypher/ast"
)

// The rules. Each makes some plans faster and none changes an answer, so a test
// may switch any of them off and compare.
const (
	// MergeMatches plans consecutive MATCH clauses as one pattern.
	MergeMatches = "mergeMatches"
	// ReorderPatterns picks the start and the order of a pattern by estimated cost.
	ReorderPatterns = "reorderPatterns"
	// InferLabels gives a node without a label those that the counts prove it to have.
	InferLabels = "inferLabels"
	// PushFilters tests a predicate as soon as its variables are bound.
	PushFilters = "pushFilters"
	// SeekIDs finds entities by id() or elementId().
	SeekIDs = "seekIDs"
	// SeekIndexes finds entities through an index.
	SeekIndexes = "seekIndexes"
	// SeekUnions serves each side of an OR by its own seek.
	SeekUnions = "seekUnions"
	// HashJoins serves an equality between two patterns with a hash table.
	HashJoins = "hashJoins"
	// TestAdjacency tests a pattern between two bound nodes by binary search.
	TestAdjacency = "testAdjacency"
	// IntersectAdjacency is a worst-case optimal join: it skips the neighbours that cannot close a cycle.
	IntersectAdjacency = "intersectAdjacency"
	// PrunePaths applies all() and none() to each step of a variable-length pattern.
	PrunePaths = "prunePaths"
	// SearchBidirectionally finds a shortest path by meeting in the middle.
	SearchBidirectionally = "searchBidirectionally"
	// VisitOnce reaches each node once where only distinct ends matter.
	VisitOnce = "visitOnce"
	// FactorizeCounts is factorized counting: it counts the parts of a pattern that are not otherwise used.
	FactorizeCounts = "factorizeCounts"
	// CountByDifference counts a <> b and NOT (a)--(b) as all rows less the others.
	CountByDifference = "countByDifference"
	// TopK keeps only the rows that LIMIT will want while sorting.
	TopK = "topK"
	// OrderByIndex takes rows in an index's order instead of sorting them.
	OrderByIndex = "orderByIndex"
	// ProjectLate computes the columns that ORDER BY does not need after LIMIT.
	ProjectLate = "projectLate"
	// ProjectEarly reads a property before the rows of its node multiply.
	ProjectEarly = "projectEarly"
	// StreamWrites leaves out the barrier between a write and a MATCH that cannot see it.
	StreamWrites = "streamWrites"
	// ScanRelationships finds the relationships of a type in order of id, not from their nodes.
	ScanRelationships = "scanRelationships"
	// VectorizeFilters applies the filters after a scan to many nodes at once.
	VectorizeFilters = "vectorizeFilters"
	// PruneTopK lets a scan skip the nodes that cannot be among the top k.
	PruneTopK = "pruneTopK"
	// SkipDuplicates lets a scan skip the nodes that would only repeat a distinct row.
	SkipDuplicates = "skipDuplicates"
	// VectorizeAggregates aggregates the nodes of a scan without making rows of them.
	VectorizeAggregates = "vectorizeAggregates"
	// ReadColumns reads the properties that are read most from a cache of columns.
	ReadColumns = "readColumns"
	// TrustCounts drops a label check where the snapshot's counts prove it.
	TrustCounts = "trustCounts"
	// ParallelScan splits a large read-only scan across cores.
	ParallelScan = "parallelScan"
)

// Rules lists the names of all rules.
func Rules() []string {
	return []string{
		MergeMatches, ReorderPatterns, InferLabels, PushFilters, SeekIDs, SeekIndexes, SeekUnions, HashJoins,
		TestAdjacency, IntersectAdjacency, PrunePaths, SearchBidirectionally, VisitOnce, FactorizeCounts, CountByDifference, TopK,
		OrderByIndex, ProjectLate, ProjectEarly, StreamWrites, ScanRelationships, VectorizeFilters, PruneTopK,
		SkipDuplicates, VectorizeAggregates, ReadColumns, TrustCounts, ParallelScan,
	}
}

// Allows reports whether a rule was on when the plan was made. Rules that depend
// on the snapshot are applied by the executor.
func (p *Plan) Allows(rule string) bool { return p.rules.on(rule) }

// Fired reports whether a rule shaped the plan.
func (p *Plan) Fired(rule string) bool { return p.rules.fired[rule] }

type ruleSet struct {
	disabled []string
	fired    map[string]bool
}

func newRuleSet(disabled []string) *ruleSet {
	return &ruleSet{disabled: disabled, fired: map[string]bool{}}
}

func (r *ruleSet) on(rule string) bool { return !slices.Contains(r.disabled, rule) }

// fire reports whether a rule that is about to apply is on, and records it if so.
func (r *ruleSet) fire(rule string) bool {
	r.fired[rule] = r.on(rule)
	return r.fired[rule]
}

// note records the rule that offered a chosen access.
func (r *ruleSet) note(op Op) {
	switch op.(type) {
	case *IDSeek:
		r.fire(SeekIDs)
	case *IndexSeek:
		r.fire(SeekIndexes)
	case *UnionSeek:
		r.fire(SeekUnions)
	case *HashJoin:
		r.fire(HashJoins)
	}
}

// finish rewrites a whole pipeline, of which only the results are read. With
// existence, all that matters is whether it has a row.
func (b *builder) finish(p Pipeline, results []*Symbol, existence bool) Pipeline {
	p = b.trim(b.rewrite(p), demand{live: setOf(results), set: existence}, nil)
	b.vectorizeScans(p)
	return p
}

// rewrite applies the rules that change a pipeline's operators, innermost first.
func (b *builder) rewrite(p Pipeline) Pipeline {
	for _, op := range p {
		for _, inner := range nestedIn(op) {
			*inner = b.rewrite(*inner)
		}
	}
	for _, rule := range []func(Pipeline) Pipeline{
		b.intersectAdjacency, b.scanRelationships, b.factorizeCounts, b.orderByIndex, b.topK, b.projectLate, b.projectEarly,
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
	case Scan, *IDSeek, *IndexSeek, *UnionSeek, *HashJoin, *Require, *Expand, *Connected, *RelEnds, *BuildPath, *Count:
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
