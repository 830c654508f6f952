package oracle_test

import (
	"flag"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"graphd/compat/oracle"
	"graphd/compat/querygen"
	"graphd/internal/engine"
	"graphd/internal/servertest"
)

const apocDir = "testdata/apoc"

var apocCorpus = flag.String("apoc", apocDir, "the folder of the calls of APOC")

// apocLine is one line of a file of calls, which stands for many statements:
//
//	[+] statement
//
// «a ¦ b» in it stands for a and for b in turn, and a line `name = a ¦ b` lets later ones
// write «name». A statement that begins with apoc. is an expression, in which a to e are the
// nodes of fixture.txt, r, s and loop three of its relationships, and p a path; a statement
// that begins with @ has those variables too. ‹kind› anywhere in a statement, so also in one choice, says
// that its answer may differ, as a row of docs/apoc.md tells; one of the line's statements then must.
//
// A file named *.calls runs on the fixture, and what a statement writes is rolled back. In one
// named *.commits each statement commits, and starts from the fixture or, after a +, from
// what the one before it left.
type apocLine struct {
	place      string
	continues  bool
	statements []querygen.Query
	differs    []string // for each statement, the kind or ""
}

const apocVariables = "MATCH p = (a {n: 'a'})-[r:TRAIL {km: 2}]->(b {n: 'b'})-[s:TRAIL]->(c {n: 'c'}), " +
	"(d {n: 'd'})-[loop:LOOP]->(), (e {n: 'e'}) "

var (
	poolDefinition = regexp.MustCompile(`^(\w+) = (.*)`)
	knownMark      = regexp.MustCompile(` ‹(\w+)›`)
	usesVariables  = regexp.MustCompile(`[(\[ ]([a-eprs]|loop)[,)\]}]`)
)

func readAPOCLines(t *testing.T, extension string) (all []apocLine) {
	files, err := filepath.Glob(filepath.Join(*apocCorpus, "*"+extension))
	must(t, err)
	chosen, err := regexp.Compile(*lines)
	must(t, err)
	for _, file := range files {
		pools := map[string]string{}
		for i, text := range strings.Split(readFile(t, file), "\n") {
			line := apocLine{place: fmt.Sprintf("%s:%d", filepath.Base(file), i+1)}
			if m := poolDefinition.FindStringSubmatch(text); m != nil {
				pools[m[1]] = m[2]
			} else if text != "" && !strings.HasPrefix(text, "//") && chosen.MatchString(line.place) {
				text, line.continues = strings.CutPrefix(text, "+ ")
				for _, statement := range expand(text, pools) {
					line.statements = append(line.statements, apocStatement(knownMark.ReplaceAllString(statement, "")))
					line.differs = append(line.differs, strings.Trim(knownMark.FindString(statement), " ‹›"))
				}
				all = append(all, line)
			}
		}
	}
	return all
}

func expand(text string, pools map[string]string) (all []string) {
	before, rest, found := strings.Cut(text, "«")
	if !found {
		return []string{text}
	}
	choices, after, _ := strings.Cut(rest, "»")
	if pool, named := pools[choices]; named {
		choices = pool
	}
	for choice := range strings.SplitSeq(choices, " ¦ ") {
		all = append(all, expand(before+choice+after, pools)...)
	}
	return all
}

func apocStatement(text string) querygen.Query {
	if strings.HasPrefix(text, "apoc.") {
		if text = "RETURN " + text + " AS v"; usesVariables.MatchString(text) {
			text = "@" + text
		}
	}
	if rest, bound := strings.CutPrefix(text, "@"); bound {
		text = apocVariables + rest
	}
	return querygen.Query{Text: text, Writes: strings.Contains(text, "CALL ") || mayWrite.MatchString(text)}
}

// runAPOC runs each line of the files with an extension on all databases, and passes check
// the answers to each of its statements. The fixture is loaded only where it is missing, so
// that a new Neo4j gives it the same ids as graphd.
func runAPOC(t *testing.T, extension string, databases []*oracle.Database, check func(apocLine, [][]*oracle.Answer)) {
	fixture := querygen.Query{Text: readFile(t, apocDir+"/fixture.txt")}
	for _, db := range databases {
		if count := db.Commit(t.Context(), querygen.Query{Text: "MATCH (n) RETURN count(n)"}); slices.Equal(count.Rows, []string{"0"}) {
			must(t, db.Load(t.Context(), fixture))
		}
	}
	for _, line := range readAPOCLines(t, extension) {
		var answers [][]*oracle.Answer
		for _, q := range line.statements {
			var each []*oracle.Answer
			for _, db := range databases {
				run := db.Try
				if extension == ".commits" {
					if run = db.CommitAndRead; !line.continues {
						must(t, db.DropSchema(t.Context()))
						must(t, db.Load(t.Context(), fixture))
					}
				}
				answer, err := run(t.Context(), q)
				must(t, err)
				// graphd counts what procedures write, and has no deprecations to warn of.
				answer.Counters, answer.Notifications = "", nil
				each = append(each, answer)
			}
			answers = append(answers, each)
		}
		check(line, answers)
	}
}

func TestAPOCRaisesNoInternalError(t *testing.T) {
	t.Parallel()
	for _, extension := range []string{".calls", ".commits"} {
		runAPOC(t, extension, []*oracle.Database{startGraphdForAPOC(t)}, func(line apocLine, answers [][]*oracle.Answer) {
			for i, each := range answers {
				if code := each[0].Code(); code != "" && (!strings.HasPrefix(code, "Neo.") || strings.HasSuffix(code, ".UnknownError")) {
					t.Errorf("%s: %s\n%v", line.place, line.statements[i].Text, each[0].Err)
				}
			}
		})
	}
}

func startGraphdForAPOC(t *testing.T) *oracle.Database {
	server := servertest.Start(t, servertest.WithEngine(func(o *engine.Options) { o.Files.Dir = apocDir + "/files" }))
	return oracle.Open(t.Context(), "graphd", server.Driver(), quiet)
}

func TestAPOCDifferencesAreDocumented(t *testing.T) {
	used := map[string]bool{}
	for _, line := range slices.Concat(readAPOCLines(t, ".calls"), readAPOCLines(t, ".commits")) {
		for _, kind := range line.differs {
			used[kind] = true
		}
	}
	delete(used, "")
	checkDocumented(t, "internal/builtin/apoc/testdata/introduction.md", used)
}

func TestEveryNameOfAPOCIsCompared(t *testing.T) {
	// These are random, or tell of the server, or are graphd's alone since APOC 5 dropped them.
	called := map[string]bool{
		"apoc.create.uuid": true, "apoc.create.uuidBase64": true, "apoc.date.currentTimestamp": true, "apoc.version": true,
		"apoc.convert.toString": true, "apoc.convert.toBoolean": true,
	}
	name := regexp.MustCompile(`apoc\.[\w.]+`)
	for _, line := range slices.Concat(readAPOCLines(t, ".calls"), readAPOCLines(t, ".commits")) {
		for _, q := range line.statements {
			for _, found := range name.FindAllString(q.Text, -1) {
				called[found] = true
			}
		}
	}
	for _, row := range regexp.MustCompile("(?m)^\\| `(apoc\\.[\\w.]+)\\(").FindAllStringSubmatch(readFile(t, "../../docs/apoc.md"), -1) {
		if !called[row[1]] {
			t.Errorf("no call in %s has %s", apocDir, row[1])
		}
	}
}
