// Package importer builds a database from CSV files in the format of neo4j-admin
// database import. It reads through csv and writes through storage.Builder, in one pass
// on the caller's goroutine, and touches no data folder.
//
// Besides the graph it holds only the map from the files' ids to nodes. What a file leaves
// in doubt is an error that names the file, the line and the likely cause.
package importer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"graphd/internal/csv"
	"graphd/internal/search"
	"graphd/internal/storage"
)

// Options says what to import, and how to read it.
type Options struct {
	Nodes, Relationships []Group
	// Schema names a script of CREATE INDEX and CREATE CONSTRAINT, or is empty.
	Schema string

	// CSV has the delimiter, quote, encoding and limit. Its callbacks are not used.
	CSV csv.Options
	// ArrayDelimiter separates the items of an array, and labels; "" for a semicolon.
	ArrayDelimiter string
	// VectorDelimiter separates the coordinates of a vector; "" for a semicolon.
	VectorDelimiter string
	// IntegerIDs makes ids integers, unless a header says otherwise.
	IntegerIDs         bool
	IgnoreEmptyStrings bool

	IgnoreExtraColumns, IgnoreMissingColumns bool
	SkipBadRelationships, SkipDuplicateNodes bool
	// BadTolerance, if set, is the most rows that may be skipped.
	BadTolerance *int

	// Warn, if set, hears of skipped rows and of assumptions.
	Warn func(message string)
	// Report, if set, gets a line for every skipped row.
	Report io.Writer
	// Progress, if set, hears how many of the files' bytes have been read.
	Progress func(done, total int64)
}

// Result is a finished import.
type Result struct {
	DB                                  *storage.DB
	Nodes, Relationships, SchemaEntries int
	SkippedNodes, SkippedRelationships  int
}

// namedSkips is how many skipped rows are each given a warning.
const namedSkips = 20

type importer struct {
	Options
	Result
	ctx         context.Context
	builder     *storage.Builder
	spaces      map[string]*idSpace
	read, total int64 // bytes of the files

	// Scratch for one row.
	props  []storage.Prop
	labels []storage.LabelID
	packed []byte
}

// Import reads all the files.
func Import(ctx context.Context, options Options) (*Result, error) {
	im := &importer{
		Options: options, ctx: ctx, spaces: map[string]*idSpace{},
		builder: storage.NewBuilder(storage.Options{IndexFactory: search.NewIndex}),
	}
	im.ArrayDelimiter = cmp.Or(im.ArrayDelimiter, ";")
	commands, err := readSchema(options.Schema)
	if err != nil {
		return nil, err
	}
	if im.total, err = totalSize(options.Nodes, options.Relationships); err != nil {
		return nil, err
	}
	for _, group := range options.Nodes {
		if err := im.readGroup(&table{Group: group}, im.addNode); err != nil {
			return nil, err
		}
	}
	for _, group := range options.Relationships {
		if err := im.readGroup(&table{Group: group, ofRels: true}, im.addRelationship); err != nil {
			return nil, err
		}
	}
	im.spaces = nil
	// An import is the database's first commit, so --init does not take it for new.
	if im.DB, err = im.builder.Finish(1); err != nil {
		return nil, err
	}
	if err := applySchema(ctx, im.DB, commands); err != nil {
		return nil, err
	}
	result := im.Result
	result.SchemaEntries = len(commands)
	return &result, ctx.Err()
}

// addRow adds what one row describes. The row has a field for each column.
type addRow func(t *table, row []csv.Field) error

func (im *importer) readGroup(t *table, add addRow) error {
	for _, path := range t.Files {
		err := im.readFile(t, path, add)
		if _, hasLine := errors.AsType[*csv.Error](err); hasLine {
			return fmt.Errorf("%s, %w", path, err)
		} else if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
	}
	if t.header == nil {
		return fmt.Errorf("%s is empty: it needs at least a header", t.Files[0])
	}
	return nil
}

func (im *importer) readFile(t *table, path string, add addRow) error {
	file, err := im.open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	options := im.CSV
	options.Delimiter = cmp.Or(t.delimiter, options.Delimiter)
	options.TrimSpace = options.TrimSpace || t.padded
	options.Allow = func(int64) error { return im.ctx.Err() }
	options.Warn = func(w csv.Warning) {
		if w.Topic == csv.AssumedEncoding {
			w.Msg += ", or name its encoding with --input-encoding"
		}
		im.warn(fmt.Sprintf("%s, %v", path, w))
	}
	if t.reader, err = csv.NewReader(file, options); err != nil {
		return err
	}
	t.path, t.noted = path, map[string]bool{}
	for {
		row, err := t.reader.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if err := im.handle(t, row, add); err != nil {
			return &csv.Error{Line: t.reader.Line(), Msg: err.Error()}
		}
	}
}

func (im *importer) handle(t *table, row []csv.Field, add addRow) error {
	switch {
	case csv.Blank(row) && (t.header == nil || len(t.header) > 1 || !row[0].Quoted):
		if t.header != nil && !t.ofRels && len(t.ids) == 0 && len(row) > 1 {
			im.note(t, "rows that hold no value, as this one, make no node")
		}
		return nil
	case t.header == nil:
		return im.readHeader(t, row)
	case csv.Repeats(row, t.header):
		if t.reader.Line() > 1 {
			im.note(t, "rows that repeat the header, as this one, are skipped")
		}
		return nil
	case len(row) > len(t.header) && im.IgnoreExtraColumns:
		row = row[:len(t.header)]
	case len(row) < len(t.header) && (im.IgnoreMissingColumns || len(row) >= t.named):
		row = append(row, make([]csv.Field, len(t.header)-len(row))...)
	case len(row) != len(t.header):
		return t.ragged(row)
	}
	return add(t, row)
}

func (im *importer) warn(message string) {
	if im.Warn != nil {
		im.Warn(message)
	}
}

func (im *importer) warnAt(t *table, message string) {
	im.warn(fmt.Sprintf("%s, line %d: %s", t.path, t.reader.Line(), message))
}

// note warns once for each file.
func (im *importer) note(t *table, message string) {
	if !t.noted[message] {
		t.noted[message] = true
		im.warnAt(t, message)
	}
}

// skip counts a bad row if its flag is set, and otherwise fails.
func (im *importer) skip(t *table, count *int, allowed bool, flag, problem string) error {
	if !allowed {
		return fmt.Errorf("%s; to leave out such rows, add %s", problem, flag)
	}
	*count++
	if im.Report != nil {
		if _, err := fmt.Fprintf(im.Report, "%s, line %d: %s\n", t.path, t.reader.Line(), problem); err != nil {
			return err
		}
	}
	switch skipped := im.SkippedNodes + im.SkippedRelationships; {
	case im.BadTolerance != nil && skipped > *im.BadTolerance:
		return fmt.Errorf("%s, which makes more bad rows than --bad-tolerance=%d allows", problem, *im.BadTolerance)
	case skipped <= namedSkips:
		im.warnAt(t, "skipped: "+problem)
	case skipped == namedSkips+1:
		im.warn("further skipped rows are only counted")
	}
	return nil
}

func checkRoom(count int, what string) error {
	if int64(count) >= math.MaxUint32-1 {
		return fmt.Errorf("a database cannot hold more than %d %s", count, what)
	}
	return nil
}
