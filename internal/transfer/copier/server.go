// Package copier moves graphs between Bolt servers, through the Go driver. One reader feeds
// two sinks: CopyTo streams a database to another server, and Fetch builds it in memory.
//
// It only reads from a source. To a target it adds the graph and its schema and nothing
// else: new nodes are found again by the ids that the target gave them.
//
// The driver reads a local date and time in the zone time.Local, which moves one that
// falls in that zone's spring gap. A program that reads must set time.Local to UTC.
package copier

import (
	"context"
	"fmt"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
)

const fetchSize = 10_000

// unhurried takes the place of a server's db.transaction.timeout, which is only a default.
var unhurried = neo4j.WithTxTimeout(20 * 24 * time.Hour)

// Server is one database of a Bolt server. It belongs to one goroutine.
type Server struct {
	Driver   neo4j.DriverWithContext
	Database string // "" for the user's home database
	// Progress, if set, hears how many nodes and relationships have been read.
	Progress func(done, total int64)
	// Warn, if set, hears of each index, constraint or setting of this source that is left out.
	Warn func(message string)
}

func (s Server) session(ctx context.Context, mode neo4j.AccessMode) neo4j.SessionWithContext {
	return s.Driver.NewSession(ctx, neo4j.SessionConfig{DatabaseName: s.Database, AccessMode: mode, FetchSize: fetchSize})
}

func (s Server) warn(format string, args ...any) {
	if s.Warn != nil {
		s.Warn(fmt.Sprintf(format, args...))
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
