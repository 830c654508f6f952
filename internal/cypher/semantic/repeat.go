package semantic

import (
	"slices"
	"strings"

	"graphd/internal/cypher/ast"
)

// repeat is a part of ORDER BY or WHERE that is written like an item of its
// projection, and so may stand for that item's value. Repeats are found before
// the items are checked, as checking rewrites them.
type repeat struct {
	item *ast.Item
	// input is the scope that the item read. It is nil if the repeat holds even
	// where the projection has given its variables another meaning.
	input *scope
	// ambiguous is set on a compound grouping key that stands beside an aggregate.
	ambiguous bool
}

// shapeNodes is how many of an expression's nodes make up its shape.
const shapeNodes = 12

// shapeOf returns a text, of bounded cost, that is equal for expressions that are
// the same and tells most others apart.
func shapeOf(expr ast.Expr) string {
	var shape strings.Builder
	left := shapeNodes
	ast.Walk(expr, func(node ast.Node) bool {
		if left--; left < 0 {
			return false
		}
		switch n := node.(type) {
		case *ast.Variable:
			shape.WriteString(n.Name)
		case *ast.Parameter:
			shape.WriteString(n.Name)
		case *ast.Property:
			shape.WriteString(n.Key)
		case *ast.Literal:
			shape.WriteString(ast.Format(n))
		case *ast.Subquery, *ast.PatternExpr:
			return false
		}
		shape.WriteByte(' ')
		return true
	})
	return shape.String()
}

// repeatFinder looks for the items of one projection in its ORDER BY and WHERE.
type repeatFinder struct {
	c     *checker
	items map[string][]*ast.Item
}

// findRepeats records the repeats in p. Without grouping or DISTINCT the earlier
// variables can still be read, so only a whole key or condition counts.
func (c *checker) findRepeats(p *ast.Projection, hidden []*ast.Item, reduces bool) {
	if len(p.OrderBy) == 0 && p.Filter == nil {
		return
	}
	if c.repeats == nil {
		c.repeats = map[ast.Expr]repeat{}
	}
	f := c.finderOf(slices.DeleteFunc(slices.Concat(p.Items, hidden), func(item *ast.Item) bool {
		_, constant := item.Expr.(*ast.Literal)
		return constant
	}))
	for _, key := range p.OrderBy {
		f.search(key.Expr, reduces)
	}
	if p.Filter != nil {
		f.search(p.Filter, reduces)
	}
}

func (c *checker) finderOf(items []*ast.Item) *repeatFinder {
	f := &repeatFinder{c: c, items: map[string][]*ast.Item{}}
	for _, item := range items {
		f.add(item)
	}
	return f
}

func (f *repeatFinder) add(item *ast.Item) {
	shape := shapeOf(item.Expr)
	f.items[shape] = append(f.items[shape], item)
}

func (f *repeatFinder) itemLike(e ast.Expr) *ast.Item {
	for _, item := range f.items[shapeOf(e)] {
		if ast.SameExpr(item.Expr, e) {
			return item
		}
	}
	return nil
}

func (f *repeatFinder) search(root ast.Expr, inParts bool) {
	if _, isVariable := root.(*ast.Variable); !isVariable {
		if item := f.itemLike(root); item != nil {
			f.c.repeats[root] = repeat{item: item}
			return
		}
	}
	if inParts {
		f.searchParts(root, f.c.containsAggregate(root), false)
	}
}

func (f *repeatFinder) searchParts(root ast.Node, besideAggregate, inSubquery bool) {
	ast.Walk(root, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.CallSubquery:
			return false
		case *ast.Query:
			if !inSubquery {
				f.searchParts(n, false, true)
				return false
			}
		case ast.Expr:
			item := f.itemLike(n)
			switch {
			case item == nil:
			case !item.Aggregating:
				f.c.repeats[n] = repeat{item: item, input: f.c.scope, ambiguous: besideAggregate && !isSimpleKey(n)}
			case !inSubquery: // A subquery's aggregates are its own.
				f.c.repeats[n] = repeat{item: item}
			}
		}
		return true
	})
}

// isSimpleKey reports whether e is a parameter, a variable or a property of one.
func isSimpleKey(e ast.Expr) bool {
	if p, ok := e.(*ast.Property); ok {
		e = p.Subject
	}
	switch e.(type) {
	case *ast.Variable, *ast.Parameter:
		return true
	}
	return false
}

// repeatedItem returns the symbol of the item that e stands for, or nil.
func (c *checker) repeatedItem(e ast.Expr) *ast.Symbol {
	if len(c.repeats) == 0 || c.place.inAggregate { // an aggregate reads the rows from before the items
		return nil
	}
	r, ok := c.repeats[e]
	if !ok || r.input != nil && !c.meansTheSame(e, r.input) {
		return nil
	}
	if r.ambiguous {
		failImplicitKey(e, ast.Format(e))
	}
	return r.item.Sym
}

// meansTheSame reports whether no variable of e has been bound anew since input.
func (c *checker) meansTheSame(e ast.Expr, input *scope) bool {
	same := true
	ast.Walk(e, func(n ast.Node) bool {
		if v, ok := n.(*ast.Variable); ok {
			now, _ := c.scope.lookup(v.Name)
			before, _ := input.lookup(v.Name)
			same = same && (now == nil || now == before)
		}
		return same
	})
	return same
}
