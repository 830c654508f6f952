// Package publicdata finds the public test suites and data sets, which are
// read in place and never copied into the project. It imports nothing of graphd
// and has no state.
//
// A test whose data is absent is skipped with a notice, except in CI (the
// variable CI is set), where it fails.
package publicdata

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
)

// TCK returns the folder of the openCypher TCK: TCK_DIR, or else
// ../shared/opencypher-tck. Relative paths start at the project's root.
func TCK(t testing.TB) string {
	t.Helper()
	return find(t, "the openCypher TCK", "TCK_DIR", "../shared/opencypher-tck")
}

// LSQB returns the folder of the LSQB data sets: LSQB_DIR, or else ../shared/lsqb.
func LSQB(t testing.TB) string {
	t.Helper()
	return find(t, "the LSQB data", "LSQB_DIR", "../shared/lsqb")
}

// Graphalytics returns the folder of LDBC's validation graphs: GRAPHALYTICS_DIR, or else ../shared/graphalytics.
func Graphalytics(t testing.TB) string {
	t.Helper()
	return find(t, "the Graphalytics data", "GRAPHALYTICS_DIR", "../shared/graphalytics")
}

func find(t testing.TB, what, variable, fallback string) string {
	t.Helper()
	dir := os.Getenv(variable)
	if dir == "" {
		dir = fallback
	}
	if !filepath.IsAbs(dir) {
		dir = filepath.Join(ProjectRoot(t), dir)
	}
	if _, err := os.Stat(dir); err != nil {
		problem := fmt.Sprintf("%s is not at %s; set %s to its folder", what, dir, variable)
		if os.Getenv("CI") != "" {
			t.Fatal(problem)
		}
		t.Skip("SKIPPED: " + problem)
	}
	return dir
}

// ProjectRoot returns the folder of go.mod, above the running test's own.
func ProjectRoot(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
	}
	t.Fatal("no go.mod above the working directory")
	return ""
}
