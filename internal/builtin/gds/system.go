package gds

import (
	"slices"
	"strings"
	"time"

	"graphd/internal/builtin/gds/projection"
	"graphd/internal/builtin/procedures"
	"graphd/internal/guard"
	"graphd/internal/types"
	"graphd/internal/types/temporal"
)

func systemProcedures() []*procedures.Procedure {
	noText := types.String("")
	all := []*procedures.Procedure{
		procedure("version", types.ModeRead, nil, "gdsVersion", "The release of the library that graphd follows.",
			func(c *call, _ []value) { c.emit(types.String(Version)) }),
		procedure("list", types.ModeDBMS, []types.Arg{optional("name", types.StringType, noText)}, "name description signature type",
			"The library's procedures and functions, or those whose names contain a text.", listLibrary),
		procedure("listProgress", types.ModeDBMS, []types.Arg{optional("jobId", types.StringType, noText)},
			"username jobId taskName progress progressBar status timeStarted elapsedTime",
			"The running algorithms, or the one with a `jobId`. How far they are is not known.", listProgress),
		procedure("debug.sysInfo", types.ModeDBMS, nil, "key value", "The version, the edition and the number of cores.",
			func(c *call, _ []value) {
				c.emit(types.String("gdsVersion"), types.String(Version))
				c.emit(types.String("gdsEdition"), types.String("OpenGDS"))
				c.emit(types.String("availableCPUs"), integer(guard.Cores()))
			}),
		procedure("debug.arrow", types.ModeRead, nil, "running enabled listenAddress advertisedListenAddress versions",
			"Tells clients that there is no Arrow server.",
			func(c *call, _ []value) { c.emit(types.False, types.False, noText, noText, emptyList) }),
	}
	for _, p := range all {
		p.Public, p.OnSystem = true, true
	}
	return all
}

func listLibrary(c *call, args []value) {
	emit := func(name, doc, signature, kind string) {
		if strings.HasPrefix(name, "gds.") && name != "gds.list" && strings.Contains(name, textOf(args[0])) {
			c.emit(types.String(name), types.String(doc), types.String(signature), types.String(kind))
		}
	}
	for _, p := range c.host.Procedures().All() {
		emit(p.Name, p.Doc, p.Signature(), "procedure")
	}
	for _, f := range c.host.Functions().All() {
		forms := f.Signatures()
		emit(f.Name, f.Doc, forms[len(forms)-1], "function")
	}
}

func listProgress(c *call, args []value) {
	jobs := c.host.Projections().Jobs(c.host.Identity())
	if id := textOf(args[0]); id != "" {
		if jobs = slices.DeleteFunc(jobs, func(j *projection.Job) bool { return j.ID != id }); len(jobs) == 0 {
			c.Fail("No task with job id `%s` was found.", id)
		}
	}
	for _, j := range jobs {
		started := j.Started.UTC()
		c.emit(types.String(j.Owner.Profile().Name), types.String(j.ID), types.String(j.Task),
			types.String("n/a"), types.String("[~~~~n/a~~~]"), types.String("RUNNING"),
			types.LocalTime(temporal.LocalTime(started.Sub(started.Truncate(24*time.Hour)))),
			types.String(time.Since(started).Truncate(time.Millisecond).String()))
	}
}
