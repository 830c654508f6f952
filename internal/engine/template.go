package engine

import (
	"sync/atomic"

	"graphd/internal/cypher/ast"
	"graphd/internal/exec"
	"graphd/internal/planner"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// template is a checked query that statements share when they differ only in
// their literals, with its latest program for each database.
type template struct {
	names    signatures
	text     string // of the statement that query came from
	query    *ast.Query
	slots    int
	writes   bool
	compiled atomic.Pointer[compiled]
}

// audience is whom a program is compiled for. It names the database by number, so
// that it keeps no dropped graph alive.
type audience struct {
	database uint64
	oldNames bool // the user may not bring in new names
}

// compiled is an item of an immutable list.
type compiled struct {
	audience
	program       *exec.Program
	notifications []types.Notification
	next          *compiled
}

func (c *compiled) find(a audience) *compiled {
	for c != nil && c.audience != a {
		c = c.next
	}
	return c
}

func (c *compiled) without(a audience) *compiled {
	switch {
	case c == nil:
		return nil
	case c.audience == a:
		return c.next
	}
	kept := *c
	kept.next = c.next.without(a)
	return &kept
}

// programFor returns a program that is right for g, the statement's own graph.
func (r *Result) programFor(g *storage.Graph) (*exec.Program, error) {
	t := r.stmt.template
	a := audience{r.db.serial, t.writes && r.request.AllowName != nil}
	c := t.compiled.Load().find(a)
	if c == nil || c.program.Stale(g) {
		var err error
		if c, err = r.compile(g, a); err != nil {
			return nil, err
		}
		// Of two that compile at once one is lost, and is compiled again when needed.
		c.next = t.compiled.Load().without(a)
		t.compiled.Store(c)
	}
	r.adviseOnPlan(c.notifications)
	return c.program, nil
}

func (r *Result) plan(g *storage.Graph) (*planner.Plan, error) {
	t, e := r.stmt.template, r.tx.session.engine
	e.tally.planned.Add(1)
	meter := r.tx.guard.NewMeter()
	defer meter.Close()
	plan, err := planner.Build(t.query, t.slots, g, planner.Options{Disabled: e.options.DisabledRules, Meter: meter})
	if err != nil {
		return nil, t.compileError(err, r.stmt)
	}
	return plan, nil
}

func (r *Result) compile(g *storage.Graph, a audience) (*compiled, error) {
	t := r.stmt.template
	env := exec.Env{
		Functions: t.names.functions, Procedures: t.names.procedures,
		Names: g.Names(), Columns: r.db.columns, Meter: r.tx.guard.NewMeter(),
	}
	defer env.Meter.Close()
	if t.writes {
		stored := findStoredNames(t.query)
		if err := stored.intern(g.Names(), r.request.Host.AllowName); err != nil {
			return nil, err
		}
		env.Writes = stored.open && !a.oldNames
	}
	plan, err := r.plan(g)
	if err != nil {
		return nil, err
	}
	program, err := exec.Compile(plan, env)
	if err != nil {
		return nil, t.compileError(err, r.stmt)
	}
	return &compiled{audience: a, program: program, notifications: plan.Notifications}, nil
}

// compileError is stmt.compileError for an error that points into the template's
// text, which may be another client's.
func (t *template) compileError(err error, stmt *statement) error {
	if t.text != stmt.text {
		return compileError(err, "")
	}
	return stmt.compileError(err)
}
