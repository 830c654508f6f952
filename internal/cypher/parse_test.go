package cypher_test

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/cockroachdb/datadriven"
	gherkin "github.com/cucumber/gherkin/go/v42"
	messages "github.com/cucumber/messages/go/v34"

	"graphd/internal/cypher"
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// TestParse runs the files in testdata. Each line of input is one statement. The
// command "parse" shows it formatted, and "error" shows why it is refused.
func TestParse(t *testing.T) {
	datadriven.Walk(t, "testdata/parse", func(t *testing.T, path string) {
		datadriven.RunTest(t, path, func(t *testing.T, d *datadriven.TestData) string {
			var out strings.Builder
			for text := range strings.SplitSeq(d.Input, "\n") {
				script, err := cypher.Parse(text)
				var refusal *types.Error
				switch {
				case d.Cmd == "parse" && err == nil:
					checkRoundTrip(t, script)
					fmt.Fprintln(&out, ast.Format(script))
				case d.Cmd == "error" && errors.As(err, &refusal):
					fmt.Fprintf(&out, "%d %s: %v\n", refusal.Pos.Column, cmp.Or(refusal.Detail.String(), "-"), refusal)
				default:
					t.Errorf("%s %s: error is %v", d.Cmd, text, err)
				}
			}
			return out.String()
		})
	})
}

// shape lists the types of a tree's nodes, but for the aliases that Format adds.
func shape(script *ast.Script) (nodes []reflect.Type) {
	var visit func(ast.Node) bool
	visit = func(n ast.Node) bool {
		nodes = append(nodes, reflect.TypeOf(n))
		if item, ok := n.(*ast.Item); ok {
			ast.Walk(item.Expr, visit)
			return false
		}
		return true
	}
	ast.Walk(script, visit)
	return nodes
}

func checkRoundTrip(t *testing.T, script *ast.Script) {
	t.Helper()
	text := ast.Format(script)
	again, err := cypher.Parse(text)
	if err != nil {
		t.Errorf("%s\ndoes not parse: %v", text, err)
	} else if ast.Format(again) != text || !reflect.DeepEqual(shape(script), shape(again)) {
		t.Errorf("%s\nparses to another tree: %s", text, ast.Format(again))
	}
}

func TestEveryValidTCKQueryParses(t *testing.T) {
	dir := cmp.Or(os.Getenv("TCK_DIR"), "../../../shared/opencypher-tck")
	if _, err := os.Stat(dir); err != nil {
		t.Skip("no TCK:", err)
	}
	seen := map[string]bool{}
	err := fs.WalkDir(os.DirFS(dir), ".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".feature" {
			return err
		}
		for _, query := range validQueries(t, filepath.Join(dir, path)) {
			if seen[query] {
				continue
			}
			seen[query] = true
			if script, err := cypher.Parse(query); err != nil {
				t.Errorf("%s: %s: %v", path, query, err)
			} else {
				checkRoundTrip(t, script)
			}
		}
		return nil
	})
	if err != nil || len(seen) == 0 {
		t.Fatalf("read %d queries: %v", len(seen), err)
	}
}

// validQueries returns the queries of the scenarios that expect no syntax error.
func validQueries(t *testing.T, path string) (queries []string) {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	ids := &messages.Incrementing{}
	document, err := gherkin.ParseGherkinDocument(strings.NewReader(string(text)), ids.NewId)
	if err != nil {
		t.Fatal(err)
	}
	for _, scenario := range gherkin.Pickles(*document, path, ids.NewId) {
		before := len(queries)
		for _, step := range scenario.Steps {
			if strings.Contains(step.Text, "SyntaxError should be raised") {
				queries = queries[:before]
			} else if step.Argument != nil && step.Argument.DocString != nil {
				queries = append(queries, step.Argument.DocString.Content)
			}
		}
	}
	return queries
}

func TestDepthLimit(t *testing.T) {
	nest := func(before, open, inside, closer string) func(int) string {
		return func(n int) string { return before + strings.Repeat(open, n) + inside + strings.Repeat(closer, n) }
	}
	for name, query := range map[string]func(int) string{
		"parentheses": nest("RETURN ", "(", "1", ")"),
		"lists":       nest("RETURN ", "[", "1", "]"),
		"maps":        nest("RETURN ", "({a: ", "1", "})"),
		"not":         nest("RETURN ", "NOT ", "true", ""),
		"signs":       nest("RETURN ", "- ", "x", ""),
		"case":        nest("RETURN ", "CASE 1 WHEN ", "1", " THEN 1 END"),
		"labels":      nest("RETURN n:", "!", "A", ""),
		"types":       nest("RETURN 1 :: ", "LIST<", "INT", ">"),
		"suffixes":    nest("RETURN 1 :: ", "", "INT", " LIST"),
		"groups":      nest("MATCH ", "(", "(a)", ")"),
		"calls":       nest("", "CALL { ", "FINISH", " }"),
		"exists":      nest("RETURN ", "EXISTS { (a WHERE ", "true", ")--() }"),
		"foreach":     nest("", "FOREACH (x IN xs | ", "CREATE ()", ")"),
		"sums":        nest("RETURN ", "", "1", strings.Repeat("+1", 40)),
		"properties":  nest("RETURN ", "", "n", strings.Repeat(".a", 40)),
		"both":        nest("RETURN ", "(", "1", strings.Repeat("+1", 100)+")"),
	} {
		limits := cypher.Limits{MaxDepth: 50}
		if _, err := cypher.ParseWith(query(18), limits); err != nil {
			t.Errorf("%s within the limit: %v", name, err)
		}
		for _, depth := range []int{51, 5000} {
			if _, err := cypher.ParseWith(query(depth), limits); err == nil || !strings.Contains(err.Error(), "--max-depth") {
				t.Errorf("%s %d deep: error is %v", name, depth, err)
			}
		}
	}
}

