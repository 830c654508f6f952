package gds

import (
	"slices"
	"strings"
	"time"

	"graphd/internal/auth"
	"graphd/internal/builtin/functions"
	"graphd/internal/builtin/gds/kernel"
	"graphd/internal/builtin/gds/projection"
	"graphd/internal/builtin/procedures"
	"graphd/internal/guard"
	"graphd/internal/storage"
	"graphd/internal/types"
)

type value = types.Value

// fields is a row by the names of its columns, or the content of a map.
type fields = map[string]value

// call is one call of a procedure or function.
type call struct {
	*functions.Context
	*kernel.Work
	host    Host
	tx      *storage.Tx
	columns []types.Arg
	yield   procedures.Yield
	row     []value
	unread  []bool // as in procedures.Context
}

// newCall returns a call that must be closed.
func newCall(ctx *functions.Context) *call {
	host, _ := ctx.Caller.(Host)
	return &call{Context: ctx, Work: kernel.NewWork(ctx.Guard, guard.Cores()), host: host}
}

// procedure declares one, given the names of its columns. A row is emitted by position or by name.
func procedure(name string, mode types.Mode, args []types.Arg, columns, doc string, body func(*call, []value)) *procedures.Procedure {
	p := &procedures.Procedure{Doc: doc}
	p.Name, p.Mode, p.Args = "gds."+name, mode, args
	for column := range strings.FieldsSeq(columns) {
		p.Columns = append(p.Columns, describeColumn(column))
	}
	p.Call = func(ctx *procedures.Context, args []value, yield procedures.Yield) error {
		c := newCall(ctx.Context)
		defer c.Close()
		c.host, c.tx, c.columns, c.yield, c.unread = ctx.Host.(Host), ctx.Tx, p.Columns, yield, ctx.Unread
		return c.Run(func() { body(c, args) })
	}
	return p
}

// evaluating makes a function of a body that fails as a procedure's does.
func evaluating(body func(*call, []value) value) functions.Eval {
	return func(ctx *functions.Context, args []value) (result value, err error) {
		c := newCall(ctx)
		defer c.Close()
		err = c.Run(func() { result = body(c, args) })
		return result, err
	}
}

func (c *call) emit(row ...value) {
	c.row = append(c.row[:0], row...)
	c.Step(len(row))
	c.Must(c.yield(c.row))
}

// wants reports whether the query reads a column.
func (c *call) wants(column string) bool {
	i := slices.IndexFunc(c.columns, func(a types.Arg) bool { return a.Name == column })
	return i >= 0 && (c.unread == nil || !c.unread[i])
}

// emitFields yields the fields that are columns of the procedure.
func (c *call) emitFields(row fields) {
	values := make([]value, len(c.columns))
	for i, column := range c.columns {
		values[i] = row[column.Name]
	}
	c.emit(values...)
}

// checkReader is for whatever a function reads, as a statement needs no role to call one.
func checkReader(ctx *functions.Context) error {
	if host, known := ctx.Caller.(Host); !known || !host.User().Can(auth.Read) {
		return types.Errorf(types.Forbidden, "", "Reading nodes and projections needs the role reader.")
	}
	return nil
}

// catalog returns the projections.
func (c *call) catalog() *projection.Catalog {
	c.Must(checkReader(c.Context))
	return c.host.Projections()
}

// graphName checks a name that a user gave.
func (c *call) graphName(v value) string {
	if v.Kind() != types.KindString || strings.TrimSpace(v.Str()) == "" {
		c.Fail("`graphName` can not be null or blank, but it was `%s`", v.Brief())
	}
	if strings.TrimSpace(v.Str()) != v.Str() {
		c.Fail("`graphName` must not end or begin with whitespace characters, but got `%s`.", v.Str())
	}
	return strings.Clone(v.Str())
}

// lookUp returns the caller's projection of that name or, for an administrator, the only other
// user's. With an owner's name, it is that user's. It returns nil if there is none.
func (c *call) lookUp(name, owner string) *projection.Entry {
	if own := c.catalog().Own(c.host.Identity(), name); own != nil && owner == "" {
		return own
	}
	found := slices.DeleteFunc(c.catalog().List(c.host.Identity()), func(e *projection.Entry) bool {
		return e.Name != name || owner != "" && e.Owner.Profile().Name != owner
	})
	switch {
	case len(found) == 0:
		return nil
	case len(found) > 1 && owner == "":
		c.Fail("Multiple graphs that match '%s' are found from several users.", name)
	}
	return found[0]
}

// entryOf is lookUp that fails if there is none.
func (c *call) entryOf(name value, owner string) *projection.Entry {
	e := c.lookUp(c.graphName(name), owner)
	if e == nil {
		c.Fail("Graph with name `%s` does not exist on database `%s`. It might exist on another database.", name.Str(), c.DatabaseName)
	}
	return e
}

func required(name string, t types.Type) types.Arg { return types.Arg{Name: name, Type: t} }

func optional(name string, t types.Type, fallback value) types.Arg {
	return types.Arg{Name: name, Type: t, Optional: true, Default: fallback}
}

var (
	emptyMap  = types.MapValue(&types.Map{})
	emptyList = types.List(nil)
	starList  = types.StringList([]string{projection.Star})

	graphNameArg     = required("graphName", types.StringType)
	configurationArg = optional("configuration", types.MapType, emptyMap)
)

func integer[T int | uint32 | int64](i T) value { return types.Int(int64(i)) }

func millisSince(start time.Time) value { return types.Int(time.Since(start).Milliseconds()) }

// listOf returns the list of what item makes of each of items.
func listOf[T any](c *call, items []T, item func(T) value) value {
	c.Must(c.ReserveItems(len(items)))
	list := make([]value, len(items))
	for i := range items {
		list[i] = item(items[i])
	}
	return types.List(list)
}
