package planner

import (
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// Filter keeps the rows where Pred is true. With Failed, a row for which Pred
// raises an error is kept too, and Failed is set: the row may yet turn out not to
// match, and only a later Recheck makes the error count.
type Filter struct {
	estimated
	Pred   ast.Expr
	Failed *Symbol
}

func (o *Filter) flow(f *flow) {
	f.expr(o.Pred)
	f.bind(o.Failed)
}

// Recheck is a Filter for only the rows that have Failed set.
type Recheck struct {
	estimated
	Pred   ast.Expr
	Failed *Symbol
}

func (o *Recheck) flow(f *flow) {
	f.expr(o.Pred)
	f.read(o.Failed)
}

// Project binds the value of an expression.
type Project struct {
	estimated
	Sym  *Symbol
	Expr ast.Expr
}

func (o *Project) flow(f *flow) {
	f.expr(o.Expr)
	f.bind(o.Sym)
}

// Unwind binds each item of a list.
type Unwind struct {
	estimated
	Sym  *Symbol
	List ast.Expr
}

func (o *Unwind) flow(f *flow) {
	f.expr(o.List)
	f.bind(o.Sym)
}

// Apply runs Body for each row and passes on its rows. If there are none, and
// Optional is set, it passes the row on with nulls for Binds. A Unit body's rows
// are dropped, and the input row is passed on once. With Semi, the body stops at its first row.
type Apply struct {
	estimated
	Body     Pipeline
	Binds    []*Symbol
	Optional bool
	Unit     bool
	Semi     bool
	Memo     *Memo

	repeatable bool
}

func (o *Apply) flow(f *flow) {
	f.read(f.free(o.Body)...)
	f.bind(o.Binds...)
}

// Union runs each part in turn, and copies its Results to Columns.
type Union struct {
	estimated
	Parts   []Pipeline
	Results [][]*Symbol
	Columns []*Symbol
}

func (o *Union) flow(f *flow) {
	for i, part := range o.Parts {
		f.read(f.free(part, o.Results[i]...)...)
	}
	f.bind(o.Columns...)
}

// Aggregation is one aggregate of an Aggregate. Without a Call, it counts the
// rows where Counted (if any) is not null, each as the product of Weights.
type Aggregation struct {
	Sym     *Symbol
	Call    *ast.FunctionCall
	Counted ast.Expr
	Weights []*Symbol
}

// Aggregate passes on one row for each group of rows with equivalent Keys, in the
// order in which the groups first appeared; without Keys, exactly one row.
type Aggregate struct {
	estimated
	Keys         []*Symbol
	Aggregations []Aggregation
	// Run, if set, has one value in each group, and no value comes back once it has changed.
	// The groups so far are then passed on at each change.
	Run *Symbol
}

func (o *Aggregate) flow(f *flow) {
	f.read(o.Keys...)
	f.read(o.Run)
	for _, a := range o.Aggregations {
		if a.Call != nil {
			f.expr(a.Call.Args...)
		}
		f.expr(a.Counted)
		f.read(a.Weights...)
		f.bind(a.Sym)
	}
}

// Term is one part of a Count: the rows of Body, each counted as the product of
// Weights.
type Term struct {
	Body     Pipeline
	Weights  []*Symbol
	Subtract bool
	// Key is set if results are worth remembering. They depend on this node, and on
	// the symbols of Scope, which change less often.
	Key   *Symbol
	Scope []*Symbol
}

// Count binds the sum of its terms, and drops the row if that is zero. With
// Padded it keeps the row, and binds to Padded the sum or 1, whichever is more:
// the number of rows that an OPTIONAL MATCH would give.
type Count struct {
	estimated
	Terms  []Term
	Sym    *Symbol
	Padded *Symbol
}

func (o *Count) flow(f *flow) {
	for _, term := range o.Terms {
		f.read(f.free(term.Body)...)
	}
	f.bind(o.Sym, o.Padded)
}

// Distinct keeps the first of the rows with equivalent Keys, of which those that are
// likely to change most often come first.
type Distinct struct {
	estimated
	Keys []*Symbol
}

func (o *Distinct) flow(f *flow) { f.read(o.Keys...) }

// SortKey is one key of a Sort.
type SortKey struct {
	Sym        *Symbol
	Descending bool
}

// Sort orders rows, stably, and passes on the slots of Keep. With Limit, only
// the first Skip + Limit rows are wanted.
type Sort struct {
	estimated
	Keys        []SortKey
	Keep        []*Symbol
	Skip, Limit ast.Expr
	// Presorted counts the first keys by which the rows come in order already. Only those that
	// agree on them are then held and sorted at a time.
	Presorted int
	// barrier is set if a later write relies on its holding all rows.
	barrier bool
	// Ties binds keys after the first, for only the rows that the first does not rule out.
	Ties Pipeline
}

func (o *Sort) flow(f *flow) {
	keys := make([]*Symbol, len(o.Keys))
	for i, key := range o.Keys {
		keys[i] = key.Sym
	}
	f.read(f.free(o.Ties, keys...)...)
	for _, tie := range o.Ties {
		f.bind(tie.(*Project).Sym)
	}
}

// Slice is SKIP and LIMIT. It stops the operators before it once it has enough
// rows, unless Exhaust is set because they write.
type Slice struct {
	estimated
	Skip, Limit ast.Expr
	Exhaust     bool
}

func (o *Slice) flow(f *flow) { f.expr(o.Skip, o.Limit) }

// Eager holds the slots of Keep for all rows before it passes any on.
type Eager struct {
	estimated
	Keep []*Symbol
}

func (o *Eager) flow(*flow) {}

// CallProcedure binds the yielded columns of each row of a procedure.
type CallProcedure struct {
	estimated
	Call *ast.CallProcedure
}

func (o *CallProcedure) flow(f *flow) {
	f.expr(o.Call.Args...)
	for _, y := range o.Call.Yields {
		f.bind(y.Var.Sym)
	}
}

// LoadCSV binds each record of a file, and its source for file() and linenumber().
type LoadCSV struct {
	estimated
	Clause *ast.LoadCSV
}

func (o *LoadCSV) flow(f *flow) {
	f.expr(o.Clause.URL)
	f.bind(o.Clause.Var.Sym)
}

// IgnoresOrder reports whether the aggregates' values do not depend on the order
// of the rows, rounding aside. Those that return a list do.
func (o *Aggregate) IgnoresOrder() bool {
	return !slices.ContainsFunc(o.Aggregations, func(a Aggregation) bool {
		return isVolatile(a.Counted) || a.Call != nil && (isVolatile(a.Call) || a.Call.Signature.Returns.Is(types.KindList))
	})
}
