package expr

import (
	"errors"
	"strings"

	"golang.org/x/text/unicode/norm"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// Every condition compiles to a Predicate, for a given error called unknown, which it
// returns when its value is null. A filter passes nil, as it treats null like false;
// whatever must tell the two apart passes errUnknown, which never leaves the package.
var errUnknown = errors.New("the condition is null")

func isUnknown(err error) bool { return err == errUnknown } //nolint:errorlint // it is never wrapped, and this is an inner loop

// boxed turns a condition that was compiled for errUnknown into a value.
func boxed(holds Predicate) Expr {
	return func(f *Frame) (types.Value, error) {
		ok, err := holds(f)
		switch {
		case err == nil:
			return types.Bool(ok), nil
		case isUnknown(err):
			return types.Null, nil
		}
		return types.Null, err
	}
}

// truth is a value as a condition. As in Neo4j, a list is true unless it is empty,
// and a map is true.
func truth(v types.Value, unknown error) (bool, error) {
	switch {
	case v.Kind() == types.KindBool:
		return v.Bool(), nil
	case v.IsNull():
		return false, unknown
	case v.IsList():
		return v.Len() > 0, nil
	case v.Kind() == types.KindMap:
		return true, nil
	}
	return false, types.Errorf(types.TypeError, "InvalidArgumentType", "Don't know how to treat that as a predicate: %s", v.Brief())
}

// test compiles any expression as a condition.
func (c *Compiler) test(e ast.Expr, unknown error) Predicate {
	if holds := c.condition(e, unknown); holds != nil {
		return holds
	}
	eval := c.value(e)
	return func(f *Frame) (bool, error) {
		v, err := eval(f)
		if err != nil {
			return false, err
		}
		return truth(v, unknown)
	}
}

func (c *Compiler) tests(exprs []ast.Expr, unknown error) []Predicate {
	tests := make([]Predicate, len(exprs))
	for i, e := range exprs {
		tests[i] = c.test(e, unknown)
	}
	return tests
}

// condition compiles an operator that gives a boolean, and returns nil for anything else.
func (c *Compiler) condition(expr ast.Expr, unknown error) Predicate {
	switch e := expr.(type) {
	case *ast.Logical:
		if e.Op == ast.OpXor {
			return exclusive(c.tests(e.Operands, errUnknown), unknown)
		}
		return junction(c.tests(e.Operands, unknown), e.Op == ast.OpOr)
	case *ast.Unary:
		if e.Op == ast.OpNot {
			return negation(c.test(e.Operand, errUnknown), unknown)
		}
		if e.Op == ast.OpIsNull || e.Op == ast.OpIsNotNull {
			return c.nullTest(e.Operand, e.Op == ast.OpIsNull)
		}
	case *ast.Binary:
		return c.binaryTest(e, unknown)
	case *ast.Chain:
		return c.chain(e, unknown)
	case *ast.IsType:
		return c.typeTest(e)
	case *ast.IsNormalized:
		return c.normalFormTest(e, unknown)
	case *ast.HasLabels:
		return c.hasLabels(e, unknown)
	case *ast.Reduce:
		if e.Filter != nil {
			return c.allReduce(e, unknown)
		}
	case *ast.Quantifier:
		if sought := soughtBy(e); sought != nil {
			return c.search(e, sought, unknown)
		}
		return c.quantifier(e, unknown)
	}
	return nil
}

// junction is OR if decisive is true, and AND if it is false. As in Neo4j, an operand
// that gives the decisive answer overrides the failure of an earlier one, so the order
// of the operands does not matter.
func junction(operands []Predicate, decisive bool) Predicate {
	return func(f *Frame) (bool, error) {
		var pending error
		for _, operand := range operands {
			ok, err := operand(f)
			switch {
			case err == nil:
				if ok == decisive {
					return decisive, nil
				}
			case !isUnknown(err) && !dependsOnData(err):
				return false, err
			case pending == nil || isUnknown(pending):
				pending = err
			}
		}
		return !decisive && pending == nil, pending
	}
}

// dependsOnData reports whether err is about the values in one row, and not a reason for
// the whole query to stop, such as a time-out.
func dependsOnData(err error) bool {
	e, ok := errors.AsType[*types.Error](err)
	return ok && strings.HasPrefix(string(e.Class), "Neo.ClientError.Statement.")
}

func exclusive(operands []Predicate, unknown error) Predicate {
	return func(f *Frame) (bool, error) {
		odd, known := false, true
		for _, operand := range operands {
			ok, err := operand(f)
			if err != nil && !isUnknown(err) {
				return false, err
			}
			odd, known = odd != ok, known && err == nil
		}
		if !known {
			return false, unknown
		}
		return odd, nil
	}
}

func negation(operand Predicate, unknown error) Predicate {
	return func(f *Frame) (bool, error) {
		ok, err := operand(f)
		switch {
		case err == nil:
			return !ok, nil
		case isUnknown(err):
			return false, unknown
		}
		return false, err
	}
}

func (c *Compiler) nullTest(operand ast.Expr, wantNull bool) Predicate {
	if v, ok := operand.(*ast.Variable); ok {
		slot := c.slot(v.Sym)
		return func(f *Frame) (bool, error) { return f.Row[slot].IsNull() == wantNull, nil }
	}
	eval := c.nullIfDeleted(operand)
	return func(f *Frame) (bool, error) {
		v, err := eval(f)
		return err == nil && v.IsNull() == wantNull, err
	}
}

func (c *Compiler) typeTest(e *ast.IsType) Predicate {
	eval, t, negated := c.value(e.Operand), e.Type, e.Negated
	return func(f *Frame) (bool, error) {
		v, err := eval(f)
		return err == nil && t.Contains(v) != negated, err
	}
}

var normalForms = map[string]norm.Form{"NFC": norm.NFC, "NFD": norm.NFD, "NFKC": norm.NFKC, "NFKD": norm.NFKD}

func (c *Compiler) normalFormTest(e *ast.IsNormalized, unknown error) Predicate {
	eval, form, negated := c.value(e.Operand), normalForms[e.Form], e.Negated
	return func(f *Frame) (bool, error) {
		v, err := eval(f)
		if err != nil {
			return false, err
		}
		if v.Kind() != types.KindString {
			return false, unknown
		}
		return form.IsNormalString(v.Str()) != negated, nil
	}
}

func (c *Compiler) caseExpr(e *ast.Case) Expr {
	var subject Expr
	var slot int
	if e.Subject != nil {
		subject, slot = c.value(e.Subject), c.slot(e.Sym)
	}
	whens, thens, otherwise := c.tests(e.Whens, nil), c.values(e.Thens), c.valueOr(e.Else, types.Null)
	return func(f *Frame) (types.Value, error) {
		if subject != nil {
			v, err := subject(f)
			if err != nil {
				return types.Null, err
			}
			f.Row[slot] = v
		}
		for i, when := range whens {
			if ok, err := when(f); err != nil {
				return types.Null, err
			} else if ok {
				return thens[i](f)
			}
		}
		return otherwise(f)
	}
}
