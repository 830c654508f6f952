package oracle_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// detour rewrites a generated query into one that means the same, and on which a
// fault of Neo4j's does not show. graphd's answer to the original must then be
// Neo4j's answer to the rewritten query.
type detour struct {
	kind    string
	rewrite func(query string) string
}

var detours = []detour{
	{"neo4j-fails", strings.NewReplacer("coll.insert(", "([7] + ", ", 0, 7)", ")").Replace},
	{"join", avoidJoins},
	{"lost-rows", nestSubqueries},
	{"lost-rows", avoidUnionOfScans},
	{"optional-match", callOptionalMatches},
	{"later-where", endAfterShortestPath},
	{"rewrites", readBeforeWriting},
	{"rewrites", writeBeforeReturning},
	{"cached-null", avoidCachedProperties},
	{"equal-points", compareAsValues},
}

var strictOnPoints = regexp.MustCompile(`\w+\.p [<>] point\(\{[^}]*\}\)`)

func compareAsValues(query string) string { return strictOnPoints.ReplaceAllString(query, "[$0][0]") }

var firstSortKey = regexp.MustCompile(`ORDER BY (n\d+)\.`)

func avoidCachedProperties(query string) string {
	return firstSortKey.ReplaceAllString(query, "ORDER BY properties($1).")
}

var joinable = regexp.MustCompile(`\w+\.[mv] = \w+\.[mv]\b|\[\w+\.i, 1\] = \[\w+\.i, 1\.0\]`)

func avoidJoins(query string) string { return joinable.ReplaceAllString(query, "coalesce($0, null)") }

func avoidUnionOfScans(query string) string {
	return strings.ReplaceAll(query, "(A|C)&B", "$any(['A', 'C'])&B")
}

var (
	clauseOrBrace = regexp.MustCompile(`[{}]|(STARTS|ENDS) WITH| (OPTIONAL|MATCH|WITH|UNWIND|CALL|RETURN|CREATE|INSERT|MERGE|SET|REMOVE|DETACH|DELETE|FOREACH|LET|FILTER|FOR)\b`)
	patternName   = regexp.MustCompile(`\b(n|r|p|q|rs)\d+\b`)
)

// callOptionalMatches writes each OPTIONAL MATCH as an OPTIONAL CALL. It relies on
// querygen's giving each name to one variable only.
func callOptionalMatches(query string) string {
	for {
		before, rest, found := strings.Cut(query, "OPTIONAL MATCH ")
		if !found {
			return query
		}
		end := endOfClause(rest)
		columns := []string{fmt.Sprint("0 AS unused", len(before))}
		earlier, later := patternName.FindAllString(before, -1), patternName.FindAllString(rest[end:], -1)
		for _, name := range patternName.FindAllString(rest[:end], -1) {
			if !slices.Contains(earlier, name) && slices.Contains(later, name) && !slices.Contains(columns, name) {
				columns = append(columns, name)
			}
		}
		query = before + "OPTIONAL CALL (*) { MATCH " + rest[:end] + " RETURN " + strings.Join(columns, ", ") + " }" + rest[end:]
	}
}

func endAfterShortestPath(query string) string {
	at := strings.Index(strings.ToLower(query), "shortestpath")
	if at < 0 {
		return query
	}
	at += endOfClause(query[at:])
	return query[:at] + " WITH * SKIP 0" + query[at:]
}

func endOfClause(text string) int {
	depth := 0
	for _, at := range clauseOrBrace.FindAllStringIndex(text, -1) {
		switch first := text[at[0]]; {
		case first == '{':
			depth++
		case first == '}':
			depth--
		case first == ' ' && depth == 0:
			return at[0]
		}
	}
	return len(text)
}

var firstUpdate = regexp.MustCompile(`^(.*?) (SET|REMOVE) `)

// readBeforeWriting sorts the rows, which gathers them all. It leaves alone a query
// that has an order of its own, on which its writes may depend.
func readBeforeWriting(query string) string {
	if strings.Contains(query, "ORDER BY") {
		return query
	}
	return firstUpdate.ReplaceAllString(query, "$1 WITH * ORDER BY rand() $2 ")
}

var returnOfPath = regexp.MustCompile(`( SET .*) (RETURN (DISTINCT )?[pn]\d+\b[^{}]*)$`)

// writeBeforeReturning gathers the rows, so that the nodes of a path or a list are read after the last write.
func writeBeforeReturning(query string) string {
	return returnOfPath.ReplaceAllString(query, "$1 WITH * ORDER BY rand() $2")
}

var subqueryOrBrace = regexp.MustCompile(`(COUNT|EXISTS|COLLECT) \{|[{}]`)

// nestSubqueries puts each subquery expression in a list comprehension, where Neo4j
// runs it as written instead of merging it with the plan around it.
func nestSubqueries(query string) string {
	var closers []string
	return subqueryOrBrace.ReplaceAllStringFunc(query, func(token string) string {
		switch token {
		case "{":
			closers = append(closers, "}")
			return token
		case "}":
			token, closers = closers[len(closers)-1], closers[:len(closers)-1]
			return token
		}
		closers = append(closers, "}][0]")
		return "[once IN [0] | " + token
	})
}
