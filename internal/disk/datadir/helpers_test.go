package datadir

import (
	"errors"
	"fmt"
	"hash/crc32"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"graphd/internal/disk/vfs"
	"graphd/internal/storage"
	"graphd/internal/types"
)

const (
	folderPath = "data"
	mainDB     = "main"
)

var mainDir = filepath.Join(folderPath, databasesDir, mainDB)

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func errOf[T any](_ T, err error) error { return err }

func wantError(tb testing.TB, err error, parts ...string) {
	tb.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			tb.Fatalf("got the error %v, want one with %q", err, part)
		}
	}
}

// manual returns options under which nothing happens in the background.
func manual(fsys vfs.FS) Options {
	return Options{FS: fsys, afterFunc: func(time.Duration, func()) {}}
}

func openMain(tb testing.TB, options Options) (*Folder, *Database) {
	tb.Helper()
	f, err := Open(folderPath, options)
	must(tb, err)
	db, err := f.Database(mainDB)
	must(tb, err)
	return f, db
}

func graphOf(db *storage.DB) *storage.Graph {
	pin := db.Pin()
	defer pin.Release()
	return pin.Graph()
}

func commit(db *storage.DB, body func(*storage.Tx) error) error {
	tx := db.Begin(nil)
	defer tx.Rollback()
	if err := tx.Statement(func() error { return body(tx) }); err != nil {
		return err
	}
	return errOf(tx.Commit())
}

// pair creates two joined nodes, with size bytes of text between them.
func pair(n, size int) func(*storage.Tx) error {
	return func(tx *storage.Tx) error {
		names := tx.Graph().Names()
		labels := []storage.LabelID{names.InternLabel("Half")}
		props := []storage.Prop{
			{Key: names.InternKey("n"), Value: types.Int(int64(n))},
			{Key: names.InternKey("text"), Value: types.String(strings.Repeat("x", size/2))},
		}
		a, errA := tx.CreateNode(labels, props)
		b, errB := tx.CreateNode(labels, props)
		return errors.Join(errA, errB, errOf(tx.CreateRel(a, b, names.InternType("PAIR"), props[:1])))
	}
}

func commitPairs(tb testing.TB, db *Database, numbers ...int) {
	tb.Helper()
	for _, n := range numbers {
		must(tb, commit(db.Store(), pair(n, 20)))
	}
}

// dump describes all of a graph, by names and not by their ids.
func dump(g *storage.Graph) string {
	var out strings.Builder
	describe := func(words []string, props storage.Props) {
		for key, value := range props.All() {
			words = append(words, fmt.Sprintf("%s=%x", g.Names().KeyName(key), crc32.ChecksumIEEE(types.AppendStored(nil, value))))
		}
		slices.Sort(words)
		fmt.Fprintln(&out, words)
	}
	for id := range g.Nodes() {
		words := []string{fmt.Sprint("(", id, ")")}
		for _, label := range g.NodeLabels(id) {
			words = append(words, g.Names().LabelName(label))
		}
		describe(words, g.NodeProps(id))
	}
	for id := range g.Rels() {
		start, end, t := g.RelEnds(id)
		describe([]string{fmt.Sprint(start, "-", id, ":", g.Names().TypeName(t), "->", end)}, g.RelProps(id))
	}
	for _, ix := range g.Schema().Indexes {
		fmt.Fprintln(&out, "index", ix.Name)
	}
	return out.String()
}

// dumpAll describes the databases of a folder, having verified them.
func dumpAll(tb testing.TB, f *Folder) map[string]string {
	tb.Helper()
	dumps := map[string]string{}
	for name, db := range f.open {
		must(tb, graphOf(db.Store()).Verify())
		dumps[name] = dump(graphOf(db.Store()))
	}
	return dumps
}

// files returns the content of every file under dir.
func files(tb testing.TB, fsys vfs.FS, dir string) map[string]string {
	tb.Helper()
	all := map[string]string{}
	for todo := []string{dir}; len(todo) > 0; todo = todo[1:] {
		names, err := fsys.List(todo[0])
		if err != nil {
			data, err := vfs.ReadFile(fsys, todo[0])
			must(tb, err)
			all[todo[0]] = string(data)
		}
		for _, name := range names {
			todo = append(todo, filepath.Join(todo[0], name))
		}
	}
	return all
}

func putFile(tb testing.TB, fsys vfs.FS, path, content string) {
	tb.Helper()
	must(tb, vfs.MakeDirs(fsys, filepath.Dir(path)))
	must(tb, vfs.ReplaceFile(fsys, path, vfs.Bytes([]byte(content))))
}

func logPath(number int) string { return filepath.Join(mainDir, fmt.Sprintf("log-%010d", number)) }
