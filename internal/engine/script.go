package engine

import (
	"fmt"
	"strings"

	"graphd/internal/cypher"
	"graphd/internal/types"
)

// RunScript runs statements, and cypher-shell's commands for transactions, until one fails.
// check, unless nil, may refuse to go on after a statement. An error wraps the statement's.
func (s *Session) RunScript(script string, options TxOptions, check func(*Summary) error) error {
	defer s.Rollback()
	for line, statement := range cypher.Statements(script) {
		if err := s.runScripted(statement, options, check); err != nil {
			return fmt.Errorf("in the statement that begins on line %d: %w", line, err)
		}
	}
	if s.Database() != "" {
		return types.Errorf(types.SyntaxError, "", "the script ends after :begin, without :commit")
	}
	return nil
}

func (s *Session) runScripted(statement string, options TxOptions, check func(*Summary) error) error {
	switch {
	case strings.EqualFold(statement, ":begin"):
		return s.Begin(options)
	case strings.EqualFold(statement, ":commit"):
		_, err := s.Commit()
		return err
	case strings.EqualFold(statement, ":rollback"):
		s.Rollback()
		return nil
	case strings.HasPrefix(statement, ":"):
		return types.Errorf(types.SyntaxError, "", "of cypher-shell's commands, only :begin, :commit and :rollback may be used")
	}
	result, err := s.Run(statement, nil, options)
	if err == nil {
		// Discard would not run a reader, and so miss its error.
		_, err = result.Pull(-1, func(Entities, []types.Value) error { return nil })
	}
	if err != nil || check == nil {
		return err
	}
	return check(result.Summary())
}

// Refuse fails the open transaction, if any, for a statement that could not be passed to Run.
func (s *Session) Refuse(cause error) error {
	s.lock()
	defer s.mu.Unlock()
	if tx := s.tx.Load(); tx != nil {
		return tx.fail(cause)
	}
	return cause
}
