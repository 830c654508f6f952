package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"
	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/auth"
	"graphd/internal/disk/datadir"
	"graphd/internal/engine"
)

const passwordVariable = "GRAPHD_PASSWORD"

type backupCommand struct {
	File      string `arg:"" help:"Backup file to write."`
	Bolt      string `default:"${bolt}" placeholder:"ADDR|URI" help:"Address of the server, or a URI such as bolt+s://host:7687."`
	User      string `placeholder:"NAME" help:"An administrator. Unset, it is the user in NEO4J_AUTH, or neo4j."`
	Overwrite bool   `env:"-" help:"Replace the file if it exists."`
}

// Help is the text above the flags in graphd backup --help.
func (*backupCommand) Help() string {
	return "The password is taken from " + passwordVariable + ", else from NEO4J_AUTH=user/password, else from the terminal."
}

// Run copies all databases and the users of a running server into one file.
func (c *backupCommand) Run(command *kong.Context) error {
	user, password := c.credentials()
	driver, err := connect(context.Background(), c.uri(), user, password, passwordVariable)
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

func (c *backupCommand) credentials() (user, password string) {
	first, firstPassword, found := strings.Cut(os.Getenv(authVariable), "/")
	if !found || c.User != "" && c.User != first {
		first, firstPassword = "", ""
	}
	return cmp.Or(c.User, first, auth.DefaultUser), cmp.Or(os.Getenv(passwordVariable), firstPassword)
}

// uri also takes what a server's --bolt does, as the two share a variable.
func (c *backupCommand) uri() string {
	if strings.Contains(c.Bolt, "://") {
		return c.Bolt
	}
	if host, port, err := net.SplitHostPort(c.Bolt); err == nil && (host == "" || net.ParseIP(host).IsUnspecified()) {
		return "bolt://" + net.JoinHostPort("localhost", port)
	}
	return "bolt://" + c.Bolt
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
