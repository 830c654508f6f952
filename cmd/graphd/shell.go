package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/alecthomas/kong"
	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
	"github.com/neo4j/neo4j-go-driver/v5/neo4j/config"

	"graphd/internal/auth"
	"graphd/internal/bolt"
	"graphd/internal/shell"
)

type shellCommand struct {
	Cypher string `arg:"" optional:"" help:"Statements to run, instead of those from a file, standard input or the terminal."`

	Address     string `short:"a" aliases:"uri" env:"NEO4J_ADDRESS,NEO4J_URI" placeholder:"URI" help:"Server to connect to. Unset, it is neo4j://localhost:7687."`
	Username    string `short:"u" env:"NEO4J_USERNAME" placeholder:"NAME" help:"User to log in as. Unset, it is neo4j."`
	Password    string `short:"p" env:"NEO4J_PASSWORD" placeholder:"TEXT" help:"Password. If one is needed and unset, it is asked for."`
	Database    string `short:"d" env:"NEO4J_DATABASE" placeholder:"NAME" help:"Database to use. Unset, it is the user's home database."`
	Impersonate string `env:"-" placeholder:"NAME" help:"User to act as."`
	Encryption  string `env:"-" default:"default" enum:"true,false,default" placeholder:"true|false" help:"Use TLS, if the address does not say."`
	AccessMode  string `env:"-" default:"write" enum:"read,write,READ,WRITE" placeholder:"read|write" help:"With read, the server refuses writes."`

	File           string   `short:"f" env:"-" placeholder:"FILE" help:"Script to run."`
	Param          []string `short:"P" env:"-" sep:"none" placeholder:"MAP" help:"Parameters, as for :param. May be repeated."`
	FailFast       bool     `env:"-" xor:"fail" help:"Stop a script at its first error. This is the default."`
	FailAtEnd      bool     `env:"-" xor:"fail" help:"Run all of a script, and fail at its end if a statement did."`
	NonInteractive bool     `env:"-" help:"Read standard input as a script, even from a terminal."`
	ChangePassword bool     `env:"-" help:"Ask for a new password, set it and exit."`

	Format        string `env:"-" default:"auto" enum:"auto,verbose,plain,AUTO,VERBOSE,PLAIN" placeholder:"auto|verbose|plain" help:"Tables with statistics, or plain lines. With auto, tables on a terminal."`
	SampleRows    int    `env:"-" default:"1000" placeholder:"N" help:"Rows that decide the widths of a table."`
	Wrap          string `env:"-" default:"true" enum:"true,false" placeholder:"true|false" help:"Continue a value that is too wide on the next line, instead of cutting it."`
	Notifications bool   `env:"-" help:"Print the server's warnings and advice."`
	History       string `env:"NEO4J_CYPHER_SHELL_HISTORY" placeholder:"FILE|in-memory" help:"Where typed statements are kept. Unset, it is .graphd_history in the home folder."`
	Version       bool   `short:"v" env:"-" help:"Print the version and exit."`

	EnableAutocompletions bool `hidden:"" env:"-"` // they are always on
}

// Run executes the argument, the file, standard input or what is typed.
func (c *shellCommand) Run(command *kong.Context) error {
	if c.Version {
		return versionCommand{}.Run(command)
	}
	time.Local = time.UTC // as the shell needs
	ctx := context.Background()
	s, err := c.open(ctx, command)
	if err != nil {
		return errors.New(shell.Message(err))
	}
	defer s.Driver.Close(ctx)
	defer s.Close(ctx)
	for _, param := range c.Param {
		if err := s.Execute(ctx, ":param "+param); err != nil {
			return err
		}
	}
	switch {
	case c.ChangePassword:
		return c.changePassword(ctx, s.Driver)
	case c.Cypher != "":
		return s.Run(ctx, strings.NewReader(c.Cypher))
	case c.File != "":
		file, err := os.Open(c.File)
		if err != nil {
			return err
		}
		defer file.Close()
		return s.Run(ctx, file)
	case c.NonInteractive || !isTerminal(os.Stdin) || !isTerminal(os.Stdout):
		return s.Run(ctx, os.Stdin)
	}
	target := s.Driver.Target()
	fmt.Fprintf(command.Stdout, "Connected to %s. End a statement with a semicolon. :help lists the commands, and :exit leaves.\n", target.String())
	return s.Interact(ctx, c.historyFile())
}

