package gds

import (
	"math/rand/v2"

	"graphd/internal/builtin/gds/kernel"
	"graphd/internal/builtin/gds/projection"
	"graphd/internal/guard"
	"graphd/internal/types"
)

// algorithm is one entry of the table.
type algorithm struct {
	name, doc string
	modes     []mode
	options   []option
	// modeOptions are those that only some modes have, besides what the product brings.
	modeOptions map[mode][]option
	product     product
	undirected  bool // it refuses a directed graph
	// streams names the columns of the stream mode.
	streams string
	// summary names those of the other modes, in order. $millis and $written stand for the
	// mode's time and count, which stats lacks. summaries has the modes that differ.
	summary   string
	summaries map[mode]string
	// memory returns the bytes that a run takes beside the projection. An algorithm without it has no estimate.
	memory func(c config, nodes, edges float64) float64
	run    func(*job) result
}

// linear is the memory of an algorithm that takes so many bytes for each node, for each
// relationship, and for each node on each core.
func linear(perNode, perEdge, perWorker float64) func(config, float64, float64) float64 {
	return func(c config, nodes, edges float64) float64 {
		return nodes*(perNode+perWorker*float64(min(c.int("concurrency"), guard.Cores()))) + edges*perEdge
	}
}

// timings ends most summaries.
const timings = " postProcessingMillis preProcessingMillis computeMillis configuration"

// result is what an algorithm found. Each mode takes what it needs.
type result struct {
	// values is the product of an algorithm that gives one to each node. omit, if set, picks the
	// nodes that stream and write leave out.
	values projection.Column
	omit   func(u uint32) bool
	// links is the product of one that gives relationships, with a value for each of linkKeys.
	// A projection takes only the first, which is a float.
	links    func(add func(from, to uint32, values ...value))
	linkKeys []string
	// stream emits the rows, if they are other than a node and its value.
	stream func()
	// summary returns the algorithm's own columns of the summary.
	summary func() fields
}

// job is one run of an algorithm.
type job struct {
	*call
	config
	mode  mode
	entry *projection.Entry // nil for a graph without a name
	view  *projection.View
}

// graph returns the view's relationships, with weights if the configuration names them.
func (j *job) graph() *kernel.Graph { return j.view.Topology(j.Work, j.text(weightOption.name)) }

func (j *job) id(u uint32) value { return types.Int(j.view.IDs[u]) }

func (j *job) find(option string, id value) uint32 {
	u, found := j.view.Find(id.Int())
	if !found {
		j.Fail("%s nodes do not exist in the in-memory graph: [%d]", option, id.Int())
	}
	return u
}

// node returns the one that an option names.
func (j *job) node(option string) uint32 { return j.find(option, j.config[option]) }

// nodes returns the different ones that an option lists.
func (j *job) nodes(option string) (nodes []uint32) {
	listed := projection.NewLabel(j.Work, "", len(j.view.IDs))
	for _, id := range j.config[option].Items() {
		if u := j.find(option, id); !listed.Has(u) {
			listed.Add(u)
			nodes = append(nodes, u)
		}
	}
	return nodes
}

// seed returns the option's value, or else a random one.
func (j *job) seed(option string) uint64 {
	if j.has(option) {
		return uint64(j.config[option].Int())
	}
	return rand.Uint64()
}

// numbers returns a node property of numbers, with NaN where it is missing.
func (j *job) numbers(property string) []float64 {
	column := j.view.Column(j.Work, property)
	if column.Kind.IsList() {
		j.Fail("The node property `%s` must hold numbers, not lists.", property)
	}
	numbers := kernel.Make[float64](j.Work, len(j.view.IDs))
	for u := range numbers {
		numbers[u] = projection.Number(column.At(uint32(u)))
	}
	return numbers
}

// vectors returns a node property as lists of floats, which the caller must not change.
// A number is a list of one. With sameLength, every node must have a list as long as the others.
func (j *job) vectors(property string, sameLength bool) [][]float64 {
	column, vectors := j.view.Column(j.Work, property), kernel.Make[[]float64](j.Work, len(j.view.IDs))
	for u := range vectors {
		v := column.At(uint32(u))
		if v.IsNull() {
			j.Fail("Missing node property `%s` for the node with id %d. Consider a defaultValue in the projection.", property, j.view.IDs[u])
		}
		vectors[u] = projection.Vector(j.Work, v)
		j.Charge(8 * int64(len(vectors[u])))
		if sameLength && len(vectors[u]) != len(vectors[0]) {
			j.Fail("The node property `%s` has lists of different lengths: %d, and %d for the node with id %d.",
				property, len(vectors[0]), len(vectors[u]), j.view.IDs[u])
		}
	}
	return vectors
}
