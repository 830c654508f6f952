// Package dataset generates the benchmark's data: a social graph, a plain graph
// for measuring memory, and documents for searching. It imports nothing of
// graphd and has no state. The same size and seed always give the same data.
package dataset

import (
	"bufio"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// Revision is part of a cache's name. Raise it when the data changes, or the way in which a system stores it.
const Revision = 2

// Size is a number of relationships or documents, written as 20k or 10M.
type Size int

// ParseSize reads what Size.String writes.
func ParseSize(text string) (Size, error) {
	digits, unit := text, 1
	if before, ok := strings.CutSuffix(text, "k"); ok {
		digits, unit = before, 1e3
	} else if before, ok := strings.CutSuffix(text, "M"); ok {
		digits, unit = before, 1e6
	}
	n, err := strconv.Atoi(digits)
	if err != nil || n <= 0 || n > 1e9/unit || n*unit < 1000 {
		return 0, fmt.Errorf("%q is not a size from 1k to 1000M", text)
	}
	return Size(n * unit), nil
}

func (s Size) String() string {
	switch {
	case s%1e6 == 0:
		return fmt.Sprintf("%dM", s/1e6)
	case s%1e3 == 0:
		return fmt.Sprintf("%dk", s/1e3)
	}
	return strconv.Itoa(int(s))
}

// Column is a property: a 64-bit integer, or text that needs no quotes in CSV.
type Column struct {
	Name string
	Text bool
}

// Table is one CSV file, of nodes if it has Labels and otherwise of relationships.
// A node's row starts with its id, a relationship's with the ids of its ends.
type Table struct {
	Labels           []string // ids are unique within the first
	Start, Type, End string
	Columns          []Column
}

// Name is the first label of nodes, or is such as Person_KNOWS_Person.
func (t Table) Name() string {
	if t.Labels != nil {
		return t.Labels[0]
	}
	return t.Start + "_" + t.Type + "_" + t.End
}

// File is the name of the table's file.
func (t Table) File() string { return t.Name() + ".csv" }

// header is in the format of neo4j-admin.
func (t Table) header() string {
	header := fmt.Sprintf(":START_ID(%s),:END_ID(%s)", t.Start, t.End)
	if t.Labels != nil {
		header = fmt.Sprintf("id:ID(%s)", t.Name())
	}
	for _, c := range t.Columns {
		if c.Text {
			header += "," + c.Name + ":string"
		} else {
			header += "," + c.Name + ":long"
		}
	}
	return header
}

// Graph describes data without holding it. Every system indexes id on the first label of each node table.
type Graph struct {
	Name          string // such as social-1M
	Size          Size
	Seed          uint64
	Nodes         []Table
	Relationships []Table
	Corpus        *Corpus // documents, which are sent over Bolt and have no table

	generate func(*rand.Rand, files)
}

// Empty is the graph with nothing in it.
func Empty() Graph { return Graph{Name: "empty", generate: func(*rand.Rand, files) {}} }

// Tables lists the node tables, then the relationship tables.
func (g Graph) Tables() []Table { return append(append([]Table{}, g.Nodes...), g.Relationships...) }

// WriteCSV writes a file for each table into dir.
func (g Graph) WriteCSV(dir string) (err error) {
	out := files{}
	for _, t := range g.Tables() {
		f, createErr := os.Create(filepath.Join(dir, t.File()))
		if createErr != nil {
			return createErr
		}
		w := bufio.NewWriter(f)
		defer func() { err = errors.Join(err, w.Flush(), f.Close()) }()
		out[t.Name()] = w
		out.row(t.Name(), t.header())
	}
	g.generate(rand.New(rand.NewPCG(g.Seed, 0)), out)
	return nil
}

// files holds a writer for each table's name. Flush reports a writer's first error.
type files map[string]*bufio.Writer

func (f files) row(table string, fields ...any) {
	w := f[table]
	line := w.AvailableBuffer()
	for _, field := range fields {
		line = append(fmt.Append(line, field), ',')
	}
	line[len(line)-1] = '\n'
	_, _ = w.Write(line)
}

// Plain is the graph on which memory is measured: size relationships without
// properties, between random pairs of a tenth as many nodes with four properties.
func Plain(size Size, seed uint64) Graph {
	return Graph{
		Name: "plain-" + size.String(), Size: size, Seed: seed,
		Nodes:         []Table{{Labels: []string{"Person"}, Columns: []Column{{"name", true}, {"age", false}, {"city", true}}}},
		Relationships: []Table{{Start: "Person", Type: "KNOWS", End: "Person"}},
		generate: func(r *rand.Rand, out files) {
			nodes := int(size) / 10
			for id := range nodes {
				out.row("Person", id, fullName(r), 18+r.IntN(60), word(r.IntN(cities)))
			}
			for range size {
				out.row("Person_KNOWS_Person", r.IntN(nodes), r.IntN(nodes))
			}
		},
	}
}
