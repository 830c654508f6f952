//go:build compat

package compat

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"

	"graphd/compat/publicdata"
	"graphd/tck"
)

// exchange is one input to cypher-shell and a pattern that its answer must match.
type exchange struct{ input, answer string }

// conversation uses the movie graph, which the first exchange creates.
func conversation(t *testing.T) []exchange {
	feature, err := tck.LoadFile(filepath.Join(publicdata.TCK(t), "features/clauses/create/Create4.feature"))
	if err != nil {
		t.Fatal(err)
	}
	movies := feature.Scenarios[0].Steps[1].Doc
	const countMovies = "MATCH (m:Movie) RETURN count(m) AS movies;"
	return []exchange{
		{movies + ";", `Added 171 nodes, Created 253 relationships, Set 564 properties, Added 171 labels`},
		{":param {actor: 'Keanu Reeves'}", ``},
		{":param since => 1990 + 9", ``},
		{
			"MATCH (:Person {name: $actor})-[:ACTED_IN]->(m) WHERE m.released = $since RETURN m.title, m.released;",
			`\| "The Matrix" +\| 1999 +\|`,
		},
		{
			"MATCH p = (:Person {name: 'Emil Eifrem'})-->() RETURN p;",
			`\(:Person \{.*name: "Emil Eifrem".*\}\)-\[:ACTED_IN \{roles: \["Emil"\]\}\]->\(:Movie \{`,
		},
		{":begin", ``},
		{"MATCH (m:Movie) DETACH DELETE m;", `Deleted 38 nodes`},
		{countMovies, `\| 0 +\|`},
		{":rollback", ``},
		{countMovies, `\| 38 +\|`},
		{":use system", ``},
		{"SHOW DATABASES YIELD name RETURN name ORDER BY name;", `\| "neo4j" +\|\s+\| "system" +\|`},
		{":use neo4j", ``},
		{
			"PROFILE MATCH (:Person {name: $actor})-[:ACTED_IN]->(m) RETURN count(m) AS roles;",
			`(?s)\| 7 +\|.*"PROFILE" +\| "READ_ONLY".*\| Operator +\|.*\| Rows +\|.*Expand`,
		},
	}
}

var (
	complaint     = regexp.MustCompile(`(?i)\bwarn|exception|\berror\b|failed|license`)
	terminalCodes = regexp.MustCompile(`\x1b(\[[0-9;?]*[a-zA-Z]|[=>])|\r`)
)

func shell(t *testing.T, uri string, args ...string) *exec.Cmd {
	home := t.TempDir() // for its history file
	cmd := java(t, uri, append([]string{
		"-Duser.home=" + home, "-cp", classpath(t, "shell/pom.xml"), "org.neo4j.shell.Main",
	}, args...)...)
	cmd.Env = append(cmd.Env, "TERM=xterm", "HOME="+home)
	return cmd
}

func TestCypherShell(t *testing.T) {
	t.Parallel()
	exchanges := conversation(t)
	addr := startServer(t)
	driver := connect(t, "bolt://"+addr, password)
	for name, talk := range map[string]func(*testing.T, string, []exchange) string{"script": runScript, "interactive": typeAtTerminal} {
		t.Run(name, func(t *testing.T) {
			onBothSchemes(t, addr, func(t *testing.T, uri string) {
				execute(t, driver, "MATCH (n) DETACH DELETE n", nil)
				if output := talk(t, uri, exchanges); complaint.MatchString(output) {
					t.Errorf("cypher-shell says %q in:\n%s", complaint.FindString(output), output)
				}
			})
		})
	}
	t.Run("syntax error", func(t *testing.T) {
		out, err := shell(t, "bolt://"+addr, "MATCH (n) RETURN m").CombinedOutput()
		if want := `(?s)line 1, column 18.*MATCH \(n\) RETURN m.*\n +\^`; err == nil || !regexp.MustCompile(want).Match(out) {
			t.Errorf("got %v and %s; want a failure that matches %s", err, out, want)
		}
	})
}

