package expr

import (
	"errors"
	"slices"
	"strings"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// interpolation joins texts and parts, each as toString() writes it. It is null if a part is.
func (c *Compiler) interpolation(e *ast.Interpolation) Expr {
	parts, toString := c.values(e.Parts), c.Functions.Lookup("toString")
	c.need(needsRun)
	from, to := c.scratch, c.scratch+len(parts)
	c.scratch = to
	return func(f *Frame) (v types.Value, err error) {
		values := f.Scratch[from:to:to]
		if err := evalInto(f, values, parts); err != nil || slices.ContainsFunc(values, types.Value.IsNull) {
			return types.Null, err
		}
		size := len(e.Texts[0])
		for i := range values {
			if values[i], err = toString.Call(&f.Context, values[i:i+1]); err != nil {
				return types.Null, asOperandError(err)
			}
			size += len(values[i].Str()) + len(e.Texts[i+1])
		}
		if err := f.Reserve(int64(size)); err != nil {
			return types.Null, err
		}
		var b strings.Builder
		b.Grow(size)
		b.WriteString(e.Texts[0])
		for i, part := range values {
			b.WriteString(part.Str())
			b.WriteString(e.Texts[i+1])
		}
		return types.String(b.String()), nil
	}
}

// asOperandError gives toString's refusal of a value the status of an operator's.
func asOperandError(err error) error {
	if refusal, ok := errors.AsType[*types.Error](err); ok && refusal.Class == types.TypeError {
		return types.Errorf(types.TypeError, "InvalidArgumentType", "%s", refusal.Msg)
	}
	return err
}
