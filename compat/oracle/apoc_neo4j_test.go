//go:build compat

package oracle_test

import (
	"regexp"
	"strings"
	"testing"

	peer "graphd/compat/neo4j"
	"graphd/compat/oracle"
)

// javaCrash matches the failures that no one meant: APOC tripped over a null, or over a value of another type.
var javaCrash = regexp.MustCompile(`NullPointerException|ClassCastException|IndexOutOfBoundsException`)

func TestAPOCCallsOnNeo4j(t *testing.T)   { compareAPOC(t, ".calls") }
func TestAPOCCommitsOnNeo4j(t *testing.T) { compareAPOC(t, ".commits") }

func compareAPOC(t *testing.T, extension string) {
	reference := startPeer(t, quiet, peer.Options{Plugins: []peer.Plugin{peer.APOC}, ImportDir: apocDir + "/files"})
	statements, crashes, known := 0, 0, 0
	runAPOC(t, extension, []*oracle.Database{reference, startGraphdForAPOC(t)}, func(line apocLine, answers [][]*oracle.Answer) {
		knownBefore := known
		for i, each := range answers {
			want, got := each[0], each[1]
			statements++
			switch differences := oracle.Differences(want, got); {
			case differences == "":
			case got.Err == nil && want.Err != nil && javaCrash.MatchString(want.Err.Error()):
				crashes++
			case line.differs[i] != "":
				known++
			default:
				t.Errorf("%s: - APOC, + graphd\n%s\n%s", line.place, strings.TrimPrefix(line.statements[i].Text, apocVariables), differences)
			}
		}
		if strings.Join(line.differs, "") != "" && known == knownBefore {
			t.Errorf("%s: the answers no longer differ", line.place)
		}
	})
	t.Logf("%d statements: %d on which only APOC crashes, %d with another known difference", statements, crashes, known)
}
