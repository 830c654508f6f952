package shell

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"graphd/internal/servertest"
)

func TestMain(m *testing.M) {
	time.Local = time.UTC
	os.Exit(m.Run())
}

// fixture is a shell on an empty server, and what it has printed.
type fixture struct {
	*Shell
	stdout, stderr strings.Builder
}

func open(t *testing.T, config Config) *fixture {
	f := &fixture{}
	config.Driver, config.Out, config.Err = servertest.Start(t).Driver(), &f.stdout, &f.stderr
	var err error
	if f.Shell, err = Open(t.Context(), config); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = f.Close(t.Context()) })
	return f
}

func read(t *testing.T, name string) string {
	text, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestPlainOutputIsThatOfCypherShell(t *testing.T) {
	f := open(t, Config{FailAtEnd: true})
	if err := f.Run(t.Context(), strings.NewReader(read(t, "script.cypher"))); !errors.Is(err, ErrReported) {
		t.Errorf("got %v", err)
	}
	for name, got := range map[string]string{"script.out": f.stdout.String(), "script.err": f.stderr.String()} {
		if got != read(t, name) {
			t.Errorf("this differs from %s:\n%s", name, got)
		}
	}
}

func TestWhereAScriptEnds(t *testing.T) {
	loop := filepath.Join(t.TempDir(), "loop.cypher")
	if err := os.WriteFile(loop, []byte(":source "+loop), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		script, out      string
		failAtEnd, fails bool
	}{
		{"\ufeffRETURN 1 AS a;;\r\n:exit\r\nRETURN 2", "a\n1\n", false, false},
		{"RETURN x; RETURN 2", "", false, true},
		{"RETURN x; RETURN 2 AS b;\n:exit", "b\n2\n", true, true},
		{":use nope\nCREATE (n) RETURN n", "", true, true},
		{":access-mode read\nCREATE (n) RETURN n", "", false, true},
		{"RETURN 'unclosed;\n", "", false, true},
		{":param a => 1, 2\nRETURN $a", "", false, true},
		{":source " + loop, "", false, true},
		{":use system\n:param a => 1\n:use\nRETURN $a // no semicolon", "$a\n1\n", false, false},
	} {
		f := open(t, Config{FailAtEnd: c.failAtEnd})
		if err := f.Run(t.Context(), strings.NewReader(c.script)); (err != nil) != c.fails || f.stdout.String() != c.out {
			t.Errorf("%q gives %q, %q and %v", c.script, &f.stdout, &f.stderr, err)
		}
	}
}

func TestStoredTextCannotSteerATerminal(t *testing.T) {
	f := open(t, Config{OnTerminal: true})
	err := f.Run(t.Context(), strings.NewReader(`RETURN 'a\u001b' AS x; CALL apoc.util.validate(true, 'b\u001b', [])`))
	if !errors.Is(err, ErrReported) || !strings.Contains(f.stdout.String(), "a␛") || !strings.Contains(f.stderr.String(), "b␛") {
		t.Errorf("got %v, %q and %q", err, &f.stdout, &f.stderr)
	}
}

func TestTables(t *testing.T) {
	f := open(t, Config{Tables: true, SampleRows: 1, Wrap: true})
	err := f.Run(t.Context(), strings.NewReader(`UNWIND ['日本', 'abcdefgh', 'a\nb'] AS x CREATE (:A) RETURN x, 1 AS y; PROFILE MATCH (n:A) RETURN n`))
	want := regexp.QuoteMeta(`+------------+
| x      | y |
+------------+
| "日本" | 1 |
| "abcde | 1 |
\ fgh"   |   |
| "a     | 1 |
\ b"     |   |
+------------+

3 rows
`) + `ready to start .*\nAdded 3 nodes, Added 3 labels\n(?s:.*)"PROFILE" \| "READ_ONLY"(?s:.*)\| \+\w*Scan.*\| 3 +\|`
	if err != nil || !regexp.MustCompile(want).MatchString(f.stdout.String()) {
		t.Errorf("got %v and\n%s", err, &f.stdout)
	}
}

func TestCompletion(t *testing.T) {
	f := open(t, Config{})
	if err := f.Run(t.Context(), strings.NewReader("CREATE (:Person {name: 1})-[:KNOWS]->();\n:param who => 1")); err != nil {
		t.Fatal(err)
	}
	for before, want := range map[string][2]string{
		":be": {":be", ":begin"}, ":use s": {"s", "system"}, "mat": {"mat", "MATCH"}, "MATCH (n:P": {":P", ":Person"},
		"MATCH ()-[r:": {":", ":KNOWS"}, "RETURN n.na": {"n.na", "n.name"}, "RETURN toU": {"toU", "toUpper"},
		"call db.la": {"db.la", "db.labels"}, "RETURN 1+$": {"$", "$who"},
	} {
		if typed, candidates := f.complete(t.Context(), before); typed != want[0] || !slices.Contains(candidates, want[1]) {
			t.Errorf("%q gives %q and %.100q", before, typed, candidates)
		}
	}
}
