package main

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
	"github.com/neo4j/neo4j-go-driver/v5/neo4j/config"
	"golang.org/x/term"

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
