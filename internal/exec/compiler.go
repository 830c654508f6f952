package exec

import (
	"graphd/internal/cypher/ast"
	"graphd/internal/exec/expr"
	"graphd/internal/planner"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// operatorSize is about how many bytes an operator takes, with its stage.
const operatorSize = 512

// mostOperators bounds a plan. Each operator calls the next, and a stack that
// overflows ends the process.
const mostOperators = 500_000

// compiler turns one plan into operators. Nothing changes it once that is done.
type compiler struct {
	plan       *planner.Plan
	env        Env
	names      *resolver
	exprs      *expr.Compiler
	subqueries int
	operators  int
	// readsCSV is set from the first LOAD CSV on: a row that is held must keep its
	// file and line.
	readsCSV bool
	err      error // the first error; compiling goes on, and its result is dropped
}

func newCompiler(plan *planner.Plan, env Env) *compiler {
	c := &compiler{plan: plan, env: env, names: &resolver{names: env.Names, intern: env.Writes, count: env.Names.Count()}}
	c.exprs = &expr.Compiler{Functions: env.Functions, Names: c.names, Subquery: c.subquery, Meter: env.Meter}
	c.exprs.Length = func(call ast.Expr) *ast.Symbol {
		if sym := planner.MeasuredBy(call); plan.Measured[sym] {
			return sym
		}
		return nil
	}
	if env.Columns != nil && plan.Allows(planner.ReadColumns) {
		c.exprs.Columns = env.Columns
	}
	return c
}

func (c *compiler) newMachine() *machine {
	m := &machine{Frame: c.exprs.NewFrame(c.plan.Slots), subqueries: make([]*subqueryRun, c.subqueries)}
	m.row, m.Host = m.Row, m
	return m
}

func (c *compiler) check(err error) {
	if c.err == nil {
		c.err = err
	}
}

// expr compiles an expression; it is nil for nil.
func (c *compiler) expr(e ast.Expr) expr.Expr {
	if e == nil {
		return nil
	}
	compiled, err := c.exprs.Expr(e)
	c.check(err)
	return compiled
}

func (c *compiler) exprList(list []ast.Expr) []expr.Expr {
	compiled := make([]expr.Expr, len(list))
	for i, e := range list {
		compiled[i] = c.expr(e)
	}
	return compiled
}

// predicate compiles a predicate; it is nil for nil.
func (c *compiler) predicate(e ast.Expr) expr.Predicate {
	if e == nil {
		return nil
	}
	compiled, err := c.exprs.Predicate(e)
	c.check(err)
	return compiled
}

func (m *machine) evalAll(exprs []expr.Expr, into []types.Value) (err error) {
	for i, e := range exprs {
		if into[i], err = e(m.Frame); err != nil {
			return err
		}
	}
	return nil
}

func (c *compiler) pipeline(ops planner.Pipeline) *blueprint {
	if c.operators += len(ops); c.operators > mostOperators {
		err := types.Errorf(types.SyntaxError, "", "The plan of the query has more than %d operators", mostOperators)
		err.Hint = "Split the query, or pass its data as a parameter"
		c.check(err)
	}
	b := &blueprint{}
	for i := 0; i < len(ops); i++ {
		if _, ok := ops[i].(planner.Scan); ok {
			s := c.source(ops[i:])
			i += len(s.filters.ops)
			b.add(nil, s.operator)
		} else {
			b.add(ops[i], c.operator(ops[i]))
		}
	}
	return b
}

func (c *compiler) operator(op planner.Op) operator {
	c.env.Meter.Step(operatorSize)
	for _, group := range []func(planner.Op) operator{c.matchOperator, c.rowOperator, c.writeOperator} {
		if compiled := group(op); compiled != nil {
			return c.scopeSource(op, compiled)
		}
	}
	c.check(types.Errorf(types.InternalError, "", "cannot run %T", op))
	return nil
}

func (c *compiler) matchOperator(op planner.Op) operator {
	switch op := op.(type) {
	case planner.Scan: // a part of a UnionSeek, which has no Vectorization
		return c.source(planner.Pipeline{op}).operator
	case *planner.IDSeek:
		return c.idSeek(op)
	case *planner.IndexSeek:
		return c.indexSeek(op)
	case *planner.UnionSeek:
		return c.unionSeek(op)
	case *planner.LabelChoice:
		return c.labelChoice(op)
	case *planner.HashJoin:
		return c.hashJoin(op)
	case *planner.NodeJoin:
		return c.nodeJoin(op)
	case *planner.DistinctEnds:
		return distinctEnds(op)
	case *planner.Require:
		return require(op)
	case *planner.Expand:
		return c.expand(op)
	case *planner.Connected:
		return c.connected(op)
	case *planner.RelEnds:
		return c.relEnds(op)
	case *planner.Traverse:
		return c.traverse(op)
	case *planner.Shortest:
		return c.shortest(op)
	case *planner.BuildPath:
		return buildPath(op)
	}
	return nil
}

func (c *compiler) rowOperator(op planner.Op) operator {
	switch op := op.(type) {
	case *planner.Filter:
		return c.filter(op)
	case *planner.Recheck:
		return c.recheck(op)
	case *planner.Project:
		return c.project(op)
	case *planner.Unwind:
		return c.unwind(op)
	case *planner.LoadCSV:
		return c.loadCSV(op)
	case *planner.Apply:
		return c.apply(op)
	case *planner.Union:
		return c.union(op)
	case *planner.Aggregate:
		return collecting(c.aggregate(op), runOf(op))
	case *planner.Sort:
		return collecting(c.sort(op), runOf(op))
	case *planner.Count:
		return c.count(op)
	case *planner.Distinct:
		return distinct(op)
	case *planner.Slice:
		return c.slice(op)
	case *planner.Eager:
		return c.eager(op)
	case *planner.VectorSearch:
		return c.vectorSearch(op)
	case *planner.CallProcedure:
		return c.callProcedure(op)
	}
	return nil
}

func (c *compiler) writeOperator(op planner.Op) operator {
	switch op := op.(type) {
	case *planner.BeginWrites:
		return beginWrites
	case *planner.Create:
		return c.create(op)
	case *planner.Merge:
		return c.merge(op)
	case *planner.Update:
		return c.update(op)
	case *planner.Delete:
		return c.delete(op)
	case *planner.Batch:
		return c.batch(op)
	case *planner.LastBatch:
		return c.lastBatch(op)
	}
	return nil
}

// resolver gives names their ids at compile time. A reader leaves an unknown name
// unknown, or queries could fill the table of names.
type resolver struct {
	names   *storage.Names
	intern  bool
	count   int  // of names, when compiling began
	missing bool // some name had no id
}

func (r *resolver) outdated() bool { return r.missing && r.names.Count() != r.count }

func resolve[ID ~uint32](r *resolver, name string, find, intern func(string) ID, none ID) ID {
	if r.intern {
		return intern(name)
	}
	id := find(name)
	r.missing = r.missing || id == none
	return id
}

func (r *resolver) Label(name string) types.LabelID {
	return resolve(r, name, r.names.Label, r.names.InternLabel, storage.NoLabel)
}

func (r *resolver) Type(name string) types.TypeID {
	return resolve(r, name, r.names.Type, r.names.InternType, storage.NoType)
}

func (r *resolver) Key(name string) types.KeyID {
	return resolve(r, name, r.names.Key, r.names.InternKey, storage.NoKey)
}

func resolveAll[ID any](names []string, resolve func(string) ID) []ID {
	var ids []ID
	for _, name := range names {
		ids = append(ids, resolve(name))
	}
	return ids
}
