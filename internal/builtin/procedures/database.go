package procedures

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"graphd/internal/builtin/schema"
	"graphd/internal/cypher/ast"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// IndexNotFound is the class of error for the name of an index that does not exist.
const IndexNotFound types.Class = "Neo.ClientError.Schema.IndexNotFound"

func databaseProcedures() []*Procedure {
	indexName := required("indexName", types.StringType)
	timeout := optional("timeOutSeconds", types.IntType, types.Int(300))
	return []*Procedure{
		tabulate(Procedure{
			ProcedureSignature: signature("db.labels", types.ModeRead), OnSystem: true,
			Doc: "Lists the labels that a node or an index has.",
		}, func(ctx *Context, _ []types.Value) ([]string, error) {
			return labelsInUse(ctx.Graph), nil
		}, text("label", itself)),
		tabulate(Procedure{
			ProcedureSignature: signature("db.relationshipTypes", types.ModeRead), OnSystem: true,
			Doc: "Lists the types that a relationship or an index has.",
		}, func(ctx *Context, _ []types.Value) ([]string, error) {
			return typesInUse(ctx.Graph), nil
		}, text("relationshipType", itself)),
		tabulate(Procedure{
			ProcedureSignature: signature("db.propertyKeys", types.ModeRead), OnSystem: true,
			Doc: "Lists the property keys that the database has seen, in use or not.",
		}, func(ctx *Context, _ []types.Value) ([]string, error) {
			return ctx.Graph.Names().Keys(), nil
		}, text("propertyKey", itself)),
		nameCreator("db.createLabel", "newLabel", "label", (*storage.Names).InternLabel),
		nameCreator("db.createRelationshipType", "newRelationshipType", "relationship type", (*storage.Names).InternType),
		nameCreator("db.createProperty", "newProperty", "property key", (*storage.Names).InternKey),
		{
			ProcedureSignature: signature("db.awaitIndex", types.ModeRead, indexName, timeout), OnSystem: true,
			Doc:  "Fails if there is no such index. For a vector index it waits as `db.awaitIndexes` does.",
			Call: awaitIndex,
		},
		{
			ProcedureSignature: signature("db.awaitIndexes", types.ModeRead, timeout), OnSystem: true,
			Doc:  "Waits until vector indexes are at full speed, or the time is up. Any index answers once its transaction commits.",
			Call: awaitIndexes,
		},
		{
			ProcedureSignature: signature("db.resampleIndex", types.ModeRead, indexName), OnSystem: true,
			Doc:  "Fails if there is no such index. Its statistics are always current.",
			Call: requireIndex,
		},
		{
			ProcedureSignature: signature("db.resampleOutdatedIndexes", types.ModeRead), OnSystem: true,
			Doc:  "Returns at once: index statistics are always current.",
			Call: nothingToDo,
		},
		{
			ProcedureSignature: signature("db.prepareForReplanning", types.ModeRead, timeout), Admin: true, OnSystem: true,
			Doc: "Empties the plan cache, so that queries are planned on current statistics.",
			Call: func(ctx *Context, _ []types.Value, _ Yield) error {
				ctx.Host.ClearPlans()
				return nil
			},
		},
		tabulate(Procedure{
			ProcedureSignature: signature("db.clearQueryCaches", types.ModeDBMS), Admin: true, OnSystem: true,
			Doc: "Empties the plan cache.",
		}, clearQueryCaches, text("value", itself)),
	}
}

// inUse returns the names, which are in order of id, that something has.
func labelsInUse(g *storage.Graph) []string { return inUse(g, false, g.Names().Labels(), g.LabelCount) }

func typesInUse(g *storage.Graph) []string { return inUse(g, true, g.Names().Types(), g.TypeCount) }

func inUse[ID ~uint32](g *storage.Graph, onRels bool, names []string, count func(ID) int) (used []string) {
	indexed := map[uint32]bool{}
	for _, ix := range g.Schema().Indexes {
		for _, token := range ix.Tokens {
			indexed[token] = indexed[token] || ix.OnRels == onRels
		}
	}
	for id, name := range names {
		if count(ID(id)) > 0 || indexed[uint32(id)] {
			used = append(used, name)
		}
	}
	return used
}

func nameCreator[ID ~uint32](procedure, argument, noun string, intern func(*storage.Names, string) ID) *Procedure {
	return &Procedure{
		ProcedureSignature: signature(procedure, types.ModeWrite, required(argument, types.StringType)),
		CreatesNames:       true,
		Doc:                "Makes a " + noun + " known, so that users with the role editor may write it.",
		Call: func(ctx *Context, args []types.Value, _ Yield) error {
			name := stringOf(args[0])
			if err := schema.CheckName(name); err != nil {
				return err
			}
			intern(ctx.Graph.Names(), name)
			return nil
		},
	}
}

func nothingToDo(*Context, []types.Value, Yield) error { return nil }

