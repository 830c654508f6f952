package expr

import (
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// In n.at >= datetime({month: m}), the right side stays the same for all the rows of one m. So an
// operand that calls a function, and reads only one input that was bound before those of the
// other operand, remembers its last result.

// compared compiles the operands of a predicate.
func (c *Compiler) compared(left, right ast.Expr) pair {
	return pair{c.remembering(left, right), c.remembering(right, left)}
}

func (c *Compiler) remembering(e, other ast.Expr) Expr {
	eval := c.value(e)
	input, sym := onlyInput(e)
	if input == nil || !readsLater(other, sym) {
		return eval
	}
	read, at := c.value(input), c.memos
	c.memos += 2
	return func(f *Frame) (types.Value, error) {
		in, err := read(f)
		// What a function finds in an entity may change while its id does not.
		if kind := in.Kind(); err != nil || kind == types.KindNull || kind >= types.KindList && kind <= types.KindPath {
			return eval(f)
		}
		if f.memos[at] != in {
			v, err := eval(f)
			if err != nil {
				return v, err
			}
			f.memos[at], f.memos[at+1] = in, v
		}
		return f.memos[at+1], nil
	}
}

// onlyInput returns the variable, or property of one, that decides the value of an expression
// with a function call in it. It is nil if there is no call, or no one such input.
func onlyInput(e ast.Expr) (input ast.Expr, sym *ast.Symbol) {
	const mostNodes = 32
	calls, decided, nodes, key := false, true, 0, ""
	meet := func(e ast.Expr, v *ast.Variable, property string) {
		decided = decided && (sym == nil || sym == v.Sym && key == property)
		input, sym, key = e, v.Sym, property
	}
	ast.Walk(e, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.Variable:
			meet(n, n, "")
		case *ast.Property:
			if v, ok := n.Subject.(*ast.Variable); ok {
				meet(n, v, "."+n.Key)
				return false
			}
		case *ast.FunctionCall:
			calls, decided = true, decided && n.Signature != nil && !n.Signature.Volatile
		case *ast.Literal, *ast.Parameter, *ast.MapLiteral, *ast.ListLiteral, *ast.Binary, *ast.Unary:
		default:
			decided = false
		}
		nodes++
		decided = decided && nodes < mostNodes
		return decided
	})
	if !calls || !decided {
		return nil, nil
	}
	return input, sym
}

// readsLater reports whether e reads, near its top, a variable that was declared after sym.
func readsLater(e ast.Expr, sym *ast.Symbol) (found bool) {
	nodes := 0
	ast.Walk(e, func(node ast.Node) bool {
		if v, ok := node.(*ast.Variable); ok && v.Sym != nil && v.Sym.ID > sym.ID {
			found = true
		}
		nodes++
		return !found && nodes < 32
	})
	return found
}
