package expr_test

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"

	"graphd/internal/builtin/functions"
	"graphd/internal/cypher"
	"graphd/internal/cypher/ast"
	"graphd/internal/cypher/semantic"
	"graphd/internal/exec/expr"
	"graphd/internal/guard"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// What expressions mean is tested in tck/features. These tests are about the short cuts
// of the compiler, which no query can observe.

type catalog struct{ *functions.Table }

func (c catalog) Function(name string) *types.FunctionSignature {
	if f := c.Lookup(name); f != nil {
		return &f.FunctionSignature
	}
	return nil
}
func (catalog) Procedure(string) *types.ProcedureSignature { return nil }
func (catalog) FunctionNames() []string                    { return nil }
func (catalog) ProcedureNames() []string                   { return nil }

// compiled is an expression over the node n, the values a and b, and the parameter $p.
type compiled struct {
	eval  expr.Expr
	holds expr.Predicate
	frame *expr.Frame
	tx    *storage.Tx
	slots map[string]int
}

func compile(tb testing.TB, text string) *compiled {
	tb.Helper()
	must := func(err error) {
		tb.Helper()
		if err != nil {
			tb.Fatalf("%s: %v", text, err)
		}
	}
	script, err := cypher.Parse("MATCH (n) UNWIND $p AS a UNWIND $p AS b RETURN " + text + " AS result")
	must(err)
	query := script.Statement.(*ast.Query)
	info, err := semantic.Check(query, catalog{functions.Builtins()})
	must(err)

	db := storage.New(storage.Options{})
	c := &compiled{tx: db.Begin(new(guard.Guard)), slots: map[string]int{}}
	tb.Cleanup(c.tx.Rollback)
	names := db.Names()
	must(c.tx.Statement(func() error {
		_, err := c.tx.CreateNode([]types.LabelID{names.InternLabel("Boat")}, []storage.Prop{
			{Key: names.InternKey("crew"), Value: types.Int(4)}, {Key: names.InternKey("name"), Value: types.String("Tern")},
		})
		return err
	}))

	compiler := &expr.Compiler{Functions: functions.Builtins(), Names: names}
	e := query.Parts[0].Clauses[3].(*ast.Projection).Items[0].Expr
	c.eval, err = compiler.Expr(e)
	must(err)
	c.holds, err = compiler.Predicate(e)
	must(err)
	for _, sym := range info.Symbols {
		c.slots[sym.Name] = sym.ID
	}
	c.frame = compiler.NewFrame(len(info.Symbols))
	c.frame.Context = functions.Context{Graph: c.tx.Graph(), Guard: new(guard.Guard)}
	c.start(types.Null)
	return c
}

// start begins a run with the given $p.
func (c *compiled) start(p types.Value) {
	c.frame.Reset([]types.Value{p})
	for id := range c.frame.Graph.Nodes() {
		c.frame.Row[c.slots["n"]] = types.Node(id)
	}
}

func (c *compiled) set(a, b types.Value) { c.frame.Row[c.slots["a"]], c.frame.Row[c.slots["b"]] = a, b }

// check fails unless the expression gives want, both as a value and as a filter.
func (c *compiled) check(t rapid.TB, want types.Value) {
	t.Helper()
	if got, err := c.eval(c.frame); err != nil || got.String() != want.String() {
		t.Fatalf("got %v (%v), want %v; the row is %v", got, err, want, c.frame.Row)
	}
	if want.IsNull() || want.Kind() == types.KindBool {
		if got, err := c.holds(c.frame); err != nil || got != want.IsTrue() {
			t.Fatalf("the filter gives %v (%v) for %v; the row is %v", got, err, want, c.frame.Row)
		}
	}
}

var samples = []types.Value{
	types.Null, types.True, types.Int(1), types.Int(2), types.Int(1<<53 + 1), types.Float(1), types.Float(1 << 53),
	types.Float(0), types.Float(math.Copysign(0, -1)), types.Float(math.NaN()), types.String("a"), types.String("b"),
	types.Node(1), types.Node(2), types.Rel(1, 0), types.List([]types.Value{types.Null}), types.List([]types.Value{types.Int(1)}),
	types.MapOf(map[string]types.Value{"k": types.Null}),
}

