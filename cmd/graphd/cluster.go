package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/alecthomas/kong"
	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/builtin/procedures"
	"graphd/internal/cluster"
	"graphd/internal/cluster/peer"
	"graphd/internal/engine"
	"graphd/internal/guard"
	"graphd/internal/search"
)

type clusterCommand struct {
	Status   statusCommand   `cmd:"" help:"List the members, their roles and their lag."`
	Remove   removeCommand   `cmd:"" help:"Take a member out of the cluster for good."`
	Transfer transferCommand `cmd:"" help:"Move the leadership to another member."`
	Recover  recoverCommand  `cmd:"" help:"After the loss of a majority, turn a stopped member's folder into one that can found a new cluster."`
}

// memberFlags name any member: by its Bolt address and a login, or by its cluster address and the secret.
type memberFlags struct {
	Server            loginFlags `embed:""`
	Cluster           string     `placeholder:"ADDR" help:"In place of --bolt and a login, the --cluster address of any member."`
	ClusterSecretFile string     `placeholder:"FILE" help:"With --cluster, the file with the cluster's secret."`
}

// Help is the text above the flags.
func (*memberFlags) Help() string { return new(backupCommand).Help() }

// operator is one of the two ways to a member.
type operator interface {
	RemoveMember(ctx context.Context, name string) error
	TransferLeader(ctx context.Context, name string) error
	// members returns, for each, the columns that status prints.
	members(ctx context.Context) ([][]any, error)
}

// run makes a change, if there is one, and prints the members.
func (f *memberFlags) run(out io.Writer, change func(context.Context, operator) error) error {
	ctx, stop := interruptible()
	defer stop()
	var member operator
	if f.Cluster != "" && (f.ClusterSecretFile != "" || f.Server.Bolt == defaults()["bolt"]) {
		if f.ClusterSecretFile == "" {
			return errors.New("--cluster needs --cluster-secret-file")
		}
		secret, err := peer.ReadSecret(f.ClusterSecretFile)
		if err != nil {
			return err
		}
		remote, err := peer.Dial(f.Cluster, secret)
		if err != nil {
			return err
		}
		member = bySecret{remote}
	} else {
		driver, err := f.Server.connect(ctx)
		if err != nil {
			return err
		}
		defer driver.Close(context.Background())
		member = byLogin{driver}
	}
	rows, err := member.members(ctx)
	if err == nil && change != nil {
		if err = change(ctx, member); err != nil {
			return err
		}
		if rows, err = member.members(ctx); err != nil {
			return nil // it has removed the very member that it asked
		}
	}
	if err != nil {
		return err
	}
	return printMembers(out, rows)
}

func printMembers(out io.Writer, rows [][]any) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, row := range append([][]any{{"ID", "CLUSTER", "BOLT", "ROLE", "LAG", "STATUS"}}, rows...) {
		fmt.Fprintf(table, "%v\t%v\t%v\t%v\t%v\t%v\n", row[0], row[1], cmp.Or(row[2], ""), row[3], row[4], cmp.Or(row[5].(string), "ok"))
	}
	return table.Flush()
}

type bySecret struct{ *peer.Remote }

func (s bySecret) members(ctx context.Context) (rows [][]any, _ error) {
	status, err := s.Status(ctx)
	if err == nil && len(status.Members) == 0 {
		err = errors.New("that server does not have its cluster's data yet; its log tells what it waits for")
	}
	for _, m := range status.Members {
		rows = append(rows, []any{m.ID, m.Addresses.Cluster, m.Addresses.Bolt, m.Role, m.Lag, m.Problem()})
	}
	return rows, err
}

type byLogin struct{ driver neo4j.DriverWithContext }

// query reads, so that the member that was named answers, with or without a leader.
func (l byLogin) query(ctx context.Context, text, name string) (rows [][]any, _ error) {
	session := l.driver.NewSession(ctx, neo4j.SessionConfig{DatabaseName: engine.SystemDatabase, AccessMode: neo4j.AccessModeRead})
	defer session.Close(ctx)
	result, err := session.Run(ctx, text, map[string]any{"name": name})
	for err == nil && result.Next(ctx) {
		rows = append(rows, result.Record().Values)
	}
	if err == nil {
		err = result.Err()
	}
	if failure, ok := errors.AsType[*neo4j.Neo4jError](err); ok {
		err = errors.New(failure.Msg)
	}
	return rows, err
}

func (l byLogin) members(ctx context.Context) ([][]any, error) {
	rows, err := l.query(ctx, "SHOW SERVERS YIELD serverId, clusterAddress, address, role, lag, statusMessage", "")
	if err == nil && len(rows) == 1 && rows[0][1] == nil {
		err = errors.New("that server is in no cluster: it was started without --cluster")
	}
	return rows, err
}

func (l byLogin) RemoveMember(ctx context.Context, name string) error {
	_, err := l.query(ctx, "CALL "+procedures.RemoveProcedure+"($name)", name)
	return err
}

func (l byLogin) TransferLeader(ctx context.Context, name string) error {
	_, err := l.query(ctx, "CALL "+procedures.TransferProcedure+"($name)", name)
	return err
}

type statusCommand struct{ memberFlags }

// Run prints the cluster as one member sees it.
func (c *statusCommand) Run(command *kong.Context) error { return c.run(command.Stdout, nil) }

type removeCommand struct {
	Member string `arg:"" help:"The member's id, or one of its addresses."`
	memberFlags
}

// Run takes a member out.
func (c *removeCommand) Run(command *kong.Context) error {
	return c.run(command.Stdout, func(ctx context.Context, o operator) error { return o.RemoveMember(ctx, c.Member) })
}

type transferCommand struct {
	Member string `arg:"" optional:"" help:"The new leader's id, or one of its addresses. Unset, it is the voter that is best placed."`
	memberFlags
}

// Run moves the leadership.
func (c *transferCommand) Run(command *kong.Context) error {
	return c.run(command.Stdout, func(ctx context.Context, o operator) error { return o.TransferLeader(ctx, c.Member) })
}

type recoverCommand struct {
	Data      string   `default:"${data}" placeholder:"DIR" help:"The member's data folder. No server may be using it."`
	MaxMemory byteSize `placeholder:"SIZE" help:"Memory to stay within, as for the server."`
}

// Run makes a member's folder a single server's.
func (c *recoverCommand) Run(command *kong.Context) error {
	defer guard.Frugal(cmp.Or(int64(c.MaxMemory), guard.DefaultLimit()))()
	reports, err := cluster.Recover(cluster.Config{DataDir: c.Data, IndexFactory: search.NewIndex})
	if err != nil {
		return err
	}
	printReports(command.Stdout, reports)
	fmt.Fprintf(command.Stdout, "%s is a single server's folder now. Start it alone, or with --cluster beside servers whose folders are empty.\n", c.Data)
	return nil
}
