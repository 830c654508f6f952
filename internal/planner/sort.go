package planner

import (
	"slices"

	"graphd/internal/cypher/ast"
)

// limitAfter returns the LIMIT that directly follows the Sort at p[i], if any.
func limitAfter(p Pipeline, i int) (*Sort, *Slice) {
	sort, _ := p[i].(*Sort)
	if sort == nil || i+1 == len(p) {
		return sort, nil
	}
	if slice, ok := p[i+1].(*Slice); ok && slice.Limit != nil {
		return sort, slice
	}
	return sort, nil
}

// topK lets a Sort drop the rows that the LIMIT after it cannot want. Both
// evaluate the bounds, so those must give the same value twice.
func (b *builder) topK(p Pipeline) Pipeline {
	for i := range p {
		if sort, slice := limitAfter(p, i); slice != nil && !isVolatile(slice.Limit) && !isVolatile(slice.Skip) && b.rules.fire(TopK) {
			sort.Skip, sort.Limit = slice.Skip, slice.Limit
		}
	}
	return p
}

// orderByIndex drops a Sort whose rows an index can give in order. The pipeline
// must start with that index, or with a scan that it can replace if there is a
// LIMIT to gain by; the operators between keep the order of their input.
// In CALL () { MATCH (n:A) WITH n ORDER BY n.x SET n.x = n.x + 1 } the Sort stays,
// or the seek would meet each node again.
func (b *builder) orderByIndex(p Pipeline) Pipeline {
	at := slices.IndexFunc(p, func(op Op) bool { return !IsPure(op) })
	if at <= 0 || !b.rules.on(OrderByIndex) || !b.rules.on(SeekIndexes) {
		return p
	}
	sort, slice := limitAfter(p, at)
	if sort == nil || sort.barrier {
		return p
	}
	for _, seek := range b.orderedAccesses(p[0], slice != nil) {
		if keys := sortedProperties(p[:at], sort, seek.Var); servesOrder(seek, keys) {
			b.rules.fire(OrderByIndex)
			seek.Descending = sort.Keys[0].Descending
			p[0] = seek
			return slices.Delete(p, at, at+1)
		}
	}
	return p
}

// orderedAccesses lists the index seeks that find what op does.
func (b *builder) orderedAccesses(op Op, limited bool) []*IndexSeek {
	if seek, ok := op.(*IndexSeek); ok {
		return []*IndexSeek{seek}
	}
	scan, ok := op.(*NodeScan)
	if !ok || !limited {
		return nil
	}
	var seeks []*IndexSeek
	for _, index := range b.indexesOn(&entity{tokens: []string{scan.Label}}) {
		if len(index.Keys) == 1 {
			seek := b.scanOf(scan.Node, index)
			seek.WithMissing, seek.rows = true, scan.rows
			seeks = append(seeks, seek)
		}
	}
	return seeks
}

// sortedProperties returns the keys of a Sort as properties of sym, or nil if they
// are anything else or differ in direction.
func sortedProperties(before Pipeline, sort *Sort, sym *Symbol) []string {
	source := map[*Symbol]ast.Expr{}
	for _, op := range before {
		if project, ok := op.(*Project); ok {
			source[project.Sym] = project.Expr
		}
	}
	var keys []string
	for _, key := range sort.Keys {
		e := source[key.Sym]
		for symbolOf(e) != nil {
			e = source[symbolOf(e)]
		}
		name, ok := propertyOf(e, sym)
		if !ok || key.Descending != sort.Keys[0].Descending {
			return nil
		}
		keys = append(keys, name)
	}
	return keys
}

// servesOrder reports whether a seek gives its entities ordered by keys: they must
// be the index's first keys, after any that the seek holds to one value.
func servesOrder(seek *IndexSeek, keys []string) bool {
	if len(keys) == 0 || slices.ContainsFunc(seek.Equal, func(key SeekKey) bool { return key.Many }) {
		return false
	}
	for fixed := range len(seek.Equal) + 1 {
		if rest := seek.keys[fixed:]; len(keys) <= len(rest) && slices.Equal(rest[:len(keys)], keys) {
			return true
		}
	}
	return false
}
