package functions

import (
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

func predicateFunctions() []Function {
	exists := Function{
		FunctionSignature: signature("exists", types.BoolType, input(types.AnyType)),
		Category:          categoryPredicate,
		Doc:               "Whether a pattern has a match or, as an extension, whether a property is not null.",
		Example:           Example{Given: "CREATE (b:Boat {crew: 4})", Expr: "exists(b.radio)", Want: "false"},
		Nulls:             NullsPassed,
		Eval:              unary(func(v types.Value) types.Value { return types.Bool(!v.IsNull()) }),
	}
	has := alias(exists, "has")
	has.Doc = "Whether a property is not null. An extension."
	return []Function{
		exists,
		has,
		{
			FunctionSignature: signature("isEmpty", types.BoolType, input(types.TypeOf(types.KindString, types.KindMap, types.KindList))),
			Category:          categoryPredicate,
			Doc:               "Whether a string, map or list has nothing in it.",
			Example:           Example{Expr: "isEmpty({})", Want: "true"},
			Eval:              unary(isEmpty),
		},
		quantifier("all", "every item", "false"),
		quantifier("any", "at least one item", "true"),
		quantifier("none", "no item", "false"),
		quantifier("single", "exactly one item", "true"),
		{
			FunctionSignature: signature("allReduce", types.BoolType),
			Notation: []string{
				"allReduce(accumulator :: VARIABLE = initial :: ANY, variable :: VARIABLE IN list :: LIST<ANY> | reducer :: ANY, " +
					"predicate :: BOOLEAN) :: BOOLEAN",
			},
			Category: categoryPredicate,
			Only:     ast.Cypher25,
			Doc:      "Folds a list as `reduce()` does, and tells whether the predicate holds after every step; null if that depends on a null.",
			Example:  Example{Expr: "allReduce(total = 0, x IN [3, 4] | total + x, total < 5)", Want: "false"},
		},
		{
			FunctionSignature: signature("property_exists", types.BoolType),
			Notation:          []string{"property_exists(element :: NODE | RELATIONSHIP, propertyKeyName :: STRING) :: BOOLEAN"},
			Category:          categoryPredicate,
			Only:              ast.Cypher25,
			Doc:               "Whether a variable's node or relationship has a property, whose name is written without quotes.",
			Example:           Example{Given: "CREATE (b:Boat {crew: 4})", Expr: "property_exists(b, crew)", Want: "true"},
		},
	}
}

func quantifier(name, items, want string) Function {
	return Function{
		FunctionSignature: signature(name, types.BoolType),
		Notation:          []string{name + "(variable :: VARIABLE IN list :: LIST<ANY> WHERE predicate :: ANY) :: BOOLEAN"},
		Category:          categoryPredicate,
		Doc:               "Whether the predicate holds for " + items + " of the list; null if that depends on a null.",
		Example:           Example{Expr: name + "(x IN [3, 4] WHERE x > 3)", Want: want},
	}
}

func isEmpty(v types.Value) types.Value {
	switch {
	case v.IsList():
		return types.Bool(v.Len() == 0)
	case v.Kind() == types.KindMap:
		return types.Bool(len(v.Map().Keys) == 0)
	default:
		return types.Bool(v.Str() == "")
	}
}
