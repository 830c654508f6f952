package engine

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"graphd/internal/auth"
	"graphd/internal/builtin/schema"
	"graphd/internal/cypher/ast"
	"graphd/internal/gql"
	"graphd/internal/guard"
	"graphd/internal/planner"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// command carries out a statement that is not a query.
type command func(r *Result, values operands) error

// operands holds the value of each of a command's expressions. One that the
// command left out is nil, and gives null.
type operands map[ast.Expr]types.Value

// text returns the value of an operand that checkStrings has passed, or "".
func (o operands) text(e ast.Expr) string {
	if e == nil {
		return ""
	}
	return o[e].Str()
}

// checkStrings never quotes a value, which may be a password.
func (o operands) checkStrings(exprs []ast.Expr) error {
	for _, e := range exprs {
		if kind := o[e].Kind(); kind != types.KindString {
			return types.Errorf(types.TypeError, types.Status("22N27"), "Expected String, but got: %s", kind)
		}
	}
	return nil
}

// commandSpec is what analyzeCommand must know of a command.
type commandSpec struct {
	run       command
	kind      statementKind
	needs     auth.Privilege
	grows     bool
	names     []ast.Expr // operands that must be strings; nil ones are skipped
	passwords []ast.Expr
	options   ast.Expr
	columns   []string
}

func specFor(source ast.Statement) commandSpec {
	switch c := source.(type) {
	case *ast.CreateIndex:
		return schemaSpec(c.Name, c.Options, true, func(tx *storage.Tx, o operands) (*types.Notification, error) {
			return schema.CreateIndex(tx, c, o[c.Name], o[c.Options])
		})
	case *ast.CreateConstraint:
		return schemaSpec(c.Name, c.Options, true, func(tx *storage.Tx, o operands) (*types.Notification, error) {
			return schema.CreateConstraint(tx, c, o[c.Name], o[c.Options])
		})
	case *ast.DropIndex:
		return schemaSpec(c.Name, nil, false, func(tx *storage.Tx, o operands) (*types.Notification, error) {
			return schema.DropIndex(tx, o.text(c.Name), c.IfExists)
		})
	case *ast.DropConstraint:
		return schemaSpec(c.Name, nil, false, func(tx *storage.Tx, o operands) (*types.Notification, error) {
			return schema.DropConstraint(tx, o.text(c.Name), c.IfExists)
		})
	case *ast.CreateUser:
		return createUser(c)
	case *ast.AlterUser:
		return alterUser(c)
	case *ast.RenameUser:
		return renameUser(c)
	case *ast.DropUser:
		return dropUser(c)
	case *ast.ChangePassword:
		return changePassword(c)
	case *ast.GrantRoles:
		return grantRoles(c)
	case *ast.CreateDatabase:
		return createDatabase(c)
	case *ast.AlterDatabase:
		return alterDatabase(c)
	case *ast.DropDatabase:
		return dropDatabase(c)
	}
	panic(fmt.Sprintf("no command for %T", source))
}

func schemaSpec(name, options ast.Expr, grows bool, change func(*storage.Tx, operands) (*types.Notification, error)) commandSpec {
	return commandSpec{
		kind: schemaCommand, needs: auth.Schema, grows: grows, names: []ast.Expr{name}, options: options,
		run: func(r *Result, values operands) error {
			var noEffect *types.Notification
			err := r.tx.write(r.stmt, func(writer *storage.Tx) (err error) {
				noEffect, err = change(writer, values)
				return err
			})
			if err != nil {
				return err
			}
			if schema.NamesProvider(values[options]) {
				r.notify(gql.Notify("01N00", types.Pos{}, "The option indexProvider is deprecated, and has no effect."))
			}
			if noEffect != nil {
				r.notify(*noEffect)
			}
			r.summary.Counters.add(r.tx.writer.Counters())
			return nil
		},
	}
}

// analyzeCommand fills stmt for a command. Its operands become a RETURN, so that
// parameters and expressions work as in any query.
func (c *catalog) analyzeCommand(stmt *statement, source ast.Statement, meter *guard.Meter) error {
	spec := specFor(source)
	absent := func(e ast.Expr) bool { return e == nil }
	passwords := slices.DeleteFunc(spec.passwords, absent)
	texts := append(slices.DeleteFunc(spec.names, absent), passwords...)
	stmt.text, stmt.secret = hide(stmt.text, passwords), len(passwords) > 0

	if stmt.operands = slices.DeleteFunc(append(slices.Clone(texts), spec.options), absent); len(stmt.operands) > 0 {
		values := &ast.Projection{Span: source.Where(), Return: true}
		for i, operand := range stmt.operands {
			alias := &ast.Variable{Span: operand.Where(), Name: "operand" + strconv.Itoa(i)}
			values.Items = append(values.Items, &ast.Item{Span: alias.Span, Expr: operand, Alias: alias, Name: alias.Name})
		}
		if err := c.check(stmt, singleQuery(source.Where(), values), c.in(stmt.language), false, meter); err != nil {
			return err
		}
	}
	stmt.source, stmt.kind, stmt.columns = source, spec.kind, spec.columns
	stmt.needs, stmt.writes, stmt.grows, stmt.onSystem = stmt.needs|spec.needs, true, spec.grows, false
	stmt.command = func(r *Result, values operands) error {
		if err := values.checkStrings(texts); err != nil {
			return err
		}
		return spec.run(r, values)
	}
	return nil
}

// hide returns text with the literals among secrets, which are in order, replaced by stars.
func hide(text string, secrets []ast.Expr) string {
	for _, secret := range slices.Backward(secrets) {
		if literal, ok := secret.(*ast.Literal); ok {
			text = text[:literal.Pos.Offset] + "'******'" + text[literal.End:]
		}
	}
	return text
}

// describeCommand returns a command's plan, which is one operator.
func (s *statement) describeCommand() *planner.Description {
	if s.kind == adminCommand {
		return &planner.Description{Operator: "AdministrationCommand"}
	}
	return &planner.Description{
		Operator: strings.TrimPrefix(fmt.Sprintf("%T", s.source), "*ast."), Details: ast.Format(s.source),
	}
}
