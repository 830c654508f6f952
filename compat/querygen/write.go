package querygen

import (
	"fmt"
	"regexp"
	"strings"
)

// writer builds the clauses that change the graph. None writes the key id or adds
// the label A, which the constraints of Schema are about.
type writer struct {
	*Generator
	// sorted says that rows arrive in a defined order, so that the last write may win.
	sorted bool
}

func (g *Generator) writeQuery() string {
	g.query.Writes = true
	s, w := newScope(), &writer{Generator: g}
	s.rows = 3 // so that the patterns stay small
	clauses := []string{g.readClauses(s, pickFrom(g, []int{1, 1, 2}))}
	if len(s.variables) > 0 && len(s.ofKind(mixed)) == 0 && g.chance(50) {
		clauses, w.sorted = append(clauses, "WITH *"+g.totalOrder(s)+" LIMIT 12"), true
	} else if s.rows > crowded {
		clauses = append(clauses, "WITH DISTINCT "+g.oneOf(g.on(9, s, "@.i", node), g.constantFor(1, "i"))+" AS k")
		s.variables, s.rows = []variable{{"k", integer}}, 4
	}
	s.written = true
	if g.chance(10) {
		g.query.Commits = true
		clauses = append(clauses, w.call(s)+" IN TRANSACTIONS"+g.pick("", " OF 1 ROW", " OF 2 ROWS", " OF 3 ROWS"))
	} else {
		clauses = append(clauses, w.clause(s))
		for g.chance(35) {
			clauses = append(clauses, g.maybe(30, passOn(s)+" ")+w.clause(s))
		}
	}
	if g.chance(35) {
		clauses = append(clauses, g.beforeReading(s)+g.maybe(30, "OPTIONAL ")+"MATCH "+g.shortPattern(s)+g.where(s, 30))
	} else if !strings.Contains(clauses[len(clauses)-1], " RETURN ") && g.chance(15) {
		return strings.Join(clauses, " ")
	}
	s.rows = 100 * crowded
	return strings.Join(append(clauses, g.result(s)), " ")
}

// passOn is the WITH that must stand between a write and a read.
func passOn(s *scope) string {
	if len(s.variables) == 0 {
		return "WITH 0 AS unused"
	}
	return "WITH " + namesOf(s.variables)
}

// shortPattern returns a node or one step, which stays cheap however much was created.
func (g *Generator) shortPattern(s *scope) string {
	pattern, isNew := g.node(s, 50)
	if !isNew || g.chance(40) {
		pattern += g.relationship(s) + "(" + g.element(s, node, 80, g.labels()) + ")"
	}
	s.rows = 100 * crowded
	return pattern
}

func (w *writer) clause(s *scope) string {
	return w.oneOf(
		option{5, func() string { return w.create(s) }},
		option{6, func() string { return w.set(s) }},
		option{5, func() string { return w.merge(s) }},
		option{3, func() string { return w.delete(s) }},
		w.deeper(2, func() string { return w.foreach(s) }),
		w.deeper(2, func() string { return w.call(s) }),
	)
}

// value returns an integer that the clause which writes it does not change.
func (w *writer) value(s *scope) string {
	return w.oneOf(w.on(3, s, "@.id", node, rel), w.on(4, s, "@", integer), w.on(2, s, "length(@)", path, chosenPath), w.constantFor(2, "i"))
}

func (w *writer) newLabels() string { return w.pick(":B", ":B", ":C", ":D", ":B:C", "") }

// ends returns two nodes, and the clause that drops the rows in which either is null.
func (w *writer) ends(s *scope) (guard, from, to string) {
	nodes := s.ofKind(node)
	if len(nodes) == 0 || w.chance(30) {
		return "", "", ""
	}
	from, to = pickFrom(w.Generator, nodes).name, pickFrom(w.Generator, nodes).name
	return fmt.Sprintf("%s WHERE %s IS NOT NULL AND %s IS NOT NULL ", passOn(s), from, to), from, to
}

