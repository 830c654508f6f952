// Package planner turns a checked query into a logical plan: a pipeline of
// operators over one flat row, in which each symbol has its own slot. It reads a
// graph's counts and schema, and nothing else of it.
//
// A plan gives right answers on any graph with the same schema; the counts decide
// only how fast. A Plan never changes once built, so goroutines may share it.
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
	estimate() *float64
}

// estimated holds an operator's expected number of rows.
type estimated struct{ rows float64 }

func (e *estimated) estimate() *float64 { return &e.rows }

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
	Subqueries    map[*ast.Subquery]*Subquery
	Notifications []types.Notification

	counts []observedCount
	rules  *ruleSet
}

// Subquery is the plan of a subquery expression.
type Subquery struct {
	Body    Pipeline
	Result  *Symbol   // of COLLECT and FIRST
	Weights []*Symbol // of COUNT: each row counts as their product
	free    []*Symbol // the outer symbols that Body reads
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
	err    error // the first error; planning goes on, and its result is dropped
}

// Build plans a checked query whose symbols have IDs below slots.
func Build(q *ast.Query, slots int, g *storage.Graph, opts Options) (*Plan, error) {
	rules := newRuleSet(opts.Disabled)
	b := &builder{
		plan:   &Plan{Columns: q.Columns, Slots: slots, Schema: g.Schema(), Subqueries: map[*ast.Subquery]*Subquery{}, rules: rules},
		stats:  &statistics{graph: g},
		rules:  rules,
		meter:  opts.Meter,
		bound:  map[*Symbol]bool{},
		labels: map[*Symbol][]string{},
	}
	effects := b.effectsOf(q)
	b.plan.Writes = effects.written.writes()
	s := &sequence{builder: b, rows: 1, single: true, top: true}
	s.query(q)
	if b.err != nil {
		return nil, b.err
	}
	b.plan.Pipeline = b.finish(s.ops, q.Columns, false)
	b.plan.counts = b.stats.observed
	return b.plan, nil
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
