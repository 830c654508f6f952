package gql

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"graphd/internal/types"
)

var statusLiteral = regexp.MustCompile(`"((?:[0-9G][0-9D][0-9A-Z]{3}\b ?)+)"`)

// Statuses are written where errors are raised, so a slip there would reach a client undescribed.
func TestEveryStatusInTheSourceIsKnown(t *testing.T) {
	found := 0
	err := filepath.WalkDir("..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		source, err := os.ReadFile(path)
		for _, match := range statusLiteral.FindAllStringSubmatch(string(source), -1) {
			for code := range strings.FieldsSeq(match[1]) {
				if found++; conditions[Status(code[:2])] != "" && !Status(code).Known() {
					t.Errorf("%s: %s is in no table", path, code)
				}
			}
		}
		return err
	})
	if err != nil || found < len(subconditions) {
		t.Errorf("found %d statuses: %v", found, err)
	}
}

func TestChains(t *testing.T) {
	for want, e := range map[string]types.Error{
		"[42001 42N62]":       {Class: types.SyntaxError, Detail: "UndefinedVariable"},
		"[42001 42I06]":       {Class: types.SyntaxError, Detail: "Unlisted"},
		"[42001 42I06 42I67]": {Class: types.SyntaxError, Detail: types.Status("42I06 42I67")},
		"[42N78]":             {Class: types.SyntaxError, Detail: types.Detail("VariableAlreadyBound").As("42N78")},
		"[22012 22N28]":       {Class: types.ArithmeticError, Detail: "DivisionByZero"},
		"[22003 22N28]":       {Class: types.ArithmeticError, Detail: "IntegerOverflow"},
		"[50N42]":             {Class: "Neo.ClientError.Made.Up"},
	} {
		if got := fmt.Sprint(Of(&e)); got != want {
			t.Errorf("%s %q: got %s, want %s", e.Class, string(e.Detail), got, want)
		}
	}
}

func TestDescriptions(t *testing.T) {
	for status, want := range map[Status]string{
		"22012": "error: data exception - division by zero. Why.",
		"22000": "error: data exception. Why.",
		"01N50": "warn: label does not exist. Why.",
		"01000": "warn: Why.",
		"00NA0": "note: successful completion - index or constraint already exists. Why.",
	} {
		if got := status.Describe("Why."); got != want {
			t.Errorf("%s: got %q", status, got)
		}
	}
}
