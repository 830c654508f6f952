package planner

import (
	"slices"

	"graphd/internal/types"

	"graphd/internal/cypher/ast"
)

// extremesFromIndex gives an aggregation of nothing but min and max only the rows that can win:
// for each, the first that passes the filters from one end of an index. The index lacks the
// entities without the property, which they would skip anyway.
func (b *builder) extremesFromIndex(p Pipeline) Pipeline {
	at := slices.IndexFunc(p, func(op Op) bool { return !IsPure(op) })
	if at < 0 || !b.rules.on(SeekIndexes) {
		return p
	}
	aggregate, ok := p[at].(*Aggregate)
	lead := leaderBefore(p, at)
	if !ok || len(aggregate.Keys) > 0 || lead < 0 {
		return p
	}
	end := lead + 1
	for end < at && isTest(p[end]) {
		end++
	}
	if slices.ContainsFunc(p[end:at], func(op Op) bool { return !isProject(op) }) {
		return p
	}
	known, union := termsOf(p[:at]), &Union{}
	for _, a := range aggregate.Aggregations {
		seek := b.seekForExtreme(p[lead], a, known)
		if seek == nil {
			return p
		}
		first := &Slice{estimated: estimated{1, 1}, Limit: &ast.Literal{Value: types.Int(1)}}
		union.Parts = append(union.Parts, slices.Concat(Pipeline{seek}, p[lead+1:end], Pipeline{first}))
		union.Results, union.Columns = append(union.Results, []*Symbol{seek.Var}), []*Symbol{seek.Var}
	}
	if !b.rules.fire(ExtremesFromIndex) {
		return p
	}
	if len(union.Parts) == 1 {
		return slices.Concat(p[:lead], union.Parts[0], p[end:])
	}
	union.estimated = estimated{float64(len(union.Parts)), float64(len(union.Parts))}
	return slices.Concat(p[:lead], Pipeline{union}, p[end:])
}

// isTest reports whether an operator only keeps or drops a row.
func isTest(op Op) bool {
	switch op.(type) {
	case *Filter, *Recheck, *Connected:
		return true
	}
	return false
}

// seekForExtreme returns a seek for the entities of leader, of which an aggregation wants the first.
func (b *builder) seekForExtreme(leader Op, a Aggregation, known terms) *IndexSeek {
	if a.Call == nil || a.Call.Signature.Name != "min" && a.Call.Signature.Name != "max" {
		return nil
	}
	arg, ok := known.ofExpr(a.Call.Args[0])
	for _, seek := range b.orderedAccesses(leader, true) {
		if n, descending := seek.served([]orderKey{{arg, a.Call.Signature.Name == "max"}}); ok && n > 0 {
			own := *seek
			own.Descending, own.WithMissing, own.ordered = descending, false, true
			return &own
		}
	}
	return nil
}
