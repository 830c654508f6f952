// Package planner turns a checked query into a logical plan: a pipeline of
// operators over one flat row, in which each symbol has its own slot. It reads a
// graph's counts and schema, and the degrees of a sample of its nodes.
//
// A plan gives right answers on any graph for which it Holds; beyond that the counts
// decide only how fast. A Plan never changes once built, so goroutines may share it.
package planner

import (
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/guard"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// Symbol is a variable, or a temporary of the planner's. Its ID is its slot.
type Symbol = ast.Symbol

// Op is one step of a pipeline. For each row that reaches it, it passes on any
// number of rows, in which it has written only the slots that it binds.
type Op interface {
	// flow declares the symbols that the operator reads and binds.
	flow(f *flow)
	describe() (operator, details string)
	estimate() *estimated
}

// estimated holds the rows that an operator is expected to pass on: in all, and
// for each row of its input.
type estimated struct{ rows, growth float64 }

func (e *estimated) estimate() *estimated { return e }

// Pipeline is a sequence of operators. It is run by feeding it one row.
type Pipeline []Op

// Plan is a planned statement.
type Plan struct {
	Pipeline Pipeline
	Columns  []*Symbol
	Slots    int
	// Writes says that the statement changes the graph.
	Writes bool
	// Schema is the schema that the plan was made for.
	Schema *storage.Schema
	// Subqueries holds the plan of each subquery expression in the operators.
	Subqueries map[*ast.Subquery]*Subquery
	// Measured holds the paths and lists of relationships whose slots have only their length.
	Measured      map[*Symbol]bool
	Notifications []types.Notification

	counts           []observedCount
	relies           []implication
	needsConstraints bool // it relies on existence constraints
	rules            *ruleSet
}

// Subquery is the plan of a subquery expression.
type Subquery struct {
	Body    Pipeline
	Result  *Symbol   // of COLLECT and FIRST
	Weights []*Symbol // of COUNT: each row counts as their product
	// Sized says of a COLLECT that only its size is read, so that it is run as a COUNT.
	Sized bool
	// Enough, if set, is a number beyond which more rows make no difference.
	Enough ast.Expr
	Memo   *Memo
	free   []*Symbol // the outer symbols that Body reads
}

// Options adjusts planning.
type Options struct {
	// Disabled names the Rules to leave out. It changes plans, never answers.
	Disabled []string
	// Meter, if set, bounds the planning.
	Meter *guard.Meter
}

// builder holds the state of planning one statement.
type builder struct {
	plan  *Plan
	stats *statistics
	rules *ruleSet
	meter *guard.Meter
	// bound holds the symbols that have a value at the point being planned; trail
	// lists them in order, so that leaving a nested pipeline can forget its own.
	bound map[*Symbol]bool
	trail []*Symbol
	// labels holds labels that a node is known to have had, for estimates only.
	labels map[*Symbol][]string
	// depth numbers the operator that binds each symbol; a higher one changes more often.
	depth map[*Symbol]int
	added int
	// uses holds what the operators seen so far, from the end, read of each entity.
	uses map[*Symbol]Uses
	// scanStarts is the number of nodes at which the statement's first pattern could
	// start, if it starts with a scan; forcedStart picks one of them.
	scanStarts, forcedStart int
	startPreference         float64 // how many times cheaper another start must be
	err                     error   // the first error; planning goes on, and its result is dropped
}

// Build plans a checked query whose symbols have IDs below slots.
//
// The search for an order sees rows only. It cannot tell that a count will make a
// branch nearly free, or an index a sort, so a plan with much to do is made again
// from each place where its first scan could start, and the cheapest is taken.
func Build(q *ast.Query, slots int, g *storage.Graph, opts Options) (*Plan, error) {
	stats := &statistics{graph: g}
	best := build(q, slots, stats, opts, anyStart)
	if best.err != nil {
		return nil, best.err
	}
	least := best.cost() / max(best.startPreference, 1)
	for start := 0; start < min(best.scanStarts, mostStarts) && least > worthComparing; start++ {
		if other := build(q, slots, stats, opts, start); other.err == nil && other.cost() < least {
			other.rules.fire(ReorderPatterns)
			other.scanStarts = best.scanStarts
			best, least = other, other.cost()
		}
	}
	best.plan.counts = stats.observed
	return best.plan, nil
}

const (
	anyStart       = -1
	mostStarts     = 12
	worthComparing = 1e6 // a cost at which planning again takes a small part of one run
)

func build(q *ast.Query, slots int, stats *statistics, opts Options, start int) *builder {
	rules := newRuleSet(opts.Disabled)
	b := &builder{
		plan: &Plan{
			Columns: q.Columns, Slots: slots, Schema: stats.graph.Schema(),
			Subqueries: map[*ast.Subquery]*Subquery{}, Measured: map[*Symbol]bool{}, rules: rules,
		},
		stats: stats, rules: rules, meter: opts.Meter, forcedStart: start,
		bound: map[*Symbol]bool{}, labels: map[*Symbol][]string{}, uses: map[*Symbol]Uses{},
		depth: map[*Symbol]int{},
	}
	effects := b.effectsOf(q)
	b.plan.Writes = effects.written.writes()
	s := &sequence{builder: b, rows: 1, single: true, top: true}
	if s.query(q); b.err == nil {
		b.plan.Pipeline = b.finish(s.ops, q.Columns, false)
	}
	return b
}

// temporary returns a new symbol.
func (b *builder) temporary(t types.Type) *Symbol {
	b.plan.Slots++
	return &Symbol{ID: b.plan.Slots - 1, Type: t}
}

func (b *builder) bind(symbols ...*Symbol) {
	for _, sym := range symbols {
		if !b.bound[sym] {
			b.bound[sym] = true
			b.trail = append(b.trail, sym)
		}
	}
}

// scoped runs plan and then forgets the symbols that it bound.
func (b *builder) scoped(plan func()) {
	mark := len(b.trail)
	plan()
	for _, sym := range b.trail[mark:] {
		delete(b.bound, sym)
	}
	b.trail = b.trail[:mark]
}

func (b *builder) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

func (b *builder) notify(n types.Notification) {
	if !slices.Contains(b.plan.Notifications, n) {
		b.plan.Notifications = append(b.plan.Notifications, n)
	}
}
