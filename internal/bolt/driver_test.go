package bolt_test

import (
	"errors"
	"io"
	"net"
	"reflect"
	"sync"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/servertest"
)

func execute(t *testing.T, driver neo4j.DriverWithContext, query string, params dict) *neo4j.EagerResult {
	t.Helper()
	result, err := neo4j.ExecuteQuery(t.Context(), driver, query, params, neo4j.EagerResultTransformer)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestDriverValues(t *testing.T) {
	driver := servertest.Start(t).Driver()
	berlin, err := time.LoadLocation("Europe/Berlin")
	if err != nil {
		t.Fatal(err)
	}
	repeatedHour := time.Date(2021, 10, 31, 1, 30, 0, 5, time.UTC).In(berlin)
	vector := make([]any, 100)
	for i := range vector {
		vector[i] = float64(i) / 3
	}
	for _, value := range []any{
		nil, true, int64(-1 << 40), 0.25, "żółć", []byte{0, 255}, vector, dict{"a": []any{int64(1), "x"}, "": nil},
		neo4j.Date(time.Date(1815, 12, 10, 0, 0, 0, 0, time.UTC)), repeatedHour,
		neo4j.DurationOf(-1, 2, -3, 4), neo4j.Point3D{X: 1, Y: 2, Z: 3, SpatialRefId: 9157},
	} {
		if got := execute(t, driver, "RETURN $p", dict{"p": value}).Records[0].Values[0]; !reflect.DeepEqual(got, value) {
			t.Errorf("sent %v, got %v", value, got)
		}
	}
}

func TestDriverSummaries(t *testing.T) {
	driver := servertest.Start(t).Driver()
	if n := len(execute(t, driver, "UNWIND range(1, 100000) AS x RETURN x", nil).Records); n != 100_000 {
		t.Errorf("got %d rows", n)
	}
	if s := execute(t, driver, "EXPLAIN CREATE (n) RETURN n", nil).Summary; s.Plan() == nil || s.StatementType() != neo4j.StatementTypeReadWrite {
		t.Errorf("EXPLAIN gave type %v and plan %v", s.StatementType(), s.Plan())
	}
	if s := execute(t, driver, "PROFILE CREATE (n) RETURN n", nil).Summary; s.Profile().Records() != 1 || s.Counters().NodesCreated() != 1 {
		t.Errorf("PROFILE gave %d rows and %d nodes", s.Profile().Records(), s.Counters().NodesCreated())
	}
	_, err := neo4j.ExecuteQuery(t.Context(), driver, "RETURN $missing", nil, neo4j.EagerResultTransformer)
	if e, ok := errors.AsType[*neo4j.Neo4jError](err); !ok || e.Code != "Neo.ClientError.Statement.ParameterMissing" {
		t.Errorf("got %v", err)
	}
}

// forward maps a new port to address, as a container's runtime does.
func forward(t *testing.T, address string) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	var pumps sync.WaitGroup
	pump := func(to, from net.Conn) {
		pumps.Go(func() {
			_, _ = io.Copy(to, from)
			_ = to.Close()
		})
	}
	pumps.Go(func() {
		for outer, err := listener.Accept(); err == nil; outer, err = listener.Accept() {
			if inner, err := net.Dial("tcp", address); err == nil {
				pump(inner, outer)
				pump(outer, inner)
			}
		}
	})
	t.Cleanup(func() {
		_ = listener.Close()
		pumps.Wait()
	})
	return listener.Addr().String()
}

func TestDriverRoutesThroughAMappedPort(t *testing.T) {
	mapped := forward(t, servertest.Start(t).BoltAddr)
	driver, err := neo4j.NewDriverWithContext("neo4j://"+mapped, neo4j.NoAuth())
	if err != nil {
		t.Fatal(err)
	}
	defer driver.Close(t.Context())
	for range 3 { // the later ones use the cached home database
		same(t, execute(t, driver, "RETURN 1", nil).Summary.Server().Address(), mapped)
	}
}
