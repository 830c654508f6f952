package planner

import "graphd/internal/cypher/ast"

// BeginWrites divides a statement. The operators before it read the graph as it
// was when the statement began, so no write can disturb them; those after it read
// and write the transaction's own.
type BeginWrites struct{ estimated }

func (o *BeginWrites) flow(*flow) {}

// NewEntity is a node to create or, with Start and End, a relationship.
type NewEntity struct {
	Sym        *Symbol
	Names      *ast.LabelExpr // the labels or the type
	Props      ast.Expr
	Start, End *Symbol
	Undirected bool
}

// Create makes its entities in order.
type Create struct {
	estimated
	Entities []NewEntity
}

func (o *Create) flow(f *flow) {
	own := make([]*Symbol, len(o.Entities))
	for i, e := range o.Entities {
		own[i] = e.Sym
	}
	f.without(own, func() {
		for _, e := range o.Entities {
			f.expr(e.Props)
			f.labels(e.Names)
			f.read(e.Start, e.End)
		}
	})
	f.bind(own...)
}

// Merge passes on the rows of Match, each after OnMatch. If there are none it
// locks the pattern, makes Entities, and passes on that row after OnCreate. Paths
// are built before the updates, which may read them.
type Merge struct {
	estimated
	Match             Pipeline
	Entities          []NewEntity
	Paths             Pipeline
	OnCreate, OnMatch Pipeline
}

func (o *Merge) flow(f *flow) {
	create := &Create{Entities: o.Entities}
	create.flow(f)
	for _, path := range o.Paths {
		f.bind(path.(*BuildPath).Path)
	}
	f.without(f.binds, func() {
		for _, part := range []Pipeline{o.Match, o.Paths, o.OnCreate, o.OnMatch} {
			f.read(f.free(part)...)
		}
	})
}

// Update applies items of SET or REMOVE to one target. Several items are all
// properties, whose values are computed before any is set.
type Update struct {
	estimated
	Items []*ast.Update
	// Extended, if set, is a property of the target that one item extends. The items read it only
	// from the slot of Running, so it need not be stored until the input ends.
	Extended *ast.Property
	Running  *Symbol
}

func (o *Update) flow(f *flow) {
	f.without(appendSymbols(nil, []*Symbol{o.Running}), func() {
		for _, item := range o.Items {
			f.expr(item.Target, item.DynamicKey, item.Value)
			f.labels(item.Labels)
		}
	})
}

// Delete deletes nodes, relationships and paths.
type Delete struct {
	estimated
	Targets []ast.Expr
	Detach  bool
}

func (o *Delete) flow(f *flow) { f.expr(o.Targets...) }

// Batch is an Apply whose input is cut into batches, each run and committed in a
// transaction of its own before its rows are passed on.
type Batch struct {
	Apply
	Options *ast.Batching
	Keep    []*Symbol // the input slots that Body or later operators read
	// InputReadsGraph is set if the operators before it may look at the graph.
	InputReadsGraph bool
}

func (o *Batch) flow(f *flow) {
	o.Apply.flow(f)
	f.expr(o.Options.Rows, o.Options.Concurrency, o.Options.RetryFor)
	f.expr(o.Options.DisjointBy...)
	if o.Options.Status != nil {
		f.bind(o.Options.Status.Sym)
	}
}

// LastBatch holds the part of a statement that follows its Batches, if that part
// writes. It feeds all rows to Body in one more transaction.
type LastBatch struct {
	estimated
	Body    Pipeline
	Keep    []*Symbol
	Results []*Symbol
}

func (o *LastBatch) flow(f *flow) {
	f.read(f.free(o.Body, o.Results...)...)
}
