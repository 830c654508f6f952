package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/alecthomas/kong"

	"graphd/internal/cluster"
	"graphd/internal/disk/datadir"
	"graphd/internal/engine"
	"graphd/internal/search"
	"graphd/internal/storage"
	"graphd/internal/transfer/dump"
	"graphd/internal/transfer/exporter"
)

// standardOutput is the name that stands for it.
const standardOutput = "-"

type exportCommand struct {
	Output   string `arg:"" help:"New folder for CSV files, new file for a script, or - for a script on standard output."`
	Format   string `env:"-" default:"auto" enum:"auto,csv,cypher" placeholder:"csv|cypher" help:"With auto, a script if the output is - or ends in .cypher or .cql."`
	Data     string `default:"${data}" placeholder:"DIR" help:"Data folder to read. No server may be using it."`
	From     string `env:"-" placeholder:"URI" help:"Running server to read instead, such as bolt://localhost:7687."`
	User     string `default:"neo4j" placeholder:"NAME" help:"User at that server."`
	Database string `placeholder:"NAME" help:"Database to read. Unset, it is neo4j, or the user's home database."`
	NoSchema bool   `env:"-" help:"Leave out the indexes and constraints."`
}

// Help is the text above the flags in graphd export --help.
func (*exportCommand) Help() string {
	return "With --from, the password is taken from " + passwordVariable + ", else from the terminal."
}

// Validate settles the format.
func (c *exportCommand) Validate() error {
	if c.Format == "auto" {
		c.Format = "csv"
		if c.Output == standardOutput || slices.Contains([]string{".cypher", ".cql"}, strings.ToLower(filepath.Ext(c.Output))) {
			c.Format = "cypher"
		}
	}
	if c.Format == "csv" && c.Output == standardOutput {
		return errors.New("a CSV export is several files: name a folder")
	}
	return nil
}

// Run writes one snapshot of a database, with its schema.
func (c *exportCommand) Run(command *kong.Context) error {
	time.Local = time.UTC // as the copier needs
	if err := exporter.CheckVacant(c.Output, c.Format == "csv"); err != nil && c.Output != standardOutput {
		return err
	}
	p := startProgress()
	defer p.clear()
	d, err := c.read(p)
	if err != nil {
		return err
	}
	ctx, stop := interruptible() // so that unfinished files are deleted
	defer stop()
	export, report, place := exporter.Export{Dump: d, Warn: p.warn, Progress: p.step("Writing", false)}, command.Stdout, c.Output
	switch {
	case c.Format == "csv":
		err = export.CSV(ctx, c.Output)
	case c.Output == standardOutput:
		err, report, place = export.Script(ctx, command.Stdout), os.Stderr, "standard output"
	default:
		err = export.ScriptFile(ctx, c.Output)
	}
	if err != nil {
		return fmt.Errorf("the export failed: %w", err)
	}
	fmt.Fprintf(report, "%s, to %s.\n", p.summary("Exported", d.Graph.NodeCount(), d.Graph.RelCount(), len(d.Schema)), place)
	return nil
}

func (c *exportCommand) read(p *progress) (*dump.Dump, error) {
	if c.From != "" {
		ctx := context.Background()
		source, err := reach(ctx, c.From, c.User, c.Database, passwordVariable)
		if err != nil {
			return nil, err
		}
		defer source.Driver.Close(ctx)
		source.Progress, source.Warn = p.step("Reading", false), p.warn
		d, err := source.Fetch(ctx, !c.NoSchema)
		if err != nil {
			return nil, fmt.Errorf("reading from %s: %w", c.From, err)
		}
		return d, nil
	}
	name := strings.ToLower(cmp.Or(c.Database, engine.DefaultDatabase))
	db, err := readDatabase(c.Data, name)
	if err != nil {
		return nil, fmt.Errorf("%w (to export from a running server, use --from URI)", err)
	}
	d := dump.Of(db)
	if c.NoSchema {
		d.Schema = nil
	}
	return d, nil
}

// readDatabase reads from the folder of a single server or of a member.
func readDatabase(path, name string) (*storage.DB, error) {
	db, err := datadir.Read(path, name, datadir.Options{IndexFactory: search.NewIndex})
	if !errors.Is(err, datadir.ErrMember) {
		return db, err
	}
	contents, err := cluster.ReadFolder(cluster.Config{DataDir: path, IndexFactory: search.NewIndex})
	if db = contents.Databases[name]; db == nil && err == nil {
		err = fmt.Errorf("%s has no database %s", path, name)
	}
	return db, err
}
