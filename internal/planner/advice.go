package planner

import (
	"slices"
	"strings"

	"graphd/internal/cypher/ast"
	"graphd/internal/gql"
	"graphd/internal/types"
)

// isHinted reports whether USING INDEX or USING SCAN asks for an access.
func (p *pattern) isHinted(op Op) bool {
	return slices.ContainsFunc(p.hints, func(h *ast.Hint) bool { return follows(op, h) })
}

func follows(op Op, h *ast.Hint) bool {
	switch op := op.(type) {
	case *IndexSeek:
		return h.Kind == ast.IndexHint && op.Var == h.Vars[0].Sym && op.token == h.Label && slices.Equal(op.keys, h.Keys) &&
			(h.IndexType == "" || h.IndexType == op.Index.Kind.String())
	case *UnionSeek:
		return slices.ContainsFunc(op.Parts, func(part Op) bool { return follows(part, h) })
	case *RelScan:
		return h.Kind == ast.ScanHint && op.Rel == h.Vars[0].Sym && op.Type == h.Label
	case *NodeScan:
		return h.Kind == ast.ScanHint && op.Node == h.Vars[0].Sym && op.Label == h.Label
	}
	return false
}

// adviseOn tells the user what would make the pattern cheaper.
func (p *pattern) adviseOn(moves []*partial) {
	p.adviseOnHints()
	p.adviseOnProduct()
	for i, step := range moves {
		if a := step.move.access; a != nil && step.move.node != nil && (i > 0 || p.repeated || p.manyInputs) {
			p.adviseOnLookup(step.move.node, a.op)
		}
	}
}

func (p *pattern) adviseOnHints() {
	for _, h := range p.hints {
		if h.Kind != ast.IndexHint {
			continue
		}
		sym := h.Vars[0].Sym
		indexes := p.indexesOn(&entity{onRels: sym.Type.Is(types.KindRel), tokens: []string{h.Label}})
		found := false
		for _, index := range indexes {
			found = found || follows(p.scanOf(sym, index), h)
		}
		if !found {
			p.notify(gql.Notify("01N31", types.Pos{}, "There is no index on %s(%s), so the hint was ignored.",
				ast.QuoteName(h.Label), strings.Join(h.Keys, ", ")))
		}
	}
}

// adviseOnProduct warns of a pattern in parts that nothing ties together.
func (p *pattern) adviseOnProduct() {
	parts := partition{}
	for _, edge := range p.edges {
		parts.join(edge.left.sym, edge.right.sym)
	}
	var outer []*Symbol
	for _, node := range p.nodes {
		if !p.declared[node.sym] {
			outer = append(outer, node.sym)
		}
	}
	parts.join(outer...)
	var apart []string
	for _, node := range p.nodes {
		if parts.root(node.sym) != parts.root(p.nodes[0].sym) && node.sym.Name != "" {
			apart = append(apart, node.sym.Name)
		}
	}
	if len(apart) > 0 && p.clauses == 1 {
		p.notify(gql.Notify("03N90", p.pos, "No relationship joins (%s) to the rest of the pattern, so every match of one part "+
			"is paired with every match of the other, which may be slow.", strings.Join(apart, ", ")))
	}
}

// adviseOnLookup suggests an index for a node that is looked up by a property
// once for each row.
func (p *pattern) adviseOnLookup(node *patternNode, op Op) {
	_, isScan := op.(*NodeScan)
	_, isJoin := op.(*HashJoin)
	if !isScan && !isJoin || len(node.labels) == 0 {
		return
	}
	for _, pred := range p.predicates {
		for _, b := range p.boundsOn(node.sym, pred) {
			if b.kind != boundEqual || len(p.reads(b.values[0])) == 0 {
				continue
			}
			label, key := ast.QuoteName(node.labels[0]), ast.QuoteName(b.key)
			p.notify(gql.Notify("03N93", p.pos, "%s nodes are looked up by %s for each row, and no index serves that. "+
				"Create one with: CREATE INDEX FOR (n:%[1]s) ON (n.%[2]s)", label, key))
			return
		}
	}
}

// adviseOnSearch warns of a shortestPath whose predicates need each whole path.
func (p *pattern) adviseOnSearch(op *Shortest) {
	if op.Function && len(op.Check) > 0 {
		p.notify(gql.Notify("03N92", p.pos, "A predicate is about the whole path, so ever longer paths are tried until one passes. "+
			"To test only the shortest, move the predicate to a WITH."))
	}
}

// partition divides symbols into connected sets.
type partition map[*Symbol]*Symbol

func (p partition) root(sym *Symbol) *Symbol {
	for p[sym] != nil {
		if grandparent := p[p[sym]]; grandparent != nil {
			p[sym] = grandparent
		}
		sym = p[sym]
	}
	return sym
}

func (p partition) join(symbols ...*Symbol) {
	for _, sym := range symbols {
		if a, b := p.root(sym), p.root(symbols[0]); a != b {
			p[a] = b
		}
	}
}
