package semantic

import (
	"errors"
	"maps"
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// Lister is a Catalog that has the procedures behind SHOW and TERMINATE.
type Lister interface {
	// ListingCall returns the call, with its Signature, that does a step. Its error is a *types.Error.
	ListingCall(step *ast.Show) (*ast.CallProcedure, error)
}

// show rewrites SHOW or TERMINATE, among other clauses, as a call of its procedure.
func (c *checker) show(step *ast.Show, following []ast.Clause, b body) []ast.Clause {
	switch {
	case step.YieldAll:
		fail(step, invalidClauseComposition.As("22N94"), "When combining `%s` with other clauses, `YIELD *` isn't permitted.", step.Kind)
	case len(step.Yields) == 0 && (len(following) > 0 || !b.openEnded):
		fail(step, invalidClauseComposition.As("22N93"), "When combining `%s` with other clauses, `YIELD` is mandatory.", step.Kind)
	}
	lister, ok := c.catalog.(Lister)
	if !ok {
		fail(step, procedureNotFound, "%s cannot be used here", step.Kind)
	}
	call, err := lister.ListingCall(step)
	if refusal, failed := errors.AsType[*types.Error](err); failed {
		raise(refusal, refusal.Hint)
	}
	names := slices.Sorted(maps.Keys(c.scope.vars))
	c.callProcedure(call)
	if len(following) > 0 {
		for _, y := range call.Yields {
			names = append(names, y.Var.Name)
		}
		returnInOrder(following[0], names)
	}
	if step.Then == nil {
		return []ast.Clause{call}
	}
	// WHERE and ORDER BY also see a renamed column under its own name, where that is free.
	c.expandStar(step.Then)
	for _, y := range call.Yields {
		if !c.scope.has(y.Column) {
			c.scope.bind(y.Column, y.Var.Sym)
		}
	}
	return append([]ast.Clause{call}, c.projection(step.Then, "")...)
}

// returnInOrder makes a RETURN * list variables in the given order, and not that of the alphabet.
func returnInOrder(clause ast.Clause, names []string) {
	if p, ok := clause.(*ast.Projection); ok && p.Return && p.Star {
		expandStarTo(p, names)
	}
}
