//go:build compat

package compat

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// It takes the steps of docs/go.md.
func TestAModuleOutsideTheCheckout(t *testing.T) {
	if *onNeo4j {
		t.Skip("the packages are graphd's own")
	}
	t.Parallel()
	dir := t.TempDir()
	sums, err := os.ReadFile(inProject(t, "go.sum")) // which spares asking for them
	if err == nil {
		err = os.CopyFS(dir, os.DirFS("testdata/outside"))
	}
	if err == nil {
		err = os.WriteFile(filepath.Join(dir, "go.sum"), sums, 0o600)
	}
	if err != nil {
		t.Fatal(err)
	}
	var out string
	for _, args := range [][]string{
		{"mod", "init", "outside"},
		{"mod", "edit", "-require=graphd@v0.0.0", "-replace=graphd=" + inProject(t, ".")},
		{"test", "-mod=mod", "-v", "."},
	} {
		cmd := client(t, "", "go", args...)
		cmd.Dir = dir
		out = succeed(t, cmd)
	}
	if strings.Count(out, "--- PASS") != 2 {
		t.Errorf("not both tests ran:\n%s", out)
	}
}
