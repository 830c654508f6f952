package functions_test

import (
	"testing"

	"graphd/internal/exec/functions"
	"graphd/internal/exec/tabletest"
)

func TestExamples(t *testing.T) { tabletest.CheckExamples(t, functions.Builtins()) }
