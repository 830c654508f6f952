package exporter

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"slices"

	"graphd/internal/builtin/functions"
	"graphd/internal/storage"
	"graphd/internal/transfer/dump"
	"graphd/internal/transfer/literal"
	"graphd/internal/types"
)

const (
	statementRows = 1000
	cleanUpRows   = 20_000
)

// script writes statements. A script cannot carry the new nodes' ids from one statement
// to the next, so it marks each node with its old id, and removes the marks at its end.
type script struct {
	*Export
	*bufio.Writer
	mark      string   // the name of the label, the key and the constraint
	keys      []string // by id, as a query spells them
	usesBytes bool
}

// Script writes statements that cypher-shell or --init can run.
func (e *Export) Script(ctx context.Context, out io.Writer) error {
	names := e.Dump.Graph.Names()
	s := &script{Export: e, mark: "graphd_import"}
	for names.Label(s.mark) != storage.NoLabel || names.Key(s.mark) != storage.NoKey {
		s.mark += "_"
	}
	for _, key := range names.Keys() {
		s.keys = append(s.keys, literal.Name(key))
	}
	return buffered(out, func(w *bufio.Writer) error {
		s.Writer = w
		return s.write(ctx)
	})
}

func (s *script) write(ctx context.Context) error {
	g := s.Dump.Graph
	fmt.Fprintf(s, "// Written by graphd export. Nodes: %d. Relationships: %d.\n", g.NodeCount(), g.RelCount())
	fmt.Fprintf(s, "CREATE CONSTRAINT %[1]s FOR (n:%[1]s) REQUIRE n.%[1]s IS UNIQUE;\n", s.mark)
	for _, group := range s.Dump.Nodes {
		tail := fmt.Sprintf("CREATE (n%s:%s) SET n = row[1], n.%[2]s = row[0]", group.Pattern(), s.mark)
		err := unwind(ctx, s, group.IDs, g.NodeProps, tail, func(id storage.NodeID) { fmt.Fprintf(s, "%d", id) })
		if err != nil {
			return err
		}
	}
	for _, group := range s.Dump.Rels {
		tail := fmt.Sprintf("MATCH (a:%[1]s {%[1]s: row[0]}) MATCH (b:%[1]s {%[1]s: row[1]}) CREATE (a)-[r:%s]->(b) SET r = row[2]",
			s.mark, literal.Name(group.Type))
		err := unwind(ctx, s, group.IDs, g.RelProps, tail, func(id storage.RelID) {
			start, end, _ := g.RelEnds(id)
			fmt.Fprintf(s, "%d, %d", start, end)
		})
		if err != nil {
			return err
		}
	}
	for left := g.NodeCount(); left > 0; left -= cleanUpRows {
		fmt.Fprintf(s, "MATCH (n:%[1]s) WITH n LIMIT %d REMOVE n:%[1]s, n.%[1]s;\n", s.mark, cleanUpRows)
	}
	fmt.Fprintf(s, "DROP CONSTRAINT %s;\n", s.mark)
	if s.usesBytes {
		s.warn("the script writes byte arrays with %s(), so only graphd can run it", functions.BytesFunction)
	}
	return s.writeSchema(s.Writer)
}

// unwind writes a statement for each batch of rows, which hold ids and then properties.
func unwind[ID any](ctx context.Context, s *script, ids []ID, props func(ID) storage.Props, tail string, writeIDs func(ID)) error {
	for batch := range dump.Batches(ids, statementRows, props) {
		separator := "UNWIND [\n"
		if slices.ContainsFunc(batch, func(id ID) bool { return needsCypher25(props(id)) }) {
			separator = "CYPHER 25 " + separator
		}
		for _, id := range batch {
			fmt.Fprintf(s, "%s  [", separator)
			writeIDs(id)
			s.writeProps(props(id))
			separator = ",\n"
		}
		if _, err := fmt.Fprintf(s, "\n] AS row %s;\n", tail); err != nil {
			return err
		}
		if err := s.advance(ctx, len(batch)); err != nil {
			return err
		}
	}
	return nil
}

func (s *script) writeProps(props storage.Props) {
	separator := ""
	fmt.Fprint(s, ", {")
	for key, value := range props.All() {
		s.usesBytes = s.usesBytes || value.Kind() == types.KindBytes
		fmt.Fprintf(s, "%s%s: %s", separator, s.keys[key], literal.Format(value))
		separator = ", "
	}
	fmt.Fprint(s, "}]")
}

func needsCypher25(props storage.Props) bool {
	for _, value := range props.All() {
		t := types.ValueType(value)
		for t.Kinds.Has(types.KindList) {
			t = t.Elem()
		}
		if t.Kinds.Has(types.KindVector) || t.Kinds.Has(types.KindUUID) {
			return true
		}
	}
	return false
}