func requireIndex(ctx *Context, args []types.Value, _ Yield) error {
	if ctx.Graph.Schema().Index(stringOf(args[0])) == nil {
		return types.Errorf(IndexNotFound, types.Status("22N69 52N02"), "No such index %s", args[0].Brief())
	}
	return nil
}

func awaitIndex(ctx *Context, args []types.Value, yield Yield) error {
	if ix := ctx.Graph.Schema().Index(stringOf(args[0])); ix != nil && ix.Kind == storage.Vector {
		return awaitIndexes(ctx, args[1:], yield)
	}
	return requireIndex(ctx, args, yield)
}

func awaitIndexes(ctx *Context, args []types.Value, _ Yield) error {
	seconds := min(max(args[0].Int(), 0), math.MaxInt32)
	return ctx.Host.AwaitIndexes(ctx.Guard, time.Duration(seconds)*time.Second)
}

func clearQueryCaches(ctx *Context, _ []types.Value) ([]string, error) {
	if n := ctx.Host.ClearPlans(); n > 0 {
		return []string{fmt.Sprintf("Query caches successfully cleared of %d queries.", n)}, nil
	}
	return []string{"Query cache already empty."}, nil
}

func databaseListings() []*Procedure {
	show := func(name string, keep func(Database) bool, columns []column[hostedDatabase]) *Procedure {
		return listing(Procedure{ProcedureSignature: signature(name, types.ModeDBMS), OnSystem: true},
			func(ctx *Context, s selection) ([]hostedDatabase, error) {
				var found []hostedDatabase
				servers := ctx.Host.Servers()
				for _, db := range ctx.Host.Databases() {
					if keep(db) {
						found = append(found, hostedOn(servers, db)...)
					}
				}
				return named(s, found, func(db hostedDatabase, name string) bool { return strings.EqualFold(db.Name, name) })
			}, columns...)
	}
	ofOne := slices.DeleteFunc(databaseColumns(), func(c column[hostedDatabase]) bool {
		return c.name == "default" || c.name == "home"
	})
	return []*Procedure{
		show("SHOW DATABASES", func(Database) bool { return true }, databaseColumns()),
		show("SHOW DEFAULT DATABASE", func(db Database) bool { return db.Default }, ofOne),
		show("SHOW HOME DATABASE", func(db Database) bool { return db.Home }, ofOne),
	}
}

func databaseColumns() []column[hostedDatabase] {
	type row = hostedDatabase
	return []column[row]{
		text("name", func(db row) string { return db.Name }),
		text("type", func(db row) string {
			if db.System {
				return "system"
			}
			return "standard"
		}),
		fixed[row]("aliases", emptyList),
		fixed[row]("access", types.String("read-write")),
		text("databaseID", func(db row) string { return db.ID }).yieldOnly(),
		textOrNull("serverID", func(db row) string { return either(db.server.Cluster == "", "", db.server.ID) }).yieldOnly(),
		text("address", func(db row) string { return db.server.Bolt }),
		text("role", func(db row) string { return either(db.server.Voter, "primary", "secondary") }),
		boolean("writer", func(db row) bool { return db.server.Writer }),
		fixed[row]("requestedStatus", types.String("online")),
		text("currentStatus", row.status),
		text("statusMessage", func(db row) string { return db.server.Problem }),
		boolean("default", func(db row) bool { return db.Default }),
		boolean("home", func(db row) bool { return db.Home }),
		integer("currentPrimariesCount", func(db row) int64 { return db.primaries }).yieldOnly(),
		integer("currentSecondariesCount", func(db row) int64 { return db.secondaries }).yieldOnly(),
		untracked[row]("currentPropertyShardReplicas", types.IntType).yieldOnly().in(ast.Cypher25),
		untracked[row]("requestedPrimariesCount", types.IntType).yieldOnly(),
		untracked[row]("requestedSecondariesCount", types.IntType).yieldOnly(),
		untracked[row]("requestedPropertyShardReplicas", types.IntType).yieldOnly().in(ast.Cypher25),
		untracked[row]("creationTime", dateTimeType).yieldOnly(),
		computed("lastStartTime", dateTimeType, func(db row) types.Value { return dateTime(db.Started) }).yieldOnly(),
		untracked[row]("lastStopTime", dateTimeType).yieldOnly(),
		fixed[row]("store", types.String("graphd")).yieldOnly(),
		integer("lastCommittedTxn", func(db row) int64 { return int64(db.LastCommit) }).yieldOnly(),
		integer("replicationLag", func(db row) int64 { return db.lag }).yieldOnly(),
		untracked[row]("shardTxnLag", types.IntType).yieldOnly().in(ast.Cypher25),
		fixed[row]("constituents", emptyList),
		texts("graphShards", func(db row) []string { return []string{db.Name} }).yieldOnly().in(ast.Cypher25),
		fixed[row]("propertyShards", emptyList).yieldOnly().in(ast.Cypher25),
		text("defaultLanguage", func(db row) string { return db.Language.String() }).yieldOnly(),
		fixed[row]("options", emptyMap).yieldOnly(),
	}
}
