// Package exporter writes a dump as CSV files for the importer, or as a Cypher script.
// Either gives back an identical graph, but for its ids. It keeps no state.
//
// No text of the graph is written where a spreadsheet would take it for a formula, a
// shell for a command, or a file system for a path. An export overwrites nothing, and
// one that fails leaves nothing under the name that it was given.
package exporter

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"graphd/internal/disk/vfs"
	"graphd/internal/transfer/dump"
)

// Export is one writing of a dump.
type Export struct {
	Dump *dump.Dump
	// Warn, if set, hears of what only graphd can read back.
	Warn func(message string)
	// Progress, if set, hears how many nodes and relationships have been written.
	Progress func(done, total int64)

	done int64
}

func (e *Export) advance(ctx context.Context, rows int) error {
	if e.done += int64(rows); e.Progress != nil {
		e.Progress(e.done, e.Dump.Size())
	}
	return ctx.Err()
}

func (e *Export) warn(format string, args ...any) {
	if e.Warn != nil {
		e.Warn(fmt.Sprintf(format, args...))
	}
}

// CheckVacant fails unless path is unused or, where a folder is wanted, an empty folder.
func CheckVacant(path string, folder bool) error {
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if entries, err := os.ReadDir(path); folder && err == nil && len(entries) == 0 {
		return nil
	}
	return fmt.Errorf("%s already exists: remove it, or name another", path)
}

// ScriptFile is Script into a new file.
func (e *Export) ScriptFile(ctx context.Context, path string) error {
	if err := CheckVacant(path, false); err != nil {
		return err
	}
	if err := vfs.MakeDirs(vfs.OS{}, filepath.Dir(path)); err != nil {
		return err
	}
	return vfs.ReplaceFile(vfs.OS{}, path, func(out io.Writer) error { return e.Script(ctx, out) })
}

// buffered lets fill ignore the errors of its writes, as the first one sticks.
func buffered(out io.Writer, fill func(*bufio.Writer) error) error {
	w := bufio.NewWriterSize(out, 256<<10)
	if err := fill(w); err != nil {
		return err
	}
	return w.Flush()
}

func (e *Export) writeSchema(w *bufio.Writer) error {
	for _, statement := range e.Dump.Schema {
		fmt.Fprintf(w, "%s;\n", statement)
	}
	return nil
}
