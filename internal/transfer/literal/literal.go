// Package literal writes values and names as Cypher text that fits on one line, and reads
// such text back without running a query. It keeps no state.
//
// Parse(Format(v)) is identical to v for every value that a property may hold.
package literal

import (
	"encoding/base64"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"time"

	"graphd/internal/builtin/functions"
	"graphd/internal/cypher"
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
	"graphd/internal/types/spatial"
	"graphd/internal/types/temporal"
)

// InstantKinds has the temporal kinds by the names of their constructors.
var InstantKinds = map[string]temporal.Kind{
	"date": temporal.DateKind, "localtime": temporal.LocalTimeKind, "time": temporal.TimeKind,
	"localdatetime": temporal.LocalDateTimeKind, "datetime": temporal.DateTimeKind,
}

// Format returns the expression that gives a property's value.
func Format(v types.Value) string {
	if v.Kind() == types.KindBytes {
		return functions.BytesFunction + "('" + base64.StdEncoding.EncodeToString(v.Bytes()) + "')"
	}
	return v.String()
}

// Name returns a label, type or key as a query spells it.
func Name(name string) string { return OneLine(ast.QuoteName(name)) }

var (
	quotedText = regexp.MustCompile("`[^`]*`" + `|'(?:[^'\\]|\\.)*'`)
	fragile    = regexp.MustCompile(`\\u?|\p{Cc}`)
)

// OneLine escapes the control characters and backslashes in the names of a statement.
// Shells and editors would change a raw line break, and cypher-shell misses the end of a
// name if a backslash comes before it.
func OneLine(text string) string {
	return quotedText.ReplaceAllStringFunc(text, func(quoted string) string {
		if quoted[0] != '`' {
			return quoted
		}
		return fragile.ReplaceAllStringFunc(quoted, func(match string) string {
			if match == `\u` { // an escape already
				return match
			}
			return fmt.Sprintf(`\u%04X`, []rune(match)[0])
		})
	})
}

var errNotLiteral = errors.New("it must be a literal, or the constructor of a temporal value, point, vector or UUID applied to one")

// Parse returns the value of one literal expression.
func Parse(text string) (types.Value, error) {
	script, err := cypher.ParseWith("CYPHER 25 RETURN "+text, cypher.Limits{MaxDepth: 2 * types.MaxDepth})
	if err != nil {
		return types.Null, errNotLiteral
	}
	query, ok := script.Statement.(*ast.Query)
	if !ok || len(query.Parts) != 1 || len(query.Parts[0].Clauses) != 1 {
		return types.Null, errNotLiteral
	}
	projection, ok := query.Parts[0].Clauses[0].(*ast.Projection)
	if !ok || len(projection.Items) != 1 || projection.Items[0].Name != strings.TrimSpace(text) {
		return types.Null, errNotLiteral
	}
	return Eval(projection.Items[0].Expr)
}

// Eval returns the value of a literal expression; that of nil is null.
func Eval(e ast.Expr) (types.Value, error) {
	switch e := e.(type) {
	case nil:
		return types.Null, nil
	case *ast.Literal:
		return e.Value, nil
	case *ast.Unary:
		if v, err := Eval(e.Operand); err == nil && e.Op == ast.OpNegate && v.IsNumber() {
			return negate(v)
		}
	case *ast.ListLiteral:
		items, err := evalAll(e.Items)
		if err != nil {
			return types.Null, err
		}
		return types.Checked(types.List(items))
	case *ast.MapLiteral:
		values, err := evalAll(e.Values)
		entries := make(map[string]types.Value, len(values))
		for i, v := range values {
			entries[e.Keys[i]] = v
		}
		return types.MapOf(entries), err
	case *ast.FunctionCall:
		args, err := evalAll(e.Args)
		if err != nil {
			return types.Null, err
		}
		if len(args) == 1 {
			return construct(strings.ToLower(e.Name), args[0])
		}
		if len(args) == 3 && strings.EqualFold(e.Name, "vector") && args[0].IsList() && args[1] == types.Int(int64(args[0].Len())) {
			return types.VectorOf(types.CoordinateNamed(args[2].Str()), args[0])
		}
	}
	return types.Null, errNotLiteral
}

// negate keeps the sign of a float's zero.
func negate(v types.Value) (types.Value, error) {
	if v.Kind() == types.KindFloat {
		return types.Float(-v.Float()), nil
	}
	return types.Negate(v)
}

func evalAll(exprs []ast.Expr) (values []types.Value, err error) {
	values = make([]types.Value, len(exprs))
	for i, e := range exprs {
		if values[i], err = Eval(e); err != nil {
			return nil, err
		}
	}
	return values, nil
}

func construct(name string, arg types.Value) (types.Value, error) {
	kind, isInstant := InstantKinds[name]
	switch {
	case name == "point" && arg.Kind() == types.KindMap:
		return point(arg.Map())
	case arg.Kind() != types.KindString:
	case isInstant:
		instant, err := kind.Parse(arg.Str(), time.Now())
		if err != nil {
			return types.Null, err
		}
		return types.Instant(instant), nil
	case name == "duration":
		duration, err := temporal.ParseDuration(arg.Str())
		return types.Duration(duration), err
	case name == "uuid":
		if u, ok := types.ParseUUID(arg.Str()); ok {
			return u, nil
		}
	case name == functions.BytesFunction:
		return functions.DecodeBytes(arg.Str())
	}
	return types.Null, errNotLiteral
}

func point(m *types.Map) (types.Value, error) {
	var fields spatial.Fields
	for i, key := range m.Keys {
		var field any
		switch v := m.Values[i]; v.Kind() {
		case types.KindInt:
			field = v.Int()
		case types.KindFloat:
			field = v.Float()
		case types.KindString:
			field = v.Str()
		default:
		}
		if err := fields.Set(key, field); err != nil {
			return types.Null, err
		}
	}
	p, err := fields.Build()
	return types.Point(p), err
}
