package exporter

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"graphd/internal/disk/vfs"
	"graphd/internal/storage"
	"graphd/internal/transfer/importer"
)

// folder writes the files of a CSV export.
type folder struct {
	*Export
	dir      string
	written  []string
	literals []string // the keys of the columns that hold Cypher literals
	quoted   bool     // some name is in backticks
}

// CSV writes a file for each set of labels and each type, and the schema, into a new or
// empty folder. The schema comes last, and so marks a finished export.
func (e *Export) CSV(ctx context.Context, dir string) error {
	if err := CheckVacant(dir, true); err != nil {
		return err
	}
	if err := vfs.MakeDirs(vfs.OS{}, dir); err != nil {
		return err
	}
	f := &folder{Export: e, dir: dir}
	if err := f.write(ctx); err != nil {
		for _, path := range f.written {
			_ = os.Remove(path) // without the schema, what is left cannot pass for an export
		}
		return err
	}
	if slices.Sort(f.literals); f.literals != nil {
		e.warn("neo4j-admin cannot import the columns of type %s, which hold values that its types cannot: %q", importer.LiteralType, slices.Compact(f.literals))
	}
	if f.quoted {
		e.warn("some names are in backticks, which neo4j-admin would take as part of them")
	}
	return nil
}

func (f *folder) write(ctx context.Context) error {
	g := f.Dump.Graph
	for i, group := range f.Dump.Nodes {
		labels := appendCell(nil, f.names(group.Labels...), false)
		name := fileName(importer.NodesPrefix, i, strings.Join(group.Labels, "-"))
		err := writeTable(ctx, f, name, ":ID,:LABEL", group.IDs, g.NodeProps, func(row []byte, id storage.NodeID) []byte {
			return append(appendID(row, id), labels...)
		})
		if err != nil {
			return err
		}
	}
	for i, group := range f.Dump.Rels {
		relType := appendCell(nil, f.names(group.Type), false)
		name := fileName(importer.RelationshipsPrefix, i, group.Type)
		err := writeTable(ctx, f, name, ":START_ID,:END_ID,:TYPE", group.IDs, g.RelProps, func(row []byte, id storage.RelID) []byte {
			start, end, _ := g.RelEnds(id)
			return append(appendID(appendID(row, start), end), relType...)
		})
		if err != nil {
			return err
		}
	}
	return f.create(importer.SchemaFile, f.writeSchema)
}

func appendID(row []byte, id storage.NodeID) []byte {
	return append(strconv.AppendUint(row, uint64(id), 10), ',')
}

func (f *folder) names(names ...string) string {
	spelt := make([]string, len(names))
	for i, name := range names {
		spelt[i] = importer.QuoteName(name)
		f.quoted = f.quoted || spelt[i] != name
	}
	return strings.Join(spelt, arrayDelimiter)
}

var unsafeInPath = regexp.MustCompile(`[^A-Za-z0-9_-]+`)

// fileName has a number, as names may differ only in case or in what is left out.
func fileName(prefix string, i int, title string) string {
	const longest = 60
	title = unsafeInPath.ReplaceAllString(title, "_")
	return strings.TrimSuffix(fmt.Sprintf("%s%d-%s", prefix, i+1, title[:min(len(title), longest)]), "-") + ".csv"
}

func (f *folder) create(name string, fill func(*bufio.Writer) error) error {
	path := filepath.Join(f.dir, name)
	f.written = append(f.written, path)
	return vfs.ReplaceFile(vfs.OS{}, path, func(out io.Writer) error { return buffered(out, fill) })
}

// writeTable reads the properties twice: for the columns' types, then for the cells.
func writeTable[ID any](
	ctx context.Context, f *folder, name, header string, ids []ID, props func(ID) storage.Props, appendIDs func([]byte, ID) []byte,
) error {
	byKey := map[storage.KeyID]*column{}
	var columns []*column
	for _, id := range ids {
		for key, value := range props(id).All() {
			if byKey[key] == nil {
				byKey[key] = &column{name: f.Dump.Graph.Names().KeyName(key)}
				columns = append(columns, byKey[key])
			}
			byKey[key].admit(value)
		}
	}
	slices.SortFunc(columns, func(a, b *column) int { return cmp.Compare(a.name, b.name) })
	return f.create(name, func(w *bufio.Writer) error {
		row := f.appendHeadings([]byte(header), columns)
		for batch := range slices.Chunk(ids, statementRows) {
			for _, id := range batch {
				for key, value := range props(id).All() {
					byKey[key].value = value
				}
				row = appendCells(appendIDs(row, id), columns)
				if _, err := w.Write(row); err != nil {
					return err
				}
				row = row[:0]
			}
			if err := f.advance(ctx, len(batch)); err != nil {
				return err
			}
		}
		return nil
	})
}

func (f *folder) appendHeadings(row []byte, columns []*column) []byte {
	for _, c := range columns {
		row = appendCell(append(row, ','), f.names(c.name)+":"+c.typeName(), false)
		if c.kind == importer.LiteralType {
			f.literals = append(f.literals, c.name)
		}
	}
	return append(row, '\n')
}