func (w *writer) create(s *scope) string {
	properties := func() string {
		value := w.value(s)
		if w.depth == 0 && w.chance(15) {
			value = "COUNT { " + w.shortPattern(s.inner()) + " }" // CREATE does not see its own writes
		}
		return " {" + w.pick("i", "j", "v") + ": " + value + "}"
	}
	guard, from, to := w.ends(s)
	ofNode, ofRel := properties(), w.maybe(50, properties())
	if from == "" {
		return w.pick("CREATE (", "CREATE (", "INSERT (") + w.declare(s, node) + w.pick(":B", ":C", ":D", ":B&C", "") + ofNode + ")"
	}
	if w.chance(40) {
		name, labels := w.declare(s, node), w.newLabels()
		if strings.Contains(ofNode+ofRel, "COUNT") {
			labels = strings.Replace(labels, "B:C", "B&C", 1) // one clause may not mix the two forms
		}
		to = name + labels + ofNode
	}
	return guard + "CREATE (" + from + ")" + fmt.Sprintf(w.pick("-[%s]->", "<-[%s]-"), w.declare(s, rel)+w.pick(":R", ":S", ":U")+ofRel) + "(" + to + ")"
}

func (w *writer) set(s *scope) string {
	key := w.pick("i", "j", "v")
	either := func(weight int, form string) option { return w.on(weight, s, form, node, rel) }
	lastWins := 0
	if w.sorted {
		lastWins = 5
	}
	return w.oneOf(
		either(3, "SET @."+key+" = "+w.constant(w.valueFor(key))), either(3, "SET @.j = coalesce(@.j, 0) + 1"),
		either(2, "SET @.i = @.id % 3, @.s = 'new'"), either(1, "SET @."+key+" = null"), either(2, "REMOVE @."+key),
		either(1, "SET @ += {i: 2, j: null}"), either(1, "SET @ = {id: @.id, i: 1}"), either(1, "SET @['"+key+"'] = 3"),
		w.on(3, s, "SET @"+w.pick(":B", ":C", ":D", ":B:D", ":$('C')"), node), w.on(2, s, "REMOVE @"+w.pick(":A", ":B", ":B:C"), node),
		option{lastWins, func() string { return either(0, "SET @."+key+" = "+w.value(s)).text() }},
		option{2, func() string { return w.setAndCopy(s) }},
		option{1, func() string { return w.create(s) }},
	)
}

// setAndCopy returns a SET whose second item reads what the first wrote for any row.
func (w *writer) setAndCopy(s *scope) string {
	pair := w.subset(s.ofKind(node), 2)
	if len(pair) < 2 || w.depth > 0 {
		return ""
	}
	return fmt.Sprintf("SET %s.i = 3, %s.j = %[2]s.i", pair[0].name, pair[1].name)
}

func (w *writer) merge(s *scope) string {
	properties := " {" + w.pick("i", "j", "v") + ": coalesce(" + w.value(s) + ", 0)}"
	guard, from, to := w.ends(s)
	var pattern, subject string
	switch {
	case from == "":
		subject = w.declare(s, node)
		pattern = "(" + subject + w.newLabels() + properties + ")"
	case w.chance(35):
		subject = w.declare(s, node)
		pattern = "(" + from + ")-[:R]->(" + subject + ":D" + properties + ")"
	default:
		subject = w.declare(s, rel)
		arrow := "-[%s]->"
		if w.sorted {
			arrow = w.pick(arrow, "-[%s]-")
		}
		pattern = "(" + from + ")" + fmt.Sprintf(arrow, subject+w.pick(":R", ":R", ":S", ":U")+w.maybe(30, properties)) + "(" + to + ")"
	}
	w.sorted = false // a row may match several times
	return guard + "MERGE " + pattern + w.maybe(40, " ON CREATE SET "+subject+".s = 'made'") +
		w.maybe(40, " ON MATCH SET "+subject+".hits = coalesce("+subject+".hits, 0) + 1")
}

