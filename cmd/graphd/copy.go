package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/alecthomas/kong"

	"graphd/internal/transfer/copier"
)

const (
	fromPasswordVariable = "GRAPHD_FROM_PASSWORD"
	toPasswordVariable   = "GRAPHD_TO_PASSWORD"
)

type copyCommand struct {
	From         string `required:"" env:"-" placeholder:"URI" help:"Server to read, such as neo4j+s://host or bolt://localhost:7688."`
	FromUser     string `default:"neo4j" placeholder:"NAME" help:"User at the source."`
	FromDatabase string `placeholder:"NAME" help:"Database to read. Unset, it is the user's home database."`
	To           string `required:"" env:"-" placeholder:"URI" help:"Server to write."`
	ToUser       string `default:"neo4j" placeholder:"NAME" help:"User at the target."`
	ToDatabase   string `placeholder:"NAME" help:"Database to write. Unset, it is the user's home database."`
	Append       bool   `env:"-" help:"Add to a target that already has nodes."`
	NoSchema     bool   `env:"-" help:"Leave out the indexes and constraints."`
}

// Help is the text above the flags in graphd copy --help.
func (*copyCommand) Help() string {
	return "The passwords are taken from " + fromPasswordVariable + " and " + toPasswordVariable + ", else from the terminal."
}

// Run copies the schema and the data of one database, and checks the counts.
func (c *copyCommand) Run(command *kong.Context) error {
	time.Local = time.UTC // as the copier needs
	ctx, p := context.Background(), startProgress()
	defer p.clear()
	source, err := reach(ctx, c.From, c.FromUser, c.FromDatabase, fromPasswordVariable)
	if err != nil {
		return err
	}
	defer source.Driver.Close(ctx)
	target, err := reach(ctx, c.To, c.ToUser, c.ToDatabase, toPasswordVariable)
	if err != nil {
		return err
	}
	defer target.Driver.Close(ctx)
	ctx, stop := interruptible() // so that the error says what was written
	defer stop()
	source.Progress, source.Warn = p.step("Copying", false), p.warn
	copied, err := source.CopyTo(ctx, target, copier.Options{Append: c.Append, NoSchema: c.NoSchema})
	if errors.Is(err, copier.ErrNotEmpty) {
		return fmt.Errorf("%w; name another, or add --append to keep them and add the copy", err)
	} else if err != nil {
		return err
	}
	fmt.Fprintf(command.Stdout, "%s. The counts of every label and type agree.\n",
		p.summary("Copied", copied.Nodes, copied.Relationships, copied.Schema))
	if source.Holds(ctx, "CALL dbms.components() YIELD edition WHERE edition = 'community' RETURN edition") &&
		target.Holds(ctx, "SHOW SETTINGS YIELD name, value WHERE name = 'single-database' AND value = 'false'") {
		fmt.Fprintln(command.Stdout, singleDatabaseNote)
	}
	return nil
}

const singleDatabaseNote = "Note: Neo4j's Community Edition refuses CREATE DATABASE, and the target does not. A program that tries it first, " +
	"as LightRAG does, would use a new, empty database. For such a program, start graphd with --single-database."

// reach logs in at a server, with the password in a variable or from the terminal.
func reach(ctx context.Context, uri, user, database, variable string) (copier.Server, error) {
	if strings.Contains(uri, "@") {
		return copier.Server{}, fmt.Errorf("a URI cannot hold a login: name the user with a flag, and set %s", variable)
	}
	if !strings.Contains(uri, "://") {
		uri = "bolt://" + uri
	}
	driver, err := connect(ctx, uri, user, os.Getenv(variable), variable)
	return copier.Server{Driver: driver, Database: database}, err
}
