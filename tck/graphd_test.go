package tck_test

import (
	"context"
	"testing"

	"graphd/tck"
)

func graphdOpener(t *testing.T) func(context.Context) (*tck.Database, error) {
	t.Fatal("give -uri or -neo4j")
	return nil
}
