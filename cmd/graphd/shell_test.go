//go:build unix

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"

	"graphd/internal/servertest"
	"graphd/internal/transfer/dump/dumptest"
)

func TestShellFlagsAndExitCodes(t *testing.T) {
	server := servertest.Start(t, servertest.WithAuth("owner", "the-password"))
	login := []string{"cypher-shell", "-a", server.URI, "-u", "owner", "-p", "the-password"}
	expectExit(t, 0, "$a\n2\n", append(login, "-d", "neo4j", "-P", "{a: 2, b: 3}", "RETURN $a")...)
	expectExit(t, 0, "| 1 |", append(login, "--format", "verbose", "-f", writeFile(t, "a.cypher", "RETURN 1;"))...)
	expectExit(t, 0, "vector([0.1], 1, FLOAT32), [00000000-0000-0001-0000-000000000002], 1\n",
		append(login, "-P", "{v: vector([0.1], 1, FLOAT32), u: [uuid(1, 2)]}", "RETURN $v, $u, vector_dimension_count($v)")...)
	expectExit(t, 1, "Variable `x` not defined", append(login, "RETURN x")...)
	expectExit(t, 1, "nope", append(login, "-d", "nope")...)
	expectExit(t, 1, "--nope", append(login, "--nope")...)
	expectExit(t, 1, "authentication", append(login[:5:5], "-p", "wrong", "RETURN 1")...)

	cmd := graphd(t, "shell")
	cmd.Env = append(cmd.Env, "NEO4J_URI="+strings.TrimPrefix(server.URI, "bolt://"), "NEO4J_USERNAME=owner", "NEO4J_PASSWORD=the-password")
	cmd.Stdin = strings.NewReader("RETURN 'piped' AS a;")
	if out, err := cmd.CombinedOutput(); err != nil || string(out) != "a\n\"piped\"\n" {
		t.Errorf("got %v and %s", err, out)
	}
}

func TestAHistoryThatIsDisabledHasNoFile(t *testing.T) {
	if file := (&shellCommand{History: "disable"}).historyFile(); file != "" {
		t.Errorf("got %s", file)
	}
}

func TestShellOnATerminal(t *testing.T) {
	history := filepath.Join(t.TempDir(), "history")
	server := servertest.Start(t)
	cmd := graphd(t, "shell", "-a", server.URI, "--history", history)
	tty, err := pty.StartWithSize(cmd, &pty.Winsize{Rows: 50, Cols: 120})
	if err != nil {
		t.Fatal(err)
	}
	defer tty.Close()
	screen := ""
	await := func(text string) {
		t.Helper()
		for chunk := make([]byte, 4096); !strings.Contains(screen, text); {
			n, err := tty.Read(chunk) // fails once the command's time is up
			if screen += string(chunk[:n]); err != nil {
				t.Fatalf("no %q in %q", text, screen)
			}
		}
		_, screen, _ = strings.Cut(screen, text)
	}
	press := func(keys string) {
		if _, err := tty.WriteString(keys); err != nil {
			t.Fatal(err)
		}
	}
	await("neo4j@neo4j> ")
	press("UNWIND range(1, 1000000000000) AS i RETURN sum(i % 7);\r")
	for driver, tries := server.Driver(), 0; len(dumptest.Run(t, driver, "SHOW TRANSACTIONS WHERE currentQuery STARTS WITH 'UNWIND'", nil)) == 0; tries++ {
		if time.Sleep(20 * time.Millisecond); tries == 3000 {
			t.Fatal("the statement did not start")
		}
	}
	press("\x03")
	await("Interrupted.")
	for _, step := range []struct{ prompt, keys, answer string }{
		{"neo4j@neo4j> ", "CREATE (:Café {n: 40 + 2})\rRETURN 'a\\u001b' AS x;\r", `| "a␛" |`},
		{"neo4j@neo4j> ", "MATCH (n:Ca\t) RETURN sum(n.n);\r", "| 42 "},
		{"neo4j@neo4j> ", "\x1b[A\r", "| 42 "},
		{"neo4j@neo4j> ", "RETURN 'password' + 1;\r", `"password1"`},
		{"neo4j@neo4j> ", ":begin\r", ""},
		{"neo4j@neo4j# ", ":exit\r", ""},
	} {
		await(step.prompt)
		press(step.keys)
		await(step.answer)
	}
	if err := cmd.Wait(); err != nil {
		t.Error(err)
	}
	if kept, err := os.ReadFile(history); err != nil || !strings.Contains(string(kept), "MATCH (n:Café)") || strings.Contains(string(kept), "password") {
		t.Errorf("got %v and the history %s", err, kept)
	}
}
