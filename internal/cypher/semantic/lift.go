package semantic

import (
	"encoding/binary"
	"strconv"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// Lift replaces the literals of a checked query by parameters, whose values it
// returns; their indexes follow info.Parameters. A list of constants becomes one
// value. Null, booleans and the names of labels and types stay, as they often decide the plan.
//
// Queries with equal keys may share a plan: they differ only in layout and in the
// lifted values, whose types are the same.
func Lift(q *ast.Query, info *Info) (key string, values []types.Value) {
	l := lifter{first: len(info.Parameters), prefix: unusedPrefix(info.Parameters)}
	// A Subquery is the one node that brings a whole query under the top-down rewrite.
	ast.ReplaceExprs(&ast.Subquery{Body: q}, l.replace)
	return planKey(q, info), l.values
}

type lifter struct {
	first  int
	prefix string
	values []types.Value
	// varying holds the lists and maps that were found not to be constant, so that
	// deep nesting is examined once.
	varying map[ast.Expr]bool
}

// unusedPrefix returns a start for the names of lifted parameters that none of
// the query's own has.
func unusedPrefix(names []string) string {
	prefix := "auto_"
	for _, name := range names {
		for len(name) >= len(prefix) && name[:len(prefix)] == prefix {
			prefix += "_"
		}
	}
	return prefix
}

func (l *lifter) replace(expr ast.Expr) ast.Expr {
	if subject, _ := ast.NameTest(expr); subject != nil {
		return expr
	}
	switch e := expr.(type) {
	case *ast.Literal:
		if !e.Value.IsNull() && e.Value.Kind() != types.KindBool {
			return l.parameter(e.Value, e.Span)
		}
	case *ast.ListLiteral:
		if v, ok := l.constant(e); ok {
			return l.parameter(v, e.Span)
		}
	}
	return nil
}

func (l *lifter) parameter(v types.Value, span ast.Span) ast.Expr {
	n := len(l.values)
	l.values = append(l.values, v)
	t := typeOfValue(v)
	t.Kinds &^= nullKind
	return &ast.Parameter{Span: span, Name: l.prefix + strconv.Itoa(n), Index: l.first + n, Type: t}
}

// constant returns the value of a literal, or of a list or map of constants.
func (l *lifter) constant(expr ast.Expr) (types.Value, bool) {
	switch e := expr.(type) {
	case *ast.Literal:
		return e.Value, true
	case *ast.ListLiteral:
		items, ok := l.constants(e, e.Items)
		return types.List(items), ok
	case *ast.MapLiteral:
		if values, ok := l.constants(e, e.Values); ok {
			entries := make(map[string]types.Value, len(values))
			for i, key := range e.Keys {
				entries[key] = values[i]
			}
			return types.MapOf(entries), true
		}
	}
	return types.Null, false
}

func (l *lifter) constants(whole ast.Expr, parts []ast.Expr) ([]types.Value, bool) {
	if l.varying[whole] {
		return nil, false
	}
	values := make([]types.Value, len(parts))
	for i, part := range parts {
		var ok bool
		if values[i], ok = l.constant(part); !ok {
			if l.varying == nil {
				l.varying = map[ast.Expr]bool{}
			}
			l.varying[whole] = true
			return nil, false
		}
	}
	return values, true
}

// planKey adds to the query's text what the text leaves open: the names of the
// columns, which symbol each variable is, and the types that the plan relies on.
func planKey(q *ast.Query, info *Info) string {
	var key keyWriter
	key.text(ast.Format(q))
	key.number(len(info.Columns))
	for _, name := range info.Columns {
		key.text(name)
	}
	key.number(len(info.Symbols))
	for _, sym := range info.Symbols {
		key.typ(sym.Type)
	}
	ast.Walk(q, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.Variable:
			key.number(n.Sym.ID)
		case *ast.Item:
			key.number(n.Sym.ID)
		case *ast.Parameter:
			key.number(n.Index)
			key.typ(n.Type)
		}
		return true
	})
	return string(key)
}

type keyWriter []byte

func (k *keyWriter) number(n int) { *k = binary.AppendVarint(*k, int64(n)) }

func (k *keyWriter) text(s string) {
	k.number(len(s))
	*k = append(*k, s...)
}

func (k *keyWriter) typ(t types.Type) {
	k.number(int(t.Kinds))
	k.number(len(t.Elems))
	for _, item := range t.Elems {
		k.typ(item)
	}
}