func wideQueries(n int) map[string]string {
	return map[string]string{
		"ors":      "MATCH (n) WHERE " + strings.Repeat("n.a = 1 OR ", n) + "false RETURN n",
		"patterns": "CREATE " + strings.Repeat("(:A {id: 1})-[:R]->(:B), ", n) + "()",
		"clauses":  strings.Repeat("CREATE (:A {id: 1}) ", n),
		"list":     "RETURN [" + strings.Repeat("1, ", n) + "1]",
	}
}

func TestWidthIsNotDepth(t *testing.T) {
	for name, query := range wideQueries(5000) {
		if _, err := cypher.ParseWith(query, cypher.Limits{MaxDepth: 10}); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestErrorPosition(t *testing.T) {
	_, err := cypher.Parse("// é\nRETURN 'é' +\n  'é' ]")
	var refusal *types.Error
	if want := (types.Pos{Offset: 27, Line: 3, Column: 7}); !errors.As(err, &refusal) || refusal.Pos != want {
		t.Errorf("got %#v, want an error at %v", err, want)
	}
}

func TestPasswordsAreMasked(t *testing.T) {
	for _, text := range []string{
		"CREATE USER a SET PASSWORD 'secret'",
		"CREATE USER a SET PASSWORD secret",
		"CREATE USER a SET PASWORD 'secret'",
		"CREATE OR REPLACE USER a SET PASSWORD 'it'secret'",
		"ALTER USER a SET PASSWORD 'secret",
		"ALTER CURRENT USER SET PASSWORD FROM 'secret' 'secret'",
	} {
		shown := cypher.MaskPasswords(text)
		if len(shown) != len(text) {
			t.Errorf("masking %s changed its length: %s", text, shown)
		}
		if script, err := cypher.Parse(text); err != nil {
			shown += err.Error()
		} else {
			shown += ast.Format(script)
		}
		if strings.Contains(shown, "secret") {
			t.Errorf("%s shows as %s", text, shown)
		}
	}
	if text := "CREATE (user {password: 'kept'})"; cypher.MaskPasswords(text) != text {
		t.Errorf("%s was masked", text)
	}
}

func TestSameExpr(t *testing.T) {
	for text, want := range map[string]bool{
		"a.b + 1, (a.b)+1": true, "toUpper(x), TOUPPER(x)": true, "1, 1.0": false, "a - b, b - a": false,
		"count(x), count(DISTINCT x)": false, "n:A|B, n:A|B": true, "n:A|B, n:A&B": false, "x[1..], x[..1]": false,
		"[x IN l | x], [x IN l | x]": true, "[x IN l | x], [x IN l WHERE x]": false,
		"COUNT { (a)-->() }, COUNT { MATCH (a)-->() }": true, "COUNT { (a)-->() }, COUNT { (a)<--() }": false,
	} {
		script, err := cypher.Parse("RETURN " + text)
		if err != nil {
			t.Fatal(err)
		}
		items := script.Statement.(*ast.Query).Parts[0].Clauses[0].(*ast.Projection).Items
		if got := ast.SameExpr(items[0].Expr, items[1].Expr); got != want {
			t.Errorf("SameExpr(%s) = %v", text, got)
		}
	}
}

func TestRewriteExprsReachesEveryExpression(t *testing.T) {
	const text = "MATCH (a:$(0) {k: 0} WHERE 0)-[r WHERE 0]->+() CALL { UNWIND [0, x[0..0]] AS y SET y[0] = 0 } IN TRANSACTIONS OF 0 ROWS " +
		"RETURN CASE 0 WHEN 0 THEN COUNT { (b) WHERE 0 } END AS c ORDER BY 0 SKIP 0"
	script, err := cypher.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	want := strings.ReplaceAll(ast.Format(script), "0", "7")
	ast.RewriteExprs(script, func(e ast.Expr) ast.Expr {
		if _, ok := e.(*ast.Literal); ok {
			return &ast.Literal{Value: types.Int(7)}
		}
		return e
	})
	if got := ast.Format(script); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

// FuzzParse checks that any text gives a tree that can be formatted, or a user's error.
func FuzzParse(f *testing.F) {
	files, _ := filepath.Glob("testdata/parse/*")
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			f.Fatal(err)
		}
		for line := range strings.Lines(string(text)) {
			f.Add(line)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		cypher.MaskPasswords(text)
		script, err := cypher.Parse(text)
		var refusal *types.Error
		if err == nil {
			checkRoundTrip(t, script)
		} else if !errors.As(err, &refusal) || refusal.Pos.Offset > len(text) {
			t.Errorf("error is %#v", err)
		}
	})
}

func BenchmarkParse(b *testing.B) {
	queries := wideQueries(100_000)
	queries["everyday"] = "MATCH (p:Person {id: $id})-[:KNOWS]->(f) WHERE f.age > 30 RETURN f.name AS name ORDER BY name LIMIT 10"
	queries["nested"] = "RETURN " + strings.Repeat("({a: ", 18) + "1" + strings.Repeat("})", 18)
	for name, query := range queries {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := cypher.Parse(query); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
