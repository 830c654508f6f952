package oracle_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"graphd/compat/oracle"
)

// A difference from Neo4j is known in one of three ways: a line of the corpus says
// so, or the table here, or one of the detours. Each names its row in docs/compatibility.md.

// unsharedNotifications are those that one server gives where the other does not.
var unsharedNotifications = map[string]struct{ kind, givenBy string }{
	"NoApplicableIndex":         {"index-advice", "graphd"},
	"DynamicProperty":           {"notifications", "Neo4j"},
	"RuntimeUnsupportedWarning": {"notifications", "Neo4j"},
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
		if used[e.differs], used[e.differsIn2026] = true, true; e.statusDiffers {
			used["statuses"] = true
		}
	}
	delete(used, "")
	for _, d := range detours {
		used[d.kind] = true
	}
	for _, n := range unsharedNotifications {
		used[n.kind] = true
	}
	checkDocumented(t, "docs/compatibility.md", used)
}

// checkDocumented fails unless the last column of a page's tables names just the differences that are used.
func checkDocumented(t *testing.T, page string, used map[string]bool) {
	lastColumn := regexp.MustCompile("(?m)\\| `([a-z0-9-]+)` \\|$")
	for _, row := range lastColumn.FindAllStringSubmatch(readFile(t, "../../"+page), -1) {
		if !used[row[1]] {
			t.Errorf("no statement shows the difference %q", row[1])
		}
		delete(used, row[1])
	}
	for kind := range used {
		t.Errorf("%s has no row for the difference %q", page, kind)
	}
}

// TestCorpusRaisesNoInternalError is the part of the corpus's test that needs no Neo4j.
func TestCorpusRaisesNoInternalError(t *testing.T) {
	t.Parallel()
	runCorpus(t, readCorpus(t), []*oracle.Database{startGraphd(t, "graphd", quiet)}, func(e entry, answers []*oracle.Answer) {
		if code := answers[0].Code(); code != "" && (!strings.HasPrefix(code, "Neo.") || strings.HasSuffix(code, ".UnknownError")) {
			t.Errorf("%s: %s\n%v", e.place, e.Text, answers[0].Err)
		}
	})
}
