package apoc

import (
	"graphd/internal/builtin/functions"
	"graphd/internal/builtin/procedures"
	"graphd/internal/types"
)

var validationArgs = params{boolArg("predicate"), textArg("message"), listArg("params")}

func validationFunctions() []function {
	return []function{
		{
			name: "util.validatePredicate", args: validationArgs, returns: types.BoolType, takesNulls: true, volatile: true,
			doc:     "True if the predicate is false. If it is true or null, fails with the message, filled in as by `apoc.text.format`.",
			example: "(1 > 2, 'too big: %d', [1])", want: "true",
			eval: func(ctx *functions.Context, args []value) (value, error) { return types.True, validate(ctx, args) },
		},
		{
			name: "version", returns: types.StringType,
			doc: "The release of APOC whose behaviour graphd follows.", example: "()", want: "'" + procedures.Neo4jVersion + "'",
			eval: pure(func([]value) value { return types.String(procedures.Neo4jVersion) }),
		},
	}
}

func validationProcedures() []procedure {
	return []procedure{{
		name: "util.validate", args: validationArgs,
		doc: "Fails with the message, filled in as by `apoc.text.format`, if the predicate is true or null.",
		call: func(ctx *procedures.Context, args []value, _ procedures.Yield) error {
			return validate(ctx.Context, args)
		},
	}}
}

// validate fails on null too, as frameworks build access checks on it.
func validate(ctx *functions.Context, args []value) (err error) {
	if !args[0].IsNull() && !args[0].Bool() {
		return nil
	}
	message := textOf(args[1])
	if values := items(args[2]); len(values) > 0 {
		if message, err = format(ctx, message, values); err != nil {
			return err
		}
	}
	return refusal(message)
}
