package engine

import (
	"errors"
	"path/filepath"
	"time"

	"go.uber.org/zap"

	"graphd/internal/auth"
	"graphd/internal/disk/datadir"
	"graphd/internal/guard"
)

// startAlone opens the databases and the users of a server that is in no cluster.
func (e *Engine) startAlone() (err error) {
	if err = e.loadDatabases(); err != nil {
		return err
	}
	if err := e.initialise(); err != nil {
		return errors.Join(err, e.databases.close())
	}
	file := ""
	if e.options.DataDir != "" {
		file = filepath.Join(e.options.DataDir, datadir.UsersFile)
	}
	if e.users, err = auth.Open(file, e.options.Auth); err != nil {
		return errors.Join(err, e.databases.close())
	}
	e.saveUsers = time.AfterFunc(saveUsersAfter, func() {
		if err := e.users.Flush(); err != nil {
			e.log.Error("The first user could not be saved", zap.Error(err))
		}
	})
	return nil
}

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