// open connects. Like cypher-shell, it does without routing if that leads nowhere.
func (c *shellCommand) open(ctx context.Context, command *kong.Context) (*shell.Shell, error) {
	address, err := c.target()
	if err != nil {
		return nil, err
	}
	s, err := c.openAt(ctx, command, address)
	if security, routed := strings.CutPrefix(address.Scheme, "neo4j"); routed && err != nil && !isRefusal(err) {
		address.Scheme, address.RawQuery = "bolt"+security, ""
		return c.openAt(ctx, command, address)
	}
	return s, err
}

func isRefusal(err error) bool {
	_, refused := errors.AsType[*neo4j.Neo4jError](err)
	return refused
}

func (c *shellCommand) openAt(ctx context.Context, command *kong.Context, address *url.URL) (*shell.Shell, error) {
	driver, err := connect(ctx, address.String(), c.Username, c.Password, "NEO4J_PASSWORD", func(c *config.Config) { c.UserAgent = bolt.ShellAgent })
	if err != nil {
		return nil, err
	}
	format := strings.ToLower(c.Format)
	s, err := shell.Open(ctx, shell.Config{
		Driver: driver, User: c.Username, Database: c.Database, Impersonate: c.Impersonate, ReadOnly: strings.EqualFold(c.AccessMode, "read"),
		Out: command.Stdout, Err: os.Stderr, Notifications: c.Notifications, FailAtEnd: c.FailAtEnd, OnTerminal: isTerminal(os.Stdout),
		Tables:     format == "verbose" || format == "auto" && isTerminal(os.Stdin) && isTerminal(os.Stdout),
		SampleRows: max(c.SampleRows, 1), Wrap: c.Wrap == "true",
	})
	if err != nil {
		return nil, errors.Join(err, driver.Close(ctx))
	}
	return s, nil
}

// target completes the address, and moves any login in it to the flags.
func (c *shellCommand) target() (*url.URL, error) {
	text := c.Address
	if !strings.Contains(text, "://") {
		text = "neo4j://" + text
	}
	address, err := url.Parse(text)
	if err != nil {
		return nil, errors.New("--address must be such as neo4j://host:7687")
	}
	password, _ := address.User.Password()
	c.Username, c.Password = cmp.Or(c.Username, address.User.Username(), auth.DefaultUser), cmp.Or(c.Password, password)
	address.User, address.Host = nil, completeAddress(address.Host, "localhost", "7687")
	if c.Encryption == "true" && !strings.Contains(address.Scheme, "+") {
		address.Scheme += "+s"
	}
	return address, nil
}

func (c *shellCommand) historyFile() string {
	if home, err := os.UserHomeDir(); c.History == "" && err == nil {
		return filepath.Join(home, ".graphd_history")
	}
	if c.History == "in-memory" || c.History == "disable" {
		return ""
	}
	return c.History
}

func (c *shellCommand) changePassword(ctx context.Context, driver neo4j.DriverWithContext) error {
	answers := []string{c.Password, "", ""}
	for i, question := range []string{"Present password: ", "New password: ", "New password again: "} {
		if answers[i] == "" {
			var err error
			if answers[i], err = askSecret(question); err != nil {
				return fmt.Errorf("--change-password needs a terminal: %w", err)
			}
		}
	}
	if answers[1] != answers[2] {
		return errors.New("the new passwords differ")
	}
	_, err := neo4j.ExecuteQuery(ctx, driver, "ALTER CURRENT USER SET PASSWORD FROM $old TO $new",
		map[string]any{"old": answers[0], "new": answers[1]}, neo4j.EagerResultTransformer, neo4j.ExecuteQueryWithDatabase("system"))
	return err
}
