package planner

import (
	"slices"

	"graphd/internal/cypher/ast"
)

// solveAsJoin obeys USING JOIN: it cuts the pattern in two at the hint's nodes, finds each
// side by itself, and joins them in a hash table. It reports false if the nodes cut nothing off.
func (p *pattern) solveAsJoin() bool {
	at := slices.IndexFunc(p.hints, func(h *ast.Hint) bool { return h.Kind == ast.JoinHint })
	if at < 0 {
		return false
	}
	var keys []*Symbol
	for _, v := range p.hints[at].Vars {
		keys = append(keys, v.Sym)
	}
	p.hints = slices.Delete(slices.Clone(p.hints), at, at+1)
	near, far := p.cutAt(keys)
	if far == nil {
		return p.solveAsJoin()
	}
	near.solve()
	join := &NodeJoin{Keys: keys}
	for _, own := range far.edges {
		for _, other := range near.edges {
			if own.mayShare(other) {
				join.Own, join.Others = append(join.Own, own.used()), append(join.Others, other.used())
			}
		}
	}
	for _, key := range keys {
		delete(p.bound, key)
	}
	mark := len(p.trail)
	built := p.nested(func(inner *sequence) {
		far.sequence, inner.rows = inner, 1
		far.solve()
		join.Binds = slices.DeleteFunc(slices.Clone(p.trail[mark:]), func(sym *Symbol) bool { return slices.Contains(keys, sym) })
	})
	symbolSet(p.bound).add(keys...)
	join.Build, join.Scope = built.ops, p.free(built.ops)
	p.addMany(join, max(built.rows/p.stats.nodes(p.labels[keys[0]]), equalSelectivity))
	// What is left is the paths, and the predicates about both sides.
	p.nodes, p.edges, p.hints = nil, nil, nil
	p.solve()
	return true
}

// cutAt returns the part of the pattern on one side of some nodes, and the rest. Both have those
// nodes. If they are bound already, the earlier clauses are the first side.
func (p *pattern) cutAt(keys []*Symbol) (near, far *pattern) {
	cut, sides := setOf(keys), partition{}
	sideOf := func(e *patternEdge) *Symbol {
		for _, end := range []*Symbol{e.left.sym, e.right.sym} {
			if !cut[end] {
				return sides.root(end)
			}
		}
		return e.parts()
	}
	for _, e := range p.edges {
		if e.search != nil || e.repeat != nil && p.declared.hasAny(p.inputs(e.repeat)) {
			return nil, nil
		}
		if !cut[e.left.sym] && !cut[e.right.sym] {
			sides.join(e.left.sym, e.right.sym)
		}
	}
	if len(p.edges) == 0 {
		return nil, nil
	}
	last := sideOf(p.edges[len(p.edges)-1])
	isFar := func(sym *Symbol) bool { return !cut[sym] && sides.root(sym) == last }
	near = p.part(func(sym *Symbol) bool { return !isFar(sym) }, func(e *patternEdge) bool { return sideOf(e) != last })
	far = p.part(func(sym *Symbol) bool { return isFar(sym) || cut[sym] }, func(e *patternEdge) bool { return sideOf(e) == last })
	joins := func(part *pattern, key *Symbol) bool {
		return slices.ContainsFunc(part.edges, func(e *patternEdge) bool { return e.left.sym == key || e.right.sym == key })
	}
	if slices.ContainsFunc(keys, func(key *Symbol) bool { return !joins(far, key) || !p.bound[key] && !joins(near, key) }) {
		return nil, nil
	}
	p.predicates = slices.DeleteFunc(p.predicates, func(pred ast.Expr) bool { return near.takes(pred) || far.takes(pred) })
	return near, far
}

func (p *pattern) part(hasNode func(*Symbol) bool, hasEdge func(*patternEdge) bool) *pattern {
	part := newPattern(p.sequence)
	part.isPart, part.hints, part.pos = true, p.hints, p.pos
	for _, node := range p.nodes {
		if hasNode(node.sym) {
			own := *node
			part.nodes, part.nodeOf[node.sym], part.declared[node.sym] = append(part.nodes, &own), &own, true
		}
	}
	for _, edge := range p.edges {
		if own := *edge; hasEdge(edge) {
			own.left, own.right = part.nodeOf[edge.left.sym], part.nodeOf[edge.right.sym]
			part.edges, part.declared[edge.parts()] = append(part.edges, &own), true
		}
	}
	return part
}

// takes adds a predicate to a part of a pattern, if that has all that it reads.
func (p *pattern) takes(pred ast.Expr) bool {
	if isVolatile(pred) || slices.ContainsFunc(p.reads(pred), func(sym *Symbol) bool { return !p.bound[sym] && !p.declared[sym] }) {
		return false
	}
	p.predicates = append(p.predicates, pred)
	return true
}
