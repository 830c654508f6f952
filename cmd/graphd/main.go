// Command graphd is an in-memory graph database that speaks Bolt and Cypher. It
// only parses flags and wires packages together, with a file per subcommand.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/alecthomas/kong"

	"graphd/internal/shell"
)

// cli lists the subcommands. Each flag is also read from GRAPHD_<FLAG>.
type cli struct {
	Serve   serveCommand   `cmd:"" default:"withargs" help:"Run the server. This is the default command."`
	Shell   shellCommand   `cmd:"" help:"Run Cypher on a server, as cypher-shell does."`
	Import  importCommand  `cmd:"" help:"Build a database from CSV files, while no server runs."`
	Export  exportCommand  `cmd:"" help:"Write a database as CSV files or as a Cypher script."`
	Copy    copyCommand    `cmd:"" help:"Copy a database from one running Bolt server, such as Neo4j, to another."`
	Backup  backupCommand  `cmd:"" help:"Copy the databases and users of a running server into a file."`
	Restore restoreCommand `cmd:"" help:"Turn a backup into a data folder."`
	Check   checkCommand   `cmd:"" help:"Verify a data folder or a backup, without changing it."`
	Cluster clusterCommand `cmd:"" help:"Show or change the members of a cluster."`
	Health  healthCommand  `cmd:"" help:"Exit with 0 if a server answers the Bolt handshake."`
	Version versionCommand `cmd:"" help:"Print the version."`
}

func newParser(commands *cli, stdout io.Writer) *kong.Kong {
	return kong.Must(commands,
		kong.Name("graphd"),
		kong.Description("An in-memory graph database that speaks Bolt and Cypher, as Neo4j 5.26 does."),
		kong.DefaultEnvars("GRAPHD"),
		kong.Writers(stdout, os.Stderr),
		kong.ValueFormatter(describeFlag),
		defaults(),
	)
}

// describeFlag adds the default to a flag's help; a placeholder would hide it.
func describeFlag(flag *kong.Value) string {
	if flag.Default == "" {
		return kong.DefaultHelpValueFormatter(flag)
	}
	return kong.DefaultHelpValueFormatter(flag) + " Default: " + flag.Default + "."
}

// interruptible returns a context that SIGINT and SIGTERM cancel, so that work can tidy up.
func interruptible() (context.Context, context.CancelFunc) {
	return signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
}

func main() {
	const usageError = 2
	args := commandLine(os.Args)
	fromNeo4j := adoptEnvironment()
	command, err := newParser(&cli{}, os.Stdout).Parse(args)
	if err != nil && len(args) > 0 && args[0] == "shell" {
		fmt.Fprintf(os.Stderr, "graphd: %v\nRun \"graphd shell --help\" for the flags.\n", err)
		os.Exit(1) // as cypher-shell does
	}
	if err != nil {
		fmt.Fprintf(os.Stderr, "graphd: %v\nRun \"graphd --help\" for the commands, and \"graphd serve --help\" for the server's flags.\n", err)
		os.Exit(usageError)
	}
	if err := command.Run(fromNeo4j); err != nil {
		if !errors.Is(err, shell.ErrReported) {
			fmt.Fprintln(os.Stderr, "graphd:", err)
		}
		os.Exit(1)
	}
}
