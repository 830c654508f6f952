package procedures

import (
	"graphd/internal/builtin/schema"
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

func schemaListings() []*Procedure {
	type index = *schema.Index
	type constraint = *schema.Constraint
	return []*Procedure{
		listing(Procedure{ProcedureSignature: signature("SHOW INDEXES", types.ModeRead)},
			func(ctx *Context, s selection) (found []index, _ error) {
				for _, ix := range schema.Indexes(ctx.Graph) {
					if s.allows(SelectOnly, string(ix.Kind)) {
						found = append(found, ix)
					}
				}
				return found, nil
			},
			integer("id", func(ix index) int64 { return ix.ID }),
			text("name", func(ix index) string { return ix.Name }),
			fixed[index]("state", types.String("ONLINE")),
			fixed[index]("populationPercent", types.Float(100)),
			text("type", func(ix index) string { return string(ix.Kind) }),
			text("entityType", func(ix index) string { return ix.EntityType() }),
			texts("labelsOrTypes", func(ix index) []string { return ix.Tokens }),
			texts("properties", func(ix index) []string { return ix.Keys }),
			text("indexProvider", index.Provider),
			optionalText("owningConstraint", index.OwnerName),
			untracked[index]("lastRead", dateTimeType),
			untracked[index]("readCount", types.IntType),
			untracked[index]("trackedSince", dateTimeType).yieldOnly(),
			computed("options", types.MapType, index.Options).yieldOnly().in(ast.Cypher5),
			computed("options", types.MapType, func(ix index) types.Value {
				return schema.WithoutProvider(ix.In(ast.Cypher25).Options())
			}).yieldOnly().in(ast.Cypher25),
			fixed[index]("failureMessage", types.String("")).yieldOnly(),
			text("createStatement", index.CreateStatement).yieldOnly().in(ast.Cypher5),
			text("createStatement", func(ix index) string { return ix.In(ast.Cypher25).CreateStatement() }).yieldOnly().in(ast.Cypher25)),
		listing(Procedure{ProcedureSignature: signature("SHOW CONSTRAINTS", types.ModeRead)},
			func(ctx *Context, s selection) (found []constraint, _ error) {
				for _, c := range schema.Constraints(ctx.Graph) {
					if s.allows(SelectOnly, string(c.Kind)) && s.allows(SelectEntity, c.EntityType()) {
						found = append(found, c)
					}
				}
				return found, nil
			},
			integer("id", func(c constraint) int64 { return c.ID }),
			text("name", func(c constraint) string { return c.Name }),
			text("type", func(c constraint) string { return c.TypeName }).in(ast.Cypher5),
			text("type", func(c constraint) string {
				if c.Kind == ast.UniqueConstraint {
					return c.EntityType() + "_PROPERTY_UNIQUENESS"
				}
				return c.TypeName
			}).in(ast.Cypher25),
			text("entityType", func(c constraint) string { return c.EntityType() }),
			texts("labelsOrTypes", func(c constraint) []string { return c.Tokens }),
			texts("properties", func(c constraint) []string { return c.Keys }),
			untracked[constraint]("enforcedLabel", types.StringType).in(ast.Cypher25),
			fixed[constraint]("classification", types.String("undesignated")).yieldOnly().in(ast.Cypher25),
			optionalText("ownedIndex", constraint.IndexName),
			optionalText("propertyType", constraint.PropertyType),
			computed("options", types.MapType, constraint.Options).yieldOnly().in(ast.Cypher5),
			computed("options", types.MapType, func(c constraint) types.Value { return schema.WithoutProvider(c.Options()) }).yieldOnly().in(ast.Cypher25),
			text("createStatement", constraint.CreateStatement).yieldOnly()),
	}
}
