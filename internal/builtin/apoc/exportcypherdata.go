package apoc

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"graphd/internal/types"
)

// identity is how a script finds a node again.
type identity struct {
	label  string
	keys   []string
	values []value
}

func (s *script) identify(node value) identity {
	s.step()
	for _, c := range s.unique {
		values := make([]value, len(c.Keys))
		for i, key := range c.Keys {
			values[i] = got(s.Property(node, key))
		}
		if s.hasToken(node, c.Tokens[0]) && !slices.ContainsFunc(values, value.IsNull) {
			return identity{c.Tokens[0], c.Keys, values}
		}
	}
	return identity{importLabel, []string{importKey}, []value{types.Int(node.EntityID())}}
}

// field returns the name of a key in a row of an UNWIND.
func (id identity) field(i int) string {
	if id.label == importLabel {
		return "_id"
	} else if id.keys[i] == "properties" { // which the row has already
		return "`_properties `"
	}
	return types.QuoteName(id.keys[i])
}

func joined(n int, item func(i int) string) string {
	all := make([]string, n)
	for i := range all {
		all[i] = item(i)
	}
	return strings.Join(all, ", ")
}

// pattern finds the node by literals, or with a source by the fields of that.
func (s *script) pattern(variable string, id identity, source string) string {
	return "(" + variable + ":" + types.QuoteName(id.label) + "{" + joined(len(id.keys), func(i int) string {
		if source == "" {
			return types.QuoteName(id.keys[i]) + ":" + s.literal(id.values[i])
		}
		return types.QuoteName(id.keys[i]) + ": " + source + "." + id.field(i)
	}) + "})"
}

func (s *script) rowFields(id identity) string {
	return joined(len(id.keys), func(i int) string { return id.field(i) + ":" + s.literal(id.values[i]) })
}

var doubleQuoted = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "\r", `\r`, "\t", `\t`, "\b", `\b`, "\f", `\f`)

func (s *script) literal(v value) string {
	switch {
	case v.Kind() == types.KindString:
		s.reserve(8 * len(v.Str()))
		return `"` + doubleQuoted.Replace(v.Str()) + `"`
	case v.IsList():
		s.reserve(8 * int(v.Size()))
		return "[" + joined(v.Len(), func(i int) string { return s.literal(v.At(i)) }) + "]"
	case v.Kind() == types.KindPoint:
		text := "point({"
		for _, axis := range []string{"x", "y", "z"} {
			if coordinate, err := types.Field(v, axis); err == nil {
				text += axis + ": " + coordinate.String() + ", "
			}
		}
		return text + "crs: " + got(types.Field(v, "crs")).String() + "})"
	case v.IsInstant():
		text, _ := v.Text()
		return v.String()[:strings.IndexByte(v.String(), '(')] + "('" + text + "')"
	}
	return v.String()
}

// listed returns some properties of an entity, each as prefix, key, sign and value.
func (s *script) listed(entity value, keys []string, prefix, sign string) string {
	return joined(len(keys), func(i int) string {
		return prefix + types.QuoteName(keys[i]) + sign + s.literal(got(s.Property(entity, keys[i])))
	})
}

func without(all []string, unwanted ...string) []string {
	return slices.DeleteFunc(slices.Clone(all), func(name string) bool { return slices.Contains(unwanted, name) })
}

// affixed puts a prefix and a suffix around the parts that are not empty, unless all are.
func affixed(prefix, suffix string, parts ...string) string {
	if parts = without(parts, ""); len(parts) == 0 {
		return ""
	}
	return prefix + strings.Join(parts, ", ") + suffix
}

func (s *script) writeNodes() {
	if s.section("nodeStatements", "nodes"); s.mode == "updateStructure" {
		return
	}
	verb, set := "MERGE ", " SET "
	switch s.mode {
	case "create":
		verb = "CREATE "
	case "addStructure":
		set = " ON CREATE SET "
	}
	s.writeEach(s.graph.nodes, func(node value) (row, statement string) {
		id, labels, keys := s.identify(node), s.sortedLabels(node), s.properties(node).Map().Keys
		others := affixed("n", "", tokenList(without(labels, id.label)))
		switch {
		case s.batching != "NONE":
			return s.rowFields(id) + ", properties:{" + s.listed(node, s.keysInOrder(without(s.storedKeys(node), id.keys...)), "", ":") + "}",
				verb + s.pattern("n", id, "row") + set + "n += row.properties" + affixed(" SET ", "", others)
		case s.mode != "create":
			return "", verb + s.pattern("n", id, "") + affixed(set, "", s.listed(node, without(keys, id.keys...), "n.", "="), others)
		case id.label == importLabel:
			return "", verb + "(" + tokenList(append(labels, importLabel)) + affixed(" {", "}", s.listed(node, keys, "", ":"), "`"+importKey+"`:"+idText(node)) + ")"
		}
		return "", verb + "(" + tokenList(labels) + " {" + s.listed(node, keys, "", ":") + "})"
	})
}

