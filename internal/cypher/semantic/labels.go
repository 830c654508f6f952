package semantic

import (
	"strings"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// labelStyle records which notations one clause has used for labels. The old
// :A:B may not be mixed with the operators of label expressions, nor with IS.
type labelStyle struct{ colons, operators, is bool }

// eachLabel calls visit for e, if it is not nil, and all its parts.
func eachLabel(e *ast.LabelExpr, visit func(*ast.LabelExpr)) {
	if e == nil {
		return
	}
	visit(e)
	for _, operand := range e.Operands {
		eachLabel(operand, visit)
	}
}

func isDynamic(e *ast.LabelExpr) bool {
	return e.Op == ast.LabelDynamicAll || e.Op == ast.LabelDynamicAny
}

// noteStyle checks the notation of one part of a label expression.
func (c *checker) noteStyle(e *ast.LabelExpr, kind NameKind) {
	c.style.is = c.style.is || e.Is
	switch {
	case e.Op == ast.LabelAnd && e.Colon:
		c.style.colons = true
	case e.Op == ast.LabelOr && e.Colon && kind != TypeName:
		fail(e, unexpectedSyntax.As("42I20"), "Label expressions are not allowed to contain '|:'.")
	case e.Op == ast.LabelName, isDynamic(e), e.Op == ast.LabelOr && kind == TypeName:
	default:
		c.style.operators = true
	}
	if c.style.colons && c.style.operators {
		fail(e, unexpectedSyntax.As("42I10"), "Mixing label expression symbols ('|', '&', '!', and '%%') with colon (':') between labels "+
			"is not allowed. Please only use one set of symbols: :A:B can be written as :A&B.")
	}
	if c.style.colons && c.style.is {
		fail(e, unexpectedSyntax.As("42I29"), "Mixing the IS keyword with colon (':') between labels is not allowed: :A:B can be written as :A&B.")
	}
}

// matchedLabels checks a label expression that tests nodes or relationships.
func (c *checker) matchedLabels(root *ast.LabelExpr, kind NameKind) {
	eachLabel(root, func(e *ast.LabelExpr) {
		c.noteLabel(e, kind)
		c.dynamicLabel(e)
	})
}

func (c *checker) noteLabel(e *ast.LabelExpr, kind NameKind) {
	if c.noteStyle(e, kind); e.Op == ast.LabelName {
		c.readName(kind, e.Name, e)
	}
}

func (c *checker) matchedTypes(rel *ast.RelPattern) {
	eachLabel(rel.Types, func(e *ast.LabelExpr) {
		switch {
		case e.Op == ast.LabelAnd && e.Colon:
			fail(e, unexpectedSyntax.As("42I20"), "Relationship types in a relationship type expressions may not be combined using ':'")
		case e.Op == ast.LabelOr && e.Colon && (rel.Var.Name != "" || rel.Props != nil || rel.Length != nil):
			fail(e, unexpectedSyntax.As("42I20"), "The semantics of using colon in the separation of alternative relationship types "+
				"in conjunction with the use of variable binding, inlined property predicates, or variable length "+
				"is no longer supported. Please separate the relationships types using `:A|B` instead.")
		case e.Op == ast.LabelOr && e.Colon:
			c.deprecated(e, "The semantics of using colon in the separation of alternative relationship types will change. "+
				"Please use ':A|B' instead of ':A|:B'.")
		case rel.Length != nil && e.Op != ast.LabelName && e.Op != ast.LabelOr && !isDynamic(e):
			fail(e, unexpectedSyntax.As("42I41"), "Variable length relationships must not use relationship type expressions.")
		}
	})
	c.matchedLabels(rel.Types, TypeName)
}

func (c *checker) labelPredicate(e *ast.HasLabels) {
	subject := c.expect(&e.Subject, ofKinds(entityKinds))
	kind := LabelOrTypeName
	if only(subject, nodeKind) {
		kind = LabelName
	} else if only(subject, relKind) {
		kind = TypeName
	}
	eachLabel(e.Labels, func(part *ast.LabelExpr) {
		switch c.noteLabel(part, kind); {
		case !isDynamic(part):
		case c.has(ast.DynamicLabelTest):
			c.expr(&part.Dynamic) // Neo4j checks its value only at run time
		default:
			failWithout(ast.DynamicLabelTest, fault(types.SyntaxError, part, unexpectedSyntax.As("42I59"),
				"Dynamic Label and Types are only allowed in MATCH, CREATE, MERGE, SET and REMOVE clauses"))
		}
	})
}

var dynamicLabelType = types.Type{Kinds: nullKind | stringKind | listKind, Elems: []types.Type{types.StringType}}

// dynamicLabel checks the expression in $(...), if e is one.
func (c *checker) dynamicLabel(e *ast.LabelExpr) {
	if !isDynamic(e) {
		return
	}
	at := e.Dynamic.Where() // not expect: in a pattern to match, Neo4j checks a parameter only at run time
	require(argument{at.Where()}, c.expr(&e.Dynamic), dynamicLabelType)
	names := []ast.Expr{e.Dynamic}
	if list, ok := e.Dynamic.(*ast.ListLiteral); ok {
		names = list.Items
	}
	for _, name := range names {
		if literal, ok := name.(*ast.Literal); ok && !isTokenName(literal.Value) {
			fail(name, types.Status("42I11"), invalidTokenName, ast.Format(name))
		}
	}
}

const invalidTokenName = "%s is not a valid token name. Token names cannot be empty or contain any null-bytes."

// requireTokenName checks a property key.
func requireTokenName(name string, at ast.Node) {
	if v := types.String(name); !isTokenName(v) {
		fail(at, types.Status("42I11"), invalidTokenName, v.Brief())
	}
}

func isTokenName(v types.Value) bool {
	return v.Kind() == types.KindString && v.Str() != "" && !strings.Contains(v.Str(), "\x00")
}

// writtenLabel checks a name or $(...) that an updating clause adds.
func (c *checker) writtenLabel(e *ast.LabelExpr, kind NameKind, clause string) {
	if e.Op == ast.LabelName {
		c.createName(kind, e.Name)
	}
	if e.Op == ast.LabelDynamicAny {
		fail(e, unexpectedSyntax.As("42I55"), "Dynamic labels and types using `$any()` are not allowed in %s.", clause)
	}
	c.dynamicLabel(e)
	c.useAs(e.Dynamic, dynamicLabelType)
}

func (c *checker) createdLabels(root *ast.LabelExpr, clause string) {
	eachLabel(root, func(e *ast.LabelExpr) {
		if e.Op == ast.LabelOr || e.Op == ast.LabelNot || e.Op == ast.LabelWildcard {
			fail(e, unexpectedSyntax.As("42I30"),
				"Label expressions in patterns are not allowed in a %s clause, but only in a MATCH clause and in expressions", clause)
		}
		c.noteStyle(e, LabelName)
		c.writtenLabel(e, LabelName, clause)
	})
}

func (c *checker) createdType(rel *ast.RelPattern, clause string) {
	e := rel.Types
	single := e != nil && (e.Op == ast.LabelName || isDynamic(e))
	if single {
		list, isList := e.Dynamic.(*ast.ListLiteral)
		single = !isList || len(list.Items) == 1
	}
	if !single {
		fail(rel, noSingleRelationshipType, "Exactly one relationship type must be specified for %s. "+
			"Did you forget to prefix your relationship type with a ':'?", clause)
	}
	c.noteStyle(e, TypeName)
	c.writtenLabel(e, TypeName, clause)
}

func (c *checker) updatedLabels(u *ast.Update) {
	eachLabel(u.Labels, func(e *ast.LabelExpr) {
		if u.Kind == ast.RemoveLabels && e.Op == ast.LabelName {
			c.readName(LabelName, e.Name, e)
		} else {
			c.writtenLabel(e, LabelName, "SET or REMOVE")
		}
	})
}
