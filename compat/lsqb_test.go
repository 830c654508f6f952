//go:build compat

package compat

import (
	"path/filepath"
	"testing"

	"graphd/compat/lsqb"
	"graphd/compat/publicdata"
)

// With -neo4j, this shows that the nine queries are written as the answers assume.
func TestLSQB(t *testing.T) {
	t.Parallel()
	dir := publicdata.LSQB(t)
	for _, data := range lsqb.DataSets {
		t.Run(data.Name, func(t *testing.T) {
			driver := connect(t, "neo4j://"+startServer(t), password)
			if err := lsqb.Load(t.Context(), driver, filepath.Join(dir, data.Name)); err != nil {
				t.Fatal(err)
			}
			if err := data.Verify(t.Context(), driver); err != nil {
				t.Error(err)
			}
		})
	}
}
