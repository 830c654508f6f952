package tck_test

import (
	"fmt"
	"slices"

	"graphd/internal/builtin/procedures"
	"graphd/internal/engine"
	"graphd/internal/types"
	"graphd/tck"
)

var fieldTypes = map[string]types.Type{
	"ANY": types.AnyType, "BOOLEAN": types.BoolType, "STRING": types.StringType,
	"INTEGER": types.IntType, "FLOAT": types.FloatType, "NUMBER": types.NumberType,
}

func register(e *engine.Engine, p tck.Procedure) error {
	args, err := signature(p.Inputs)
	if err != nil {
		return err
	}
	columns, err := signature(p.Outputs)
	if err != nil {
		return err
	}
	rows := make([][]types.Value, len(p.Rows))
	for i, row := range p.Rows {
		if rows[i], err = scalars(row); err != nil {
			return err
		}
	}
	e.RegisterProcedure(&procedures.Procedure{
		ProcedureSignature: types.ProcedureSignature{Name: p.Name, Args: args, Columns: columns},
		Call: func(_ *procedures.Context, args []types.Value, yield procedures.Yield) error {
			for _, row := range rows {
				if !slices.EqualFunc(row[:len(args)], args, types.Equivalent) {
					continue
				}
				if err := yield(row[len(args):]); err != nil {
					return err
				}
			}
			return nil
		},
	})
	return nil
}

func signature(fields []tck.Field) ([]types.Arg, error) {
	var args []types.Arg
	for _, f := range fields {
		typ, ok := fieldTypes[f.Type]
		if !ok {
			return nil, fmt.Errorf("a test procedure cannot have the type %s", f.Type)
		}
		args = append(args, types.Arg{Name: f.Name, Type: typ})
	}
	return args, nil
}

func scalars(row []any) ([]types.Value, error) {
	values := make([]types.Value, len(row))
	for i, cell := range row {
		switch cell := cell.(type) {
		case nil:
			values[i] = types.Null
		case bool:
			values[i] = types.Bool(cell)
		case int64:
			values[i] = types.Int(cell)
		case float64:
			values[i] = types.Float(cell)
		case string:
			values[i] = types.String(cell)
		default:
			return nil, fmt.Errorf("a test procedure's table cannot hold %v", cell)
		}
	}
	return values, nil
}
