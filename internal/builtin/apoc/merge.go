package apoc

import (
	"slices"

	"graphd/internal/builtin/procedures"
	"graphd/internal/types"
)

func mergeProcedures() []procedure {
	return slices.Concat(
		mergeVariants("node", nodeColumn, mergeNode, "`MERGE` of a node whose labels and keys are values.",
			params{textsArg("labels"), mapArg("identProps"), optionalMap("onCreateProps"), optionalMap("onMatchProps")}),
		mergeVariants("relationship", relColumn, mergeRel, "`MERGE` of a relationship whose type and keys are values.",
			params{nodeArg("startNode"), textArg("relType"), mapArg("identProps"), mapArg("onCreateProps"), nodeArg("endNode"), optionalMap("onMatchProps")}))
}

// mergeVariants includes those that, in Neo4j, keep a write apart from the reads
// around it. graphd's planner does that for every writing procedure.
func mergeVariants(noun string, column params, merge func(*proc, []value) []value, doc string, args params) []procedure {
	plain := procedure{
		name: "merge." + noun, args: args, columns: column, writes: true, doc: doc,
		call: func(p *proc, args []value) { p.yieldEach(merge(p, args)) },
	}
	counted := procedure{
		name: plain.name + "WithStats", args: args, columns: params{mapArg("stats"), column[0]}, writes: true,
		doc: "`apoc." + plain.name + "` with the counts of what it wrote.",
		call: func(p *proc, args []value) {
			var merged []value
			stats := countsMap(p.counting(func() { merged = merge(p, args) }))
			for _, entity := range merged {
				p.yield(stats, entity)
			}
		},
	}
	return []procedure{plain, plain.alias(plain.name + ".eager"), counted, counted.alias(counted.name + ".eager")}
}

func mergeNode(p *proc, args []value) []value {
	if len(entries(args[1]).Keys) == 0 {
		refuse("you need to supply at least one identifying property for a merge")
	}
	return p.runMerge("MERGE ("+p.mergeElement(p.items(args[0]), args[1])+")", []value{types.Null, args[1], args[2], args[3], types.Null})
}

func mergeRel(p *proc, args []value) []value {
	start, end := p.stored(types.KindNode, args[0]), p.stored(types.KindNode, args[4])
	return p.runMerge("WITH $start AS a, $end AS b MERGE (a)-["+p.mergeElement(args[1:2], args[2])+"]->(b)",
		[]value{end, args[2], coalesce(args[3], emptyMap), args[5], start})
}

// mergeElement returns the inside of a pattern's element, which binds x.
func (c *call) mergeElement(tokens []value, identity value) string {
	element := builder{c: c}
	element.add("x")
	for _, token := range tokens {
		checkName(textOf(token))
		element.add(":", types.QuoteName(token.Str()))
	}
	element.add(" {")
	for i, key := range entries(identity).Keys {
		checkName(key)
		element.separate(i, ", ")
		element.add(types.QuoteName(key), ": $identity.", types.QuoteName(key))
	}
	element.add("}")
	return element.String()
}

var mergeParams = []string{"end", "identity", "onCreate", "onMatch", "start"}

// runMerge runs a real MERGE, so it uses the same indexes and takes the same locks.
// values holds one for each of mergeParams.
func (p *proc) runMerge(merge string, values []value) (merged []value) {
	query := procedures.Nested{Text: merge, Params: &types.Map{Keys: mergeParams, Values: values}, Writes: true, WritesFirst: true}
	query.Text += " ON CREATE SET x += $onCreate"
	if onMatch, _ := query.Params.Get("onMatch"); len(onMatch.Map().Keys) > 0 { // an empty SET would still lock
		query.Text += " ON MATCH SET x += $onMatch"
	}
	query.Text += " RETURN x"
	p.run(query, func(_ []string, row []value) { merged = append(merged, p.keep(row[0])) })
	return merged
}
