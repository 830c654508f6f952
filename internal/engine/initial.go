package engine

import (
	"errors"
	"fmt"
	"maps"

	"go.uber.org/zap"

	"graphd/internal/csv"
	"graphd/internal/disk/datadir"
	"graphd/internal/storage"
)

// initialise fills the default database from Options.InitScript, if nothing was ever
// committed to it. The script runs on an engine of its own that has no files, and only
// a finished graph is installed: an error or a crash leaves the database new.
func (e *Engine) initialise() error {
	if e.options.Clone != nil {
		return e.startAsClone()
	}
	script, db := e.options.InitScript, e.databases.lookup(DefaultDatabase)
	if script == "" {
		return nil
	}
	if db.store.Seq() > 0 {
		e.log.Info("The database is not new, so the --init script was not run")
		return nil
	}
	store, err := e.buildFromScript(script)
	if err != nil {
		return fmt.Errorf("--init failed, and the database is still empty: %w", err)
	}
	if err := e.adopt(db, store); err != nil {
		return err
	}
	e.log.Info("Ran the --init script", zap.String("file", script))
	return nil
}

func (e *Engine) buildFromScript(path string) (*storage.DB, error) {
	text, assumed, err := csv.ReadText(path)
	if err != nil {
		return nil, err
	}
	if assumed {
		e.log.Warn("The --init script is not UTF-8, so Windows-1252 is assumed")
	}
	scratch, err := New(Options{MaxMemory: e.options.MaxMemory, MaxDepth: e.options.MaxDepth, Files: e.options.Files})
	if err != nil {
		return nil, err
	}
	defer scratch.Close()
	user, err := scratch.Authenticate(Credentials{})
	if err != nil {
		return nil, err
	}
	s := scratch.NewSession(user, ClientInfo{})
	defer s.Close()
	finished := make(chan struct{})
	defer close(finished)
	go func() {
		select {
		case <-e.options.InitCancel:
			s.Interrupt()
		case <-finished:
		}
	}()
	if err := s.RunScript(text, TxOptions{}, e.checkInitial); err != nil {
		return nil, fmt.Errorf("%s, %w", path, err)
	}
	return scratch.databases.lookup(DefaultDatabase).store, nil
}

// checkInitial looks at what a statement of the script did.
func (e *Engine) checkInitial(summary *Summary) error {
	if summary.Counters.SystemUpdates > 0 {
		return fmt.Errorf("the script may change only the database %s; manage users and databases once the server runs", DefaultDatabase)
	}
	for _, n := range summary.Notifications {
		if n.Severity == "WARNING" && n.Category == "GENERIC" {
			e.log.Warn("In the --init script: " + n.Description)
		}
	}
	return nil
}

// adopt puts store in the place of db, which is empty and has had no session.
func (e *Engine) adopt(db *database, store *storage.DB) error {
	if db.files == nil {
		byName := maps.Clone(*e.databases.byName.Load())
		db.builder.Stop()
		byName[db.name] = newDatabase(db.name, store, nil)
		e.databases.byName.Store(&byName)
		return nil
	}
	// The folder is unlocked for a moment. Install overwrites nothing, so a server that
	// slipped in would keep its data.
	err := errors.Join(e.databases.folder.delete(db.name), e.databases.close())
	e.databases.folder = dataFolder{}
	if err == nil {
		err = datadir.Install(e.options.DataDir, db.name, store, false, datadir.Options{})
	}
	if err != nil {
		return err
	}
	reopened, err := openDatabases(&e.options, e.log)
	if err == nil {
		e.databases = reopened
	}
	return err
}
