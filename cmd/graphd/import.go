package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/kong"

	"graphd/internal/csv"
	"graphd/internal/disk/datadir"
	"graphd/internal/engine"
	"graphd/internal/transfer/importer"
)

type importCommand struct {
	Database      string   `arg:"" optional:"" default:"neo4j" help:"Database to build."`
	Data          string   `default:"${data}" placeholder:"DIR" help:"Data folder to build it in. No server may be using it."`
	Nodes         []string `env:"-" sep:"none" placeholder:"[LABEL:LABEL=]FILE,FILE" help:"Files of nodes, of which the first begins with the header. May be repeated."`
	Relationships []string `env:"-" sep:"none" placeholder:"[TYPE=]FILE,FILE" help:"Files of relationships, likewise."`
	Schema        string   `env:"-" placeholder:"FILE" xor:"schema" help:"Script of CREATE INDEX and CREATE CONSTRAINT to run at the end."`
	From          string   `env:"-" placeholder:"DIR" xor:"schema" help:"A folder that graphd export wrote: all its files, and its schema."`

	OverwriteDestination bool `env:"-" help:"Replace the database if it exists."`

	Delimiter          character `group:"Format" placeholder:"CHAR" help:"Between fields, such as ; or TAB or U+001F. Unset, it is found from each header."`
	ArrayDelimiter     character `group:"Format" default:";" placeholder:"CHAR" help:"Between the items of an array, and between labels."`
	VectorDelimiter    character `group:"Format" default:";" placeholder:"CHAR" help:"Between the coordinates of a vector."`
	Quote              character `group:"Format" default:"\"" placeholder:"CHAR" help:"Around a field."`
	IDType             string    `group:"Format" default:"string" placeholder:"string|integer" help:"Type of the ids."`
	InputEncoding      string    `group:"Format" placeholder:"NAME" help:"Encoding of files without a byte-order mark. Unset, it is detected."`
	LegacyStyleQuoting bool      `group:"Format" help:"Between quotes, let a backslash escape a quote or a backslash."`
	TrimStrings        bool      `group:"Format" help:"Drop the spaces around fields that have no quotes."`
	IgnoreEmptyStrings bool      `group:"Format" help:"Read a quoted empty field as no value."`
	MaxRecordSize      byteSize  `group:"Format" default:"${record_size}" placeholder:"SIZE" help:"Longest record."`

	SkipBadRelationships bool `group:"Bad rows" help:"Leave out relationships that lack an end or a type."`
	SkipDuplicateNodes   bool `group:"Bad rows" help:"Of nodes with the same id, keep the first."`
	BadTolerance         int  `group:"Bad rows" default:"-1" placeholder:"N" help:"Fail when more rows than this are left out; -1 for no limit."`
	IgnoreExtraColumns   bool `group:"Bad rows" help:"Drop the fields that a row has beyond its header's."`
	IgnoreMissingColumns bool `group:"Bad rows" help:"Read the fields that a short row lacks as empty."`

	ReportFile string `group:"Bad rows" env:"-" placeholder:"FILE" help:"File to list every row in that is left out."`

	Admin adminFlags `embed:""`
}

// character is a flag that names one character, in any of neo4j-admin's ways.
type character rune

// UnmarshalText reads the character itself, TAB, \t, U+007C or \124.
func (c *character) UnmarshalText(text []byte) error {
	s := string(text)
	r, size := utf8.DecodeRuneInString(s)
	code, err := int64(r), error(nil)
	switch {
	case size == len(s):
	case strings.EqualFold(s, "tab") || s == `\t`:
		code = '\t'
	case strings.HasPrefix(s, "U+") || strings.HasPrefix(s, `\u`):
		code, err = strconv.ParseInt(s[2:], 16, 32)
	case r == '\\':
		code, err = strconv.ParseInt(s[1:], 10, 32)
	default:
		code = 0
	}
	if *c = character(code); err != nil || code == 0 || code == '\n' || code == '\r' || code == utf8.RuneError || !utf8.ValidRune(rune(code)) {
		return fmt.Errorf("%q is not one character that can stand within a line: write it as ; or TAB or U+001F", s)
	}
	return nil
}

