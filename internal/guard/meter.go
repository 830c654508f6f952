package guard

// meterBatch is how many bytes a Meter gathers before it tells its guard.
const meterBatch = 16 << 10

// Meter subjects the passes over a query's text and tree to a guard. They recurse
// with no error to return, so Step panics with the guard's error, which the engine
// makes the statement's. A Meter belongs to one goroutine. One that is nil or closed
// does nothing.
type Meter struct {
	guard            *Guard
	charged, pending int64
}

// NewMeter returns a meter that must be closed.
func (g *Guard) NewMeter() *Meter { return &Meter{guard: g} }

// Step announces work that takes about so many bytes, and panics if it must stop.
func (m *Meter) Step(bytes int) {
	if m == nil || m.guard == nil {
		return
	}
	err := m.guard.Err()
	if m.pending += int64(bytes); m.pending >= meterBatch {
		n := m.pending
		m.charged, m.pending = m.charged+n, 0
		err = m.guard.Charge(n)
	}
	if err != nil {
		panic(err)
	}
}

// Close gives back what was charged, and lets go of the guard.
func (m *Meter) Close() {
	m.guard.Release(m.charged)
	*m = Meter{}
}
