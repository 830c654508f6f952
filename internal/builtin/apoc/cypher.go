package apoc

import (
	"errors"
	"regexp"
	"strings"
	"time"

	"graphd/internal/builtin/procedures"
	"graphd/internal/types"
)

var runArgs = params{textArg("statement"), mapArg("params")}

func cypherProcedures() []procedure {
	chosen := func(name string, args params, writes bool, choose func(c *call, args []value) value, doc string) procedure {
		return procedure{name: name, args: args, columns: params{mapArg("value")}, writes: writes, doc: doc,
			call: func(p *proc, args []value) { p.runForMaps(textOf(choose(p.call, args)), args[len(args)-1], writes) }}
	}
	given := func(_ *call, args []value) value { return args[0] }
	whenArgs := params{boolArg("condition"), textArg("ifQuery"), optionalText("elseQuery", ""), optionalMap("params")}
	caseArgs := params{listArg("conditionals"), optionalText("elseQuery", ""), optionalMap("params")}
	doIt := chosen("cypher.doIt", runArgs, true, given, "`apoc.cypher.run` for a query that may write.")
	manyArgs, manyColumns := params{runArgs[0], runArgs[1], optionalMap("config")}, params{intArg("row"), mapArg("result")}
	return []procedure{
		chosen("cypher.run", runArgs, false, given, "Runs a query that reads, and yields each row as a map. The parameters are also variables."),
		doIt, doIt.alias("cypher.runWrite"),
		chosen("when", whenArgs, false, chooseOfTwo, "Runs one of two queries as `apoc.cypher.run` does."),
		chosen("do.when", whenArgs, true, chooseOfTwo, "`apoc.when` for queries that may write."),
		chosen("case", caseArgs, false, chooseOfMany, "Runs the query after the first true condition in `[condition, query, …]`, or else the other."),
		chosen("do.case", caseArgs, true, chooseOfMany, "`apoc.case` for queries that may write."),
		{
			name: "cypher.runMany", args: manyArgs, columns: manyColumns, writes: true, call: runMany,
			doc: "Runs and commits, one by one, queries that each end with a semicolon at the end of a line. It yields their rows, " +
				"numbered, and after each its counts as row -1, unless the option `statistics` is false.",
		},
		{name: "cypher.runManyReadOnly", args: manyArgs, columns: manyColumns, call: runManyReadOnly, doc: "`apoc.cypher.runMany` for queries that read."},
	}
}

func cypherFunctions() []function {
	return []function{
		{
			name: "cypher.runFirstColumnMany", args: runArgs, returns: types.ListType, nullable: "params", volatile: true,
			doc: "The first column of a query that reads. The parameters are also variables.", example: "('UNWIND range(1, k) AS i RETURN i', {k: 2})", want: "[1, 2]",
			eval: func(c *call, args []value) value {
				var all []value
				c.firstColumn(args, func(v value) { all = append(all, c.keep(v)) })
				return types.List(all)
			},
		},
		{
			name: "cypher.runFirstColumnSingle", args: runArgs, returns: types.AnyType, nullable: "params", volatile: true,
			doc: "The first value of that column, or null.", example: "('RETURN $k + 1', {k: 1})", want: "2",
			eval: func(c *call, args []value) (first value) {
				enough := &abort{err: errors.New("one row is enough")}
				if ended := try(func() { c.firstColumn(args, func(v value) { first = v; panic(enough) }) }); ended != nil && ended != enough {
					panic(ended)
				}
				return first
			},
		},
	}
}

func (c *call) firstColumn(args []value, each func(value)) {
	p := proc{call: c, outer: &procedures.Context{Context: c.Context, Host: c.host()}}
	p.run(c.withVariables(args[0].Str(), args[1]), func(_ []string, row []value) {
		if len(row) > 0 {
			each(row[0])
		}
	})
}

func chooseOfTwo(_ *call, args []value) value {
	if args[0].IsTrue() {
		return args[1]
	}
	return args[2]
}

