package procedures

import (
	"regexp"
	"strings"

	"graphd/internal/builtin/schema"
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

func transactionProcedures() []*Procedure {
	return []*Procedure{
		{
			ProcedureSignature: signature("tx.setMetaData", types.ModeDBMS, required("data", types.MapType)),
			Doc:                "Replaces the transaction's metadata, which SHOW TRANSACTIONS lists.",
			Call: func(ctx *Context, args []types.Value, _ Yield) error {
				data, err := ctx.Properties(args[0])
				if err != nil {
					return err
				}
				if data.IsNull() {
					return types.Errorf(types.ProcedureCallFailed, "", "Failed to invoke procedure `tx.setMetaData`: data cannot be null")
				}
				if err := checkMetadata(data); err != nil {
					return err
				}
				ctx.Host.SetMetadata(data.Map())
				return nil
			},
		},
		tabulate(Procedure{
			ProcedureSignature: signature("tx.getMetaData", types.ModeDBMS), OnSystem: true,
			Doc: "Gives the transaction's metadata.",
		}, func(ctx *Context, _ []types.Value) ([]*types.Map, error) {
			return []*types.Map{ctx.Host.Metadata()}, nil
		}, computed("metadata", types.MapType, mapOrEmpty)),
		listing(Procedure{ProcedureSignature: signature("SHOW TRANSACTIONS", types.ModeRead), Public: true, OnSystem: true},
			func(ctx *Context, s selection) ([]Transaction, error) {
				return named(s, ctx.Host.Transactions(), func(tx Transaction, id string) bool { return strings.EqualFold(tx.ID, id) })
			}, transactionColumns()...),
		listing(Procedure{ProcedureSignature: signature("TERMINATE TRANSACTIONS", types.ModeDBMS), OnSystem: true},
			terminate,
			text("transactionId", func(t termination) string { return t.id }),
			computed("username", types.StringType, func(t termination) types.Value { return t.user }),
			text("message", func(t termination) string { return t.message })),
	}
}

// checkMetadata refuses entities, which other transactions could not read.
func checkMetadata(v types.Value) error {
	var inner []types.Value
	switch v.Kind() {
	case types.KindNode, types.KindRel, types.KindPath:
		return types.Errorf(schema.InvalidArguments, "", "Transaction metadata cannot hold a node, a relationship or a path")
	case types.KindList:
		inner = v.Items()
	case types.KindMap:
		inner = v.Map().Values
	default:
	}
	for _, item := range inner {
		if err := checkMetadata(item); err != nil {
			return err
		}
	}
	return nil
}

func mapOrEmpty(m *types.Map) types.Value {
	if m == nil {
		return emptyMap
	}
	return types.MapValue(m)
}

type termination struct {
	id, message string
	user        types.Value
}

var transactionID = regexp.MustCompile(`^.+-transaction-\d+$`)

func terminate(ctx *Context, s selection) ([]termination, error) {
	ids, err := s.names()
	if err != nil {
		return nil, err
	}
	if len(ids) == 0 {
		return nil, types.Errorf(types.SemanticError, "",
			"Missing transaction id to terminate, the transaction id can be found using `SHOW TRANSACTIONS`.")
	}
	for _, id := range ids {
		if !transactionID.MatchString(id) {
			return nil, types.Errorf(schema.InvalidArguments, types.Status("22N05"), "Could not parse id (expected format: <databasename>-transaction-<id>)")
		}
	}
	outcomes := make([]termination, len(ids))
	for i, id := range ids {
		outcomes[i] = termination{id: strings.ToLower(id), message: "Transaction not found."}
		if user, found := ctx.Host.Terminate(outcomes[i].id); found {
			outcomes[i].user, outcomes[i].message = types.String(user), "Transaction terminated."
		}
	}
	return outcomes, nil
}

// ofQuery is a column about the running statement, null if there is none.
func ofQuery(c column[*Query]) column[Transaction] {
	return computed(c.name, c.typ, func(tx Transaction) types.Value {
		if tx.Query == nil {
			return types.Null
		}
		return c.get(tx.Query)
	})
}

func transactionColumns() []column[Transaction] {
	type row = Transaction
	unknown := func(name string, typ types.Type) column[row] { return untracked[row](name, typ).yieldOnly() }
	return []column[row]{
		text("database", func(tx row) string { return tx.Database }),
		text("transactionId", func(tx row) string { return tx.ID }),
		ofQuery(text("currentQueryId", func(q *Query) string { return q.ID })),
		fixed[row]("outerTransactionId", types.String("")).yieldOnly(),
		text("connectionId", func(tx row) string { return tx.Connection.ID }),
		text("clientAddress", func(tx row) string { return tx.Connection.ClientAddress }),
		text("username", func(tx row) string { return tx.Connection.User }),
		computed("metaData", types.MapType, func(tx row) types.Value { return mapOrEmpty(tx.Metadata) }).yieldOnly(),
		ofQuery(text("currentQuery", func(q *Query) string { return q.Text })),
		ofQuery(computed("parameters", types.MapType, func(q *Query) types.Value { return mapOrEmpty(q.Parameters) })).yieldOnly(),
		unknown("planner", types.StringType),
		unknown("runtime", types.StringType),
		unknown("indexes", mapsType),
		text("startTime", func(tx row) string { return timestamp(tx.Started) }).in(ast.Cypher5),
		computed("startTime", dateTimeType, func(tx row) types.Value { return dateTime(tx.Started) }).in(ast.Cypher25),
		ofQuery(text("currentQueryStartTime", func(q *Query) string { return timestamp(q.Started) })).yieldOnly().in(ast.Cypher5),
		ofQuery(computed("currentQueryStartTime", dateTimeType, func(q *Query) types.Value { return dateTime(q.Started) })).yieldOnly().in(ast.Cypher25),
		text("protocol", func(tx row) string { return tx.Connection.Protocol }).yieldOnly(),
		text("requestUri", func(tx row) string { return tx.Connection.ServerAddress }).yieldOnly(),
		text("status", func(tx row) string {
			if tx.Stopped != nil {
				return "Terminated with reason: " + tx.Stopped.Error()
			}
			if tx.Blocked {
				return "Blocked by another transaction"
			}
			return "Running"
		}),
		ofQuery(fixed[*Query]("currentQueryStatus", types.String("running"))).yieldOnly(),
		fixed[row]("statusDetails", types.String("")).yieldOnly(),
		fixed[row]("resourceInformation", emptyMap).yieldOnly(),
		unknown("activeLockCount", types.IntType),
		unknown("currentQueryActiveLockCount", types.IntType),
		computed("elapsedTime", durationType, func(tx row) types.Value { return elapsed(tx.Started) }),
		unknown("cpuTime", durationType),
		unknown("waitTime", durationType),
		unknown("idleTime", durationType),
		ofQuery(computed("currentQueryElapsedTime", durationType, func(q *Query) types.Value { return elapsed(q.Started) })).yieldOnly(),
		unknown("currentQueryCpuTime", durationType),
		unknown("currentQueryWaitTime", durationType),
		unknown("currentQueryIdleTime", durationType),
		unknown("currentQueryAllocatedBytes", types.IntType),
		unknown("allocatedDirectBytes", types.IntType),
		integer("estimatedUsedHeapMemory", func(tx row) int64 { return tx.Memory }).yieldOnly(),
		unknown("pageHits", types.IntType),
		unknown("pageFaults", types.IntType),
		unknown("currentQueryPageHits", types.IntType),
		unknown("currentQueryPageFaults", types.IntType),
		fixed[row]("initializationStackTrace", types.String("")).yieldOnly(),
		unknown("currentQueryProgress", types.MapType).in(ast.Cypher25),
	}
}
