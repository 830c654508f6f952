package oracle_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"graphd/compat/oracle"
)

// A difference from Neo4j is known in one of three ways: a line of the corpus says
// so, or one of the two tables here. Each names its row in docs/compatibility.md.

// detour rewrites a generated query into one that means the same, and on which a
// fault of Neo4j's does not show. graphd's answer to the original must then be
// Neo4j's answer to the rewritten query.
type detour struct {
	kind    string
	rewrite func(query string) string
}

var detours = []detour{
	{"join", avoidJoins},
	{"lost-rows", nestSubqueries},
	{"lost-rows", avoidUnionOfScans},
	{"clause-order", keepOptionalMatchesApart},
	{"clause-order", readBeforeWriting},
}

var joinable = regexp.MustCompile(`\w+\.[mv] = \w+\.[mv]\b|\[\w+\.i, 1\] = \[\w+\.i, 1\.0\]`)

func avoidJoins(query string) string { return joinable.ReplaceAllString(query, "coalesce($0, null)") }

func avoidUnionOfScans(query string) string {
	return strings.ReplaceAll(query, "(A|C)&B", "$any(['A', 'C'])&B")
}

func keepOptionalMatchesApart(query string) string {
	return strings.ReplaceAll(query, " OPTIONAL MATCH ", " WITH * SKIP 0 OPTIONAL MATCH ")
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

// unsharedNotifications are those that one server gives where the other does not.
var unsharedNotifications = map[string]struct{ kind, givenBy string }{
	"NoApplicableIndex":                       {"index-advice", "graphd"},
	"FeatureDeprecationWarning":               {"notifications", "Neo4j"},
	"ExhaustiveShortestPath":                  {"notifications", "Neo4j"},
	"UnsatisfiableRelationshipTypeExpression": {"notifications", "Neo4j"},
	"ProcedureWarning":                        {"notifications", "Neo4j"},
}

// dropUnshared removes from a server's answer the notifications that are known to be its alone.
func dropUnshared(server string, own, other *oracle.Answer) {
	own.Notifications = slices.DeleteFunc(own.Notifications, func(code string) bool {
		title := code[strings.LastIndex(code, ".")+1:]
		return unsharedNotifications[title].givenBy == server && !slices.Contains(other.Notifications, code)
	})
}

func TestKnownDifferencesAreDocumented(t *testing.T) {
	used := map[string]bool{}
	for _, e := range readCorpus(t) {
		if e.differs != "" {
			used[e.differs] = true
		}
	}
	for _, d := range detours {
		used[d.kind] = true
	}
	for _, n := range unsharedNotifications {
		used[n.kind] = true
	}
	lastColumn := regexp.MustCompile("(?m)\\| `([a-z0-9-]+)` \\|$")
	for _, row := range lastColumn.FindAllStringSubmatch(readFile(t, "../../docs/compatibility.md"), -1) {
		if !used[row[1]] {
			t.Errorf("no statement shows the difference %q", row[1])
		}
		delete(used, row[1])
	}
	for kind := range used {
		t.Errorf("docs/compatibility.md has no row for the difference %q", kind)
	}
}

// TestCorpusRaisesNoInternalError is the part of the corpus's test that needs no Neo4j.
func TestCorpusRaisesNoInternalError(t *testing.T) {
	t.Parallel()
	runCorpus(t, []*oracle.Database{startGraphd(t, "graphd", quiet)}, func(e entry, answers []*oracle.Answer) {
		if code := answers[0].Code(); code != "" && (!strings.HasPrefix(code, "Neo.") || strings.HasSuffix(code, ".UnknownError")) {
			t.Errorf("%s: %s\n%v", e.place, e.Text, answers[0].Err)
		}
	})
}
