package graphd_test

import (
	"os"
	"path/filepath"
	"testing"

	"graphd"
)

// A folder that was copied by hand has the id of the original, and shares its graph after a start.
func TestDatabasesWithOneIDShareNoPlan(t *testing.T) {
	dir := t.TempDir()
	must(t, open(t, graphd.Options{Dir: dir}).Close())
	must(t, os.CopyFS(filepath.Join(dir, "databases", "copy"), os.DirFS(filepath.Join(dir, "databases", "neo4j"))))
	original := open(t, graphd.Options{Dir: dir})
	copied := original.Use("copy")
	exec(t, original, "CREATE ({a: 1}), ({b: 2})")
	exec(t, copied, "CREATE ({b: 3}), ({a: 4})")
	const query = "MATCH (n) RETURN sum(n.a)"
	wantValue(t, original, query, int64(1))
	wantValue(t, copied, query, int64(4))
}