// delete takes all entities out of scope, since reading a deleted one is an error.
func (w *writer) delete(s *scope) string {
	if len(s.ofKind(node, rel, path)) == 0 || w.depth > 0 {
		return ""
	}
	clause := w.oneOf(w.on(3, s, "DELETE @", rel), w.on(3, s, "DETACH DELETE @", node), w.on(1, s, "DETACH DELETE @", path),
		w.on(1, s, "FOREACH (x IN @ | DELETE x)", relList))
	s.variables = s.ofKind(integer, text, integerList)
	return clause
}

func (w *writer) foreach(s *scope) string {
	inner, list := s.inner(), w.constantList("i")
	item := integer
	if lists := s.ofKind(nodeList); len(lists) > 0 {
		item, list = node, pickFrom(w.Generator, lists).name
	}
	name := w.declare(inner, item)
	body := w.oneOf(option{1, func() string { return w.set(inner) }}, option{1, func() string { return w.inner().merge(inner) }})
	if strings.HasPrefix(body, "WITH") {
		return "" // FOREACH takes nothing but writes
	}
	return "FOREACH (" + name + " IN " + list + " | " + body + ")"
}

// inner returns the writer for a body whose own rows come in no defined order.
func (w *writer) inner() *writer { return &writer{Generator: w.Generator} }

// call returns a subquery that writes. With sorted rows it may read what its earlier runs wrote.
func (w *writer) call(s *scope) string {
	imported := w.subset(s.ofKind(node, rel, integer), 3)
	inner := s.only(imported...)
	before, body := passOn(s)+" CALL ("+namesOf(imported)+") { ", ""
	if w.sorted && w.chance(50) {
		body = "MATCH " + w.shortPattern(inner.inner()) + " WITH count(*) AS " + w.declare(inner, integer) + " "
	}
	if body == "" && w.chance25(50) {
		return before + w.conditionalWrite(inner) + " }"
	}
	body += w.inner().change(inner)
	if w.sorted && w.chance(40) {
		body += " " + passOn(inner) + " MATCH " + w.shortPattern(inner) + " RETURN count(*) AS " + w.declare(s, integer)
	}
	return before + colonsInPattern.ReplaceAllString(body, "${1}B&C") + " }"
}

// Neo4j takes a subquery for one clause, which may not mix the two forms of labels.
var colonsInPattern = regexp.MustCompile(`(\(\w+:)B:C`)

func (w *writer) change(s *scope) string {
	return w.oneOf(
		option{1, func() string { return w.create(s) }}, option{1, func() string { return w.set(s) }},
		option{1, func() string { return w.merge(s) }},
	)
}

// IndexedWrite returns a query that changes the entries of an index while it may be
// reading that index, after other writes or inside a subquery.
func (g *Generator) IndexedWrite() Query {
	return g.build(func() string {
		g.query.Writes = true
		s := newScope()
		pattern, entity := g.indexed(s)
		key := g.pick("i", "i", "j")
		property := entity + "." + key
		read := "MATCH " + pattern + " WHERE " + g.oneOf(
			option{2, func() string { return property + g.pick(" >= 0", " < 9", " IS NOT NULL") }},
			option{1, func() string { return g.bounds(s, entity, []string{key}) }},
		)
		read += " WITH " + entity + ", " + property + " AS old" + g.maybe(60, " ORDER BY old"+g.maybe(50, " DESC"))
		step := g.pick(" + 1", " - 1", " + 2")
		write := g.pick("SET "+property+" = "+property+step, "REMOVE "+property, "DETACH DELETE "+entity,
			"CREATE (:A:B {"+key+": old"+step+"})-[:R {"+key+": old"+step+"}]->()",
			"CALL () { MATCH (each:A) SET each."+key+" = each."+key+step+" }")
		before := g.maybe(60, "CREATE (:A:B {i: 1, j: 1})-[:R {i: 1, j: 1}]->() WITH 0 AS unused ")
		if g.chance(30) {
			return before + read + " " + write + " RETURN collect(old) AS " + BagPrefix
		}
		return before + "CALL () { " + read + " " + write + " RETURN collect(old) AS " + BagPrefix + " } RETURN " + BagPrefix
	})
}
