package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"strings"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
	"github.com/neo4j/neo4j-go-driver/v5/neo4j/config"
	"golang.org/x/term"

	"graphd/internal/auth"
	"graphd/internal/types"
)

// connect returns a driver that has logged in. Without a password it tries with none,
// and asks for one on the terminal if the server refuses. variable names where else a
// password may be given.
func connect(ctx context.Context, uri, user, password, variable string, options ...func(*config.Config)) (neo4j.DriverWithContext, error) {
	driver, err := logIn(ctx, uri, user, password, options...)
	refusal, refused := errors.AsType[*neo4j.Neo4jError](err)
	if password != "" || !refused || refusal.Code != string(types.Unauthorized) {
		return driver, err
	}
	if !isTerminal(os.Stdin) {
		return nil, fmt.Errorf("%s needs the password of %s: set %s", uri, user, variable)
	}
	typed, err := askSecret(fmt.Sprintf("Password of %s at %s: ", user, uri))
	if err != nil {
		return nil, err
	}
	return logIn(ctx, uri, user, typed, options...)
}

func askSecret(question string) (string, error) {
	fmt.Fprint(os.Stderr, question)
	typed, err := term.ReadPassword(int(os.Stdin.Fd()))
	fmt.Fprintln(os.Stderr)
	return string(typed), err
}

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

func logIn(ctx context.Context, uri, user, password string, options ...func(*config.Config)) (neo4j.DriverWithContext, error) {
	token := neo4j.NoAuth()
	if password != "" {
		token = neo4j.BasicAuth(user, password, "")
	}
	driver, err := neo4j.NewDriverWithContext(uri, token, options...)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", uri, err)
	}
	if err := driver.VerifyAuthentication(ctx, nil); err != nil {
		return nil, errors.Join(fmt.Errorf("cannot log in at %s: %w", uri, err), driver.Close(ctx))
	}
	return driver, nil
}

// loginFlags name a running server and one of its administrators.
type loginFlags struct {
	Bolt string `default:"${bolt}" placeholder:"ADDR|URI" help:"Address of the server, or a URI such as bolt+s://host:7687."`
	User string `placeholder:"NAME" help:"An administrator. Unset, it is the user in NEO4J_AUTH, or neo4j."`
}

func (c *loginFlags) connect(ctx context.Context) (neo4j.DriverWithContext, error) {
	user, password := c.credentials()
	return connect(ctx, c.uri(), user, password, passwordVariable)
}

func (c *loginFlags) credentials() (user, password string) {
	first, firstPassword, found := strings.Cut(os.Getenv(authVariable), "/")
	if !found || c.User != "" && c.User != first {
		first, firstPassword = "", ""
	}
	return cmp.Or(c.User, first, auth.DefaultUser), cmp.Or(os.Getenv(passwordVariable), firstPassword)
}

// uri also takes what a server's --bolt does, as the two share a variable.
func (c *loginFlags) uri() string {
	if strings.Contains(c.Bolt, "://") {
		return c.Bolt
	}
	if host, port, err := net.SplitHostPort(c.Bolt); err == nil && (host == "" || net.ParseIP(host).IsUnspecified()) {
		return "bolt://" + net.JoinHostPort("localhost", port)
	}
	return "bolt://" + c.Bolt
}
