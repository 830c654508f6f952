package exec

import (
	"sync"

	"graphd/internal/builtin/functions"
	"graphd/internal/builtin/procedures"
	"graphd/internal/guard"
	"graphd/internal/planner"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// Env is what a plan is compiled against.
type Env struct {
	Functions  *functions.Table
	Procedures *procedures.Table
	Names      *storage.Names
	Columns    *storage.Columns
	// Writes says that the statement may store names that it computes. Every name in
	// it then needs an id, for any of them may come into use while it runs.
	Writes bool
	// Meter, if set, bounds the compiling.
	Meter *guard.Meter
}

// Request is one run of a Program.
type Request struct {
	// Graph is an immutable view: what the statement reads before it writes.
	Graph *storage.Graph
	// Tx is nil for a reader, and for a statement that writes through Batch.
	Tx           *storage.Tx
	Params       []types.Value
	Guard        *guard.Guard
	Clocks       *functions.Clocks
	DatabaseID   string
	DatabaseName string
	Host         procedures.Host
	Files        *Files
	// Batch runs body as the one statement of a new transaction, and commits it.
	Batch func(body func(tx *storage.Tx) error) error
	// Advance, given with Batch, returns the newest graph and lets go of Graph.
	Advance func() *storage.Graph
	// Fork, given with Batch, returns a request through which another goroutine may run batches.
	Fork func() *Request
	// Notify adds a notification to the result.
	Notify func(types.Notification)
	// AllowName, if set, is asked before a label, type or key is first used.
	AllowName func(name string) error

	// Profile asks for Profiled to be set by the run.
	Profile  bool
	Profiled *planner.Description
}

// Emit receives a row of the result. The row is valid only during the call, and
// its entities are to be read from g. An error ends the run and is returned by it.
type Emit func(g *storage.Graph, row []types.Value) error

// Program is a compiled plan.
type Program struct {
	plan     *planner.Plan
	compiler *compiler
	root     *blueprint
	machines sync.Pool
}

// Compile prepares a plan to be run on the database whose names are in env.
func Compile(plan *planner.Plan, env Env) (*Program, error) {
	c := newCompiler(plan, env)
	p := &Program{plan: plan, compiler: c, root: c.readAhead(plan.Pipeline)}
	if p.root == nil {
		p.root = c.statement(plan.Pipeline)
	}
	if c.err != nil {
		return nil, c.err
	}
	return p, nil
}

// Stale reports whether the program must not, or had better not, be run on g: its
// plan does not hold there, a name that it found no id for may have one now, or the
// counts have moved far.
func (p *Program) Stale(g *storage.Graph) bool {
	return !p.plan.Holds(g) || p.compiler.names.outdated() || p.plan.Drifted(g)
}

// Run executes the program. It calls emit and req's hooks only on its own goroutine, and
// leaves no other running.
func (p *Program) Run(req *Request, emit Emit) error {
	m, _ := p.machines.Get().(*machine)
	if m == nil || req.Profile {
		m = p.newMachine(req.Profile)
	}
	err := m.run(req, emit)
	if req.Profile {
		req.Profiled = p.plan.Profile(m.profile)
		return err
	}
	m.end()
	p.machines.Put(m)
	return err
}

func (m *machine) run(req *Request, emit Emit) error {
	guard.StatementsBegun.Add(1)
	m.begin(req)
	m.emit = emit
	defer m.releaseAll()
	defer m.join()
	return m.root.run()
}

func (p *Program) newMachine(profile bool) *machine {
	m := p.compiler.newMachine()
	if profile {
		m.profile = map[planner.Op]*planner.Counts{}
	}
	columns := slotsOf(p.plan.Columns)
	result := make([]types.Value, len(columns))
	m.onEnd(func() { clear(result) })
	m.root = p.root.build(m, func() error {
		if len(columns) == 0 {
			return nil
		}
		gather(result, m.row, columns)
		return m.emit(m.Graph, result)
	})
	return m
}
