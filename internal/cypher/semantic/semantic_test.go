package semantic_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/cockroachdb/datadriven"

	"graphd/internal/cypher/ast"
	"graphd/internal/cypher/semantic"
	"graphd/internal/types"
)

// TestGolden runs the files in testdata. Each line of a command's input is a query:
//
//	check   prints the checked query, with name_ID for each variable
//	types   prints the type of each named symbol
//	info    prints the Info
//	lift    prints the lifted query, its values, and which earlier line has its key
func TestGolden(t *testing.T) {
	datadriven.Walk(t, "testdata", func(t *testing.T, path string) {
		datadriven.RunTest(t, path, func(t *testing.T, d *datadriven.TestData) string {
			show, ok := map[string]func(*ast.Query, *semantic.Info) string{
				"check": showSymbols, "types": showTypes, "info": showInfo, "lift": liftShower(),
			}[d.Cmd]
			if !ok {
				d.Fatalf(t, "unknown command %s", d.Cmd)
			}
			var out strings.Builder
			for text := range strings.Lines(d.Input) {
				if q, info, err := check(t, strings.TrimSpace(text), newCatalog()); err != nil {
					fmt.Fprintln(&out, describeError(err))
				} else {
					fmt.Fprintln(&out, show(q, info))
				}
			}
			return out.String()
		})
	})
}

func describeError(err error) string {
	var e *types.Error
	if !errors.As(err, &e) {
		return fmt.Sprint(err)
	}
	class := e.Class[strings.LastIndex(string(e.Class), ".")+1:]
	return fmt.Sprintf("%s/%s at column %d: %v", class, e.Detail, e.Pos.Column, e)
}

func label(sym *ast.Symbol) string {
	return fmt.Sprintf("%s_%d", strings.Map(lettersOnly, sym.Name), sym.ID)
}

func lettersOnly(r rune) rune {
	if 'a' <= r && r <= 'z' {
		return r
	}
	return -1
}

// showSymbols renames the variables, and moves the aggregates out of the
// projections so that Format does not write them back into their items.
func showSymbols(q *ast.Query, _ *semantic.Info) string {
	var projections []*ast.Projection
	var notes []string
	ast.Walk(q, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.Variable:
			if n.Name != "" {
				n.Name = label(n.Sym)
			}
		case *ast.Item:
			n.Alias, n.Name = nil, ""
			if v, ok := n.Expr.(*ast.Variable); !ok || v.Sym != n.Sym {
				n.Alias = &ast.Variable{Name: label(n.Sym), Sym: n.Sym}
			}
		case *ast.Projection:
			projections = append(projections, n)
		case *ast.Group:
			for _, v := range n.Lists {
				notes = append(notes, label(v.Outer)+" lists "+label(v.Inner))
			}
		}
		return true
	})
	for _, p := range projections {
		for _, a := range p.Aggregates {
			notes = append(notes, label(a.Sym)+" = "+ast.Format(a.Call))
		}
		p.Aggregates = nil
	}
	return strings.Join(append([]string{ast.Format(q)}, notes...), "\n  ")
}

func showTypes(_ *ast.Query, info *semantic.Info) string {
	var lines []string
	for _, sym := range info.Symbols {
		if sym.Name != "" {
			lines = append(lines, fmt.Sprintf("%s :: %v", sym.Name, sym.Type))
		}
	}
	return strings.Join(lines, "; ")
}

func showInfo(_ *ast.Query, info *semantic.Info) string {
	out := fmt.Sprintf("columns=%q", info.Columns)
	add := func(condition bool, format string, args ...any) {
		if condition {
			out += " " + fmt.Sprintf(format, args...)
		}
	}
	add(len(info.Parameters) > 0, "parameters=%v", info.Parameters)
	add(len(info.Defaults) > 0, "defaults=%v", info.Defaults)
	add(info.Reads, "reads")
	add(info.Writes, "writes")
	add(info.Batches, "batches")
	add(info.Database != "", "database=%s", info.Database)
	for _, name := range info.Names {
		add(true, "%s:%s@%d", []string{"label", "type", "key", "label-or-type"}[name.Kind], name.Text, name.Pos.Column)
		add(name.Created, "(created)")
	}
	for _, n := range info.Notifications {
		add(true, "%s@%d", n.Code[strings.LastIndex(n.Code, ".")+1:], n.Pos.Column)
	}
	return out
}

func liftShower() func(*ast.Query, *semantic.Info) string {
	lines, line := map[string]int{}, 0
	return func(q *ast.Query, info *semantic.Info) string {
		line++
		key, values := semantic.Lift(q, info)
		if earlier, shared := lines[key]; shared {
			return fmt.Sprintf("as line %d, with %v", earlier, values)
		}
		lines[key] = line
		return fmt.Sprintf("%s with %v", ast.Format(q), values)
	}
}

func TestStarsAreBounded(t *testing.T) {
	text := "MATCH " + repeated(2000, "(a%d)", ", ") + strings.Repeat(" CALL (*) { FINISH }", 501)
	if _, _, err := check(t, text, newCatalog()); err == nil || !strings.Contains(err.Error(), "variables with *") {
		t.Fatalf("got %v, want the limit on *", err)
	}
}
