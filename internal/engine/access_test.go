package engine_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"

	"graphd/internal/auth"
	"graphd/internal/builtin/procedures"
	"graphd/internal/engine"
	"graphd/internal/server"
	"graphd/internal/servertest"
	"graphd/internal/types"
)

// roles lists the roles from the weakest up; each may do all that those before it may.
var roles = []string{"nobody", "reader", "editor", "publisher", "architect", "admin"}

// startWithRoles returns a server that has a user for each role, and the first administrator.
func startWithRoles(t *testing.T, options ...servertest.Option) (*servertest.Server, *client) {
	s := servertest.Start(t, append(options, servertest.WithAuth("neo4j", "password"))...)
	admin := connect(t, s.DriverAs("neo4j", "password"))
	for _, role := range roles {
		admin.run("CREATE USER $user SET PASSWORD 'password' CHANGE NOT REQUIRED", "user", role)
		if role != "nobody" {
			admin.run("GRANT ROLE $role TO $role", "role", role)
		}
	}
	return s, admin
}

// statementsByRole lists statements under the weakest role that may run them. A #
// stands for a number that is new each time.
var statementsByRole = map[string][]string{
	"nobody": {
		"RETURN 1", "SHOW CURRENT USER", "SHOW DATABASES", "SHOW FUNCTIONS", "SHOW PROCEDURES EXECUTABLE",
		"SHOW TRANSACTIONS", "TERMINATE TRANSACTIONS 'neo4j-transaction-0'",
	},
	"reader": {
		"MATCH (n) RETURN n", "RETURN COUNT { () }", "RETURN [(a)-->() | a]", "CALL { MATCH (n) RETURN n } RETURN n",
		"MATCH (n:Unknown#) RETURN n.unknown#", "SHOW INDEXES", "SHOW CONSTRAINTS", "EXPLAIN CREATE (:New#)",
		"SHOW TRANSACTIONS YIELD database WHERE EXISTS { () }",
	},
	"editor": {
		"CREATE (:Old {old: 1})-[:OLD]->()", "MERGE (:Old {old: 2})", "MATCH (n:Old) SET n.old = 3", "MATCH (n:Old) REMOVE n.old",
		"MATCH (n:Gone#) DETACH DELETE n", "MATCH (n:Old) REMOVE n:Gone#, n.gone#", "FOREACH (i IN [1] | CREATE ())",
		"CALL () { CREATE () } IN TRANSACTIONS", "CREATE (n:$('Old')) SET n += {old: 1}", "PROFILE CREATE ()",
	},
	"publisher": {
		"CREATE (:New#)", "CREATE ()-[:NEW#]->()", "CREATE ({new#: 1})", "MERGE (:New#)", "CREATE (n) SET n:New#",
		"CREATE (n) SET n.new# = 1", "CREATE (n) SET n += {new#: 1}", "WITH {new#: 1} AS m CREATE (n) SET n = m",
		"CREATE (:$('New#'))", "CREATE ()-[:$('NEW#')]->()", "CREATE (n) SET n['new#'] = 1",
		"CALL () { CREATE (:$('New#')) } IN TRANSACTIONS",
	},
	"architect": {
		"CREATE INDEX FOR (n:Old) ON (n.new#)", "DROP INDEX absent IF EXISTS",
		"CREATE CONSTRAINT FOR (n:Old) REQUIRE n.new# IS UNIQUE", "DROP CONSTRAINT absent IF EXISTS",
	},
	"admin": {
		"CREATE USER new# SET PASSWORD 'password'", "ALTER USER absent IF EXISTS SET STATUS ACTIVE",
		"RENAME USER absent IF EXISTS TO other", "DROP USER absent IF EXISTS", "GRANT ROLE reader TO reader",
		"REVOKE ROLE admin FROM nobody", "CREATE DATABASE new#", "DROP DATABASE absent IF EXISTS",
		"SHOW USERS", "SHOW ROLES", "SHOW ROLES WITH USERS", "SHOW SETTINGS", "SHOW PROCEDURES EXECUTABLE BY neo4j",
	},
}

