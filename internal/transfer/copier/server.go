// Package copier moves graphs between Bolt servers, through the Go driver. Fetch reads a
// whole database into memory, in graphd's own compact form, and Send writes one. So the
// source's transaction is short, and nothing is written until all has been read.
//
// It only reads from a source. To a target it adds the graph and its schema and nothing
// else: new nodes are found again by the ids that the target gave them.
//
// The driver reads a local date and time in the zone time.Local, which moves one that
// falls in that zone's spring gap. A program that calls Fetch must set time.Local to UTC.
package copier

import (
	"context"
	"fmt"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
)

const fetchSize = 10_000

// Server is one database of a Bolt server. It belongs to one goroutine.
type Server struct {
	Driver   neo4j.DriverWithContext
	Database string // "" for the user's home database
	// Progress, if set, hears how many nodes and relationships have been read or written.
	Progress func(done, total int64)
}

func (s Server) session(ctx context.Context, mode neo4j.AccessMode) neo4j.SessionWithContext {
	return s.Driver.NewSession(ctx, neo4j.SessionConfig{DatabaseName: s.Database, AccessMode: mode, FetchSize: fetchSize})
}

func (s Server) report(done, total int64) {
	if s.Progress != nil {
		s.Progress(done, total)
	}
}

// runner is a transaction of either kind.
type runner interface {
	Run(ctx context.Context, query string, params map[string]any) (neo4j.ResultWithContext, error)
}

func eachRecord(ctx context.Context, tx runner, query string, params map[string]any, visit func(*neo4j.Record) error) error {
	result, err := tx.Run(ctx, query, params)
	if err != nil {
		return err
	}
	for result.Next(ctx) {
		if err := visit(result.Record()); err != nil {
			return err
		}
	}
	return result.Err()
}

// The patterns that match all nodes and all relationships.
const (
	anyNode = "()"
	anyRel  = "()-[]->()"
)

func count(ctx context.Context, tx runner, pattern string) (n int64, err error) {
	err = eachRecord(ctx, tx, "MATCH "+pattern+" RETURN count(*)", nil, func(r *neo4j.Record) error { return scan(r, &n) })
	return n, err
}

// scan copies a record's values into variables of the types that they must have.
func scan(record *neo4j.Record, into ...any) error {
	ok := len(record.Values) == len(into)
	for i := 0; ok && i < len(into); i++ {
		switch target := into[i].(type) {
		case *int64:
			*target, ok = record.Values[i].(int64)
		case *string:
			*target, ok = record.Values[i].(string)
		case *[]any:
			*target, ok = record.Values[i].([]any)
		case *map[string]any:
			*target, ok = record.Values[i].(map[string]any)
		}
	}
	if !ok {
		return fmt.Errorf("the server's row for %v is not of the expected types", record.Keys)
	}
	return nil
}
