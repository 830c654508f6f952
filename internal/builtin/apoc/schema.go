package apoc

import (
	"cmp"
	"slices"
	"strings"

	"graphd/internal/builtin/procedures"
	"graphd/internal/builtin/schema"
	"graphd/internal/types"
)

func schemaProcedures() []procedure {
	return []procedure{
		assertProcedure(),
		{
			name: "schema.nodes", args: params{optionalMap("config")}, call: schemaNodes,
			columns: params{
				textArg("name"), anyArg("label"), textsArg("properties"), textArg("status"), textArg("type"), textArg("failure"),
				param("populationProgress", types.FloatType), intArg("size"), param("valuesSelectivity", types.FloatType),
				textArg("userDescription"),
			},
			doc: "The indexes and constraints on nodes. Options: `labels`, `excludeLabels`.",
		},
		{
			name: "schema.properties.distinct", args: params{textArg("label"), textArg("key")}, columns: params{listArg("value")},
			doc: "The different values of a property among the nodes with a label, sorted.", call: distinctValues,
		},
	}
}

// ruleRow is a row of apoc.schema.nodes.
type ruleRow struct {
	schema.Target
	kind, description string
	isIndex           bool
	size, distinct    int
}

func (r ruleRow) name() string {
	return ":" + r.labelText() + "(" + strings.Join(r.Keys, ",") + ")"
}

func (r ruleRow) labelText() string { return cmp.Or(strings.Join(r.Tokens, ","), "<any-labels>") }

func (r ruleRow) values() []value {
	label, status, progress, selectivity := types.String(r.labelText()), "", 0.0, 0.0
	if len(r.Tokens) > 1 {
		label = types.StringList(r.Tokens)
	}
	if r.isIndex {
		status, progress, selectivity = "ONLINE", 100, 1
	}
	if r.size > 0 {
		selectivity = float64(r.distinct) / float64(r.size)
	}
	return []value{
		types.String(r.name()), label, types.StringList(r.Keys), types.String(status), types.String(r.kind),
		types.String("NO FAILURE"), types.Float(progress), integer(r.size), types.Float(selectivity), types.String(r.description),
	}
}

func schemaNodes(ctx *procedures.Context, args []value, yield procedures.Yield) error {
	c := newConfig(args[0])
	filter := nameFilter{c.texts("labels"), c.texts("excludeLabels")}
	c.ignore("relationships", "excludeRelationships")
	if err := c.check(); err != nil {
		return err
	}
	g := ctx.Graph
	var rows []ruleRow
	for _, ix := range schema.Indexes(g) {
		def := g.Schema().Index(ix.Name)
		rows = append(rows, ruleRow{
			Target: ix.Target, kind: def.Kind.String(), description: ix.Name, isIndex: true,
			size: g.IndexSize(def), distinct: g.IndexDistinct(def),
		})
	}
	for _, constraint := range schema.Constraints(g) {
		rows = append(rows, ruleRow{Target: constraint.Target, kind: constraint.TypeName, description: constraint.Name})
	}
	slices.SortStableFunc(rows, func(a, b ruleRow) int { return cmp.Compare(a.name(), b.name()) })
	for _, row := range rows {
		wanted := slices.ContainsFunc(row.Tokens, filter.allows) || len(row.Tokens) == 0 && len(filter.include) == 0
		if row.OnRels || !wanted {
			continue
		}
		if err := yield(row.values()); err != nil {
			return err
		}
	}
	return nil
}

func distinctValues(ctx *procedures.Context, args []value, yield procedures.Yield) error {
	g := ctx.Graph
	key := g.Names().Key(textOf(args[1]))
	var seen tally
	err := eachNode(ctx.Context, g.Names().Label(textOf(args[0])), func(node types.NodeID) error {
		if v := g.NodeProp(node, key); !v.IsNull() && seen.add(v) {
			return ctx.ReserveItems(len(seen.values))
		}
		return nil
	})
	if err != nil {
		return err
	}
	slices.SortFunc(seen.values, types.Order)
	return yield([]value{types.List(seen.values)})
}
