package planner

import "graphd/internal/cypher/ast"

// Memo says that a subquery gives the same rows for as long as its Inputs stay the same. In
// MATCH (p) CALL () { MATCH (q) RETURN avg(q.price) AS mean } … the mean is then not computed for each p.
type Memo struct{ Inputs []*Symbol }

// isRepeatable reports whether a subquery's rows depend on its inputs alone. A statement that
// writes may change them between any two runs.
func (b *builder) isRepeatable(body ast.Node) bool { return !b.plan.Writes && !hasVolatile(body) }

// memoizeCalls gives a Memo to each CALL that does not read what changes with every row. It comes
// after all rules that change what a body reads.
func (b *builder) memoizeCalls(p Pipeline) {
	var fastest []*Symbol
	for _, op := range p {
		for _, inner := range nestedIn(op) {
			b.memoizeCalls(*inner)
		}
		if call, ok := op.(*Apply); ok && call.repeatable && !call.Semi && fastest != nil {
			inputs := (&flow{subqueries: b.plan.Subqueries}).free(call.Body, call.Binds...)
			if !setOf(fastest).hasAny(inputs) && b.rules.fire(MemoizeSubqueries) {
				call.Memo = &Memo{inputs}
			}
		}
		if fansOut(op) {
			fastest = b.flowOf(op).binds
		}
	}
}
