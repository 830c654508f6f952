package procedures

import (
	"slices"

	"graphd/internal/auth"
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

func userListings() []*Procedure {
	type user = *auth.Profile
	users := []column[user]{
		text("user", func(u user) string { return u.Name }),
		texts("roles", user.AllRoles),
		boolean("passwordChangeRequired", func(u user) bool { return u.ChangeRequired }),
		boolean("suspended", func(u user) bool { return u.Suspended }),
		optionalText("home", func(u user) string { return u.HomeDatabase }),
		fixed[user]("tags", emptyList).yieldOnly().in(ast.Cypher25),
	}
	withAuth := append(slices.Clone(users),
		fixed[user]("provider", types.String("native")),
		computed("auth", types.MapType, func(u user) types.Value {
			return types.MapOf(map[string]types.Value{"changeRequired": types.Bool(u.ChangeRequired), "password": types.String("***")})
		}))
	allUsers := func(ctx *Context, _ selection) ([]user, error) { return ctx.Host.Users() }
	forAdmins := func(name string) Procedure {
		return Procedure{ProcedureSignature: signature(name, types.ModeDBMS), Admin: true, OnSystem: true}
	}
	role := text("role", func(m membership) string { return m.role })
	immutable := fixed[membership]("immutable", types.True).yieldOnly()

	return []*Procedure{
		listing(forAdmins("SHOW USERS"), allUsers, users...),
		listing(forAdmins("SHOW USERS WITH AUTH"), allUsers, withAuth...),
		listing(Procedure{ProcedureSignature: signature("SHOW CURRENT USER", types.ModeDBMS), OnSystem: true},
			func(ctx *Context, _ selection) ([]user, error) {
				if u := ctx.Host.User(); u.Name != "" {
					return []user{u}, nil
				}
				return nil, nil
			}, users...),
		listing(forAdmins("SHOW ROLES"), func(ctx *Context, s selection) ([]membership, error) {
			all, err := memberships(ctx, s)
			return slices.CompactFunc(all, func(a, b membership) bool { return a.role == b.role }), err
		}, role, immutable),
		listing(forAdmins("SHOW ROLES WITH USERS"), memberships,
			role, optionalText("member", func(m membership) string { return m.user }), immutable),
		tabulate(Procedure{
			ProcedureSignature: signature("dbms.showCurrentUser", types.ModeDBMS), OnSystem: true,
			Doc: "Gives the name and roles of the current user.",
		}, func(ctx *Context, _ []types.Value) ([]user, error) { return []user{ctx.Host.User()}, nil },
			text("username", func(u user) string { return u.Name }),
			texts("roles", user.AllRoles),
			texts("flags", func(u user) []string {
				if u.ChangeRequired {
					return []string{"password_change_required"}
				}
				return []string{}
			})),
	}
}

// membership pairs a role with one of its users, or with "" if it has none.
type membership struct{ role, user string }

func memberships(ctx *Context, s selection) ([]membership, error) {
	users, err := ctx.Host.Users()
	_, populatedOnly := s.Get(SelectOnly)
	var all []membership
	for _, role := range auth.Roles() {
		before := len(all)
		for _, u := range users {
			if slices.Contains(u.AllRoles(), role) {
				all = append(all, membership{role, u.Name})
			}
		}
		if len(all) == before && !populatedOnly {
			all = append(all, membership{role: role})
		}
	}
	return all, err
}
