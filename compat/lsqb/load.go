package lsqb

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
)

const batchSize = 2000

// NodeFile is a CSV file with one id on each line after its header.
type NodeFile struct {
	Path   string
	Labels []string // the first is the kind of node within which the ids are unique
}

// RelationshipFile is a CSV file with two ids, separated by "|", on each line after its header.
type RelationshipFile struct {
	Path             string
	Start, Type, End string
}

var (
	fileName  = regexp.MustCompile(`^([A-Za-z]+)(?:_([A-Za-z]+)_([A-Za-z]+))?\.csv$`)
	upperCase = regexp.MustCompile(`[A-Z]`)
)

// Files lists a data set's files and what their names say that they hold:
// Person_isLocatedIn_City.csv has IS_LOCATED_IN relationships.
func Files(dir string) (nodes []NodeFile, relationships []RelationshipFile, err error) {
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		path := filepath.Join(dir, entry.Name())
		switch parts := fileName.FindStringSubmatch(entry.Name()); {
		case parts == nil:
		case parts[2] != "":
			typ := strings.ToUpper(upperCase.ReplaceAllString(parts[2], "_$0"))
			relationships = append(relationships, RelationshipFile{path, parts[1], typ, parts[3]})
		case parts[1] == "Post" || parts[1] == "Comment":
			nodes = append(nodes, NodeFile{path, []string{parts[1], "Message"}})
		default:
			nodes = append(nodes, NodeFile{path, []string{parts[1]}})
		}
	}
	return nodes, relationships, err
}

// Load sends the data set in dir to an empty database as an application would:
// a uniqueness constraint on each kind of id, then batches under UNWIND.
func Load(ctx context.Context, driver neo4j.DriverWithContext, dir string) error {
	nodes, relationships, err := Files(dir)
	if err != nil {
		return err
	}
	for _, f := range nodes {
		constraint := fmt.Sprintf("CREATE CONSTRAINT FOR (n:%s) REQUIRE n.id IS UNIQUE", f.Labels[0])
		if err := write(ctx, driver, constraint, nil); err != nil {
			return err
		}
		query := fmt.Sprintf("UNWIND $rows AS row CREATE (:%s {id: row[0]})", strings.Join(f.Labels, ":"))
		if err := loadFile(ctx, driver, f.Path, query); err != nil {
			return fmt.Errorf("%s: %w", f.Path, err)
		}
	}
	for _, f := range relationships {
		query := fmt.Sprintf("UNWIND $rows AS row MATCH (a:%s {id: row[0]}), (b:%s {id: row[1]}) CREATE (a)-[:%s]->(b)",
			f.Start, f.End, f.Type)
		if err := loadFile(ctx, driver, f.Path, query); err != nil {
			return fmt.Errorf("%s: %w", f.Path, err)
		}
	}
	return nil
}

func loadFile(ctx context.Context, driver neo4j.DriverWithContext, path, query string) error {
	return EachBatch(path, '|', batchSize, func(rows []any) error { return write(ctx, driver, query, map[string]any{"rows": rows}) })
}

// EachBatch passes on the rows of a CSV file, so many at a time. A field is an integer unless
// its header ends in ":string".
func EachBatch(path string, comma rune, size int, visit func(rows []any) error) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	reader := csv.NewReader(file)
	reader.Comma = comma
	header, err := reader.Read()
	if err != nil {
		return fmt.Errorf("reading the header: %w", err)
	}
	for {
		rows, err := readBatch(reader, header, size)
		if err != nil || len(rows) == 0 {
			return err
		}
		if err := visit(rows); err != nil {
			return err
		}
	}
}

func readBatch(reader *csv.Reader, header []string, size int) ([]any, error) {
	var rows []any
	for len(rows) < size {
		fields, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		row := make([]any, len(fields))
		for i, field := range fields {
			if strings.HasSuffix(header[i], ":string") {
				row[i] = field
			} else if row[i], err = strconv.ParseInt(field, 10, 64); err != nil {
				return nil, err
			}
		}
		rows = append(rows, row)
	}
	return rows, nil
}

func write(ctx context.Context, driver neo4j.DriverWithContext, query string, params map[string]any) error {
	_, err := neo4j.ExecuteQuery(ctx, driver, query, params, neo4j.EagerResultTransformer)
	return err
}