// proceduresByRole lists, by prefix, the procedures that the mode alone does not place.
var proceduresByRole = map[string][]string{
	"nobody":    {"db.ping", "db.info"},
	"publisher": {"db.createLabel", "db.createProperty", "db.createRelationshipType"},
	"admin":     {"db.clearQueryCaches", "db.prepareForReplanning", "dbms.listConfig", "graphd.backup", "graphd.cluster."},
}

func weakestRole(p *procedures.Procedure) string {
	for role, prefixes := range proceduresByRole {
		if slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(p.Name, prefix) }) {
			return role
		}
	}
	return map[types.Mode]string{
		types.ModeDBMS: "nobody", types.ModeRead: "reader", types.ModeWrite: "editor", types.ModeSchema: "architect",
	}[p.Mode]
}

func TestEachRoleAgainstEachStatementAndProcedure(t *testing.T) {
	s, admin := startWithRoles(t)
	admin.run("CREATE (:Old {old: 1})-[:OLD]->()")
	users := make([]*client, len(roles))
	for i, role := range roles {
		users[i] = connect(t, s.DriverAs(role, "password"))
	}
	number := 0
	// The weakest go first and twice, so a refusal that left a name behind would show.
	check := func(weakest, statement string, mayFail bool) {
		number++
		statement = strings.ReplaceAll(statement, "#", fmt.Sprint(number))
		least := slices.Index(roles, weakest)
		for i, user := range slices.Concat(users[:least], users[:least], users[least:least+1]) {
			_, err := user.try(statement)
			if allowed := i == 2*least; allowed == (codeOf(err) == "Forbidden") || allowed && !mayFail && err != nil {
				t.Errorf("attempt %d of %s, which needs %s: %v", i, statement, weakest, err)
			}
		}
	}
	for role, statements := range statementsByRole {
		for _, statement := range statements {
			check(role, statement, false)
		}
	}
	for _, p := range procedures.Builtins().All() {
		args := make([]string, len(p.Args))
		for i, arg := range p.Args {
			if args[i] = "null"; arg.Type.Is(types.KindString) {
				args[i] = "'new#'"
			}
		}
		check(weakestRole(p), "CALL "+p.Name+"("+strings.Join(args, ", ")+")", true)
	}
}

func TestRoleChangesReachOpenConnections(t *testing.T) {
	s, admin := startWithRoles(t)
	user := connect(t, s.DriverAs("editor", "password"))
	user.run("CREATE ()")
	admin.run("REVOKE ROLE editor FROM editor")
	user.wantError("CREATE ()", "Forbidden")
	admin.run("DROP USER editor")
	if _, err := user.try("RETURN 1"); err == nil {
		t.Error("a dropped user ran a query")
	}
}

func TestUserWhoLostTheRightCannotCommit(t *testing.T) {
	for _, change := range []string{
		"DROP USER editor", "ALTER USER editor SET STATUS SUSPENDED", "REVOKE ROLE editor FROM editor",
		"CREATE OR REPLACE USER editor SET PASSWORD 'password' CHANGE NOT REQUIRED",
	} {
		s, admin := startWithRoles(t)
		user := connect(t, s.DriverAs("editor", "password"))
		user.begin()
		user.run("CREATE ()")
		admin.run(change)
		if user.tryCommit() == nil {
			t.Errorf("a commit went through after %s", change)
		}
		admin.want("MATCH (n) RETURN count(n)", "0")
	}
}

func TestChangesToUsersAreLogged(t *testing.T) {
	core, logs := observer.New(zap.InfoLevel)
	_, admin := startWithRoles(t, func(c *server.Config) { c.Logger = zap.New(core) })
	for statement, words := range map[string]string{
		"ALTER USER editor SET PASSWORD 'hunter2-long' CHANGE NOT REQUIRED": "password changed",
		"GRANT ROLE admin TO reader":                                        "roles: [admin reader]",
		"ALTER USER nobody SET STATUS SUSPENDED":                            "suspended: true",
		"DROP USER architect":                                               "dropped",
	} {
		logs.TakeAll()
		admin.run(statement)
		var text string
		for _, entry := range logs.All() {
			text += fmt.Sprint(entry.ContextMap())
		}
		if !strings.Contains(text, words) || !strings.Contains(text, "neo4j") || strings.Contains(text, "hunter2") {
			t.Errorf("%s logged %s", statement, text)
		}
	}
}

