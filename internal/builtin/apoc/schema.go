package apoc

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"graphd/internal/builtin/schema"
	"graphd/internal/cypher/ast"
	"graphd/internal/storage"
	"graphd/internal/types"
)

func schemaProcedures() []procedure {
	return []procedure{
		assertProcedure(),
		{
			name: "schema.nodes", args: params{optionalMap("config")}, call: listingRules(false, "labels", "excludeLabels", ruleRow.onNodes),
			columns: params{
				textArg("name"), anyArg("label"), textsArg("properties"), textArg("status"), textArg("type"), textArg("failure"),
				floatArg("populationProgress"), intArg("size"), floatArg("valuesSelectivity"), textArg("userDescription"),
			},
			doc: "The indexes and constraints on nodes. Options: `labels`, `excludeLabels`.",
		},
		{
			name: "schema.relationships", args: params{optionalMap("config")}, call: listingRules(true, "relationships", "excludeRelationships", ruleRow.onRels),
			columns: params{textArg("name"), textArg("type"), textsArg("properties"), textArg("status"), anyArg("relationshipType")},
			doc:     "The indexes and constraints on relationships. Options: `relationships`, `excludeRelationships`.",
		},
		{
			name: "schema.properties.distinct", args: params{textArg("label"), textArg("key")}, columns: params{listArg("value")},
			doc: "The different values of a property among the nodes with a label, sorted.",
			call: func(p *proc, args []value) {
				p.yield(types.List(sortStable(p.call, p.valuesOf(textOf(args[0]), textOf(args[1])).values, types.Order)))
			},
		},
		{
			name: "schema.properties.distinctCount", args: params{optionalText("label", ""), optionalText("key", "")}, call: distinctCounts,
			columns: params{textArg("label"), textArg("key"), anyArg("value"), intArg("count")},
			doc:     "How often each value of a property comes. An empty label or key stands for all that have an index.",
		},
	}
}

func schemaFunctions() (all []function) {
	for _, on := range []struct{ noun, token string }{{"node", "labelName"}, {"relationship", "type"}} {
		for _, rule := range []string{"index", "constraint"} {
			all = append(all, function{
				name: "schema." + on.noun + "." + rule + "Exists", args: params{textArg(on.token), textsArg("propertyName")}, returns: types.BoolType,
				volatile: true, doc: "Whether any " + rule + " has just these keys, in this order.", example: "('None', ['name'])", want: "false",
				eval: test(func(c *call, args []value) bool {
					c.host()
					keys := c.texts(args[1])
					return slices.ContainsFunc(c.ruleRows(), func(r ruleRow) bool {
						return r.isIndex == (rule == "index") && covers(r.Target, on.noun != "node", args[0].Str(), keys)
					})
				}),
			})
		}
	}
	return all
}

func covers(t schema.Target, onRels bool, token string, keys []string) bool {
	return t.OnRels == onRels && slices.Contains(t.Tokens, token) && slices.Equal(t.Keys, keys)
}

// ruleRow is an index or a constraint.
type ruleRow struct {
	schema.Target
	kind, description string
	isIndex           bool
	size, distinct    int
}

func describeTarget(t schema.Target) string {
	inside := tokenList(t.Tokens) + " {" + strings.Join(t.Keys, ", ") + "}"
	if len(t.Tokens) == 0 {
		inside = ":" + ruleRow{Target: t}.tokens().Str()
	}
	if t.OnRels {
		return "()-[" + inside + "]-()"
	}
	return "(" + inside + ")"
}

func describeIndex(ix *schema.Index) string {
	owner := ""
	if ix.Owner != nil {
		owner = fmt.Sprintf(", owningConstraint=%d", ix.Owner.ID)
	}
	return fmt.Sprintf("Index( id=%d, name='%s', type='%s', schema=%s, indexProvider='%s'%s )", ix.ID, ix.Name, ix.Kind, describeTarget(ix.Target), ix.Provider(), owner)
}

func describeConstraint(g *storage.Graph, c *schema.Constraint) string {
	owned := ""
	if ix := g.Schema().Index(c.IndexName()); ix != nil {
		owned = fmt.Sprintf(", ownedIndex=%d", ix.ID)
	}
	return fmt.Sprintf("Constraint( id=%d, name='%s', type='%s', schema=%s%s )", c.ID, c.Name, c.TypeName, describeTarget(c.Target), owned)
}

