package gds

import (
	"fmt"
	"slices"
	"strings"

	"graphd/internal/builtin/procedures"
)

// CatalogueProcedures returns those that are no algorithms.
func CatalogueProcedures() []*procedures.Procedure { return catalogueProcedures() }

func optionRows(options []option, note string) (rows string) {
	for _, o := range options {
		fallback := "`" + o.fallback.String() + "`"
		switch {
		case o.mandatory:
			fallback = "required"
		case o.fallback.IsNull():
			fallback = ""
		case strings.HasSuffix(strings.ToLower(o.name), "concurrency"):
			fallback = "all cores"
		}
		rows += fmt.Sprintf("| `%s` | %s | %s | %s%s |\n", o.name, o.takes, fallback, o.doc, note)
	}
	return rows
}

// AlgorithmReference returns the table of algorithms in Markdown.
func AlgorithmReference() string {
	const head = "\n| Option | Takes | Default | Meaning |\n|---|---|---|---|\n"
	quoted := func(names []string) string { return "`" + strings.Join(names, "`, `") + "`" }
	page := "\n## Algorithms\n\nEach takes these options besides its own.\n" + head +
		optionRows(slices.Concat(filterOptions, runOptions), "") + optionRows(writeOptions, " Only in `write`.")
	for _, a := range algorithms() {
		page += fmt.Sprintf("\n### `gds.%s`\n\n%s", a.name, a.doc)
		if a.undirected {
			page += " It needs an undirected graph."
		}
		page += "\n\n| Mode | Yields |\n|---|---|\n"
		var needs []string
		for _, m := range a.modes {
			columns := slices.DeleteFunc(strings.Fields(a.columnsOf(m)), func(c string) bool { return strings.HasSuffix(c, "Millis") || c == "configuration" })
			if m.stores() {
				columns, needs = []string{a.product.countColumn()}, append(needs, optionNames(a.product.options(m))...)
			}
			page += strings.ReplaceAll(fmt.Sprintf("| `%s` | %s |\n", m, quoted(columns)), "``", "")
		}
		rows := optionRows(a.options, "") + optionRows(a.modeOptions[write], map[bool]string{true: " Only in `stream` and `write`.", false: " Only in `write`."}[a.modeOptions[stream] != nil])
		if rows != "" {
			page += head + rows
		}
		if a.product.links {
			page += "\nIt stores relationships, as " + quoted(needs) + " name them.\n"
		}
	}
	return page
}
