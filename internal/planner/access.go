package planner

import (
	"cmp"
	"math"
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// entity is a node or a single relationship of a pattern, as a place to start.
type entity struct {
	sym    *Symbol
	onRels bool
	// tokens holds labels or a type that the entity is sure to have.
	tokens []string
	count  float64 // entities with those tokens
	preds  []ast.Expr
}

// access is a way to find the candidates for an entity without following an edge.
type access struct {
	op    Op
	needs []*Symbol
	found float64 // candidates for each input row
	setup float64 // cost paid once
	// served holds the predicates that account for found.
	served []ast.Expr
	// scans is set if the access ignores the row, so that it makes a product.
	scans bool
}

// seeks lists the accesses that ids and indexes offer.
func (p *pattern) seeks(e *entity) []*access {
	accesses := p.directSeeks(e, e.preds)
	for _, pred := range e.preds {
		if a := cmp.Or(p.unionSeek(e, pred), p.labelChoice(e, pred)); a != nil {
			accesses = append(accesses, a)
		}
	}
	for _, a := range accesses {
		a.needs = p.flowOf(a.op).reads
	}
	return accesses
}

func (p *pattern) directSeeks(e *entity, preds []ast.Expr) []*access {
	var accesses []*access
	var bounds []bound
	for _, pred := range preds {
		if seek := p.idSeek(e.sym, pred); seek != nil && p.rules.on(SeekIDs) {
			seek.OnRels = e.onRels
			accesses = append(accesses, &access{op: seek, found: keyCount(seek.Key), served: []ast.Expr{pred}})
		}
		bounds = append(bounds, p.boundsOn(e.sym, pred)...)
	}
	if len(bounds) == 0 || !p.rules.on(SeekIndexes) {
		return accesses
	}
	// Which of the pattern's other variables will be bound is not known yet, so
	// there is one seek that needs none of them and one that may.
	outer := slices.DeleteFunc(slices.Clone(bounds), func(b bound) bool {
		return slices.ContainsFunc(b.values, func(v ast.Expr) bool { return p.declared.hasAny(p.reads(v)) })
	})
	for _, index := range p.indexesOn(e) {
		if a := p.indexSeek(e, index, outer); a != nil {
			accesses = append(accesses, a)
		}
		if a := p.indexSeek(e, index, bounds); a != nil && len(outer) < len(bounds) {
			accesses = append(accesses, a)
		}
	}
	return accesses
}

func keyCount(key SeekKey) float64 {
	if list, ok := key.Expr.(*ast.ListLiteral); ok && key.Many {
		return float64(len(list.Items))
	}
	if key.Many {
		return leastCount / 4
	}
	return 1
}

// indexesOn lists the ordered indexes that hold every match of an entity that has
// all their keys.
func (b *builder) indexesOn(e *entity) []*storage.Index {
	var found []*storage.Index
	for _, index := range b.stats.graph.Schema().Indexes {
		ordered := index.Kind == storage.Range || index.Kind == storage.Text || index.Kind == storage.Point
		if ordered && index.OnRels == e.onRels && slices.Contains(e.tokens, b.tokenOf(index)) {
			found = append(found, index)
		}
	}
	return found
}

func (b *builder) tokenOf(index *storage.Index) string {
	if index.OnRels {
		return b.stats.graph.Names().TypeName(types.TypeID(index.Tokens[0]))
	}
	return b.stats.graph.Names().LabelName(types.LabelID(index.Tokens[0]))
}

// scanOf returns a seek for all of an index.
func (b *builder) scanOf(sym *Symbol, index *storage.Index) *IndexSeek {
	op := &IndexSeek{Var: sym, Index: index, token: b.tokenOf(index)}
	for _, key := range index.Keys {
		op.keys = append(op.keys, b.stats.graph.Names().KeyName(key))
	}
	return op
}

// indexSeek narrows an index by as many leading keys as the bounds allow. It is
// nil unless they require all of the index's keys, for an entity that lacks one is
// not in the index.
func (p *pattern) indexSeek(e *entity, index *storage.Index, bounds []bound) *access {
	op := p.scanOf(e.sym, index)
	a := &access{op: op}
	take := func(key string, kinds ...boundKind) *bound {
		for _, kind := range kinds {
			if i := slices.IndexFunc(bounds, func(b bound) bool { return b.key == key && b.kind == kind }); i >= 0 {
				if kind != boundExists {
					a.served = append(a.served, bounds[i].pred)
				}
				return &bounds[i]
			}
		}
		return nil
	}
	if slices.ContainsFunc(op.keys, func(key string) bool { return take(key, boundExists) == nil && !p.isRequired(index, key) }) {
		return nil
	}
	size := max(float64(p.stats.graph.IndexSize(index)), min(e.count, leastCount))
	perKey := math.Pow(p.stats.perKey(index)/size, 1/float64(len(op.keys)))
	a.found = size
	for _, key := range op.keys {
		b := take(key, boundEqual, boundIn)
		if b == nil {
			a.found *= narrow(op, func(kind boundKind) *bound { return take(key, kind) })
			break
		}
		op.Equal = append(op.Equal, SeekKey{Expr: b.values[0], Many: b.kind == boundIn})
		a.found *= min(perKey*keyCount(op.Equal[len(op.Equal)-1]), 1)
	}
	a.scans = len(a.served) == 0
	return a
}

// isRequired reports whether a constraint gives a property to all that an index could list.
// Within a transaction that writes, it need not hold yet.
func (b *builder) isRequired(index *storage.Index, key string) bool {
	g := b.stats.graph
	required := !b.plan.Writes && g.Breaches() == 0 && slices.ContainsFunc(g.Schema().Constraints, func(c *storage.Constraint) bool {
		return (c.Kind == storage.KeyConstraint || c.Kind == storage.ExistenceConstraint) &&
			c.OnRels == index.OnRels && c.Token == index.Tokens[0] && slices.Contains(c.Keys, g.Names().Key(key))
	})
	b.plan.needsConstraints = b.plan.needsConstraints || required
	return required
}

// narrow limits the key that follows a seek's equal ones, and returns the share
// of entries that it expects to be left.
func narrow(op *IndexSeek, take func(boundKind) *bound) float64 {
	if b := take(boundPrefix); b != nil {
		op.Prefix = b.values[0]
		return equalSelectivity
	}
	for _, kind := range []boundKind{boundSuffix, boundContains} {
		if op.Index.Kind != storage.Text {
			break
		}
		if b := take(kind); b != nil {
			op.Part, op.AtEnd = b.values[0], kind == boundSuffix
			return equalSelectivity / 2
		}
	}
	if b := take(boundBox); b != nil {
		op.Corner, op.Across = b.values[0], b.values[1]
		return equalSelectivity
	}
	if b := take(boundDistance); b != nil {
		op.Center, op.Radius = b.values[0], b.values[1]
		return equalSelectivity
	}
	share := 1.0
	if b := take(boundLower); b != nil {
		op.Lower, share = b.values[0], share*rangeSelectivity/2
	}
	if b := take(boundUpper); b != nil {
		op.Upper, share = b.values[0], share*rangeSelectivity/2
	}
	return share
}

// unionSeek serves a OR b, or n:A|B, if each alternative has an access of its own.
func (p *pattern) unionSeek(e *entity, pred ast.Expr) *access {
	var options []ast.Expr
	switch pred := pred.(type) {
	case *ast.Logical:
		if pred.Op == ast.OpOr {
			options = pred.Operands
		}
	case *ast.HasLabels:
		if symbolOf(pred.Subject) == e.sym && !e.onRels {
			for _, label := range alternatives(pred.Labels) {
				options = append(options, hasLabel(e.sym, label))
			}
		}
	}
	if len(options) == 0 || !p.rules.on(SeekUnions) {
		return nil
	}
	union := &UnionSeek{Var: e.sym}
	a := &access{op: union, served: []ast.Expr{pred}}
	for _, option := range options {
		part := p.bestPart(e, option, pred)
		if part == nil {
			return nil
		}
		union.Parts = append(union.Parts, part.op)
		a.found += part.found
		a.scans = a.scans || part.scans
	}
	return a
}

// bestPart finds the cheapest access for one alternative of a union.
func (p *pattern) bestPart(e *entity, option, union ast.Expr) *access {
	part := *e
	preds := conjuncts(option)
	var candidates []*access
	for _, pred := range preds {
		if test, ok := pred.(*ast.HasLabels); ok && symbolOf(test.Subject) == e.sym && test.Labels.Op == ast.LabelName && !e.onRels {
			label := test.Labels.Name
			part.tokens = append(slices.Clone(part.tokens), label)
			candidates = append(candidates, &access{op: &NodeScan{Node: e.sym, Label: label}, found: p.stats.nodes([]string{label}), scans: true})
		}
	}
	if len(candidates) > 0 {
		// With a label of its own, the alternative may have indexes for the other predicates.
		preds = append(preds, slices.DeleteFunc(slices.Clone(e.preds), func(other ast.Expr) bool { return other == union })...)
	}
	candidates = append(candidates, p.directSeeks(&part, preds)...)
	if len(candidates) == 0 {
		return nil
	}
	return slices.MinFunc(candidates, func(a, b *access) int { return cmp.Compare(a.found, b.found) })
}

// joins lists hash joins: one for each equality between something of the entity
// alone and something of the rest of the row. scan binds every candidate.
func (p *pattern) joins(e *entity, scan func() Pipeline) []*access {
	var accesses []*access
	for _, pred := range e.preds {
		for _, eq := range readings(pred) {
			if eq.Op != ast.OpEq || !p.independent(e.sym, eq.Right) {
				continue
			}
			needs := p.reads(eq.Right)
			if len(needs) == 0 && p.single && !p.repeated || !p.isLocal(eq.Left, e.sym) || !p.rules.on(HashJoins) {
				continue
			}
			op := &HashJoin{Var: e.sym, Build: scan(), BuildKey: eq.Left, ProbeKey: eq.Right}
			// More than a seek finds, so that an index wins where there is one.
			found := max(2, math.Sqrt(e.count)/10)
			accesses = append(accesses, &access{op: op, needs: needs, found: found, setup: 3 * e.count, served: []ast.Expr{pred}})
		}
	}
	return accesses
}

// isLocal reports whether an expression depends on sym and nothing else.
func (b *builder) isLocal(e ast.Expr, sym *Symbol) bool {
	reads := b.reads(e)
	return len(reads) > 0 && setOf([]*Symbol{sym}).hasAll(reads) && !isVolatile(e)
}
