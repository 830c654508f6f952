package semantic

import (
	"cmp"
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

func (c *checker) signatureOf(call *ast.CallProcedure) *types.ProcedureSignature {
	sig := cmp.Or(call.Signature, c.catalog.Procedure(call.Name))
	if sig == nil {
		err := fault(types.ProcedureNotFound, call, procedureNotFound,
			"There is no procedure with the name `%s` registered for this database instance", call.Name)
		c.failIfOtherHas("That procedure", "42N08 42I78", err, func(other Catalog) bool { return other.Procedure(call.Name) != nil })
		raise(err, didYouMean(call.Name, c.catalog.ProcedureNames()))
	}
	if len(sig.Columns) == 0 && (call.YieldAll || len(call.Yields) > 0) {
		fail(call, types.Status("42I42"), "Cannot yield value from void procedure.")
	}
	return sig
}

// completeStandaloneCall writes out what a statement that is one procedure call
// may leave implicit: its arguments, its YIELD and its RETURN.
func (c *checker) completeStandaloneCall(q *ast.Query) {
	part := q.Parts[0]
	call, ok := lastClause(part).(*ast.CallProcedure)
	_, afterUse := part.Clauses[0].(*ast.Use)
	if !ok || len(q.Parts) > 1 || len(part.Clauses) > 2 || len(part.Clauses) == 2 && !afterUse {
		return
	}
	sig := c.signatureOf(call)
	if call.Filter != nil {
		fail(call.Filter, invalidClauseComposition.As("42N71 42NAB"),
			"Cannot use standalone call with WHERE (instead use: `CALL ... WITH * WHERE ... RETURN *`)")
	}
	if call.Implicit {
		c.passParameters(call, sig)
	}
	if len(call.Yields) == 0 {
		for _, column := range sig.Columns {
			v := &ast.Variable{Span: call.Span, Name: column.Name}
			call.Yields = append(call.Yields, &ast.Yield{Span: call.Span, Column: column.Name, Var: v})
		}
	}
	call.YieldAll = false
	result := &ast.Projection{Span: call.Span, Return: true}
	for _, y := range call.Yields {
		result.Items = append(result.Items, &ast.Item{Span: y.Span, Expr: &ast.Variable{Span: y.Span, Name: y.Var.Name}})
	}
	if len(result.Items) > 0 {
		part.Clauses = append(part.Clauses, result)
	}
}

// passParameters gives a call without parentheses the parameters that are named
// as its arguments.
func (c *checker) passParameters(call *ast.CallProcedure, sig *types.ProcedureSignature) {
	call.Implicit = false
	c.info.Defaults = map[string]types.Value{}
	for _, arg := range sig.Args {
		call.Args = append(call.Args, &ast.Parameter{Span: call.Span, Name: arg.Name})
		if arg.Optional {
			c.info.Defaults[arg.Name] = arg.Default
		}
	}
}

func (c *checker) callProcedure(call *ast.CallProcedure) {
	sig := c.signatureOf(call)
	call.Signature = sig
	if call.Implicit {
		fail(call, invalidArgumentPassingMode, "Procedure call inside a query does not support passing arguments implicitly. "+
			"Please pass arguments explicitly in parentheses after procedure name for %s", call.Name)
	}
	c.procedureArguments(call)
	switch {
	case call.YieldAll:
		fail(call, unexpectedSyntax.As("42I43"), "Cannot use `YIELD *` outside standalone call")
	case len(call.Yields) == 0 && len(sig.Columns) > 0:
		fail(call, undefinedVariable.As("42N25"),
			"Procedure call inside a query does not support naming results implicitly (name explicitly using `YIELD` instead)")
	}
	for _, y := range call.Yields {
		c.yield(y, sig.Columns)
	}
	c.predicate(&call.Filter)

	switch sig.Mode {
	case types.ModeRead:
		c.info.Reads = true
	case types.ModeWrite:
		c.info.Reads = true
		c.noteWrite(call)
	case types.ModeSchema:
		c.info.Schema = true
		c.noteWrite(call)
	case types.ModeDBMS:
	}
}

func (c *checker) procedureArguments(call *ast.CallProcedure) {
	params := call.Signature.Args
	if least := countRequired(params); len(call.Args) < least {
		fail(call, invalidNumberOfArguments,
			"Procedure call does not provide the required number of arguments: got %d expected at least %d", len(call.Args), least)
	}
	if len(call.Args) > len(params) {
		fail(call, invalidNumberOfArguments,
			"Procedure call provides too many arguments: got %d expected no more than %d", len(call.Args), len(params))
	}
	for i, param := range params {
		if i < len(call.Args) {
			c.expect(&call.Args[i], param.Type)
		} else {
			call.Args = append(call.Args, &ast.Literal{Span: call.Span, Value: param.Default})
		}
	}
}

func (c *checker) yield(y *ast.Yield, columns []types.Arg) {
	y.Index = slices.IndexFunc(columns, func(column types.Arg) bool { return column.Name == y.Column })
	if y.Index < 0 {
		names := make([]string, len(columns))
		for i, column := range columns {
			names[i] = column.Name
		}
		raise(fault(types.SyntaxError, y, undefinedVariable.As("42N50"), "Unknown procedure output: `%s`", y.Column), didYouMean(y.Column, names))
	}
	c.declare(y.Var, nullable(columns[y.Index].Type))
}
