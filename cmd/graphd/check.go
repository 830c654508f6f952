package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/alecthomas/kong"

	"graphd/internal/cluster"
	"graphd/internal/disk/datadir"
	"graphd/internal/guard"
	"graphd/internal/search"
)

type checkCommand struct {
	Path      string   `arg:"" optional:"" help:"Backup file or data folder, in place of --data."`
	Data      string   `default:"${data}" placeholder:"DIR" help:"Data folder to check. No server may be using it."`
	MaxMemory byteSize `placeholder:"SIZE" help:"Memory to stay within, as for the server."`
}

// Run verifies a data folder or a backup, and changes nothing.
func (c *checkCommand) Run(command *kong.Context) error {
	defer guard.Frugal(cmp.Or(int64(c.MaxMemory), guard.DefaultLimit()))()
	path := cmp.Or(c.Path, c.Data)
	reports, err := datadir.Check(path, datadir.Options{IndexFactory: search.NewIndex})
	if errors.Is(err, datadir.ErrMember) {
		var contents datadir.Contents
		if contents, err = cluster.ReadFolder(cluster.Config{DataDir: path, IndexFactory: search.NewIndex}); err == nil {
			reports, err = contents.Verify()
		}
	}
	if printReports(command.Stdout, reports); err != nil {
		return err
	}
	fmt.Fprintf(command.Stdout, "%s is sound.\n", path)
	return nil
}

func printReports(out io.Writer, reports []datadir.Report) {
	for _, r := range reports {
		fmt.Fprintf(out, "%s: nodes %d, relationships %d, indexes %d, constraints %d, last commit %d\n",
			r.Name, r.Nodes, r.Relationships, r.Indexes, r.Constraints, r.Commit)
		if r.Torn > 0 {
			fmt.Fprintf(out, "%s: the log ends in %d bytes of an interrupted write, which the next start cuts off\n", r.Name, r.Torn)
		}
	}
}