func (s *script) writeRels() {
	s.section("relationshipStatements", "relationships")
	merges := s.mode == "updateAll" || s.mode == "updateStructure"
	verb, set := "CREATE ", " SET "
	if merges {
		verb = "MERGE "
	}
	if s.mode == "updateStructure" {
		set = " ON CREATE SET "
	}
	s.writeEach(s.graph.rels, func(rel value) (row, statement string) {
		start, end := s.Ends(rel)
		from, to, relType, keys := s.identify(start), s.identify(end), types.QuoteName(s.typeOf(rel)), s.properties(rel).Map().Keys
		if s.batching != "NONE" {
			return fmt.Sprintf("start: {%s}, end: {%s}, properties:{%s}", s.rowFields(from), s.rowFields(to), s.listed(rel, s.keysInOrder(s.storedKeys(rel)), "", ":")),
				fmt.Sprintf("MATCH %s\nMATCH %s\n%s(start)-[r:%s]->(end) SET r += row.properties",
					s.pattern("start", from, "row.start"), s.pattern("end", to, "row.end"), verb, relType)
		}
		statement = "MATCH " + s.pattern("n1", from, "") + ", " + s.pattern("n2", to, "") + " " + verb + "(n1)-[r:" + relType
		if merges {
			return "", statement + "]->(n2)" + affixed(set, "", s.listed(rel, keys, "r.", "="))
		}
		return "", statement + affixed(" {", "}", s.listed(rel, keys, "", ":")) + "]->(n2)"
	})
}

// writeEach writes a statement for each entity, or one UNWIND for the rows of several that need the same statement.
func (s *script) writeEach(entities iter.Seq[value], describe func(entity value) (row, statement string)) {
	type group struct {
		rows     []string
		entities []value
	}
	size, mark := s.options.inner("useOptimizations").number("unwindBatchSize", 20, 1), s.held
	var order []string
	pending := map[string]*group{}
	flush := func(statement string) {
		if g := pending[statement]; len(g.rows) > 0 {
			s.writeStatement(statement, g.rows, g.entities)
			*g = group{}
		}
	}
	for entity := range entities {
		row, statement := describe(entity)
		if row == "" {
			s.writeStatement(statement, nil, []value{entity})
			continue
		}
		if pending[statement] == nil {
			pending[statement], order = &group{}, append(order, statement)
		}
		g := pending[statement]
		s.hold(entrySize + len(row)) // kept charged after the flush, which only sets the pace of the checks
		if g.rows, g.entities = append(g.rows, row), append(g.entities, entity); int64(len(g.rows)) == size {
			flush(statement)
		}
	}
	for _, statement := range order {
		flush(statement)
	}
	if s.releaseTo(mark); s.inTransaction > 0 {
		s.endTransaction()
	}
}

func (s *script) writeStatement(statement string, rows []string, entities []value) {
	if s.inTransaction == 0 {
		s.out.add(s.begin)
	}
	if len(rows) > 0 {
		around := map[string][2]string{"UNWIND_BATCH": {"UNWIND [", "] AS row\n"}, "UNWIND_BATCH_PARAMS": {":param rows => [", "]\nUNWIND $rows AS row\n"}}[s.batching]
		s.out.add(around[0])
		for i, row := range rows {
			// A shell's command ends with its line, so the rest of the key would be read as a statement.
			if s.batching == "UNWIND_BATCH_PARAMS" && strings.ContainsAny(row, "\r\n") {
				refuse("a key with a line break cannot be written under UNWIND_BATCH_PARAMS")
			}
			s.out.separate(i, ", ")
			s.out.add("{", row, "}")
		}
		s.out.add(around[1])
	}
	s.out.add(statement, ";\n")
	for _, entity := range entities {
		s.count(entity, len(s.storedKeys(entity)))
	}
	if s.inTransaction += int64(len(entities)); s.inTransaction >= s.batchSize {
		s.endTransaction()
	}
	s.advance()
}

func (s *script) endTransaction() {
	s.out.add(s.commit)
	s.inTransaction = 0
}
