package apoc

import (
	"strings"

	"graphd/internal/types"
)

func toCypherFunction() function {
	return function{
		name: "text.toCypher", args: params{anyArg("value"), optionalMap("config")}, returns: types.StringType, nullable: "value",
		doc: "A value as Cypher. Options: `skipKeys`, `keepKeys`, `skipValues`, `keepValues`, and the variables " +
			"`node`, `relationship`, `start` and `end`.",
		example: "({b: [1, 'x'], a: null})", want: `"{a:null,b:[1,'x']}"`,
		eval: func(c *call, args []value) value {
			o := c.config(args[1])
			w := cypherWriter{
				builder: builder{c: c}, options: o, keys: nameFilter{o.set("keepKeys"), o.set("skipKeys")},
				kept: c.tallyOf(c.items(o.get(types.ListType, "keepValues"))), skipped: c.tallyOf(c.items(o.get(types.ListType, "skipValues"))),
			}
			w.value(args[0])
			return types.String(w.String())
		},
	}
}

type cypherWriter struct {
	builder
	options       config
	keys          nameFilter
	kept, skipped *tally
}

func (w *cypherWriter) wanted(v value) bool {
	return v.IsList() || v.Kind() == types.KindMap || !w.skipped.has(v) && (len(w.kept.values) == 0 || w.kept.has(v))
}

func (w *cypherWriter) variable(option string) string {
	if name := w.options.text(option, ""); name != "" {
		return types.QuoteName(name)
	}
	return ""
}

var singleQuoted = strings.NewReplacer(`\`, `\\`, `'`, `\'`)

func (w *cypherWriter) value(v value) {
	switch {
	case v.Kind() == types.KindString:
		w.c.reserve(2 * len(v.Str()))
		w.add("'", singleQuoted.Replace(v.Str()), "'")
	case v.IsList() || v.Kind() == types.KindPath:
		w.add("[")
		for i, item := range filter(w.c, w.c.items(w.c.asList(v)), w.wanted) {
			w.separate(i, ",")
			w.value(item)
		}
		w.add("]")
	case v.Kind() == types.KindMap:
		w.add("{")
		kept := w.c.filterMap(v, func(key string, item value) bool { return w.keys.allows(key) && w.wanted(item) }).Map()
		for i, key := range kept.Keys {
			w.separate(i, ",")
			w.add(types.QuoteName(key), ":")
			w.value(kept.Values[i])
		}
		w.add("}")
	case v.Kind() == types.KindNode:
		w.entity("(", w.variable("node"), w.c.sortedLabels(v), v, ")")
	case v.Kind() == types.KindRel:
		start, end := w.c.Ends(v)
		w.end(start, "start")
		w.entity("-[", w.variable("relationship"), []string{w.c.typeOf(v)}, v, "]->")
		w.end(end, "end")
	default:
		w.add(v.String())
	}
}

func (w *cypherWriter) entity(opening, variable string, tokens []string, v value, closing string) {
	w.add(opening, variable, tokenList(tokens), " ")
	w.value(w.c.properties(v))
	w.add(closing)
}

func (w *cypherWriter) end(node value, option string) {
	if variable := w.variable(option); variable != "" {
		w.add("(", variable, ")")
	} else {
		w.value(node)
	}
}

// tokenList returns labels as a pattern has them.
func tokenList(tokens []string) string {
	var list strings.Builder
	for _, token := range tokens {
		list.WriteString(":" + types.QuoteName(token))
	}
	return list.String()
}
