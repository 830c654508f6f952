package main

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// layOut returns a function that names paths in a new folder, in which data/import leads to private.
func layOut(t *testing.T) func(string) string {
	top, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	in := func(name string) string { return filepath.Join(top, name) }
	for _, dir := range []string{"data", "private", "private/inner", "csv", "out"} {
		if err := errors.Join(os.Mkdir(in(dir), 0o700), os.WriteFile(in(dir+"/file"), nil, 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.Symlink(in("private"), in("data/import")); err != nil {
		t.Fatal(err)
	}
	return in
}

func TestRootFollowsNoLink(t *testing.T) {
	in := layOut(t)
	var warnings []string
	folders{data: in("data/import/new"), imports: in("data/import"), exports: in("data/import/inner")}.
		takeOver(func(message string) { warnings = append(warnings, message) })
	if strings.Count(strings.Join(warnings, "\n"), "import is a link") != 3 || exists(in("private/new")) {
		t.Errorf("got %q", warnings)
	}
}

func TestWhatRootGivesAway(t *testing.T) {
	in := layOut(t)
	if err := os.Chown(in("data"), imageUser, imageUser); err != nil || os.Geteuid() != 0 {
		t.Skip("only root can give files away")
	}
	for _, dirs := range []folders{{data: in("data"), imports: in("csv"), exports: in("out")}, {data: in("new/data"), imports: in("absent")}} {
		dirs.takeOver(func(message string) { t.Error(message) })
	}
	for name, want := range map[string]uint32{
		"data/file": imageUser, "csv/file": imageUser, "out": imageUser, "new/data": imageUser, "out/file": 0, "private": 0, "private/file": 0,
	} {
		var status syscall.Stat_t
		if err := syscall.Stat(in(name), &status); err != nil || status.Uid != want {
			t.Errorf("%s belongs to %d (%v), want %d", name, status.Uid, err, want)
		}
	}
}
