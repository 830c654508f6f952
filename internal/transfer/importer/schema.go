package importer

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"graphd/internal/builtin/schema"
	"graphd/internal/csv"
	"graphd/internal/cypher"
	"graphd/internal/cypher/ast"
	"graphd/internal/guard"
	"graphd/internal/storage"
	"graphd/internal/transfer/literal"
)

// schemaCommand is one statement of the schema script.
type schemaCommand struct {
	where string
	run   func(*storage.Tx) error
}

// readSchema comes before the data is read, so that a slip in the script costs no time.
func readSchema(path string) (commands []schemaCommand, err error) {
	if path == "" {
		return nil, nil
	}
	text, _, err := csv.ReadText(path)
	if err != nil {
		return nil, err
	}
	for line, statement := range cypher.Statements(text) {
		command := schemaCommand{where: fmt.Sprintf("%s, line %d", path, line)}
		if command.run, err = compileSchema(statement); err != nil {
			return nil, fmt.Errorf("%s: %w", command.where, err)
		}
		commands = append(commands, command)
	}
	return commands, nil
}

func compileSchema(statement string) (func(*storage.Tx) error, error) {
	script, err := cypher.Parse(statement)
	if err != nil {
		return nil, err
	}
	switch c := script.Statement.(type) {
	case *ast.CreateIndex:
		name, badName := literal.Eval(c.Name)
		options, badOptions := literal.Eval(c.Options)
		return func(tx *storage.Tx) error {
			_, err := schema.CreateIndex(tx, c, name, options)
			return err
		}, cmp.Or(badName, badOptions)
	case *ast.CreateConstraint:
		name, badName := literal.Eval(c.Name)
		options, badOptions := literal.Eval(c.Options)
		return func(tx *storage.Tx) error {
			_, err := schema.CreateConstraint(tx, c, name, options)
			return err
		}, cmp.Or(badName, badOptions)
	}
	return nil, errors.New("the schema script may hold only CREATE INDEX and CREATE CONSTRAINT")
}

func applySchema(ctx context.Context, db *storage.DB, commands []schemaCommand) error {
	var g guard.Guard
	defer context.AfterFunc(ctx, func() { g.Cancel(ctx.Err()) })()
	for _, command := range commands {
		tx := db.Begin(&g)
		err := tx.Statement(func() error { return command.run(tx) })
		if err == nil {
			_, err = tx.Commit()
		}
		if tx.Rollback(); err != nil {
			return fmt.Errorf("%s: %w", command.where, err)
		}
	}
	return nil
}
