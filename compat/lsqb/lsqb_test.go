package lsqb_test

import (
	"path/filepath"
	"testing"

	"graphd/compat/lsqb"
	"graphd/compat/publicdata"
	"graphd/internal/servertest"
)

func TestCounts(t *testing.T) {
	dir := publicdata.LSQB(t)
	for _, data := range lsqb.DataSets {
		t.Run(data.Name, func(t *testing.T) {
			driver := servertest.Start(t).Driver()
			if err := lsqb.Load(t.Context(), driver, filepath.Join(dir, data.Name)); err != nil {
				t.Fatal(err)
			}
			if err := data.Verify(t.Context(), driver); err != nil {
				t.Error(err)
			}
		})
	}
}
