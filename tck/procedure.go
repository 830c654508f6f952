package tck

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Procedure is a test procedure, defined by a table: a call yields the outputs
// of every row whose inputs equal the arguments.
type Procedure struct {
	Name    string
	Inputs  []Field
	Outputs []Field
	Rows    [][]any // the inputs, then the outputs
}

// Field is an argument or a result column. It may be null.
type Field struct {
	Name string
	Type string // such as INTEGER or NUMBER
}

// DefinesProcedure reports whether the scenario needs Database.Register.
func (s *Scenario) DefinesProcedure() bool {
	return slices.ContainsFunc(s.Steps, func(step Step) bool {
		return strings.HasPrefix(step.Text, "there exists a procedure ")
	})
}

func (x *execution) addProcedure(_ context.Context, c call) (err error) {
	if x.db.Register == nil {
		return errors.New("this server cannot take test procedures")
	}
	p := Procedure{Name: c.args[0], Inputs: parseFields(c.args[1]), Outputs: parseFields(c.args[2])}
	if len(c.Table) > 1 {
		if len(c.Table[0]) != len(p.Inputs)+len(p.Outputs) {
			return fmt.Errorf("the table of %s needs a column for each input and output", p.Name)
		}
		if p.Rows, err = parseRows(c.Table[1:]); err != nil {
			return err
		}
	}
	x.dirty = true
	return x.db.Register(p)
}

// parseFields reads a list such as "name :: STRING?, id :: INTEGER?".
func parseFields(list string) []Field {
	var fields []Field
	for text := range strings.SplitSeq(list, ",") {
		if name, typ, ok := strings.Cut(text, "::"); ok {
			fields = append(fields, Field{Name: strings.TrimSpace(name), Type: strings.Trim(typ, " ?")})
		}
	}
	return fields
}
