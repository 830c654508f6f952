package procedures

import (
	"cmp"

	"graphd/internal/types"
)

// Clustering is the part of a Host that concerns its cluster. A server that is alone is one of one.
type Clustering interface {
	Servers() []Server
	// Routes returns the routing table, and for how long a client may keep it.
	Routes() (seconds int64, writers, readers, routers []string)
	RemoveServer(name string) error
	// TransferLeader picks the new leader if name is empty.
	TransferLeader(name string) error
}

// Server describes one member of the cluster, as this one last heard of it.
type Server struct {
	ID, Bolt, HTTP, Cluster                 string
	Role                                    string
	Self, Writer, Voter, Replica, Reachable bool
	Problem                                 string // why it gets no clients, or ""
	Lag                                     uint64 // in entries of the cluster's log
	Commits                                 map[string]uint64
}

// The procedures behind "graphd cluster".
const (
	RemoveProcedure   = "graphd.cluster.remove"
	TransferProcedure = "graphd.cluster.transfer"
)

func clusterProcedures() []*Procedure {
	return []*Procedure{
		{
			ProcedureSignature: signature(RemoveProcedure, types.ModeDBMS, required("member", types.StringType)),
			Admin:              true, OnSystem: true,
			Doc:  "Takes a member out of the cluster for good. It is named by its id or by one of its addresses.",
			Call: func(ctx *Context, args []types.Value, _ Yield) error { return ctx.Host.RemoveServer(stringOf(args[0])) },
		},
		{
			ProcedureSignature: signature(TransferProcedure, types.ModeDBMS, optional("member", types.StringType, types.Null)),
			Admin:              true, OnSystem: true,
			Doc: "Makes a member the leader, or without one the voter that is best placed.",
			Call: func(ctx *Context, args []types.Value, _ Yield) error {
				return ctx.Host.TransferLeader(stringOf(args[0]))
			},
		},
		listing(Procedure{ProcedureSignature: signature("SHOW SERVERS", types.ModeDBMS), OnSystem: true}, listServers, serverColumns()...),
	}
}

type listedServer struct {
	Server
	databases []string
	version   string
}

func listServers(ctx *Context, _ selection) (rows []listedServer, _ error) {
	var names []string
	for _, db := range ctx.Host.Databases() {
		names = append(names, db.Name)
	}
	for _, s := range ctx.Host.Servers() {
		rows = append(rows, listedServer{s, names, ctx.Host.Version()})
	}
	return rows, nil
}

func either[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

func textOrNull[T any](name string, get func(T) string) column[T] {
	return computed(name, types.StringType, func(row T) types.Value { return either(get(row) == "", types.Null, types.String(get(row))) })
}

// serverColumns are Neo4j's, and then graphd's own.
func serverColumns() []column[listedServer] {
	type row = listedServer
	return []column[row]{
		text("serverId", func(s row) string { return s.ID }).yieldOnly(),
		text("name", func(s row) string { return s.ID }),
		textOrNull("address", func(s row) string { return s.Bolt }),
		textOrNull("httpAddress", func(s row) string { return s.HTTP }).yieldOnly(),
		untracked[row]("httpsAddress", types.StringType).yieldOnly(),
		fixed[row]("state", types.String("Enabled")),
		text("health", func(s row) string { return either(s.Reachable, "Available", "Unavailable") }),
		texts("hosting", func(s row) []string { return either(s.Reachable, s.databases, nil) }),
		texts("requestedHosting", func(s row) []string { return s.databases }).yieldOnly(),
		fixed[row]("tags", emptyList).yieldOnly(),
		fixed[row]("allowedDatabases", emptyList).yieldOnly(),
		fixed[row]("deniedDatabases", emptyList).yieldOnly(),
		text("modeConstraint", func(s row) string { return either(s.Replica, "SECONDARY", "NONE") }).yieldOnly(),
		text("version", func(s row) string { return s.version }).yieldOnly(),
		textOrNull("clusterAddress", func(s row) string { return s.Cluster }).yieldOnly(),
		text("role", func(s row) string { return s.Role }).yieldOnly(),
		integer("lag", func(s row) int64 { return int64(s.Lag) }).yieldOnly(),
		text("statusMessage", func(s row) string { return s.Problem }).yieldOnly(),
	}
}

// hostedDatabase is a database on one server.
type hostedDatabase struct {
	Database
	server                 Server
	lag                    int64 // in commits, and never above 0, as in Neo4j
	primaries, secondaries int64
}

// hostedOn returns a row for each server.
func hostedOn(servers []Server, db Database) (rows []hostedDatabase) {
	shared, furthest := hostedDatabase{Database: db}, db.LastCommit
	for _, s := range servers {
		furthest = max(furthest, s.Commits[db.Name])
		shared.primaries += either[int64](s.Reachable && s.Voter, 1, 0)
		shared.secondaries += either[int64](s.Reachable && !s.Voter, 1, 0)
	}
	for _, s := range servers {
		row := shared
		row.server, row.LastCommit = s, either(s.Writer, furthest, either(s.Self, db.LastCommit, s.Commits[db.Name]))
		row.lag = int64(row.LastCommit) - int64(furthest)
		rows = append(rows, row)
	}
	return rows
}

func (db hostedDatabase) status() string {
	switch {
	case !db.server.Reachable:
		return "unknown"
	case db.server.Problem == "" || db.server.Problem == "stopping":
		return cmp.Or(db.server.Problem, "online")
	case db.server.Problem == "catching up":
		return "store copying"
	}
	return "quarantined"
}

func routingTable(procedure string) *Procedure {
	type table struct {
		seconds int64
		servers []types.Value
	}
	return tabulate(Procedure{
		ProcedureSignature: signature(procedure, types.ModeDBMS,
			required("context", types.MapType), optional("database", types.StringType, types.Null)),
		OnSystem: true,
		Doc:      "Gives the addresses to write to, read from and ask again, for drivers that predate Bolt's ROUTE.",
	}, func(ctx *Context, args []types.Value) ([]table, error) {
		seconds, writers, readers, routers := ctx.Host.Routes()
		t := table{seconds: seconds}
		for i, addresses := range [][]string{writers, readers, routers} {
			t.servers = append(t.servers, types.MapOf(map[string]types.Value{
				"role": types.String([]string{"WRITE", "READ", "ROUTE"}[i]), "addresses": types.StringList(addresses),
			}))
		}
		_, err := ctx.Host.Database(stringOf(args[1]))
		return []table{t}, err
	},
		integer("ttl", func(t table) int64 { return t.seconds }),
		computed("servers", mapsType, func(t table) types.Value { return types.List(t.servers) }))
}
