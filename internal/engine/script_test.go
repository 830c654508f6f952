package engine_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/cockroachdb/datadriven"
	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/servertest"
)

// TestScripts runs each file of testdata on a fresh server. The directive is
//
//	run [db=NAME] [as=USER/PASSWORD] [read] [type]
//
// and each line of its input is a statement, :begin, :commit or :rollback. All
// lines of one directive share a session. type prints each query type.
func TestScripts(t *testing.T) {
	datadriven.Walk(t, "testdata", func(t *testing.T, path string) {
		s := servertest.Start(t, servertest.WithAuth("neo4j", "password"))
		datadriven.RunTest(t, path, func(t *testing.T, d *datadriven.TestData) string {
			login, config := "neo4j/password", neo4j.SessionConfig{}
			d.MaybeScanArgs(t, "as", &login)
			d.MaybeScanArgs(t, "db", &config.DatabaseName)
			if d.HasArg("read") {
				config.AccessMode = neo4j.AccessModeRead
			}
			user, password, _ := strings.Cut(login, "/")
			c := connect(t, s.DriverAs(user, password), config)
			var out strings.Builder
			for line := range strings.SplitSeq(d.Input, "\n") {
				if err := c.step(&out, line, d.HasArg("type")); err != nil {
					fmt.Fprintln(&out, describeError(err))
				}
			}
			return out.String()
		})
	})
}

func describeError(err error) string {
	if known, ok := errors.AsType[*neo4j.Neo4jError](err); ok {
		return "error " + known.Title() + ": " + known.Msg
	}
	return "error " + err.Error()
}

func (c *client) step(out *strings.Builder, line string, showType bool) error {
	switch line {
	case ":begin":
		c.begin()
		return nil
	case ":commit":
		return c.tryCommit()
	case ":rollback":
		c.rollback()
		return nil
	}
	result, err := c.open(line)
	if err != nil {
		return err
	}
	records, err := result.Collect(ctx)
	if err != nil {
		return err
	}
	keys, _ := result.Keys()
	summary, err := result.Consume(ctx)
	if err != nil {
		return err
	}
	if len(keys) > 0 {
		fmt.Fprintln(out, strings.Join(append([]string{strings.Join(keys, " | ")}, formatRows(records)...), "\n  "))
	} else {
		fmt.Fprintln(out, "ok"+describeCounters(summary.Counters()))
	}
	if showType {
		fmt.Fprintln(out, "  type", summary.StatementType(), "on", summary.Database().Name())
	}
	for _, status := range summary.GqlStatusObjects() {
		if status.IsNotification() {
			fmt.Fprintln(out, "  notification", status.GqlStatus(), status.StatusDescription())
		}
	}
	return nil
}

func describeCounters(c neo4j.Counters) (text string) {
	for _, counter := range []struct {
		name string
		n    int
	}{
		{"+nodes", c.NodesCreated()}, {"-nodes", c.NodesDeleted()},
		{"+relationships", c.RelationshipsCreated()}, {"-relationships", c.RelationshipsDeleted()},
		{"properties", c.PropertiesSet()}, {"+labels", c.LabelsAdded()}, {"-labels", c.LabelsRemoved()},
		{"+indexes", c.IndexesAdded()}, {"-indexes", c.IndexesRemoved()},
		{"+constraints", c.ConstraintsAdded()}, {"-constraints", c.ConstraintsRemoved()}, {"system", c.SystemUpdates()},
	} {
		if counter.n != 0 {
			text += fmt.Sprintf(" %s=%d", counter.name, counter.n)
		}
	}
	return text
}
