package planner

import (
	"slices"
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
	// ReadNames takes type(r) = 'T', r:T and 'L' IN labels(n) into the pattern.
	ReadNames = "readNames"
	// ChooseLabels serves a label that is computed at run time by its own index or scan.
	ChooseLabels = "chooseLabels"
	// HashJoins serves an equality between two patterns with a hash table.
	HashJoins = "hashJoins"
	// TestAdjacency tests a pattern between two bound nodes by binary search.
	TestAdjacency = "testAdjacency"
	// IntersectAdjacency is a worst-case optimal join: it skips the neighbours that cannot close a cycle.
	IntersectAdjacency = "intersectAdjacency"
	// PrunePaths applies all(), none() and allReduce(), and the other nodes of an ACYCLIC path, to each step of a repeated pattern.
	PrunePaths = "prunePaths"
	// SearchBidirectionally finds the paths between two known nodes by meeting in the middle.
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
	// ReuseOrder sorts only the ties of rows that are partly in order, and passes on a group as soon as it has ended.
	ReuseOrder = "reuseOrder"
	// SortEarly sorts entities before the work for each, so that LIMIT spares the rest theirs.
	SortEarly = "sortEarly"
	// ExtremesFromIndex takes min and max from the ends of an index.
	ExtremesFromIndex = "extremesFromIndex"
	// InlineCalls makes a leading CALL subquery part of the pipeline around it.
	InlineCalls = "inlineCalls"
	// ShortenSubqueries runs a subquery expression only as far as its value is used.
	ShortenSubqueries = "shortenSubqueries"
	// MemoizeSubqueries does not run a subquery again while its inputs stay the same.
	MemoizeSubqueries = "memoizeSubqueries"
	// StopAtFirstMatch is a semi-join: where duplicates do not matter, one match of what nothing reads will do.
	StopAtFirstMatch = "stopAtFirstMatch"
	// MeasurePaths builds no path of which only the length is read.
	MeasurePaths = "measurePaths"
	// ProjectLate computes the columns that ORDER BY does not need after LIMIT.
	ProjectLate = "projectLate"
	// ProjectEarly reads a property before the rows of its node multiply.
	ProjectEarly = "projectEarly"
	// StreamWrites leaves out the barrier between a write and a MATCH that cannot see it.
	StreamWrites = "streamWrites"
	// DeferAppends stores a large list or string that row after row extends only once.
	DeferAppends = "deferAppends"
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
		OrderByIndex, ReuseOrder, SortEarly, ExtremesFromIndex, InlineCalls, ShortenSubqueries, StopAtFirstMatch, MeasurePaths,
		ProjectLate, ProjectEarly, StreamWrites, ScanRelationships, VectorizeFilters, PruneTopK,
		SkipDuplicates, VectorizeAggregates, ReadColumns, TrustCounts, ParallelScan, ReadNames, ChooseLabels, DeferAppends,
		MemoizeSubqueries,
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
	case *LabelChoice:
		r.fire(ChooseLabels)
	case *HashJoin:
		r.fire(HashJoins)
	case *RelScan:
		r.fire(ScanRelationships)
	}
}
