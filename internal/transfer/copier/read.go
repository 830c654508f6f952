package copier

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
)

// pageIDs is how many ids of nodes one statement looks at. Statements are kept that short for
// a source that limits their time.
const pageIDs = 4096

var (
	pagesQuery = fmt.Sprintf("MATCH (n) RETURN DISTINCT id(n) / %d", pageIDs)
	nodesQuery = "UNWIND range($first, $last) AS i MATCH (n) WHERE id(n) = i RETURN id(n), labels(n), properties(n)"
	relsQuery  = "UNWIND range($first, $last) AS i MATCH (a)-[r]->(b) WHERE id(a) = i RETURN id(a), id(b), type(r), properties(r), id(r)"

	errChanged = errors.New("the source changed while it was read; stop its writers")
)

// sink takes a graph: all its nodes, and then its relationships. It knows the nodes by their
// numbers, which count from 0 in the order in which they came.
type sink interface {
	addNode(labels []string, properties map[string]any) error
	addRel(start, end int, relType string, properties map[string]any) error
}

// reader passes a database to a sink, in one transaction. On graphd that is one snapshot. Neo4j
// has none to give, so the reader fails if it sees the counts change or a relationship dangle.
type reader struct {
	Server
	session neo4j.SessionWithContext
	tx      neo4j.ExplicitTransaction
	sink    sink
	numbers map[int64]int // of the nodes, by the source's id
	rels    int64
	total   int64
	pending placeholders
}

// beginReading returns a reader, whose session the caller must close.
func (s Server) beginReading(ctx context.Context) (*reader, error) {
	session := s.session(ctx, neo4j.AccessModeRead)
	tx, err := session.BeginTransaction(ctx, unhurried)
	if err != nil {
		return nil, errors.Join(err, session.Close(ctx))
	}
	return &reader{Server: s, session: session, tx: tx, numbers: map[int64]int{}}, nil
}

func (r *reader) countAll(ctx context.Context) (counts [2]int64, err error) {
	if counts[0], err = count(ctx, r.tx, anyNode); err == nil {
		counts[1], err = count(ctx, r.tx, anyRel)
	}
	return counts, err
}

func (r *reader) readGraph(ctx context.Context, into sink) error {
	before, err := r.countAll(ctx)
	if err != nil {
		return err
	}
	r.sink, r.total = into, before[0]+before[1]
	var pages []int64
	err = eachRecord(ctx, r.tx, pagesQuery, nil, func(record *neo4j.Record) error {
		pages = append(pages, 0)
		return scan(record, &pages[len(pages)-1])
	})
	if err != nil {
		return err
	}
	slices.Sort(pages)
	if err := r.eachPage(ctx, pages, nodesQuery, "(e)", r.readNode); err != nil {
		return err
	}
	if err := r.eachPage(ctx, pages, relsQuery, "()-[e]->()", r.readRel); err != nil {
		return err
	}
	after, err := r.countAll(ctx)
	if err == nil && (after != before || after != [2]int64{int64(len(r.numbers)), r.rels}) {
		return errChanged
	}
	return err
}

func (r *reader) eachPage(ctx context.Context, pages []int64, query, pattern string, visit func(*neo4j.Record) error) error {
	r.pending.pattern = pattern
	for _, page := range pages {
		if err := eachRecord(ctx, r.tx, query, map[string]any{"first": page * pageIDs, "last": (page+1)*pageIDs - 1}, visit); err != nil {
			return err
		}
		if err := r.pending.resolve(ctx, r.tx); err != nil {
			return err
		}
		if r.Progress != nil {
			r.Progress(min(int64(len(r.numbers))+r.rels, r.total), r.total)
		}
	}
	return nil
}

func (r *reader) readNode(record *neo4j.Record) error {
	var id int64
	var labels []any
	var properties map[string]any
	if err := scan(record, &id, &labels, &properties); err != nil {
		return err
	}
	return r.pending.pass(id, properties, func() error { return r.addNode(id, labels, properties) })
}

func (r *reader) addNode(id int64, labels []any, properties map[string]any) error {
	if _, seen := r.numbers[id]; seen {
		return errChanged
	}
	r.numbers[id] = len(r.numbers)
	if err := checkProperties(properties); err != nil {
		return fmt.Errorf("the node with id %d: %w", id, err)
	}
	return r.sink.addNode(texts(labels), properties)
}

func (r *reader) readRel(record *neo4j.Record) error {
	var startID, endID, id int64
	var relType string
	var properties map[string]any
	if err := scan(record, &startID, &endID, &relType, &properties, &id); err != nil {
		return err
	}
	start, hasStart := r.numbers[startID]
	end, hasEnd := r.numbers[endID]
	if !hasStart || !hasEnd {
		return errChanged
	}
	r.rels++
	return r.pending.pass(id, properties, func() error {
		if err := checkProperties(properties); err != nil {
			return fmt.Errorf("a relationship from the node with id %d: %w", startID, err)
		}
		return r.sink.addRel(start, end, relType, properties)
	})
}

// texts returns the items of a list of strings; null has none.
func texts(list any) []string {
	items, _ := list.([]any)
	all := make([]string, len(items))
	for i, item := range items {
		all[i] = fmt.Sprint(item)
	}
	return all
}
