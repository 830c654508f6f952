package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"
	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/disk/datadir"
	"graphd/internal/engine"
)

const passwordVariable = "GRAPHD_PASSWORD"

type backupCommand struct {
	File      string     `arg:"" help:"Backup file to write."`
	Server    loginFlags `embed:""`
	Overwrite bool       `env:"-" help:"Replace the file if it exists."`
}

// Help is the text above the flags in graphd backup --help.
func (*backupCommand) Help() string {
	return "The password is taken from " + passwordVariable + ", else from NEO4J_AUTH=user/password, else from the terminal."
}

// Run copies all databases and the users of a running server into one file.
func (c *backupCommand) Run(command *kong.Context) error {
	driver, err := c.Server.connect(context.Background())
	if err != nil {
		return err
	}
	defer driver.Close(context.Background())
	// An interrupt becomes an error, so that the unfinished file is deleted.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	names, size, err := datadir.SaveBackup(c.File, c.Overwrite, datadir.Options{}, func(out io.Writer) error {
		return fetchBackup(ctx, driver, out)
	})
	if errors.Is(err, datadir.ErrExists) {
		return fmt.Errorf("%w: name another file, or add --overwrite", err)
	}
	if err != nil {
		return fmt.Errorf("no backup was made: %w", err)
	}
	fmt.Fprintf(command.Stdout, "Backed up %s to %s (%d bytes).\n", cmp.Or(strings.Join(names, ", "), "no database"), c.File, size)
	return nil
}

func fetchBackup(ctx context.Context, driver neo4j.DriverWithContext, out io.Writer) error {
	const rowsAtOnce = 32 // the driver reads all that it asked for before it can give up
	session := driver.NewSession(ctx, neo4j.SessionConfig{
		DatabaseName: engine.SystemDatabase, AccessMode: neo4j.AccessModeRead, FetchSize: rowsAtOnce,
	})
	defer session.Close(ctx)
	rows, err := session.Run(ctx, "CALL "+engine.BackupProcedure+"()", nil)
	if err != nil {
		return err
	}
	for rows.Next(ctx) {
		chunk, _, err := neo4j.GetRecordValue[[]byte](rows.Record(), "bytes")
		if err == nil {
			_, err = out.Write(chunk)
		}
		if err != nil {
			return err
		}
	}
	return rows.Err()
}
