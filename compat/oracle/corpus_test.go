package oracle_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"graphd/compat/oracle"
	"graphd/compat/querygen"
	"graphd/tck/notation"
)

// entry is one line of a corpus file, in this form:
//
//	[+] statement [// with {parameters}] [// differs: kind] [// differs in 2026: kind] [// other status]
//
// A statement starts from the graph of testdata/fixture.txt with no indexes, or
// after a + from what the one before it left. Its rows are compared in order if
// its last clause sorts. kind names a row of docs/compatibility.md. The last mark
// allows its error other GQL statuses than Neo4j 2026.08's.
type entry struct {
	querygen.Query
	place         string
	statusDiffers bool
	continues     bool
	differs       string
	// differsIn2026 is for Neo4j 2026.08, from which the answers may also differ as they do from 5.26's.
	differsIn2026 string
}

var (
	lines    = flag.String("lines", "", "run the statements of the corpus whose file:line matches this regular expression")
	mayWrite = regexp.MustCompile(`\b(CREATE|INSERT|MERGE|SET|REMOVE|DELETE)\b`)
)

// runCorpus runs each statement on all databases, and passes their answers to check.
func runCorpus(t *testing.T, entries []entry, databases []*oracle.Database, check func(entry, []*oracle.Answer)) {
	runCorpusOn(t, querygen.Query{Text: readFile(t, "testdata/fixture.txt")}, entries, databases, check)
}

func runCorpusOn(t *testing.T, fixture querygen.Query, entries []entry, databases []*oracle.Database, check func(entry, []*oracle.Answer)) {
	chosen, err := regexp.Compile(*lines)
	must(t, err)
	changed := true
	for _, e := range entries {
		if !chosen.MatchString(e.place) {
			continue
		}
		answers := make([]*oracle.Answer, len(databases))
		for i, db := range databases {
			if changed && !e.continues {
				must(t, db.DropSchema(t.Context()))
				must(t, db.Load(t.Context(), fixture))
			}
			answers[i], err = db.CommitAndRead(t.Context(), e.Query)
			must(t, err)
		}
		changed = e.continues || mayWrite.MatchString(e.Text)
		check(e, answers)
	}
}

func readCorpus(t *testing.T) []entry {
	files, err := filepath.Glob("testdata/*.cypher")
	must(t, err)
	var entries []entry
	for _, file := range files {
		for i, line := range strings.Split(readFile(t, file), "\n") {
			if line != "" && !strings.HasPrefix(line, "//") {
				entries = append(entries, parseEntry(t, fmt.Sprintf("%s:%d", file, i+1), line))
			}
		}
	}
	return entries
}

func parseEntry(t *testing.T, place, line string) entry {
	e := entry{place: place}
	line, e.statusDiffers = strings.CutSuffix(line, " // other status")
	line, e.continues = strings.CutPrefix(line, "+ ")
	line, e.differsIn2026, _ = strings.Cut(line, " // differs in 2026: ")
	line, e.differs, _ = strings.Cut(line, " // differs: ")
	line, params, hasParams := strings.Cut(line, " // with ")
	if hasParams {
		value, err := notation.Parse(params)
		if err != nil {
			t.Fatalf("%s: %v", place, err)
		}
		e.Params = value.(map[string]any)
	}
	e.Text = line
	if last := line[strings.LastIndex(line, "RETURN ")+1:]; strings.Contains(last, "ORDER BY") && !strings.Contains(last, "} AS") {
		e.SortedBy = len(last) // more than it has columns
	}
	return e
}

func readFile(t *testing.T, name string) string {
	data, err := os.ReadFile(name)
	must(t, err)
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}
