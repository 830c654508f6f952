package functions_test

import (
	"testing"

	"graphd/internal/builtin/functions"
	"graphd/internal/builtin/tabletest"
)

func TestExamples(t *testing.T) { tabletest.CheckExamples(t, functions.Builtins()) }
