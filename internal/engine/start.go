package engine

import "graphd/internal/guard"

// loadDatabases recovers the databases with as little garbage as a full server can afford.
func (e *Engine) loadDatabases() (err error) {
	if e.options.MaxMemory > 0 && e.options.DataDir != "" {
		defer guard.Frugal(e.options.MaxMemory)()
	}
	e.databases, err = openDatabases(&e.options, e.log)
	return err
}

// watchFilling notes when the search indexes are whole, and only then takes the measure of
// the loaded data.
func (e *Engine) watchFilling() {
	e.filled = make(chan struct{})
	e.filling.Store(true)
	databases, budget := e.databases.all(), e.budget
	go func() {
		for _, db := range databases {
			<-db.builder.Filled()
		}
		if budget != nil {
			budget.Settle()
		}
		e.filling.Store(false)
		close(e.filled)
	}()
}
