package planner

import (
	"slices"

	"graphd/internal/cypher/ast"
)

// everyElement is all(x IN list WHERE p), none(…) or NOT any(…) about the nodes or relationships
// of a pattern. A trail with a step that fails it would be dropped later, however it went on.
type everyElement struct {
	quantifier ast.Quantifier
	list       *Symbol // a path, or a list that a repetition binds
	ofNodes    bool    // of a path
}

// everyElementOf recognises such a predicate, if all else that it reads is known before a search.
func (p *pattern) everyElementOf(pred ast.Expr, known func(*Symbol) bool) (e everyElement, ok bool) {
	not, negated := pred.(*ast.Unary)
	if negated = negated && not.Op == ast.OpNot; negated {
		pred = not.Operand
	}
	q, ok := pred.(*ast.Quantifier)
	if !ok || negated != (q.Kind == ast.Any) || q.Kind == ast.Single || isVolatile(q) {
		return e, false
	}
	if e.quantifier, e.list = *q, symbolOf(q.List); negated {
		e.quantifier.Kind = ast.None
	}
	for _, function := range []string{"nodes", "relationships"} {
		if args, ok := callOf(q.List, function); ok {
			e.list, e.ofNodes = symbolOf(args[0]), function == "nodes"
		}
	}
	return e, e.list != nil && !slices.ContainsFunc(p.reads(e.on()), func(sym *Symbol) bool { return !p.bound[sym] && !known(sym) })
}

// on returns the quantifier over only the given entities.
func (e everyElement) on(entities ...*Symbol) ast.Expr {
	e.quantifier.List = &ast.ListLiteral{Items: variables(entities)}
	return &e.quantifier
}

// steps returns what each repetition of r must then satisfy, or nil if the list is not about r.
func (e everyElement) steps(r *repetition, paths []*BuildPath) (steps []ast.Expr) {
	inPath := slices.ContainsFunc(paths, func(path *BuildPath) bool { return path.Path == e.list && slices.Contains(path.Parts, r.rels) })
	for i, l := range r.links {
		if inPath && e.ofNodes {
			steps = append(steps, e.on(r.nodes[i], r.nodes[i+1]))
		} else if inPath || e.list == r.rels && !r.plain {
			steps = append(steps, e.on(l.rel))
		}
	}
	for _, list := range r.lists {
		if list.Sym == e.list && list.OfRels {
			steps = append(steps, e.on(r.links[list.Offset].rel))
		} else if list.Sym == e.list {
			steps = append(steps, e.on(r.nodes[list.Offset]))
		}
	}
	return steps
}

// prunePaths moves such predicates into the repetitions. What is left of one is about the single
// relationships of its path, or the nodes between its parts, so nothing needs the path itself.
func (p *pattern) prunePaths() {
	for i, pred := range p.predicates {
		for _, edge := range p.edges {
			if _, reduces := pred.(*ast.Reduce); reduces && edge.repeat != nil {
				p.pruneByFold(pred, edge.repeat, p.paths, func(sym *Symbol) bool { return sym == edge.left.sym || p.isAnchor(sym) })
			}
		}
		e, ok := p.everyElementOf(pred, p.isAnchor)
		if !ok {
			continue
		}
		at := slices.IndexFunc(p.paths, func(path *BuildPath) bool { return path.Path == e.list })
		var left []*Symbol
		pruned, whole := false, true
		for _, edge := range p.edges {
			switch inPath := at >= 0 && slices.Contains(p.paths[at].Parts, edge.parts()); {
			case edge.repeat != nil:
				if steps := e.steps(edge.repeat, p.paths); steps != nil && p.rules.fire(PrunePaths) {
					edge.repeat.preds, pruned = append(edge.repeat.preds, steps...), true
				}
				if inPath && e.ofNodes && edge.repeat.min == 0 {
					left = append(left, edge.left.sym)
				}
			case inPath && e.ofNodes:
				left = append(left, edge.left.sym, edge.right.sym)
			case inPath:
				left = append(left, edge.rel)
			case edge.search != nil:
				whole = whole && !edge.search.outputsAndPaths()[e.list]
			}
		}
		if pruned && whole && len(left) > 0 {
			p.predicates[i] = e.on(left...)
		} else if pruned && whole {
			p.predicates[i] = nil
		}
	}
	p.predicates = slices.DeleteFunc(p.predicates, func(pred ast.Expr) bool { return pred == nil })
}

// parts returns the symbol by which a path names the edge.
func (e *patternEdge) parts() *Symbol {
	if e.repeat != nil {
		return e.repeat.rels
	}
	return e.rel
}

// isAnchor reports whether a node of the pattern is looked up by a value, and so is a good place to start.
func (p *pattern) isAnchor(sym *Symbol) bool {
	return p.nodeOf[sym] != nil && slices.ContainsFunc(p.predicates, func(pred ast.Expr) bool {
		return pred != nil && slices.ContainsFunc(p.boundsOn(sym, pred), func(b bound) bool {
			return b.kind == boundEqual && !p.declared.hasAny(p.reads(b.values[0]))
		})
	})
}
