package exec

import (
	"graphd/internal/exec/expr"
	"graphd/internal/guard"
	"graphd/internal/planner"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// machine is the state of one run.
type machine struct {
	*expr.Frame
	row  []types.Value // Frame.Row
	req  *Request
	emit Emit
	root *pipeline
	// tx is set while the operators that are running may write.
	tx *storage.Tx
	// version names the graph and the parameters as operators now see them. What an
	// operator has cached is valid for as long as the version is the same.
	version, lastVersion uint64
	// morsel numbers the part of a parallel scan that the current row is from.
	morsel uint32
	// sharing is set while the machine works on a parallel scan.
	sharing       bool
	yielder       yielder
	prefetchState prefetchState

	subqueries []*subqueryRun // by number; each is built when first used
	cleanups   []func()
	joins      []func() // each waits for goroutines that this run has started
	profile    map[planner.Op]*planner.Counts

	charged, uncharged int64 // bytes held, that the guard has and has not been told of
}

func (m *machine) begin(req *Request) {
	m.req, m.Caller, m.yielder = req, req.Host, yielder{Yielder: guard.NewYielder()}
	m.Reset(req.Params)
	m.Guard, m.Clocks, m.DatabaseID, m.DatabaseName = req.Guard, req.Clocks, req.DatabaseID, req.DatabaseName
	m.Deleted = nil
	m.look(req.Graph, nil)
}

// end drops all that the run referred to, so that an idle machine keeps nothing alive.
func (m *machine) end() {
	for _, cleanup := range m.cleanups {
		cleanup()
	}
	m.releaseAll()
	clear(m.row)
	m.Reset(nil)
	m.Caller = nil
	m.req, m.emit, m.tx, m.Graph, m.Guard, m.File, m.Line = nil, nil, nil, nil, nil, "", 0
}

func (m *machine) join() {
	for _, join := range m.joins {
		join()
	}
	m.joins = nil
}

// onEnd registers what an operator must do when a run ends, however it ends.
func (m *machine) onEnd(cleanup func()) { m.cleanups = append(m.cleanups, cleanup) }

// look makes operators read g, and write to tx if it is not nil.
func (m *machine) look(g *storage.Graph, tx *storage.Tx) {
	m.Graph, m.tx = g, tx
	m.changed()
}

// changed outdates what operators have cached of the graph.
func (m *machine) changed() {
	m.lastVersion++
	m.version = m.lastVersion
}

// view is what look sets, saved to go back to.
type view struct {
	graph   *storage.Graph
	tx      *storage.Tx
	version uint64
}

func (m *machine) view() view     { return view{m.Graph, m.tx, m.version} }
func (m *machine) restore(v view) { m.Graph, m.tx, m.version = v.graph, v.tx, v.version }

// chargeStep is how many bytes a machine gathers before it tells the guard.
const chargeStep = 64 << 10

func (m *machine) releaseAll() {
	if m.charged != 0 {
		m.Guard.Release(m.charged)
	}
	m.charged, m.uncharged = 0, 0
}

// account counts the memory that one operator holds.
type account struct {
	m     *machine
	bytes int64
}

func (a *account) charge(n int64) error {
	m := a.m
	a.bytes += n
	if m.uncharged += n; m.uncharged < chargeStep {
		return nil
	}
	n, m.uncharged = m.uncharged, 0
	m.charged += n
	return m.Guard.Charge(n)
}

// chargeValues charges for holding copies of values.
func (a *account) chargeValues(values ...types.Value) error {
	n := int64(len(values)) * types.ValueSize
	for _, v := range values {
		n += v.Footprint()
	}
	return a.charge(n)
}

func (a *account) release() {
	m := a.m
	m.uncharged -= a.bytes
	a.bytes = 0
	if m.uncharged < -chargeStep {
		m.Guard.Release(-m.uncharged)
		m.charged, m.uncharged = m.charged+m.uncharged, 0
	}
}

// keptCapacity is the most items that a buffer may have room for and still be
// kept for the next run.
const keptCapacity = 4096

// emptied returns a buffer with no items, and with no memory if it had grown large.
func emptied[T any](buffer []T) []T {
	if cap(buffer) > keptCapacity {
		return nil
	}
	clear(buffer)
	return buffer[:0]
}

func slotsOf(symbols []*planner.Symbol) []int {
	slots := make([]int, len(symbols))
	for i, sym := range symbols {
		slots[i] = sym.ID
	}
	return slots
}

// noSlot stands for a symbol that is absent.
const noSlot = -1

func slotOf(sym *planner.Symbol) int {
	if sym == nil {
		return noSlot
	}
	return sym.ID
}

func gather(into, row []types.Value, slots []int) {
	for i, slot := range slots {
		into[i] = row[slot]
	}
}

func scatter(row, from []types.Value, slots []int) {
	for i, slot := range slots {
		row[slot] = from[i]
	}
}

func setNull(row []types.Value, slots []int) {
	for _, slot := range slots {
		row[slot] = types.Null
	}
}
