package exec

import (
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"graphd/internal/csv"
	"graphd/internal/cypher/ast"
	"graphd/internal/gql"
	"graphd/internal/planner"
	"graphd/internal/types"
	"graphd/internal/urlopen"
)

// Files is what LOAD CSV may read. The zero value allows nothing.
type Files struct {
	urlopen.Policy
	// MaxRecord is as in csv.Options.
	MaxRecord int
}

// loadCSV streams: it holds one record. A row's strings are its own, so it may be kept.
func (c *compiler) loadCSV(op *planner.LoadCSV) operator {
	address := c.expr(op.Clause.URL)
	c.readsCSV = true
	return func(m *machine, next step) stage {
		return stage{push: func() error {
			url, err := address(m.Frame)
			if err != nil {
				return err
			}
			if url.Kind() != types.KindString {
				return types.Errorf(types.TypeError, "InvalidArgumentType", "LOAD CSV expects the URL to be a string, but it was %s", url.Brief())
			}
			source, err := m.req.Files.Open(url.Str(), m.Guard.Done())
			if err != nil {
				return m.unlessStopped(err)
			}
			defer source.Close()
			return m.from(m.source(), func() error { return m.readRecords(op.Clause, source, next) })
		}}
	}
}

// csvSource is what file() and linenumber() give.
type csvSource struct {
	file string
	line int64
}

func (m *machine) source() csvSource { return csvSource{m.File, m.Line} }

// from runs do with the given source, and then puts back the present one.
func (m *machine) from(source csvSource, do step) error {
	before := m.source()
	m.File, m.Line = source.file, source.line
	err := do()
	m.File, m.Line = before.file, before.line
	return err
}

// scopeSource keeps a row's source from outliving the row: a subquery's does not replace
// that of the outer row, and that of a held row ends when the held rows have gone by.
func (c *compiler) scopeSource(op planner.Op, compiled operator) operator {
	if !c.readsCSV {
		return compiled
	}
	if _, isSubquery := op.(*planner.Apply); isSubquery {
		return func(m *machine, next step) stage {
			var outer csvSource
			s := compiled(m, func() error { return m.from(outer, next) })
			push := s.push
			s.push = func() error {
				outer = m.source()
				return push()
			}
			return s
		}
	}
	return func(m *machine, next step) stage {
		s := compiled(m, next)
		if flush := s.flush; flush != nil {
			s.flush = func() error { return m.from(m.source(), flush) }
		}
		return s
	}
}

// unlessStopped prefers the reason for a cancellation to the failed read that it caused.
func (m *machine) unlessStopped(err error) error {
	if stopped := m.Guard.Err(); stopped != nil {
		return stopped
	}
	return err
}

func (m *machine) readRecords(clause *ast.LoadCSV, source *urlopen.Resource, next step) error {
	options := csv.Options{
		Delimiter: ',', Backslash: true, Lenient: true, MaxRecord: m.req.Files.MaxRecord, Allow: m.Guard.Allow,
		Warn: func(w csv.Warning) { m.req.Notify(csvNotification(source, w)) },
	}
	if clause.Separator != "" {
		options.Delimiter, _ = utf8.DecodeRuneInString(clause.Separator)
	}
	reader, err := csv.NewReader(source.ReadCloser, options)
	if err != nil {
		return m.csvFailure(source, err)
	}
	inspector := csv.Inspector{Reader: reader, Header: clause.Headers}
	var header *csvHeader
	for number := int64(1); ; number++ { // as in Neo4j, linenumber() counts records
		record, err := reader.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil || m.Guard.Err() != nil {
			return m.csvFailure(source, err)
		}
		inspector.Inspect(record)
		switch into := &m.row[clause.Var.Sym.ID]; {
		case !clause.Headers:
			*into = types.List(fieldValues(record))
		case header != nil:
			*into = header.mapOf(fieldValues(record))
		default:
			header = newCSVHeader(csv.Texts(record))
			continue
		}
		m.File, m.Line = source.Name, number
		if err := next(); err != nil {
			return err
		}
	}
}

func (m *machine) csvFailure(source *urlopen.Resource, err error) error {
	if malformed, ok := errors.AsType[*csv.Error](err); ok {
		return types.Errorf(types.ExecutionFailed, "", "At %s, %v", source.URL, malformed)
	}
	return m.unlessStopped(source.Failure(err))
}

func csvNotification(source *urlopen.Resource, w csv.Warning) types.Notification {
	return gql.Notify("01000", types.Pos{}, "At %s, %v.", source.URL, w)
}

// fieldValues copies a record out of the reader's buffer, all its text in one allocation.
func fieldValues(record []csv.Field) []types.Value {
	size := 0
	for _, f := range record {
		size += len(f.Text)
	}
	var text strings.Builder
	text.Grow(size)
	values := make([]types.Value, len(record))
	for i, f := range record {
		if !f.Null() {
			start := text.Len()
			text.Write(f.Text)
			values[i] = types.String(text.String()[start:])
		}
	}
	return values
}

// csvHeader turns records into maps. Of two columns with one name the last counts.
type csvHeader struct {
	keys    []string // sorted, as a map's are
	columns []int    // of each key
}

func newCSVHeader(names []string) *csvHeader {
	h := &csvHeader{keys: slices.Compact(slices.Sorted(slices.Values(names)))}
	h.columns = make([]int, len(h.keys))
	for column, name := range names {
		i, _ := slices.BinarySearch(h.keys, name)
		h.columns[i] = column
	}
	return h
}

func (h *csvHeader) mapOf(fields []types.Value) types.Value {
	values := make([]types.Value, len(h.keys))
	for i, column := range h.columns {
		if column < len(fields) {
			values[i] = fields[column]
		}
	}
	return types.MapValue(&types.Map{Keys: h.keys, Values: values})
}
