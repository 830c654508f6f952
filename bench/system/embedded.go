package system

import (
	"context"
	"errors"
	"runtime/debug"
	"time"

	"graphd"
	"graphd/bench/dataset"
	"graphd/bench/workload"
)

// StartEmbedded opens a copy of graphd's store of g in this process.
func (c Config) StartEmbedded(ctx context.Context, g dataset.Graph) (*Server, *graphd.DB, error) {
	s := &Server{Name: workload.Graphd, Version: "graphd, embedded in the benchmark"}
	db, err := c.openEmbedded(ctx, s, g)
	if err != nil {
		return nil, nil, errors.Join(err, s.Stop())
	}
	usual := debug.SetGCPercent(100) // as in a program that has tuned nothing
	s.onStop(func() error {
		debug.SetGCPercent(usual)
		return db.Close()
	})
	s.Clients = []Client{embeddedClient{db}}
	return s, db, nil
}

func (c Config) openEmbedded(ctx context.Context, s *Server, g dataset.Graph) (*graphd.DB, error) {
	store, err := c.Prepare(ctx, workload.Graphd, g)
	if err != nil {
		return nil, err
	}
	scratch, err := c.scratch(s)
	if err == nil {
		err = copyAndSync(scratch, store)
	}
	if err != nil {
		return nil, err
	}
	return graphd.Open(graphd.Options{Dir: scratch})
}

// embeddedClient is only for short reads, so it enforces no limit.
type embeddedClient struct{ db *graphd.DB }

func (c embeddedClient) Run(ctx context.Context, text string, params []workload.Params, limit time.Duration) ([]Reply, error) {
	replies := make([]Reply, len(params))
	for i, p := range params {
		var rows [][]any
		began := time.Now()
		for row, err := range c.db.Query(ctx, text, p) {
			if err != nil {
				return nil, err
			}
			rows = append(rows, row.Values)
		}
		if replies[i].Took = time.Since(began); limit > 0 {
			replies[i].Rows = withNodesAsMaps(rows)
		}
	}
	return replies, nil
}

func withNodesAsMaps(rows [][]any) [][]any {
	for _, row := range rows {
		for i, value := range row {
			if node, ok := value.(graphd.Node); ok {
				row[i] = node.Properties
			}
		}
	}
	return rows
}
