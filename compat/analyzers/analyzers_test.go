//go:build compat

package analyzers

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"graphd/compat/neo4j"
	"graphd/internal/search/analysis"
)

var vocabularies = flag.String("vocabularies", "", "folder with LANGUAGE/voc.txt, such as /usr/share/snowball/data from Debian's snowball-data")

// texts returns the samples, each stop word, words made of pieces of those, and any vocabulary.
func texts(t *testing.T, a *analysis.Analyzer) (all []string) {
	samples, err := os.ReadFile("../../internal/search/analysis/testdata/samples.txt")
	if err != nil {
		t.Fatal(err)
	}
	var words []string
	for line := range strings.Lines(string(samples)) {
		if fields := strings.Split(strings.TrimSuffix(line, "\n"), "\t"); fields[0] == a.Name {
			all, words = append(all, fields[1]), append(words, strings.Fields(fields[1])...)
		}
	}
	words = append(append(words, a.StopWords...), "The", "Dog's", "cafés", "1899")
	all = append(all, words...)
	random := rand.New(rand.NewPCG(1, 2))
	for i := 0; i < 5000 && len(words) > 0; i++ {
		head, tail := []rune(words[random.IntN(len(words))]), []rune(words[random.IntN(len(words))])
		all = append(all, string(head[:1+random.IntN(len(head))])+string(tail[random.IntN(len(tail)):]))
	}
	if *vocabularies != "" {
		vocabulary, _ := os.ReadFile(filepath.Join(*vocabularies, a.Name, "voc.txt")) // not every language has one
		all = append(all, strings.Fields(string(vocabulary))...)
	}
	return all
}

func describe(a *analysis.Analyzer, text string) string {
	var line strings.Builder
	line.WriteString(a.Normalize(text) + "\t")
	tokens, _ := a.Append(nil, text, 0)
	for _, token := range tokens {
		fmt.Fprintf(&line, "%s@%d ", token.Term, token.Position)
	}
	return line.String()
}

// foreignEnding is a character that Finnish lacks, just before the ending of a word.
var foreignEnding = regexp.MustCompile(`(?i)[^a-zåäö][aäei]\pL*$`)

// isKnown reports whether docs/search.md lists the difference.
func isKnown(a *analysis.Analyzer, text string) bool {
	return a.Name == "finnish" && !strings.Contains(text, " ") && foreignEnding.MatchString(text)
}

func TestTermsOnNeo4j(t *testing.T) {
	classpath, err := neo4j.Classpath(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	var input strings.Builder
	asked := map[string][]string{}
	for _, a := range analysis.All() {
		asked[a.Name] = texts(t, a)
		for _, text := range asked[a.Name] {
			input.WriteString(a.Name + "\t" + text + "\n")
		}
	}
	cmd := exec.CommandContext(t.Context(), "java", "-XX:TieredStopAtLevel=1", "-cp", classpath, "Tokens.java")
	cmd.Stdin, cmd.Stderr = strings.NewReader(input.String()), os.Stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatal(err)
	}
	answers := strings.Split(string(out), "\n")
	for _, a := range analysis.All() {
		differing := 0
		for i, text := range asked[a.Name] {
			if got := describe(a, text); got != answers[i] && !isKnown(a, text) {
				if differing++; differing <= 12 {
					t.Errorf("%s makes %q of %q, and Neo4j %q", a.Name, got, text, answers[i])
				}
			}
		}
		t.Logf("%s: %d of %d texts differ", a.Name, differing, len(asked[a.Name]))
		answers = answers[len(asked[a.Name]):]
	}
}