func chooseOfMany(c *call, args []value) value {
	for pairs := c.items(args[0]); len(pairs) > 0; pairs = pairs[2:] {
		if len(pairs)%2 != 0 || !types.BoolType.Contains(pairs[0]) || pairs[1].Kind() != types.KindString {
			refuse("the conditionals must be pairs of a boolean and a query")
		}
		if pairs[0].IsTrue() {
			return pairs[1]
		}
	}
	return args[1]
}

// withVariables returns a query in which the parameters are also variables.
func (c *call) withVariables(text string, parameters value) procedures.Nested {
	c.reserve(len(text))
	return procedures.Nested{Text: c.binding("$", entries(parameters).Keys) + text, Params: entries(parameters)}
}

// runForMaps holds the rows of a query that may write back until it has made all its writes.
func (p *proc) runForMaps(text string, parameters value, writes bool) {
	if strings.TrimSpace(text) == "" { // no branch was taken, and the outer row goes on
		p.yield(emptyMap)
		return
	}
	var rows []value
	query := p.withVariables(text, parameters)
	query.Writes = writes
	p.run(query, func(columns []string, row []value) {
		if writes {
			rows = append(rows, p.keep(rowMap(columns, row)))
		} else {
			p.yield(rowMap(columns, row))
		}
	})
	p.yieldEach(rows)
}

// binding returns a clause that makes a variable of each name, from source followed by that name.
func (c *call) binding(source string, names []string) string {
	if len(names) == 0 {
		return ""
	}
	out := builder{c: c}
	out.add("WITH ")
	for i, name := range names {
		out.separate(i, ", ")
		out.add(source, types.QuoteName(name), " AS ", types.QuoteName(name))
	}
	out.add("\n")
	return out.String()
}

func rowMap(columns []string, row []value) value {
	m := make(fields, len(columns))
	for i, column := range columns {
		m[column] = row[i]
	}
	return got(types.Checked(types.MapOf(m)))
}

var (
	statementEnd = regexp.MustCompile(`;[ \t]*(\r?\n|$)`)
	shellCommand = regexp.MustCompile(`(?im)\A(\s*:?(begin|commit|rollback)[ \t\r]*$)+`)
)

// eachStatement passes over the commands of a shell that begin and end transactions.
func eachStatement(script string, visit func(text string)) {
	for script != "" {
		text, end := script, statementEnd.FindStringIndex(script)
		if script = ""; end != nil {
			text, script = text[:end[0]], text[end[1]:]
		}
		if text = strings.TrimSpace(text[len(shellCommand.FindString(text)):]); text != "" {
			visit(text)
		}
	}
}

// runNumbered runs one statement of a script.
func (p *proc) runNumbered(text string, args []value, writes bool, emit func(row ...value)) {
	started, rows := time.Now(), int64(0)
	counts := p.counting(func() {
		p.run(procedures.Nested{Text: text, Params: entries(args[1]), Writes: writes}, func(columns []string, row []value) {
			emit(types.Int(rows), rowMap(columns, row))
			rows++
		})
	})
	if p.config(args[2]).flag("statistics", true) {
		counts["rows"], counts["time"] = rows, time.Since(started).Milliseconds()
		emit(types.Int(-1), countsMap(counts))
	}
}

func runManyReadOnly(p *proc, args []value) {
	eachStatement(textOf(args[0]), func(text string) { p.runNumbered(text, args, false, p.yield) })
}

func runMany(p *proc, args []value) {
	var rows []value
	p.inBatches(func(commit batch) {
		eachStatement(textOf(args[0]), func(text string) {
			before := len(rows)
			got(commit(func(inner *proc) {
				rows = rows[:before] // in case it runs again
				inner.runNumbered(text, args, true, func(row ...value) { rows = append(rows, p.keep(types.List(row))) })
			}))
		})
	})
	for _, row := range rows {
		p.yield(row.Items()...)
	}
}
