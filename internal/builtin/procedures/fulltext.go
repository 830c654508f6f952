package procedures

import (
	"errors"
	"iter"
	"math"

	"graphd/internal/search/analysis"
	"graphd/internal/search/fulltext"
	"graphd/internal/search/rank"
	"graphd/internal/search/syntax"
	"graphd/internal/storage"
	"graphd/internal/types"
)

func fulltextProcedures() []*Procedure {
	type analyzer = *analysis.Analyzer
	return []*Procedure{
		fulltextQuery(nodeKind),
		fulltextQuery(relKind),
		tabulate(Procedure{
			ProcedureSignature: signature("db.index.fulltext.listAvailableAnalyzers", types.ModeRead), OnSystem: true,
			Doc: "Lists the analyzers that a full-text index may have.",
		}, func(*Context, []types.Value) ([]analyzer, error) { return analysis.All(), nil },
			text("analyzer", func(a analyzer) string { return a.Name }),
			text("description", func(a analyzer) string { return a.Description }),
			computed("stopwords", stringsType, func(a analyzer) types.Value { return types.StringList(a.StopWords) })),
		{
			ProcedureSignature: signature("db.index.fulltext.awaitEventuallyConsistentIndexRefresh", types.ModeRead), OnSystem: true,
			Doc:  "Returns at once: a full-text index is current at each commit.",
			Call: nothingToDo,
		},
	}
}

func fulltextQuery(entities entityKind) *Procedure {
	q := newIndexQuery(storage.Fulltext, entities)
	return q.procedure(
		"Finds the "+entities.noun+"s that match a Lucene query, the best first. The options are `skip`, `limit` and `analyzer`.",
		q.searchText, required("queryString", types.StringType), optional("options", types.MapType, emptyMap))
}

func (q indexQuery) searchText(ctx *Context, def *storage.Index, args []types.Value) (iter.Seq[rank.Hit], error) {
	request, options := fulltext.Request{Query: args[0].Str()}, args[1].Map()
	skip, limit := numberOption(options, "skip", 0), numberOption(options, "limit", math.MaxInt64)
	if skip < 0 {
		return nil, q.failed(illegalState, "Skip argument cannot be negative: %d.", skip)
	}
	if limit < 0 {
		return nil, q.failed(illegalState, "Limit argument cannot be negative: %d.", limit)
	}
	if name, _ := options.Get("analyzer"); name.Kind() == types.KindString {
		if request.Analyzer = analysis.Named(name.Str()); request.Analyzer == nil {
			return nil, q.failed("java.lang.RuntimeException", "Could not create fulltext analyzer: %s. There is none of that name.", name.Str())
		}
	}
	for _, key := range def.Keys {
		request.Fields = append(request.Fields, ctx.Graph.Names().KeyName(key))
	}

	content, err := ctx.Graph.SearchIndex(def, ctx.Guard)
	if err != nil {
		return nil, err
	}
	hits, err := content.(*fulltext.Index).Search(ctx.Guard, request)
	var malformed *syntax.Error
	switch {
	case err == nil:
		return rank.Best(hits, skip, limit), nil
	case ctx.Guard.Err() != nil:
		return nil, ctx.Guard.Err()
	case !errors.As(err, &malformed):
		return nil, q.failed(illegalArgument, "%v", err)
	case malformed.Lexical:
		return nil, q.failed(lexicalError, "%v", err)
	}
	return nil, q.failed(parseException, "%v", err)
}

// numberOption ignores a value that is no number, as Neo4j does.
func numberOption(options *types.Map, key string, fallback int64) int64 {
	if v, _ := options.Get(key); v.IsNumber() {
		return v.Truncated()
	}
	return fallback
}