// The files with which graphd shell is compared must be what cypher-shell prints.
func TestCypherShellPrintsTheSameAsGraphdShell(t *testing.T) {
	t.Parallel()
	script := inProject(t, "internal/shell/testdata/script")
	var stdout, stderr strings.Builder
	cmd := shell(t, "bolt://"+startServer(t), "--fail-at-end", "--file", script+".cypher")
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := cmd.Run(); cmd.ProcessState.ExitCode() != 1 {
		t.Errorf("it ended with %v", err)
	}
	for ending, got := range map[string]string{".out": stdout.String(), ".err": stderr.String()} {
		if want, err := os.ReadFile(script + ending); err != nil || got != string(want) {
			t.Errorf("got %v, and in place of script%s:\n%s", err, ending, got)
		}
	}
}

func runScript(t *testing.T, uri string, exchanges []exchange) string {
	var script strings.Builder
	for _, e := range exchanges {
		script.WriteString(e.input + "\n")
	}
	cmd := shell(t, uri, "--format", "verbose")
	cmd.Stdin = strings.NewReader(script.String())
	output := succeed(t, cmd)
	rest := output
	for _, e := range exchanges {
		at := regexp.MustCompile(e.answer).FindStringIndex(rest)
		if at == nil {
			t.Fatalf("no answer to %.80s matches %s in:\n%s", e.input, e.answer, output)
		}
		rest = rest[at[1]:]
	}
	return output
}

// typeAtTerminal waits for the prompt before each input, as a person does. The
// movie graph goes in through :source, since the shell redraws a long statement
// after every line that is typed.
func typeAtTerminal(t *testing.T, uri string, exchanges []exchange) string {
	term := openTerminal(t, shell(t, uri))
	output := term.untilPrompt(`Connected to Neo4j`)
	for _, e := range exchanges {
		if strings.Contains(e.input, "\n") {
			file := filepath.Join(t.TempDir(), "long.cypher")
			if err := os.WriteFile(file, []byte(e.input), 0o600); err != nil {
				t.Fatal(err)
			}
			e.input = ":source " + file
		}
		term.typeLine(e.input)
		output += term.untilPrompt(e.answer)
		if want, ok := promptAfter[e.input]; ok && !strings.HasSuffix(output, want) {
			t.Errorf("the prompt after %s is not %q:\n%s", e.input, want, output)
		}
	}
	term.typeLine(":exit")
	if err := term.cmd.Wait(); err != nil {
		t.Errorf("cypher-shell ended with %v", err)
	}
	return output
}

var (
	prompt      = regexp.MustCompile(`\nneo4j@\w+[>#] $`)
	promptAfter = map[string]string{
		":begin": "neo4j@neo4j# ", ":rollback": "neo4j@neo4j> ", ":use system": "neo4j@system> ", ":use neo4j": "neo4j@neo4j> ",
	}
)

// terminal is a program running on a pseudo-terminal.
type terminal struct {
	t      *testing.T
	cmd    *exec.Cmd
	tty    *os.File
	screen chan []byte
}

func openTerminal(t *testing.T, cmd *exec.Cmd) *terminal {
	tty, err := pty.StartWithSize(cmd, &pty.Winsize{Rows: 200, Cols: 400})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = tty.Close() })
	term := &terminal{t: t, cmd: cmd, tty: tty, screen: make(chan []byte, 1024)}
	go func() {
		defer close(term.screen)
		for {
			buf := make([]byte, 4096)
			n, err := tty.Read(buf)
			if err != nil {
				return
			}
			term.screen <- buf[:n]
		}
	}()
	return term
}

func (term *terminal) typeLine(line string) {
	if _, err := term.tty.WriteString(line + "\r"); err != nil {
		term.t.Fatal(err)
	}
}

// untilPrompt returns the text up to the next prompt, which must match answer.
func (term *terminal) untilPrompt(answer string) string {
	var raw []byte
	text := ""
	for !prompt.MatchString(text) {
		select {
		case chunk, open := <-term.screen:
			if !open {
				term.t.Fatalf("cypher-shell ended after:\n%s", text)
			}
			raw = append(raw, chunk...)
			text = string(terminalCodes.ReplaceAll(raw, nil))
		case <-time.After(time.Minute):
			term.t.Fatalf("no prompt after:\n%q", text)
		}
	}
	if !regexp.MustCompile(answer).MatchString(text) {
		term.t.Fatalf("the answer does not match %s:\n%s", answer, text)
	}
	return text
}
