package procedures

import (
	"slices"
	"strings"

	"graphd/internal/types"
)

// AuthEnabledSetting is the one setting that every user may read.
const AuthEnabledSetting = "dbms.security.auth_enabled"

func settingProcedures() []*Procedure {
	var (
		name         = text("name", func(s Setting) string { return s.Name })
		description  = text("description", func(s Setting) string { return s.Description })
		value        = text("value", func(s Setting) string { return s.Value })
		defaultValue = text("defaultValue", func(s Setting) string { return s.Default })
		startupValue = text("startupValue", func(s Setting) string { return s.Value })
		validValues  = untracked[Setting]("validValues", types.StringType)
		changed      = func(s Setting) bool { return s.Value != s.Default }
	)
	config := []column[Setting]{
		name, description, value, fixed[Setting]("dynamic", types.False),
		defaultValue, startupValue, boolean("explicitlySet", changed), validValues,
	}
	return []*Procedure{
		tabulate(Procedure{
			ProcedureSignature: signature("dbms.listConfig", types.ModeDBMS,
				optional("searchString", types.StringType, types.String(""))),
			Admin: true, OnSystem: true,
			Doc: "Lists the settings whose name contains searchString.",
		}, func(ctx *Context, args []types.Value) ([]Setting, error) {
			search := strings.ToLower(stringOf(args[0]))
			return slices.DeleteFunc(ctx.Host.Settings(), func(s Setting) bool { return !strings.Contains(s.Name, search) }), nil
		}, config...),
		tabulate(Procedure{
			ProcedureSignature: signature("dbms.clientConfig", types.ModeDBMS), OnSystem: true,
			Doc: "Lists the settings that concern clients.",
		}, func(ctx *Context, _ []types.Value) ([]Setting, error) {
			return slices.DeleteFunc(ctx.Host.Settings(), func(s Setting) bool { return s.Name != AuthEnabledSetting }), nil
		}, config...),
		listing(Procedure{ProcedureSignature: signature("SHOW SETTINGS", types.ModeRead), Admin: true, OnSystem: true},
			func(ctx *Context, s selection) ([]Setting, error) {
				return named(s, ctx.Host.Settings(), func(s Setting, name string) bool { return s.Name == name })
			},
			name, value, fixed[Setting]("isDynamic", types.False), defaultValue, description,
			startupValue.yieldOnly(), boolean("isExplicitlySet", changed).yieldOnly(), validValues.yieldOnly(),
			fixed[Setting]("isDeprecated", types.False).yieldOnly()),
	}
}
