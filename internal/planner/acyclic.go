package planner

import (
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// keepAcyclic makes the edges of a path pass no node twice. Each repetition sees to that for
// its own nodes. The rest is predicates, which are tested as soon as their variables are bound.
func (p *pattern) keepAcyclic(edges []*patternEdge) {
	if len(edges) == 0 {
		return
	}
	nodes := []*Symbol{edges[0].left.sym}
	for _, edge := range edges {
		nodes = append(nodes, edge.right.sym)
	}
	var interiors []*Symbol
	for i, edge := range edges {
		p.keepEndsApart(edges[:i+1])
		r := edge.repeat
		if r == nil {
			continue
		}
		if r.acyclic = true; len(edges) == 1 || r.max == 1 && len(r.links) == 1 {
			continue
		}
		r.interior = p.temporary(types.ListOf(types.NodeType))
		p.declared[r.interior] = true
		for _, node := range slices.Concat(nodes[:i], nodes[i+2:]) {
			p.addPredicate(&ast.Unary{Op: ast.OpNot, Operand: among(node, r.interior)})
		}
		for _, earlier := range interiors {
			node := p.temporary(types.NodeType)
			p.addPredicate(&ast.Quantifier{Kind: ast.None, Var: variable(node), List: variable(earlier), Filter: among(node, r.interior)})
		}
		interiors = append(interiors, r.interior)
	}
	all := slices.Concat(nodes, interiors)
	for _, edge := range edges {
		edge.acyclic = all
	}
}

func among(item, list *Symbol) ast.Expr {
	return &ast.Binary{Op: ast.OpIn, Left: variable(item), Right: variable(list)}
}

// keepEndsApart makes the node after the edges differ from each node before it, unless no
// relationship lies between the two, which are then one place in the path.
func (p *pattern) keepEndsApart(edges []*patternEdge) {
	last := edges[len(edges)-1]
	var empty []ast.Expr
	mayBeEmpty := true
	for _, edge := range slices.Backward(edges) {
		p.meter.Step(stepSize)
		if mayBeEmpty = mayBeEmpty && edge.repeat != nil && edge.repeat.min == 0; mayBeEmpty {
			empty = append(empty, equals(variable(edge.repeat.rels), &ast.ListLiteral{}))
		}
		apart := &ast.Binary{Op: ast.OpNe, Left: variable(edge.left.sym), Right: variable(last.right.sym)}
		switch {
		case edge == last && edge.repeat != nil:
		case mayBeEmpty:
			p.addPredicate(&ast.Logical{Op: ast.OpOr, Operands: []ast.Expr{apart, conjunction(slices.Clone(empty))}})
		default:
			p.addPredicate(apart)
		}
	}
}

// avoided returns the nodes of an acyclic path that are known before one of its repetitions is
// searched. The predicates would drop any trail through one of them.
func (s *solver) avoided(edge *patternEdge) []*Symbol {
	known := slices.DeleteFunc(slices.Clone(edge.acyclic), func(sym *Symbol) bool {
		return !s.bound[sym] || sym == edge.left.sym || sym == edge.right.sym
	})
	if len(known) == 0 || edge.repeat.interior == nil || !s.rules.fire(PrunePaths) {
		return nil
	}
	return known
}
