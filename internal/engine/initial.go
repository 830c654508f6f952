package engine

import (
	"errors"
	"fmt"
	"maps"
	"strings"

	"go.uber.org/zap"

	"graphd/internal/csv"
	"graphd/internal/cypher"
	"graphd/internal/disk/datadir"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// initialise fills the default database from Options.InitScript, if nothing was ever
// committed to it. The script runs on an engine of its own that has no files, and only
// a finished graph is installed: an error or a crash leaves the database new.
func (e *Engine) initialise() error {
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
	for line, statement := range cypher.Statements(text) {
		if err := e.runScripted(s, statement); err != nil {
			return nil, fmt.Errorf("%s, in the statement that begins on line %d: %w", path, line, err)
		}
	}
	if s.Database() != "" {
		return nil, fmt.Errorf("%s ends after :begin, without :commit", path)
	}
	return scratch.databases.lookup(DefaultDatabase).store, nil
}

// runScripted runs a statement, or one of cypher-shell's commands for transactions.
func (e *Engine) runScripted(s *Session, statement string) error {
	switch {
	case strings.EqualFold(statement, ":begin"):
		return s.Begin(TxOptions{})
	case strings.EqualFold(statement, ":commit"):
		_, err := s.Commit()
		return err
	case strings.EqualFold(statement, ":rollback"):
		s.Rollback()
		return nil
	case strings.HasPrefix(statement, ":"):
		return errors.New("of cypher-shell's commands, only :begin, :commit and :rollback may be used")
	}
	result, err := s.Run(statement, nil, TxOptions{})
	if err == nil {
		// Discard would not run a reader, and so miss its error.
		_, err = result.Pull(-1, func(Entities, []types.Value) error { return nil })
	}
	if err != nil {
		return err
	}
	if result.Summary().Counters.SystemUpdates > 0 {
		return fmt.Errorf("the script may change only the database %s; manage users and databases once the server runs", DefaultDatabase)
	}
	for _, n := range result.Summary().Notifications {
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