func TestComparisonsAgreeWithTypes(t *testing.T) {
	for op, want := range map[string]func(a, b types.Value) types.Value{
		"=": types.Equal, "<": types.Less, "<=": types.LessEq,
		">":  func(a, b types.Value) types.Value { return types.Less(b, a) },
		">=": func(a, b types.Value) types.Value { return types.LessEq(b, a) },
		"<>": func(a, b types.Value) types.Value {
			if equal := types.Equal(a, b); !equal.IsNull() {
				return types.Bool(!equal.Bool())
			}
			return types.Null
		},
	} {
		for _, form := range []string{"a %s b", "a %s $p", "NOT NOT [a][0] %s [b][0]"} {
			c := compile(t, fmt.Sprintf(form, op))
			for _, b := range samples {
				c.start(b)
				for _, a := range samples {
					c.set(a, b)
					c.check(t, want(a, b))
				}
			}
		}
		mirrored := compile(t, "1 "+op+" b")
		for _, b := range samples {
			mirrored.set(types.Null, b)
			mirrored.check(t, want(types.Int(1), b))
		}
	}
}

func TestHashedInAgreesWithTypes(t *testing.T) {
	c := compile(t, "a IN b")
	rapid.Check(t, func(t *rapid.T) {
		few := rapid.SliceOfN(rapid.SampledFrom(samples), 1, 8).Draw(t, "items")
		list := types.List(rapid.SliceOfN(rapid.SampledFrom(few), 12, 40).Draw(t, "list"))
		for range 2 {
			for _, item := range samples {
				want, _ := types.In(item, list)
				c.set(item, list)
				c.check(t, want)
			}
		}
	})
}

func TestResetForgetsParameters(t *testing.T) {
	c := compile(t, "toString($p + 1)")
	for p := range int64(3) {
		c.start(types.Int(p))
		c.check(t, types.String(fmt.Sprint(p+1)))
	}
}

func TestVolatileCallsAreRepeated(t *testing.T) {
	compile(t, "size([x IN range(1, 200) WHERE rand() < 0.5]) IN range(1, 199)").check(t, types.True)
}

func TestNamesThatAppearAfterCompiling(t *testing.T) {
	c := compile(t, "n:Ferry AND n.decks = 2")
	c.check(t, types.False)
	names, id := c.frame.Graph.Names(), c.frame.Row[c.slots["n"]].NodeID()
	if err := c.tx.Statement(func() error {
		return errors.Join(c.tx.AddLabel(id, names.InternLabel("Ferry")),
			c.tx.SetNodeProps(id, []storage.Prop{{Key: names.InternKey("decks"), Value: types.Int(2)}}, false))
	}); err != nil {
		t.Fatal(err)
	}
	c.frame.Graph = c.tx.Graph()
	c.check(t, types.True)
}

func TestVirtualNode(t *testing.T) {
	c := compile(t, "[n:Boat, n:Raft, n:%, n.crew]")
	props := types.MapOf(map[string]types.Value{"crew": types.Int(1)}).Map()
	c.frame.Row[c.slots["n"]] = types.VirtualNode(&types.Virtual{ID: -1, Labels: []string{"Raft"}, Props: props})
	c.check(t, types.List([]types.Value{types.False, types.True, types.True, types.Int(1)}))
}

func TestLoopsStopWhenCancelled(t *testing.T) {
	const forever = "x IN range(0, 1000000000000)"
	for _, text := range []string{"[" + forever + " WHERE false]", "any(" + forever + " WHERE false) OR true", "reduce(s = 0, " + forever + " | x)"} {
		c, cause := compile(t, text), types.Errorf(types.TimedOut, "", "too slow")
		c.frame.Guard.Cancel(cause)
		if _, err := c.eval(c.frame); !errors.Is(err, cause) {
			t.Errorf("%s: error is %v", text, err)
		}
	}
}

var perRow = []string{
	"a <> b", "n.crew > 3", "n.name = 'Tern' AND n:Boat", "n.name STARTS WITH 'T' OR a IS NULL", "abs(a + n.crew * 2) = 9",
	"a IN range(0, 99) + [$p]", "any(x IN [1, 2, $p] WHERE x = n.crew)", "CASE a WHEN 2 THEN false ELSE true END",
}

func TestNoAllocationPerRow(t *testing.T) {
	for _, text := range perRow {
		c := compile(t, text)
		c.set(types.Int(1), types.Int(2))
		if n := testing.AllocsPerRun(100, func() { _, _ = c.holds(c.frame) }); n > 0 {
			t.Errorf("%s allocates %v times", text, n)
		}
	}
}

func BenchmarkPredicate(b *testing.B) {
	for _, text := range perRow {
		b.Run(text, func(b *testing.B) {
			c := compile(b, text)
			c.set(types.Int(1), types.Int(2))
			for b.Loop() {
				if _, err := c.holds(c.frame); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
