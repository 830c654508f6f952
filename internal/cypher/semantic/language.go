package semantic

import (
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// has reports whether the query's language has a feature.
func (c *checker) has(f *ast.Feature) bool { return c.language.Has(f) }

// requireFeature fails unless the query's language has a feature.
func (c *checker) requireFeature(f *ast.Feature, at ast.Node) {
	if !c.has(f) {
		message, _ := f.Refusal()
		failWithout(f, fault(types.SyntaxError, at, unexpectedSyntax.As(f.Statuses), "%s", message))
	}
}

// failWithout ends the check with an error that the language with the feature would not raise.
func failWithout(f *ast.Feature, err *types.Error) {
	_, hint := f.Refusal()
	if err.Cause = f; err.Msg != f.Error() {
		hint = f.Error() + ". " + hint
	}
	if err.Hint != "" {
		hint = err.Hint + ". " + hint
	}
	raise(err, hint)
}

// failIfOtherHas raises err, about the named thing, if the other language's catalog has it.
func (c *checker) failIfOtherHas(name, statuses string, err *types.Error, has func(Catalog) bool) {
	if both, ok := c.catalog.(Bilingual); ok && has(both.Other()) {
		err.Detail = err.Detail.As(statuses)
		failWithout(&ast.Feature{Name: name, Only: c.language.Other()}, err)
	}
}
