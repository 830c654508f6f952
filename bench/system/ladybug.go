package system

import (
	"context"
	"fmt"
	"path/filepath"

	"graphd/bench/dataset"
)

const ladybugFile = "graph.lbdb"

func (c Config) startLadybug(ctx context.Context, s *Server, store string) error {
	return c.startWorker(ctx, s, store, ladybugFile, "read")
}

func (c Config) loadLadybug(ctx context.Context, s *Server, g dataset.Graph, csv, store string) error {
	if err := c.startWorker(ctx, s, csv, filepath.Join(store, ladybugFile), "write"); err != nil {
		return err
	}
	return s.queryAll(ctx, ladybugStatements(g)...)
}

// ladybugStatements create and fill a table for each label, and for each type between
// two labels. A node of Ladybug has one label, so a node with two is stored under
// each, with its relationships. A query then reads one table for Message as for Post.
func ladybugStatements(g dataset.Graph) []string {
	var statements []string
	fill := func(kind, name, key string, t dataset.Table) {
		statements = append(statements,
			fmt.Sprintf("CREATE %s TABLE IF NOT EXISTS %s(%s%s)", kind, name, key, ladybugColumns(t)),
			fmt.Sprintf("COPY %s FROM '%s' (header = true)", name, t.File()))
	}
	labels := map[string][]string{}
	for _, t := range g.Nodes {
		labels[t.Name()] = t.Labels
		for _, label := range t.Labels {
			fill("NODE", label, "id INT64 PRIMARY KEY", t)
		}
	}
	for _, t := range g.Relationships {
		for _, start := range labels[t.Start] {
			for _, end := range labels[t.End] {
				fill("REL", start+"_"+t.Type+"_"+end, "FROM "+start+" TO "+end, t)
			}
		}
	}
	return append(statements, "CHECKPOINT")
}

func ladybugColumns(t dataset.Table) (columns string) {
	for _, c := range t.Columns {
		if c.Text {
			columns += ", " + c.Name + " STRING"
		} else {
			columns += ", " + c.Name + " INT64"
		}
	}
	return columns
}
