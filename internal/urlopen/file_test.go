//go:build unix

package urlopen

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func TestFilesStayInsideTheFolder(t *testing.T) {
	top := t.TempDir()
	dir, outside := filepath.Join(top, "import"), filepath.Join(top, "outside.csv")
	in := func(name string) string { return filepath.Join(dir, name) }
	if err := errors.Join(
		os.MkdirAll(in("sub"), 0o700), os.WriteFile(in("a b.csv"), []byte("rows"), 0o600), os.WriteFile(outside, []byte("private"), 0o600),
		os.Symlink("../a b.csv", in("sub/near")), os.Symlink("../outside.csv", in("far")), os.Symlink(outside, in("absolute")),
		os.Symlink("..", in("up")), syscall.Mkfifo(in("pipe"), 0o600),
	); err != nil {
		t.Fatal(err)
	}
	for address, want := range map[string]string{
		"file:///a%20b.csv":          "///a b.csv holds rows",
		"FILE:/a b.csv":              "/a b.csv holds rows",
		"file:///../a%20b.csv":       "holds rows",
		"file:///sub/near":           "holds rows",
		"file:///../outside.csv":     "no such file",
		"file:///%2e%2e/outside.csv": "no such file",
		"file:///..%2Foutside.csv":   "no such file",
		"file://" + outside:          "no such file",
		"file:///far":                "a link may not leave it",
		"file:///absolute":           "a link may not leave it",
		"file:///up/outside.csv":     "a link may not leave it",
		"file:///pipe":               "not a regular file",
		"file:///sub":                "not a regular file",
		"file:../outside.csv":        "three slashes",
		"file://a.csv":               "three slashes",
		"file:///a.csv?x":            "no query",
		"file:///%zz":                "Invalid URL",
		"jar:///a.csv":               "unknown protocol",
	} {
		if got := content(Policy{Dir: dir}, address); !strings.Contains(got, want) || strings.Contains(got, dir) {
			t.Errorf("%s: got %s, want %s", address, got, want)
		}
	}
	for _, unusable := range []string{"", in("missing")} {
		if got := content(Policy{Dir: unusable}, "file:///a.csv"); !strings.Contains(got, "--import-dir") {
			t.Errorf("with the folder %q: got %s", unusable, got)
		}
	}
}
