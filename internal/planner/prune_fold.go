package planner

import (
	"slices"

	"graphd/internal/cypher/ast"
)

// pruneByFold lets a repetition test an allReduce on each beginning of its list. Once a step has
// not been true, the whole is false or null, however the trail goes on. The predicate itself
// stays where it was: it decides, and raises any error. known is as for everyElementOf.
func (p *pattern) pruneByFold(pred ast.Expr, r *repetition, paths []*BuildPath, known func(*Symbol) bool) {
	reduce, ok := pred.(*ast.Reduce)
	if !ok || reduce.Filter == nil || r.plain || isVolatile(reduce) {
		return
	}
	fold, listless := foldOf(reduce.List, r, paths), *reduce
	fold.Reduce, listless.List = &listless, &ast.ListLiteral{}
	waits := slices.ContainsFunc(p.reads(fold.Reduce), func(sym *Symbol) bool { return !p.bound[sym] && !known(sym) })
	if fold.Hops != nil && !waits && p.rules.fire(PrunePaths) {
		r.folds = append(r.folds, fold)
	}
}

// foldOf says which entities of a repetition a list begins with. It has no Hops if none.
func foldOf(list ast.Expr, r *repetition, paths []*BuildPath) (fold Fold) {
	of := func(function string) bool {
		args, ok := callOf(list, function)
		return ok && slices.ContainsFunc(paths, func(path *BuildPath) bool {
			return path.Path == symbolOf(args[0]) && len(path.Parts) > 0 && path.Parts[0] == r.rels
		})
	}
	hops := make([]struct{ From, Rel, To bool }, len(r.links))
	rels, nodes := symbolOf(list) == r.rels || of("relationships"), of("nodes")
	for i := range hops {
		hops[i].Rel, hops[i].To = rels, nodes
	}
	at := slices.IndexFunc(r.lists, func(group GroupList) bool { return group.Sym == symbolOf(list) })
	switch {
	case rels || nodes:
	case at < 0:
		return fold
	case r.lists[at].OfRels:
		hops[r.lists[at].Offset].Rel = true
	case r.lists[at].Offset == 0:
		hops[0].From = true
	default:
		hops[r.lists[at].Offset-1].To = true
	}
	return Fold{First: nodes, Hops: hops}
}

// needsFolds reports whether only its folds keep a search of the repetition within bounds, so
// that it must go from left to right.
func (r *repetition) needsFolds() bool {
	return len(r.folds) > 0 && (r.max == ast.Unbounded || r.max > unboundedRepetition)
}

// foldedShare guesses the share of a search's work that is left after pruning by folds.
func foldedShare(reversed bool, parts ...*repetition) float64 {
	if !reversed && slices.ContainsFunc(parts, func(r *repetition) bool { return len(r.folds) > 0 }) {
		return rangeSelectivity
	}
	return 1
}