// Validate refuses flags that contradict each other.
func (c *importCommand) Validate() error {
	c.Database, c.IDType = strings.ToLower(c.Database), strings.ToLower(c.IDType)
	switch {
	case c.Nodes == nil && c.From == "":
		return errors.New("name the files with --nodes and --relationships, or an export with --from")
	case c.IDType != "string" && c.IDType != "integer":
		return errors.New("--id-type must be string or integer; graphd gives nodes their own ids")
	case !strings.EqualFold(c.Admin.InputType, "csv"):
		return errors.New("--input-type must be csv; graphd does not read Parquet")
	case c.Quote >= utf8.RuneSelf || c.Quote == c.Delimiter:
		return errors.New("--quote must be an ASCII character, and differ from --delimiter")
	case c.MaxRecordSize < 1<<10:
		return errors.New("--max-record-size must be at least 1KiB")
	case strings.HasPrefix(c.Database, engine.SystemDatabase):
		return errors.New("a database's name cannot begin with " + engine.SystemDatabase)
	}
	return nil
}

// Run builds the database in memory, and only then writes to the folder.
func (c *importCommand) Run(command *kong.Context) error {
	options, err := c.options()
	if err != nil {
		return err
	}
	if err := refuseNeo4jStore(c.Data); err != nil {
		return err
	}
	if err := datadir.CanInstall(c.Data, c.Database, c.OverwriteDestination, datadir.Options{}); errors.Is(err, datadir.ErrExists) {
		return fmt.Errorf("%w: name another folder with --data, or add --overwrite-destination", err)
	} else if err != nil {
		return err
	}
	if c.ReportFile != "" && !c.Admin.SkipBadEntriesLogging {
		report, err := os.Create(c.ReportFile)
		if err != nil {
			return fmt.Errorf("--report-file: %w", err)
		}
		defer report.Close()
		options.Report = report
	}
	p := startProgress()
	defer p.clear()
	options.Warn, options.Progress = p.warn, p.step("Reading", true)
	// A signal needs no handling: until Install's last rename the folder is as it was.
	result, err := importer.Import(context.Background(), options)
	if err != nil {
		return fmt.Errorf("nothing was imported: %w", err)
	}
	if err := datadir.Install(c.Data, c.Database, result.DB, c.OverwriteDestination, datadir.Options{}); err != nil {
		return err
	}
	fmt.Fprintf(command.Stdout, "%s, into the database %s in %s.\n",
		p.summary("Imported", result.Nodes, result.Relationships, result.SchemaEntries), c.Database, c.Data)
	if result.SkippedNodes+result.SkippedRelationships > 0 {
		fmt.Fprintf(command.Stdout, "Skipped %s and %s.\n", counted(result.SkippedNodes, "duplicate node", "duplicate nodes"),
			counted(result.SkippedRelationships, "bad relationship", "bad relationships"))
	}
	return nil
}

func (c *importCommand) options() (importer.Options, error) {
	options := importer.Options{
		Schema: c.Schema, ArrayDelimiter: string(c.ArrayDelimiter), VectorDelimiter: string(c.VectorDelimiter),
		IntegerIDs: c.IDType == "integer",
		CSV: csv.Options{
			Delimiter: rune(c.Delimiter), Quote: byte(c.Quote), Encoding: c.InputEncoding,
			Backslash: c.LegacyStyleQuoting, TrimSpace: c.TrimStrings, MaxRecord: int(max(c.MaxRecordSize, c.Admin.ReadBufferSize)),
		},
		IgnoreEmptyStrings: c.IgnoreEmptyStrings, IgnoreExtraColumns: c.IgnoreExtraColumns, IgnoreMissingColumns: c.IgnoreMissingColumns,
		SkipBadRelationships: c.SkipBadRelationships, SkipDuplicateNodes: c.SkipDuplicateNodes,
	}
	if c.BadTolerance >= 0 {
		options.BadTolerance = &c.BadTolerance
	}
	for _, arg := range c.Nodes {
		group, err := importer.NodeGroup(arg)
		if err != nil {
			return options, fmt.Errorf("--nodes: %w", err)
		}
		options.Nodes = append(options.Nodes, group)
	}
	for _, arg := range c.Relationships {
		group, err := importer.RelationshipGroup(arg)
		if err != nil {
			return options, fmt.Errorf("--relationships: %w", err)
		}
		options.Relationships = append(options.Relationships, group)
	}
	if c.From != "" {
		err := options.AddExport(c.From)
		return options, err
	}
	return options, nil
}
