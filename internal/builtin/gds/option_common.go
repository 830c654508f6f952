package gds

import (
	"slices"

	"github.com/google/uuid"

	"graphd/internal/guard"
	"graphd/internal/types"
)

const noEffect = "Accepted, with no effect."

func concurrencyOption(name, doc string) option {
	return intOption(name, doc, 1).or(integer(guard.Cores()))
}

// The options that several procedures have.
var (
	jobOptions = []option{
		nameOption("jobId", "The name under which `gds.listProgress` shows the call."),
		flag("logProgress", noEffect).or(types.True),
		flag("sudo", noEffect),
		kindOption("username", "For an administrator, whose projection is meant.", "a name", types.KindString),
	}
	runOptions = append([]option{concurrencyOption("concurrency", "The most cores to use.")}, jobOptions...)

	filterOptions = []option{
		namesOption("nodeLabels", "Use only the nodes with one of these labels.").or(starList),
		namesOption("relationshipTypes", "Use only the relationships of these types.").or(starList),
	}
	writeOptions = []option{
		concurrencyOption("writeConcurrency", noEffect),
		{
			name: "writeToResultStore", doc: "There is no result store.", takes: "false", fallback: types.False,
			parse: func(_ *call, v value) (value, bool) { return v, v.Kind() == types.KindBool && !v.Bool() },
		},
	}

	weightOption     = nameOption("relationshipWeightProperty", "The weight of a relationship; without it each weighs 1.")
	randomSeedOption = longOption("randomSeed", "Makes the result repeatable.")
	sourceNodeOption = nodeOption("sourceNode", "Where to start.").required()
)

func maxIterationsOption(fallback int) option {
	return intOption("maxIterations", "The most iterations.", 1).or(integer(fallback))
}

// configureRun reads a configuration that has runOptions besides the given ones, and applies them.
func (c *call) configureRun(given value, options ...option) config {
	values := c.configure(given, slices.Concat(runOptions, options)...)
	c.Limit(values.int("concurrency"))
	values.nameJob()
	return values
}

func (c config) nameJob() {
	if !c.has("jobId") {
		c["jobId"] = types.String(uuid.NewString())
	}
}
