package apoc

import (
	"maps"
	"strings"

	"graphd/internal/builtin/procedures"
	"graphd/internal/types"
)

func cypherProcedures() []procedure {
	columns := params{mapArg("value")}
	runArgs := params{textArg("statement"), mapArg("params")}
	whenArgs := params{boolArg("condition"), textArg("ifQuery"), optionalText("elseQuery", ""), optionalMap("params")}
	caseArgs := params{listArg("conditionals"), optionalText("elseQuery", ""), optionalMap("params")}
	given := func(args []value) (value, error) { return args[0], nil }
	all := []procedure{
		{
			name: "cypher.run", args: runArgs, call: running(given, false),
			doc: "Runs a query that reads, and yields each row as a map. The parameters are also variables.",
		},
		{name: "cypher.doIt", args: runArgs, writes: true, call: running(given, true), doc: "`apoc.cypher.run` for a query that may write."},
		{name: "cypher.runWrite", args: runArgs, writes: true, call: running(given, true), doc: "Another name for `apoc.cypher.doIt`."},
		{name: "when", args: whenArgs, call: running(chooseOfTwo, false), doc: "Runs one of two queries as `apoc.cypher.run` does."},
		{name: "do.when", args: whenArgs, writes: true, call: running(chooseOfTwo, true), doc: "`apoc.when` for queries that may write."},
		{
			name: "case", args: caseArgs, call: running(chooseOfMany, false),
			doc: "Runs the query after the first true condition in `[condition, query, …]`, or else the other.",
		},
		{name: "do.case", args: caseArgs, writes: true, call: running(chooseOfMany, true), doc: "`apoc.case` for queries that may write."},
	}
	for i := range all {
		all[i].columns = columns
	}
	return all
}

func chooseOfTwo(args []value) (value, error) {
	if args[0].IsTrue() {
		return args[1], nil
	}
	return args[2], nil
}

func chooseOfMany(args []value) (value, error) {
	pairs := items(args[0])
	for ; len(pairs) > 0; pairs = pairs[2:] {
		if len(pairs)%2 != 0 || !types.BoolType.Contains(pairs[0]) || pairs[1].Kind() != types.KindString {
			return types.Null, refuse("the conditionals must be pairs of a boolean and a query")
		}
		if pairs[0].IsTrue() {
			return pairs[1], nil
		}
	}
	return args[1], nil
}

// running runs the query that choose picks, with the last argument as parameters.
func running(choose func(args []value) (value, error), writes bool) procedureCall {
	return func(ctx *procedures.Context, args []value, yield procedures.Yield) error {
		text, err := choose(args)
		if err != nil {
			return err
		}
		if strings.TrimSpace(textOf(text)) == "" { // no branch was taken, and the outer row goes on
			return yield([]value{emptyMap})
		}
		given := entries(args[len(args)-1])
		query := procedures.Nested{Text: binding("$", given.Keys) + text.Str(), Params: given, Writes: writes}
		if writes {
			return runToTheEnd(ctx, query, yield)
		}
		return ctx.Host.RunNested(ctx, query, func(columns []string, row []value) error {
			m, err := rowMap(columns, row)
			if err != nil {
				return err
			}
			return yield([]value{m})
		})
	}
}

// runToTheEnd holds the rows back until the query has made all its writes.
func runToTheEnd(ctx *procedures.Context, query procedures.Nested, yield procedures.Yield) error {
	held := holding{guard: ctx.Guard}
	defer held.release()
	var rows []value
	err := ctx.Host.RunNested(ctx, query, func(columns []string, row []value) error {
		m, err := rowMap(columns, row)
		if err != nil {
			return err
		}
		rows = append(rows, m)
		return held.add(types.ValueSize + m.Footprint())
	})
	if err != nil {
		return err
	}
	return yieldEach(rows, yield)
}

// binding returns a clause that makes a variable of each name, from source followed by that name.
func binding(source string, names []string) string {
	if len(names) == 0 {
		return ""
	}
	bound := make([]string, len(names))
	for i, name := range names {
		bound[i] = source + types.QuoteName(name) + " AS " + types.QuoteName(name)
	}
	return "WITH " + strings.Join(bound, ", ") + "\n"
}

func rowMap(columns []string, row []value) (value, error) {
	m := make(map[string]value, len(columns))
	for i, column := range columns {
		m[column] = row[i]
	}
	return types.Checked(types.MapOf(m))
}

// overlay returns a map with the entries of all the maps; a later one wins.
func overlay(layers ...*types.Map) value {
	m := map[string]value{}
	for _, layer := range layers {
		maps.Insert(m, allEntries(layer))
	}
	return types.MapOf(m)
}
