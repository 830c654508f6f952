package apoc

import (
	"strings"

	"graphd/internal/builtin/procedures"
	"graphd/internal/builtin/schema"
	"graphd/internal/types"
)

func mergeProcedures() []procedure {
	node := procedure{
		name:    "merge.node",
		args:    params{textsArg("labels"), mapArg("identProps"), optionalMap("onCreateProps"), optionalMap("onMatchProps")},
		columns: nodeColumn, writes: true, call: mergeNode,
		doc: "`MERGE` of a node whose labels and keys are values.",
	}
	rel := procedure{
		name: "merge.relationship",
		args: params{
			nodeArg("startNode"), textArg("relType"), mapArg("identProps"), mapArg("onCreateProps"),
			nodeArg("endNode"), optionalMap("onMatchProps"),
		},
		columns: relColumn, writes: true, call: mergeRel,
		doc: "`MERGE` of a relationship whose type and keys are values.",
	}
	return []procedure{node, rel, eager(node), eager(rel)}
}

// eager declares the variant that, in Neo4j, keeps a write apart from the reads
// around it. graphd's planner does that for every writing procedure.
func eager(p procedure) procedure {
	p.name, p.doc = p.name+".eager", "Another name for `apoc."+p.name+"`."
	return p
}

func mergeNode(ctx *procedures.Context, args []value, yield procedures.Yield) error {
	labels, err := texts(args[0])
	if err != nil {
		return err
	}
	identity := entries(args[1])
	if len(identity.Keys) == 0 {
		return refuse("you need to supply at least one identifying property for a merge")
	}
	element, err := mergeElement(labels, identity)
	if err != nil {
		return err
	}
	return runMerge(ctx, "MERGE ("+element+")", []value{types.Null, args[1], args[2], args[3], types.Null}, yield)
}

func mergeRel(ctx *procedures.Context, args []value, yield procedures.Yield) error {
	start, end := args[0], args[4]
	if err := storedNodes(ctx, start, end); err != nil {
		return err
	}
	element, err := mergeElement([]string{textOf(args[1])}, entries(args[2]))
	if err != nil {
		return err
	}
	return runMerge(ctx, "WITH $start AS a, $end AS b MERGE (a)-["+element+"]->(b)",
		[]value{end, args[2], types.MapValue(entries(args[3])), args[5], start}, yield)
}

// mergeElement returns the inside of a pattern's element, which binds x.
func mergeElement(tokens []string, identity *types.Map) (string, error) {
	var element strings.Builder
	element.WriteString("x")
	for _, token := range tokens {
		if err := schema.CheckName(token); err != nil {
			return "", err
		}
		element.WriteString(":" + types.QuoteName(token))
	}
	props := make([]string, len(identity.Keys))
	for i, key := range identity.Keys {
		if err := schema.CheckName(key); err != nil {
			return "", err
		}
		props[i] = types.QuoteName(key) + ": $identity." + types.QuoteName(key)
	}
	return element.String() + " {" + strings.Join(props, ", ") + "}", nil
}

var mergeParams = []string{"end", "identity", "onCreate", "onMatch", "start"}

// runMerge runs a real MERGE, so it uses the same indexes and takes the same locks.
// values holds one for each of mergeParams.
func runMerge(ctx *procedures.Context, merge string, values []value, yield procedures.Yield) error {
	query := procedures.Nested{Text: merge, Params: &types.Map{Keys: mergeParams, Values: values}, Writes: true, WritesFirst: true}
	query.Text += " ON CREATE SET x += $onCreate"
	if onMatch, _ := query.Params.Get("onMatch"); len(onMatch.Map().Keys) > 0 { // an empty SET would still lock
		query.Text += " ON MATCH SET x += $onMatch"
	}
	query.Text += " RETURN x"
	var merged []value
	err := ctx.Host.RunNested(ctx, query, func(_ []string, row []value) error {
		merged = append(merged, row[0])
		return nil
	})
	if err != nil {
		return err
	}
	return yieldEach(merged, yield)
}
