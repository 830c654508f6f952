package semantic

import (
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

func (c *checker) batching(b *ast.Batching) {
	refuse := func(condition bool, status, format string) {
		if condition {
			fail(b, invalidClauseComposition.As(status), format+" is not supported", "CALL { ... } IN TRANSACTIONS")
		}
	}
	refuse(c.place.inBatch, "42N58", "Nested %s")
	refuse(c.place.caller != nil, "42N58", "%s nested in a regular CALL")
	refuse(c.place.subquery != "", "42N58", "%s in a subquery expression")
	refuse(c.place.inUnion, "42N47", "%s in a UNION")
	refuse(c.writes > c.batchedWrites, "42I25", "%s after a write clause")
	if b.Status != nil && b.OnError == ast.OnErrorFail && b.RetryFor == nil { // Neo4j lets it pass after a RETRY with a duration
		fail(b.Status, invalidClauseComposition.As("42I36"), "REPORT STATUS can only be used when specifying ON ERROR CONTINUE or ON ERROR BREAK")
	}
	c.rowCount(&b.Concurrency, "IN ... CONCURRENT", 1)
	c.rowCount(&b.Rows, "OF ... ROWS", 1)
	c.retryDuration(&b.RetryFor)
	c.info.Batches = true
}

func (c *checker) retryDuration(slot *ast.Expr) {
	if *slot == nil {
		return
	}
	if literal, ok := (*slot).(*ast.Literal); ok && (!literal.Value.IsNumber() || literal.Value.Number() < 0) {
		fail(literal, negativeIntegerArgument, "Invalid input. '%s' is not a valid value. Must be a non-negative number.", ast.Format(literal))
	}
	defer c.enter(&scope{})()
	c.place.constant = "RETRY ... SECONDS"
	c.expect(slot, types.NumberType)
}

// disjointBy checks the keys of DISJOINT BY, which see only what the subquery imports.
func (c *checker) disjointBy(call *ast.CallSubquery) {
	b, imported := call.Batching, &scope{}
	if b.Disjoint && !b.Concurrent {
		fail(b, types.Status("42N7A"), "DISJOINT BY can only be used in CALL { ... } IN CONCURRENT TRANSACTIONS")
	}
	for _, v := range call.Imports {
		imported.bind(v.Name, v.Sym)
	}
	defer c.enter(imported)()
	for i := range b.DisjointBy {
		c.expect(&b.DisjointBy[i], types.AnyType)
		ast.Walk(b.DisjointBy[i], func(n ast.Node) bool {
			if _, ok := n.(*ast.Subquery); ok {
				fail(n, types.Status("42N7C"), "DISJOINT BY expressions must not contain subquery expressions")
			}
			if call, ok := n.(*ast.FunctionCall); ok && call.Signature.Volatile {
				fail(n, types.Status("42N7B"), "DISJOINT BY expressions must be deterministic")
			}
			return true
		})
	}
}
