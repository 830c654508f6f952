package tck_test

import (
	"context"
	"errors"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/servertest"
	"graphd/tck"
)

// graphdOpener returns a function that starts a new graphd in this process.
func graphdOpener(t *testing.T) func(context.Context) (*tck.Database, error) {
	return func(context.Context) (*tck.Database, error) {
		server, err := servertest.New()
		if err != nil {
			return nil, err
		}
		driver, err := neo4j.NewDriverWithContext(server.URI, neo4j.NoAuth())
		if err != nil {
			return nil, errors.Join(err, server.Close())
		}
		return &tck.Database{
			Driver:   driver,
			Register: func(p tck.Procedure) error { return register(server.Engine, p) },
			Close: func() {
				if err := errors.Join(driver.Close(context.Background()), server.Close()); err != nil {
					t.Errorf("closing graphd: %v", err)
				}
			},
		}, nil
	}
}
