package system

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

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

// ladybugStatements create and fill the tables. A node of Ladybug has one label,
// so a node with two is stored under each, with its relationships. That lets a
// query read one table for Message just as for Post, and keeps its text the same.
func ladybugStatements(g dataset.Graph) []string {
	var creates, copies []string
	labels := map[string][]string{}
	for _, t := range g.Nodes {
		labels[t.Name()] = t.Labels
		for _, label := range t.Labels {
			creates = append(creates, fmt.Sprintf("CREATE NODE TABLE IF NOT EXISTS %s(id INT64 PRIMARY KEY%s)", label, ladybugColumns(t)))
			copies = append(copies, fmt.Sprintf("COPY %s FROM '%s' (header = true)", label, t.File()))
		}
	}
	pairs := map[string][]string{}
	for _, t := range g.Relationships {
		for _, start := range labels[t.Start] {
			for _, end := range labels[t.End] {
				if pair := "FROM " + start + " TO " + end; !slices.Contains(pairs[t.Type], pair) {
					pairs[t.Type] = append(pairs[t.Type], pair)
				}
				copies = append(copies, fmt.Sprintf("COPY %s FROM '%s' (header = true, from = '%s', to = '%s')", t.Type, t.File(), start, end))
			}
		}
	}
	for _, t := range g.Relationships {
		creates = append(creates,
			fmt.Sprintf("CREATE REL TABLE IF NOT EXISTS %s(%s%s)", t.Type, strings.Join(pairs[t.Type], ", "), ladybugColumns(t)))
	}
	return slices.Concat(creates, copies, []string{"CHECKPOINT"})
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
