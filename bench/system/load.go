package system

import (
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"

	"graphd/bench/dataset"
	"graphd/bench/workload"
	"graphd/compat/lsqb"
)

const (
	rowsInBatch      = 10000
	documentsInBatch = 500
	awaitIndexes     = "CALL db.awaitIndexes(20000)"
)

// importArguments name the files of g as both offline importers take them.
func importArguments(g dataset.Graph) []string {
	args := []string{"--id-type=integer"}
	for _, t := range g.Nodes {
		args = append(args, "--nodes="+strings.Join(t.Labels, ":")+"="+t.File())
	}
	for _, t := range g.Relationships {
		args = append(args, "--relationships="+t.Type+"="+t.File())
	}
	return args
}

// runIn runs a program to its end and returns what it printed.
func runIn(dir string, cmd *exec.Cmd) (string, error) {
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", cmd.Path, err, out)
	}
	return strings.TrimSpace(string(out)), nil
}

// complete adds to graphd or Neo4j what an import does not: the indexes and the documents.
func (s *Server) complete(ctx context.Context, g dataset.Graph) error {
	if g.Corpus != nil {
		return s.sendCorpus(ctx, g.Corpus)
	}
	var labels []string
	for _, t := range g.Nodes {
		labels = append(labels, t.Name())
	}
	if labels != nil {
		labels = append(labels, workload.WrittenLabels...)
	}
	for _, label := range labels {
		if err := s.queryAll(ctx, "CREATE CONSTRAINT FOR (n:"+label+") REQUIRE n.id IS UNIQUE"); err != nil {
			return err
		}
	}
	return s.queryAll(ctx, awaitIndexes)
}

func (s *Server) sendCorpus(ctx context.Context, c *dataset.Corpus) error {
	const create = `UNWIND $rows AS row CREATE (d:Document {id: row.id, text: row.text})
		WITH d, row CALL db.create.setNodeVectorProperty(d, 'embedding', row.vector)`
	for first := 0; first < c.Documents; first += documentsInBatch {
		var rows []any
		for id := first; id < min(first+documentsInBatch, c.Documents); id++ {
			rows = append(rows, workload.Params{"id": id, "text": c.Text(id), "vector": c.Vector(id)})
		}
		if _, err := s.query(ctx, create, workload.Params{"rows": rows}); err != nil {
			return err
		}
	}
	return s.queryAll(ctx,
		"CREATE FULLTEXT INDEX texts FOR (d:Document) ON EACH [d.text]",
		fmt.Sprintf("CREATE VECTOR INDEX embeddings FOR (d:Document) ON d.embedding OPTIONS "+
			"{indexConfig: {`vector.dimensions`: %d, `vector.similarity_function`: 'cosine'}}", dataset.Dimensions),
		awaitIndexes)
}

// AwaitIndexes returns once graphd or Neo4j can use all of its indexes.
func (s *Server) AwaitIndexes(ctx context.Context) error { return s.queryAll(ctx, awaitIndexes) }

// sendTable loads a file as an application would, in batches under UNWIND.
func (s *Server) sendTable(ctx context.Context, t dataset.Table, dir string) error {
	return lsqb.EachBatch(filepath.Join(dir, t.File()), ',', rowsInBatch, func(rows []any) error {
		_, err := s.query(ctx, createStatement(t), workload.Params{"rows": rows})
		return err
	})
}

func createStatement(t dataset.Table) string {
	properties, first := []string{}, 2
	if t.Labels != nil {
		properties, first = []string{"id: row[0]"}, 1
	}
	for i, c := range t.Columns {
		properties = append(properties, fmt.Sprintf("%s: row[%d]", c.Name, first+i))
	}
	if t.Labels != nil {
		return fmt.Sprintf("UNWIND $rows AS row CREATE (:%s {%s})", strings.Join(t.Labels, ":"), strings.Join(properties, ", "))
	}
	return fmt.Sprintf("UNWIND $rows AS row MATCH (a:%s {id: row[0]}), (b:%s {id: row[1]}) CREATE (a)-[:%s {%s}]->(b)",
		t.Start, t.End, t.Type, strings.Join(properties, ", "))
}
