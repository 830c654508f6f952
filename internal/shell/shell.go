// Package shell is a command-line client with the commands and the output of Neo4j's
// cypher-shell. It reaches a server only through the Go driver, so it works with Neo4j too.
//
// A Shell belongs to one goroutine. The driver reads a local date and time in the zone
// time.Local, so a program that uses a Shell must set that to UTC.
package shell

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/cypher"
)

// ErrReported stands for failures that the shell has already printed.
var ErrReported = errors.New("a statement failed")

// errExit unwinds the scripts that are open when :exit comes.
var errExit = errors.New("exit")

// Config says where a shell connects and how it prints.
type Config struct {
	Driver      neo4j.DriverWithContext
	User        string // for the prompt
	Database    string // "" for the home database
	Impersonate string
	ReadOnly    bool

	Out, Err      io.Writer
	OnTerminal    bool // control characters are shown as symbols
	Tables        bool // and statistics; or else the plain format
	SampleRows    int  // how many rows decide the widths of a table
	Wrap          bool // a value that is wider continues below; or else it is cut
	Notifications bool
	FailAtEnd     bool // a script goes on after an error
}

// Shell runs statements and commands in one session.
type Shell struct {
	Config
	out      *bufio.Writer // flushed after each statement
	session  neo4j.SessionWithContext
	tx       neo4j.ExplicitTransaction // nil outside :begin
	marks    neo4j.BookmarkManager     // carries causality from one session to the next
	actual   string                    // the name of the database in use
	params   map[string]any
	history  *history
	sourcing int // how many files :source has open
}

// Open returns a shell whose database has answered.
func Open(ctx context.Context, config Config) (*Shell, error) {
	s := &Shell{Config: config, out: bufio.NewWriter(config.Out), params: map[string]any{}, marks: neo4j.NewBookmarkManager(neo4j.BookmarkManagerConfig{})}
	if err := s.reopen(ctx); err != nil {
		return nil, errors.Join(err, s.Close(ctx))
	}
	return s, nil
}

// Close rolls back any open transaction.
func (s *Shell) Close(ctx context.Context) error { return s.session.Close(ctx) }

func (s *Shell) newSession(ctx context.Context, database string) neo4j.SessionWithContext {
	config := neo4j.SessionConfig{DatabaseName: database, ImpersonatedUser: s.Impersonate, BookmarkManager: s.marks}
	if s.ReadOnly {
		config.AccessMode = neo4j.AccessModeRead
	}
	return s.Driver.NewSession(ctx, config)
}

// reopen starts a session with the present Config. It keeps one that fails, so that the
// statements after a mistyped :use cannot reach the database from before.
func (s *Shell) reopen(ctx context.Context) error {
	if s.session != nil {
		_ = s.session.Close(ctx) // it has no transaction to lose
	}
	s.session, s.actual = s.newSession(ctx, s.Database), s.Database
	result, err := s.session.Run(ctx, "CALL db.ping()", nil)
	if err == nil {
		var summary neo4j.ResultSummary
		if summary, err = result.Consume(ctx); err == nil && summary.Database() != nil {
			s.actual = summary.Database().Name()
		}
	}
	if refusal, ok := errors.AsType[*neo4j.Neo4jError](err); ok && refusal.Title() == "CredentialsExpired" {
		return nil // the next statement may be the one that changes the password
	}
	return err
}

// Run executes a script as it arrives. Its last statement needs no semicolon.
func (s *Shell) Run(ctx context.Context, script io.Reader) error {
	err := s.script(ctx, script)
	if errors.Is(err, errExit) && !errors.Is(err, ErrReported) {
		return nil
	}
	return err
}

func (s *Shell) script(ctx context.Context, script io.Reader) (failure error) {
	lines := bufio.NewReader(script)
	if mark, _ := lines.Peek(len(byteOrderMark)); string(mark) == byteOrderMark {
		_, _ = lines.Discard(len(mark))
	}
	var pending strings.Builder
	for atEnd := false; !atEnd; {
		line, err := lines.ReadString('\n')
		if atEnd = err != nil; atEnd && !errors.Is(err, io.EOF) {
			return err
		}
		if pending.WriteString(line); !atEnd && !strings.Contains(line, ";") && !strings.HasPrefix(strings.TrimSpace(line), ":") {
			continue
		}
		rest := pending.String()
		for rest != "" {
			statement, after, ended := cypher.Cut(rest)
			if !ended && !atEnd {
				break
			}
			rest = after
			if err := s.Execute(ctx, statement); errors.Is(err, errExit) || err != nil && (!s.FailAtEnd || ctx.Err() != nil) {
				return errors.Join(failure, err)
			} else if err != nil {
				failure = err
			}
		}
		if len(rest) < pending.Len() {
			pending.Reset()
			pending.WriteString(rest)
		}
	}
	return failure
}

const byteOrderMark = "\ufeff"

// Execute runs one statement or command. It prints a failure, and then returns ErrReported.
func (s *Shell) Execute(ctx context.Context, statement string) (err error) {
	if strings.HasPrefix(statement, ":") {
		err = s.command(ctx, statement)
	} else if statement != "" {
		err = s.query(ctx, statement)
	}
	if flushErr := s.out.Flush(); err == nil {
		err = flushErr
	}
	if err == nil || errors.Is(err, errExit) || errors.Is(err, ErrReported) {
		return err
	}
	fmt.Fprintln(s.Err, s.harmless(Message(err)))
	return ErrReported
}

// Message returns the server's own words for an error that has them.
func Message(err error) string {
	if refusal, ok := errors.AsType[*neo4j.Neo4jError](err); ok {
		return refusal.Msg
	}
	if strings.Contains(err.Error(), context.Canceled.Error()) { // the driver does not wrap it
		return "Interrupted."
	}
	return err.Error()
}

func (s *Shell) query(ctx context.Context, text string) error {
	result, err := s.start(ctx, text)
	if err == nil {
		err = s.print(ctx, result)
	}
	return s.checkTransaction(ctx, err)
}

func (s *Shell) start(ctx context.Context, text string) (neo4j.ResultWithContext, error) {
	if s.tx != nil {
		return s.tx.Run(ctx, text, s.params)
	}
	return s.session.Run(ctx, text, s.params)
}

// checkTransaction ends the open transaction after a statement's error, as the server has.
func (s *Shell) checkTransaction(ctx context.Context, err error) error {
	if err == nil || s.tx == nil {
		return err
	}
	_ = s.tx.Close(ctx) // err is what matters
	s.tx = nil
	return complaint("An error occurred while in an open transaction. The transaction will be rolled back and terminated. Error: " + Message(err))
}

// complaint is an error in cypher-shell's words, which scripts may look for.
type complaint string

func (c complaint) Error() string { return string(c) }
