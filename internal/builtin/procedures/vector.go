package procedures

import (
	"errors"
	"iter"
	"math"
	"strings"

	"graphd/internal/builtin/schema"
	"graphd/internal/cypher/ast"
	"graphd/internal/search/rank"
	"graphd/internal/search/vector"
	"graphd/internal/storage"
	"graphd/internal/types"
)

func vectorProcedures() []*Procedure {
	withResult := vectorSetter("db.create.setVectorProperty", nodeKind)
	withResult.Columns = []types.Arg{{Name: nodeKind.noun, Type: nodeKind.typ}}
	withResult.Doc = "As `db.create.setNodeVectorProperty`, and yields the node."
	withResult.Only, withResult.ReplacedBy = ast.Cypher5, "db.create.setNodeVectorProperty"
	create := signature(string(createVectorIndexName), types.ModeSchema,
		required("indexName", types.StringType), required("label", types.StringType), required("propertyKey", types.StringType),
		required("vectorDimension", types.IntType), required("vectorSimilarityFunction", types.StringType))
	create.ReplacedBy = "CREATE VECTOR INDEX"
	return []*Procedure{
		vectorQuery(nodeKind),
		vectorQuery(relKind),
		vectorSetter("db.create.setNodeVectorProperty", nodeKind),
		vectorSetter("db.create.setRelationshipVectorProperty", relKind),
		withResult,
		refusingNulls(&Procedure{
			ProcedureSignature: create,
			Doc:                "Creates a vector index on nodes, as `CREATE VECTOR INDEX` does.",
			Only:               ast.Cypher5,
			Call:               createVectorIndex,
		}),
	}
}

func vectorQuery(entities entityKind) *Procedure {
	q := newIndexQuery(storage.Vector, entities)
	p := q.procedure("Finds the "+entities.noun+"s whose vectors are nearest to the query, the nearest first.",
		q.searchVectors, required("numberOfNearestNeighbours", types.IntType), required("query", types.AnyType))
	deprecated := *p
	deprecated.ReplacedBy, p.inCypher25 = "SEARCH", &deprecated
	return p
}

func (q indexQuery) searchVectors(ctx *Context, def *storage.Index, args []types.Value) (iter.Seq[rank.Hit], error) {
	content, err := ctx.Graph.SearchIndex(def, ctx.Guard)
	if err != nil {
		return nil, err
	}
	index, k, list := content.(*vector.Index), args[0].Int(), args[1].AsList()
	config := index.Config()
	switch {
	case k < 1:
		return nil, q.failed(illegalArgument, "'numberOfNearestNeighbours' must be positive")
	case k > math.MaxInt32:
		return nil, q.failed("java.lang.ArithmeticException", "integer overflow")
	case !list.IsList():
		return nil, q.failed(illegalArgument, "'query' must be a non-null numerical array")
	case config.Dimensions != 0 && list.Len() != config.Dimensions:
		return nil, q.failed(illegalArgument, "Index query vector has %d dimensions, but indexed vectors have %d.", list.Len(), config.Dimensions)
	}
	if err := ctx.ReserveItems(list.Len()); err != nil {
		return nil, err
	}
	query := index.Prepare(list)
	if query == nil {
		return nil, q.invalidVector(list, !config.Euclidean)
	}
	hits, err := index.Search(ctx.Guard, query, int(k), vector.Filter{})
	return rank.Best(hits, 0, k), err
}

func (name procedureName) invalidVector(list types.Value, needsLength bool) error {
	return name.failed(illegalArgument, "%s", vector.WhyInvalid(list, needsLength))
}

func vectorSetter(name procedureName, entities entityKind) *Procedure {
	return refusingNulls(&Procedure{
		ProcedureSignature: signature(string(name), types.ModeWrite,
			required(entities.noun, entities.typ), required("key", types.StringType), required("vector", types.AnyType)),
		Doc: "Sets a property of a " + entities.noun + " to a list of finite numbers, rounded to 32-bit floats.",
		Call: func(ctx *Context, args []types.Value, yield Yield) error {
			if err := name.setVector(ctx, args[0], args[1].Str(), args[2].AsList()); err != nil {
				return err
			}
			return yield(args[:1])
		},
	})
}

func (name procedureName) setVector(ctx *Context, entity types.Value, key string, list types.Value) error {
	if entity.Virtual() != nil {
		return name.failed(illegalArgument, "A virtual node or relationship cannot be changed.")
	}
	if !list.IsList() {
		return name.failed(illegalArgument, "'vector' must be a non-null numerical array")
	}
	if err := ctx.ReserveItems(list.Len()); err != nil {
		return err
	}
	coordinates := vector.Coordinates(list)
	if coordinates == nil {
		return name.invalidVector(list, false)
	}
	names := ctx.Graph.Names()
	if names.Key(key) == storage.NoKey {
		if err := schema.CheckName(key); err != nil {
			return name.failed("org.neo4j.internal.kernel.api.exceptions.schema.IllegalTokenNameException", "%v", err)
		}
		if err := ctx.Host.AllowName(key); err != nil {
			return err
		}
	}
	props := []storage.Prop{{Key: names.InternKey(key), Value: types.Float32List(coordinates)}}
	if entity.Kind() == types.KindRel {
		return ctx.Tx.SetRelProps(entity.RelID(), props, false)
	}
	return ctx.Tx.SetNodeProps(entity.NodeID(), props, false)
}

const createVectorIndexName procedureName = "db.index.vector.createNodeIndex"

func createVectorIndex(ctx *Context, args []types.Value, _ Yield) error {
	name, dimensions, similarity := args[0], args[3], args[4]
	if n := dimensions.Int(); n < 1 || n > vector.MaxDimensions {
		return createVectorIndexName.failed(illegalArgument, "'vectorDimension' must be between 1 and %d inclusively", vector.MaxDimensions)
	}
	command := &ast.CreateIndex{Kind: ast.VectorIndex}
	command.Tokens, command.Keys = []string{args[1].Str()}, []string{args[2].Str()}
	config := types.MapOf(map[string]types.Value{"vector.dimensions": dimensions, "vector.similarity_function": similarity})
	_, err := schema.CreateIndex(ctx.Tx, command, name, types.MapOf(map[string]types.Value{"indexConfig": config}))
	// A conflict or a cancellation must keep its class, by which it is retried or reported.
	if failure, ok := errors.AsType[*types.Error](err); ok && (failure.Class == types.ExecutionFailed || strings.Contains(string(failure.Class), ".Schema.")) {
		return createVectorIndexName.failed(illegalArgument, "%v", err)
	}
	return err
}
