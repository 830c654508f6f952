package apoc

import (
	"math"
	"slices"
	"strings"
	"time"

	"graphd/internal/builtin/procedures"
	"graphd/internal/types"
)

var validationArgs = params{boolArg("predicate"), textArg("message"), listArg("params")}

func utilityFunctions() []function {
	return []function{
		{
			name: "util.validatePredicate", args: validationArgs, returns: types.BoolType, nullable: "predicate message params", volatile: true,
			doc:     "True if the predicate is false. If it is true or null, fails with the message, filled in as by `apoc.text.format`.",
			example: "(1 > 2, 'too big: %d', [1])", want: "true", eval: validate,
		},
		{
			name: "version", returns: types.StringType,
			doc: "The release of APOC whose behaviour graphd follows.", example: "()", want: "'" + procedures.Neo4jVersion + "'",
			eval: func(*call, []value) value { return types.String(procedures.Neo4jVersion) },
		},
	}
}

func utilityProcedures() []procedure {
	return []procedure{
		{
			name: "util.validate", args: validationArgs, call: func(p *proc, args []value) { validate(p.call, args) },
			doc: "Fails with the message, filled in as by `apoc.text.format`, if the predicate is true or null.",
		},
		{
			name: "util.sleep", args: params{intArg("duration")},
			doc: "Waits for so many milliseconds, or until the statement is cancelled or times out.",
			call: func(p *proc, args []value) {
				if args[0].IsNull() {
					refuse("the duration must not be null")
				}
				p.sleep(milliseconds(args[0]))
			},
		},
		{
			name: "help", args: params{textArg("proc")}, call: help,
			columns: params{
				textArg("type"), textArg("name"), textArg("text"), textArg("signature"), textsArg("roles"),
				boolArg("writes"), boolArg("core"), boolArg("isDeprecated"),
			},
			doc: "The procedures and functions whose names hold a text, in any case; with `+` at its end, also those whose descriptions do.",
		},
	}
}

// validate fails on null too, as frameworks build access checks on it.
func validate(c *call, args []value) value {
	if args[0].IsNull() || args[0].Bool() {
		message := textOf(args[1])
		if coalesce(args[2], emptyList).Len() > 0 {
			message = c.format(message, args[2], "")
		}
		must(refusal(message))
	}
	return types.True
}

func milliseconds(n value) time.Duration {
	const longest = int64(math.MaxInt64 / time.Millisecond)
	return time.Duration(min(max(n.Truncated(), 0), longest)) * time.Millisecond
}

func (c *call) sleep(d time.Duration) {
	select {
	case <-time.After(d):
	case <-c.Guard.Done():
		c.step()
	}
}

func help(p *proc, args []value) {
	p.reserve(len(textOf(args[0])))
	wanted, inText := strings.CutSuffix(strings.ToLower(strings.TrimSpace(textOf(args[0]))), "+")
	offer := func(kind, name, doc, signature string) {
		matches := strings.Contains(strings.ToLower(name), wanted) || inText && strings.Contains(strings.ToLower(doc), wanted)
		if matches && strings.HasPrefix(name, "apoc.") {
			p.yield(slices.Concat(types.StringList([]string{kind, name, doc, signature}).Items(), []value{types.Null, types.Null, types.True, types.False})...)
		}
	}
	for _, entry := range p.outer.Host.Procedures().All() {
		offer("procedure", entry.Name, entry.Doc, entry.Signature())
	}
	for _, entry := range p.outer.Host.Functions().All() {
		call := procedures.Procedure{ProcedureSignature: types.ProcedureSignature{Name: entry.Name, Args: entry.Args}}
		offer("function", entry.Name, entry.Doc, call.Signature()+" :: "+entry.Returns.String())
	}
}
