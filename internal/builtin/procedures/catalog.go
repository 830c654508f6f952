package procedures

import (
	"slices"
	"strings"

	"graphd/internal/auth"
	"graphd/internal/builtin/functions"
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

func catalogListings(language ast.Language) []*Procedure {
	type function = functionForm
	type procedure = *Procedure
	return []*Procedure{
		listing(Procedure{ProcedureSignature: signature("SHOW FUNCTIONS", types.ModeRead), Public: true, OnSystem: true, Only: language},
			func(ctx *Context, s selection) ([]function, error) { return listFunctions(ctx, s, language) },
			text("name", func(f function) string { return f.Name }),
			text("category", func(f function) string { return f.Category }),
			text("description", func(f function) string { return f.Doc }),
			text("signature", func(f function) string { return f.signature }).yieldOnly(),
			boolean("isBuiltIn", function.isBuiltIn).yieldOnly(),
			computed("argumentDescription", mapsType, func(f function) types.Value { return describeArgs(f.args) }).yieldOnly(),
			text("returnDescription", func(f function) string { return f.Returns.String() }).yieldOnly(),
			boolean("aggregating", func(f function) bool { return f.Aggregate }).yieldOnly(),
			texts("rolesExecution", func(function) []string { return auth.Roles() }).yieldOnly(),
			fixed[function]("rolesBoostedExecution", emptyList).yieldOnly(),
			boolean("isDeprecated", func(f function) bool { return f.Deprecated }).yieldOnly(),
			untracked[function]("deprecatedBy", types.StringType).yieldOnly()),
		listing(Procedure{ProcedureSignature: signature("SHOW PROCEDURES", types.ModeRead), Public: true, OnSystem: true, Only: language},
			func(ctx *Context, s selection) ([]procedure, error) { return listProcedures(ctx, s, language) },
			text("name", func(p procedure) string { return p.Name }),
			text("description", func(p procedure) string { return p.Doc }),
			text("mode", procedure.ModeName),
			boolean("worksOnSystem", func(p procedure) bool { return p.OnSystem }),
			text("signature", procedure.Signature).yieldOnly(),
			computed("argumentDescription", mapsType, func(p procedure) types.Value { return describeArgs(p.Args) }).yieldOnly(),
			computed("returnDescription", mapsType, func(p procedure) types.Value { return describeArgs(p.Columns) }).yieldOnly(),
			boolean("admin", func(p procedure) bool { return p.Admin }).yieldOnly(),
			texts("rolesExecution", procedure.roles).yieldOnly(),
			fixed[procedure]("rolesBoostedExecution", emptyList).yieldOnly(),
			boolean("isDeprecated", func(p procedure) bool { return p.ReplacedBy != "" }).yieldOnly(),
			optionalText("deprecatedBy", func(p procedure) string { return p.ReplacedBy }).yieldOnly(),
			computed("option", types.MapType, func(p procedure) types.Value {
				return types.MapOf(map[string]types.Value{"deprecated": types.Bool(p.ReplacedBy != "")})
			}).yieldOnly()),
	}
}

// roles returns the roles that may call p.
func (p *Procedure) roles() []string {
	return slices.DeleteFunc(auth.Roles(), func(role string) bool { return auth.RoleGrants(role)&p.Needs() != p.Needs() })
}

// functionForm is one way to call a function.
type functionForm struct {
	*functions.Function
	signature string
	args      []types.Arg
}

// isBuiltIn tells Cypher's own functions from those that Neo4j gets from a plug-in.
func (f functionForm) isBuiltIn() bool {
	return !strings.HasPrefix(f.Name, "apoc.") && !strings.HasPrefix(f.Name, "gds.")
}

func listFunctions(ctx *Context, s selection, language ast.Language) (forms []functionForm, _ error) {
	if _, err := executor(ctx, s); err != nil {
		return nil, err
	}
	for _, f := range ctx.Host.Functions().In(language).All() {
		if f.Means != "" && language == ast.Cypher5 { // which takes the names of GQL, but does not list them
			continue
		}
		signatures := f.Signatures()
		for i, signature := range signatures {
			form, origin := functionForm{f, signature, f.Args}, "USER DEFINED"
			if f.Notation == nil { // each form has one more argument than the last
				form.args = f.Args[:len(f.Args)-(len(signatures)-1-i)]
			}
			if form.isBuiltIn() {
				origin = "BUILT IN"
			}
			if s.allows(SelectOnly, origin) {
				forms = append(forms, form)
			}
		}
	}
	return forms, nil
}

func listProcedures(ctx *Context, s selection, language ast.Language) ([]*Procedure, error) {
	user, err := executor(ctx, s)
	return slices.DeleteFunc(ctx.Host.Procedures().In(language).All(), func(p *Procedure) bool {
		return user != nil && !user.Can(p.Needs())
	}), err
}

// executor returns the user of EXECUTABLE BY, or nil without that clause. A user
// who does not exist has no privileges.
func executor(ctx *Context, s selection) (*auth.Profile, error) {
	name, given := s.Get(SelectExecutable)
	if !given {
		return nil, nil
	}
	if current := ctx.Host.User(); name.Str() == "" || name.Str() == current.Name {
		return current, nil
	}
	users, err := ctx.Host.Users()
	for _, user := range users {
		if user.Name == name.Str() {
			return user, nil
		}
	}
	return &auth.Profile{}, err
}

func describeArgs(args []types.Arg) types.Value {
	described := make([]types.Value, len(args))
	for i, arg := range args {
		entries := map[string]types.Value{
			"name": types.String(arg.Name), "type": types.String(arg.Type.String()),
			"description": types.String(""), "isDeprecated": types.False,
		}
		if arg.Optional && !arg.Default.IsNull() {
			entries["default"] = types.String(defaultText(arg))
		}
		described[i] = types.MapOf(entries)
	}
	return types.List(described)
}