func (c *call) ruleRows() (rows []ruleRow) {
	g := c.Graph
	for _, ix := range schema.Indexes(g) {
		def := g.Schema().Index(ix.Name)
		rows = append(rows, ruleRow{ix.Target, def.Kind.String(), describeIndex(ix), true, g.IndexSize(def), g.IndexDistinct(def)})
	}
	for _, rule := range schema.Constraints(g) {
		rows = append(rows, ruleRow{Target: rule.Target, kind: rule.TypeName, description: describeConstraint(g, rule)})
	}
	return sortStable(c, rows, func(a, b ruleRow) int { return cmp.Compare(a.name(), b.name()) })
}

func (r ruleRow) tokens() value {
	switch {
	case len(r.Tokens) > 1:
		return types.StringList(r.Tokens)
	case len(r.Tokens) == 1:
		return types.String(r.Tokens[0])
	case r.OnRels:
		return types.String("<any-types>")
	}
	return types.String("<any-labels>")
}

func (r ruleRow) name() string {
	keys := "(" + strings.Join(r.Keys, ",") + ")"
	if len(r.Tokens) > 1 {
		return ":[" + strings.Join(r.Tokens, ", ") + "]," + keys
	}
	return ":" + r.tokens().Str() + keys
}

func (r ruleRow) status() value {
	if r.isIndex {
		return types.String("ONLINE")
	}
	return types.String("")
}

func (r ruleRow) onNodes() []value {
	progress, selectivity := 0.0, 0.0
	if r.isIndex {
		progress, selectivity = 100, 1
	}
	if r.size > 0 {
		selectivity = float64(r.distinct) / float64(r.size)
	}
	return []value{
		types.String(r.name()), r.tokens(), types.StringList(r.Keys), r.status(), types.String(r.kind),
		types.String("NO FAILURE"), types.Float(progress), integer(r.size), types.Float(selectivity), types.String(r.description),
	}
}

func (r ruleRow) onRels() []value {
	name := r.name()
	if !r.isIndex {
		variable := strings.ToLower(r.Tokens[0])
		demand := cmp.Or(map[string]string{"RELATIONSHIP_UNIQUENESS": "UNIQUE", "RELATIONSHIP_KEY": "RELATIONSHIP KEY", "RELATIONSHIP_PROPERTY_TYPE": "TYPED"}[r.kind], "NOT NULL")
		name = fmt.Sprintf("CONSTRAINT FOR ()-[%s:%s]-() REQUIRE %s IS %s", variable, r.Tokens[0], keyList(variable, r.Keys, len(r.Keys) > 1), demand)
	}
	return []value{types.String(name), types.String(r.kind), types.StringList(r.Keys), r.status(), r.tokens()}
}

// keyList returns the properties of a variable, between commas.
func keyList(variable string, keys []string, inParentheses bool) string {
	properties := make([]string, len(keys))
	for i, key := range keys {
		properties[i] = variable + "." + types.QuoteName(key)
	}
	if inParentheses {
		return "(" + strings.Join(properties, ", ") + ")"
	}
	return strings.Join(properties, ", ")
}

func listingRules(onRels bool, includeKey, excludeKey string, row func(ruleRow) []value) body {
	return func(p *proc, args []value) {
		options := p.config(args[0])
		include, exclude := options.set(includeKey), options.set(excludeKey)
		for _, r := range p.ruleRows() {
			among := func(set map[string]bool) bool {
				return slices.ContainsFunc(r.Tokens, func(token string) bool { return set[token] })
			}
			if r.OnRels == onRels && (len(include) == 0 || among(include)) && !among(exclude) {
				p.yield(row(r)...)
			}
		}
	}
}

func (c *call) valuesOf(label, key string) *tally {
	seen, id := c.tallyOf(nil), c.Graph.Names().Key(key)
	for node := range c.labelled(c.Graph.Names().Label(label)) {
		if v := c.Graph.NodeProp(node, id); !v.IsNull() {
			seen.add(v)
		}
	}
	return seen
}

func distinctCounts(p *proc, args []value) {
	label, key, wanted := args[0].Str(), args[1].Str(), p.tallyOf(nil)
	if label != "" && key != "" {
		wanted.add(tuple(args[0], args[1]))
	}
	for _, ix := range schema.Indexes(p.Graph) {
		for _, own := range ix.Keys {
			if !ix.OnRels && ix.Kind != ast.FulltextIndex && cmp.Or(label, ix.Tokens[0]) == ix.Tokens[0] && cmp.Or(key, own) == own {
				wanted.add(types.StringList([]string{ix.Tokens[0], own}))
			}
		}
	}
	for _, pair := range wanted.values {
		seen := p.valuesOf(pair.At(0).Str(), pair.At(1).Str())
		for i, v := range seen.values {
			p.yield(pair.At(0), pair.At(1), v, integer(seen.counts[i]))
		}
	}
}