func TestUsersSeeAndTerminateOnlyTheirOwn(t *testing.T) {
	s, admin := startWithRoles(t)
	reader, editor := connect(t, s.DriverAs("reader", "password")), connect(t, s.DriverAs("editor", "password"))
	editor.begin()
	editor.run("CREATE ()")
	id := admin.run("SHOW TRANSACTIONS YIELD transactionId, username WHERE username = 'editor' RETURN transactionId")
	reader.want("SHOW TRANSACTIONS YIELD username", "'reader'")
	reader.want("CALL dbms.listConnections() YIELD username RETURN DISTINCT username", "'reader'")
	reader.want("TERMINATE TRANSACTIONS "+id+" YIELD message", "'Transaction not found.'")
	editor.commit()
}

func TestOnlyAnAdministratorImpersonates(t *testing.T) {
	s, _ := startWithRoles(t)
	asReader := connect(t, s.DriverAs("admin", "password"), neo4j.SessionConfig{ImpersonatedUser: "reader"})
	asReader.want("SHOW CURRENT USER YIELD user", "'reader'")
	asReader.wantError("CREATE ()", "Forbidden")
	connect(t, s.DriverAs("architect", "password"), neo4j.SessionConfig{ImpersonatedUser: "admin"}).wantError("RETURN 1", "Forbidden")
}

func TestNoPasswordIsShown(t *testing.T) {
	const secret = "hunter2"
	core, logs := observer.New(zap.DebugLevel)
	s, admin := startWithRoles(t, func(c *server.Config) { c.Logger, c.Engine.SlowQuery = zap.New(core), time.Nanosecond })
	var shown []string
	for _, statement := range []string{
		"CREATE USER a SET PASSWORD 'hunter2-long'",
		"CREATE USER a SET PASSWORD 'hunter2-long'",
		"CREATE USER b SET PASSWORD 'hunter2'",
		"CREATE USER b SET PASSWORD hunter2",
		"CREATE USER b SET PASSWORD 'hunter2",
		"CREATE USER b SET PASWORD 'hunter2-long'",
		"CRATE USER b SET PASSWORD 'hunter2-long'",
		"CREATE USER b SET PASSWORD 'hunter2-long' SET STATUS",
		"CREATE USER $missing SET PASSWORD 'hunter2-long'",
		"CREATE USER b SET PASSWORD $list",
		"ALTER USER a SET PASSWORD 'hunter2-long'",
		"ALTER CURRENT USER SET PASSWORD FROM 'hunter2-old' TO 'hunter2-new'",
		"ALTER CURRENT USER SET PASSWORD FROM 'hunter2-old' 'hunter2-new'",
		"EXPLAIN CREATE USER c SET PASSWORD 'hunter2-long'",
		`CALL apoc.cypher.run("CREATE USER c SET PASSWORD 'hunter2-long'", {})`,
		`CALL apoc.cypher.doIt('ALTER USER a SET PASSWORD \'hunter2' + '-hunter2\'', {})`,
	} {
		rows, err := admin.try(statement, "list", []string{secret})
		shown = append(shown, rows, fmt.Sprint(err))
	}
	_, err := connect(t, s.DriverAs(secret, secret)).try("RETURN 1")
	wantCode(t, err, "Unauthorized")

	session := s.Engine.NewSession(auth.Unrestricted(), engine.ClientInfo{})
	defer session.Close()
	params := types.MapOf(map[string]types.Value{"p": types.String(secret)}).Map()
	if _, err := session.Run("CREATE USER d SET PASSWORD 'hunter2-long'", params, engine.TxOptions{}); err != nil {
		t.Fatal(err)
	}
	admin.want("SHOW TRANSACTIONS YIELD currentQuery AS q, parameters WHERE q STARTS WITH 'CREATE'",
		`'CREATE USER d SET PASSWORD \'******\'' | {}`)

	if logs.FilterMessage("Slow query").Len() == 0 {
		t.Error("no slow query was logged")
	}
	for _, entry := range logs.All() {
		shown = append(shown, fmt.Sprint(entry.Message, entry.ContextMap()))
	}
	for _, text := range shown {
		if strings.Contains(text, secret) {
			t.Errorf("a password was shown: %s", text)
		}
	}
}
