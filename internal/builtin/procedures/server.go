package procedures

import (
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

func serverProcedures() []*Procedure {
	return []*Procedure{
		tabulate(Procedure{
			ProcedureSignature: signature("db.ping", types.ModeRead), Public: true, OnSystem: true,
			Doc: "Answers true, to show that the database runs queries.",
		}, oneRow, fixed[struct{}]("success", types.True)),
		components(ast.Cypher5),
		components(ast.Cypher25),
		tabulate(Procedure{
			ProcedureSignature: signature("dbms.licenseAgreementDetails", types.ModeDBMS), OnSystem: true,
			Doc: "Tells clients that there is no licence agreement left to accept.",
		}, oneRow,
			fixed[struct{}]("status", types.String("yes")),
			fixed[struct{}]("daysLeftOnTrial", types.Int(0)),
			fixed[struct{}]("totalTrialDays", types.Int(0))),
		tabulate(Procedure{
			ProcedureSignature: signature("dbms.queryJmx", types.ModeDBMS, required("query", types.StringType)),
			OnSystem:           true,
			Doc:                "Gives no rows, as there is no Java runtime to ask. The server's figures are at /metrics.",
		}, func(*Context, []types.Value) ([]struct{}, error) { return nil, nil },
			untracked[struct{}]("name", types.StringType),
			untracked[struct{}]("description", types.StringType),
			untracked[struct{}]("attributes", types.MapType)),
		databaseInfo("db.info", types.ModeRead, "", "current"),
		databaseInfo("dbms.info", types.ModeDBMS, "system", "system"),
		routingTable("dbms.routing.getRoutingTable"),
		routingTable("dbms.cluster.routing.getRoutingTable"),
		tabulate(Procedure{
			ProcedureSignature: signature("dbms.listConnections", types.ModeDBMS), OnSystem: true,
			Doc: "Lists the user's connections, or everyone's for an administrator.",
		}, func(ctx *Context, _ []types.Value) ([]Connection, error) { return ctx.Host.Connections(), nil },
			text("connectionId", func(c Connection) string { return c.ID }),
			text("connectTime", func(c Connection) string { return timestamp(c.Opened) }),
			text("connector", func(c Connection) string { return c.Protocol }),
			text("username", func(c Connection) string { return c.User }),
			text("userAgent", func(c Connection) string { return c.UserAgent }),
			text("serverAddress", func(c Connection) string { return c.ServerAddress }),
			text("clientAddress", func(c Connection) string { return c.ClientAddress })),
	}
}

func oneRow(*Context, []types.Value) ([]struct{}, error) { return make([]struct{}, 1), nil }

func databaseInfo(procedure string, mode types.Mode, database, which string) *Procedure {
	return tabulate(Procedure{
		ProcedureSignature: signature(procedure, mode), Public: true, OnSystem: true,
		Doc: "Gives the id and name of the " + which + " database. creationDate is when this server opened it.",
	}, func(ctx *Context, _ []types.Value) ([]Database, error) {
		db, err := ctx.Host.Database(database)
		return []Database{db}, err
	},
		text("id", func(db Database) string { return db.ID }),
		text("name", func(db Database) string { return db.Name }),
		text("creationDate", func(db Database) string { return timestamp(db.Started) }))
}

// components has a second row wherever Neo4j 5.26, which has none, is not what is imitated.
func components(language ast.Language) *Procedure {
	type component struct {
		name, edition string
		versions      []string
	}
	return tabulate(Procedure{
		ProcedureSignature: signature("dbms.components", types.ModeDBMS), OnSystem: true, Only: language,
		Doc: "Names the release of Neo4j that the server is compatible with and, in Cypher 25, the versions of Cypher.",
	}, func(ctx *Context, _ []types.Value) ([]component, error) {
		rows := []component{{"Neo4j Kernel", ctx.Host.Edition(), []string{ctx.Host.Version()}}}
		if language == ast.Cypher25 || ctx.Host.Version() != Neo4jVersion {
			rows = append(rows, component{"Cypher", "", []string{"5", "25"}})
		}
		return rows, nil
	},
		text("name", func(c component) string { return c.name }),
		texts("versions", func(c component) []string { return c.versions }),
		text("edition", func(c component) string { return c.edition }))
}
