package outside

import (
	"context"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd"
	"graphd/graphdtest"
)

var (
	fixture = graphdtest.Fixture(graphdtest.Script("CREATE (:City {name: 'Oslo'})"))
	early   *graphd.DB
)

// An init function is locked to its thread, and the tests that go on with its sessions are not.
func init() {
	early, _ = graphd.Open(graphd.Options{})
	for range early.Query(context.Background(), "UNWIND range(1, 1000) AS i RETURN i", nil) {
	}
}

func TestEmbedded(t *testing.T) {
	sum := 0
	for row, err := range early.Query(t.Context(), "UNWIND range(1, $n) AS i RETURN i", graphd.Params{"n": 1000}) {
		var i int
		if err != nil || row.Scan(&i) != nil {
			t.Fatal(row, err)
		}
		sum += i
	}
	if err := early.Close(); err != nil || sum != 500500 {
		t.Error(sum, err)
	}
}

func TestThroughADriver(t *testing.T) {
	driver, err := neo4j.NewDriverWithContext(graphdtest.New(t, fixture).URI(), neo4j.NoAuth())
	if err != nil {
		t.Fatal(err)
	}
	defer driver.Close(t.Context())
	result, err := neo4j.ExecuteQuery(t.Context(), driver, "MATCH (c:City) RETURN c.name", nil, neo4j.EagerResultTransformer)
	if err != nil || result.Records[0].Values[0] != "Oslo" {
		t.Error(result, err)
	}
}
