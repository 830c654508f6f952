package procedures

import (
	"fmt"
	"iter"
	"strings"

	"graphd/internal/search/rank"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// The Java exceptions that Neo4j names when a procedure fails, and that clients look for.
const (
	illegalArgument = "java.lang.IllegalArgumentException"
	illegalState    = "java.lang.IllegalStateException"
	nullPointer     = "java.lang.NullPointerException"
	parseException  = "org.apache.lucene.queryparser.classic.ParseException"
	lexicalError    = "org.apache.lucene.queryparser.classic.TokenMgrError"
)

// procedureName makes the errors of a procedure.
type procedureName string

func (name procedureName) failed(exception, format string, args ...any) error {
	return types.Errorf(types.ProcedureCallFailed, "",
		"Failed to invoke procedure `%s`: Caused by: %s: %s", name, exception, fmt.Sprintf(format, args...))
}

// refusingNulls makes p fail if any argument is null.
func refusingNulls(p *Procedure) *Procedure {
	call := p.Call
	p.Call = func(ctx *Context, args []types.Value, yield Yield) error {
		for i, arg := range args {
			if arg.IsNull() {
				return procedureName(p.Name).failed(nullPointer, "'%s' must not be null", p.Args[i].Name)
			}
		}
		return call(ctx, args, yield)
	}
	return p
}

// entityKind is what differs between a procedure for nodes and its twin for relationships.
type entityKind struct {
	noun, title string
	typ         types.Type
	isRel       bool
}

var (
	nodeKind = entityKind{"node", "Node", types.TypeOf(types.KindNode), false}
	relKind  = entityKind{"relationship", "Relationship", types.TypeOf(types.KindRel), true}
)

// indexQuery is a procedure that searches an index of one kind.
type indexQuery struct {
	procedureName
	kind     storage.IndexKind
	entities entityKind
}

func newIndexQuery(kind storage.IndexKind, entities entityKind) indexQuery {
	name := "db.index." + strings.ToLower(kind.String()) + ".query" + entities.title + "s"
	return indexQuery{procedureName(name), kind, entities}
}

// procedure puts the index's name before args, and gives search the index.
func (q indexQuery) procedure(
	doc string, search func(*Context, *storage.Index, []types.Value) (iter.Seq[rank.Hit], error), args ...types.Arg,
) *Procedure {
	args = append([]types.Arg{required("indexName", types.StringType)}, args...)
	p := &Procedure{ProcedureSignature: signature(string(q.procedureName), types.ModeRead, args...), Doc: doc}
	p.Columns = []types.Arg{{Name: q.entities.noun, Type: q.entities.typ}, {Name: "score", Type: types.FloatType}}
	p.OnSystem = q.kind == storage.Fulltext
	p.Call = func(ctx *Context, args []types.Value, yield Yield) error {
		def, err := q.find(ctx.Graph, args[0].Str())
		if err != nil {
			return err
		}
		hits, err := search(ctx, def, args[1:])
		if err != nil {
			return err
		}
		return q.yieldAll(ctx.Graph, hits, yield)
	}
	return refusingNulls(p)
}

func (q indexQuery) find(g *storage.Graph, name string) (*storage.Index, error) {
	switch def := g.Schema().Index(name); {
	case def == nil || def.Kind != q.kind:
		return nil, q.failed(illegalArgument, "There is no such %s schema index: %s", strings.ToLower(q.kind.String()), name)
	case def.OnRels && !q.entities.isRel:
		return nil, q.failed(illegalArgument, "The '%s' index is an index on RELATIONSHIP, so it cannot be queried for nodes.", name)
	case !def.OnRels && q.entities.isRel:
		return nil, q.failed(illegalArgument, "The '%s' index is an index on NODE, so it cannot be queried for relationships.", name)
	default:
		return def, nil
	}
}

func (q indexQuery) yieldAll(g *storage.Graph, hits iter.Seq[rank.Hit], yield Yield) error {
	row := make([]types.Value, 2)
	for hit := range hits {
		row[0], row[1] = types.Node(types.NodeID(hit.ID())), types.Float(float64(hit.Score()))
		if q.entities.isRel {
			_, _, t := g.RelEnds(types.RelID(hit.ID()))
			row[0] = types.Rel(types.RelID(hit.ID()), t)
		}
		if err := yield(row); err != nil {
			return err
		}
	}
	return nil
}
