package main

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/alecthomas/kong"

	"graphd/internal/disk/datadir"
	"graphd/internal/guard"
	"graphd/internal/search"
)

type restoreCommand struct {
	File      string   `arg:"" help:"Backup file to read."`
	Data      string   `default:"${data}" placeholder:"DIR" help:"Data folder to fill. No server may be using it."`
	MaxMemory byteSize `placeholder:"SIZE" help:"Memory to stay within, as for the server."`
	Overwrite bool     `env:"-" help:"Replace all databases in the folder, and its users if the backup has any."`
}

// Run turns a backup into a data folder.
func (c *restoreCommand) Run(command *kong.Context) error {
	defer guard.Frugal(cmp.Or(int64(c.MaxMemory), guard.DefaultLimit()))()
	if err := refuseNeo4jStore(c.Data); err != nil {
		return err
	}
	reports, err := datadir.Restore(c.File, c.Data, c.Overwrite, datadir.Options{IndexFactory: search.NewIndex})
	if errors.Is(err, datadir.ErrExists) {
		return fmt.Errorf("%w: name another folder with --data, or add --overwrite to replace all its databases", err)
	}
	if err != nil {
		return err
	}
	printReports(command.Stdout, reports)
	fmt.Fprintf(command.Stdout, "Restored to %s.\n", c.Data)
	return nil
}
