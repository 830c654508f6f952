// Package workload lists what the benchmark asks of each system: the queries,
// their wording for the peers, and their seeded parameters. It imports dataset
// and runs nothing. A Workload never changes, so any goroutine may use it.
package workload

import (
	"crypto/sha256"
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"strings"

	"graphd/bench/dataset"
)

// The systems that are measured.
const (
	Graphd   = "graphd"
	Neo4j    = "neo4j"
	Ladybug  = "ladybug"
	FalkorDB = "falkordb"
	Null     = "null"
)

// SmallGraphd names the results of graphd on the smallest graph, which takes turns with
// the systems on the largest, so that its growth comes from one run too.
const SmallGraphd = "graphd-small"

// Embedded names the results of graphd as a package in the benchmark's own process.
const Embedded = "embedded"

// Systems lists them in the order of their turns. The null server replays graphd's answers, so it follows graphd.
var Systems = []string{Graphd, Null, Neo4j, Ladybug, FalkorDB}

// Clients is the number of connections in the concurrent workloads.
const Clients = 8

// Params are the parameters of one run of a query.
type Params = map[string]any

// Workload is a read, which has Params, or a load that writes, which has Next.
type Workload struct {
	Name    string // class/shape
	Clients int    // 0 is one

	Text     string
	Dialects map[string]string // equivalent texts by system; "" if it has none
	Params   []Params          // one pass runs the query with each
	Ordered  bool              // the order of the rows is part of the answer
	Nearest  func() [][]int    // for an approximate search, the exact ids for each of Params

	Next       func(i int) (text string, params Params) // the ith statement of a load
	Check      string                                   // counts the load's effects
	Want       func(statements int) int                 // the count once that many statements have run
	Background string                                   // runs over and over beside the load
}

// For lists the workloads of a graph, reads first, since the writes change it.
func For(g dataset.Graph) []Workload {
	if g.Corpus != nil {
		return searches(g)
	}
	var all []Workload
	for _, w := range append(points(g), oneHops(g)...) {
		concurrent := w
		concurrent.Name, concurrent.Clients = fmt.Sprintf("%s-x%d", w.Name, Clients), Clients
		all = append(all, w, concurrent)
	}
	for _, class := range []func(dataset.Graph) []Workload{hops, shortestPaths, scans, shapes, writes} {
		all = append(all, class(g)...)
	}
	return all
}

// Class is the part of the name before the slash.
func (w Workload) Class() string {
	class, _, _ := strings.Cut(w.Name, "/")
	return class
}

// Short reports whether the socket and the driver take much of the workload's time.
func (w Workload) Short() bool { return w.Class() == "point" || w.Class() == "hop" }

// TextFor returns a read's text in the dialect of a system.
func (w Workload) TextFor(system string) string {
	text, ok := w.Dialects[system]
	if !ok {
		text = w.Text
	}
	if system == Ladybug {
		return nameTables(text)
	}
	return text
}

// RunsOn reports whether the workload is measured on a system.
func (w Workload) RunsOn(system string) bool {
	switch system {
	case Graphd, Neo4j:
		return true
	case Null:
		return w.Short()
	}
	return w.Clients <= 1 && w.TextFor(system) != ""
}

// Fingerprint changes with what the workload asks of a system, so that stale results can be told.
func (w Workload) Fingerprint(system string) string {
	text, params := w.TextFor(system), w.Params
	if w.Next != nil {
		var first Params
		text, first = w.Next(0)
		params = []Params{first}
	}
	return fmt.Sprintf("%.6x", sha256.Sum256(fmt.Append(nil, text, params, w.Clients, w.Background)))
}

// draw makes n sets of parameters. Each stream has its own generator, so adding a workload changes no other.
func draw(g dataset.Graph, stream string, n int, one func(*rand.Rand) Params) []Params {
	h := fnv.New64a()
	_, _ = h.Write([]byte(stream)) // a hash takes any write
	r := rand.New(rand.NewPCG(g.Seed, h.Sum64()))
	sets := make([]Params, n)
	for i := range sets {
		sets[i] = one(r)
	}
	return sets
}

// someID picks an id below n, but never 0, which FalkorDB's index does not find.
func someID(r *rand.Rand, n int) int { return 1 + r.IntN(n-1) }

func somePersons(g dataset.Graph, n int) []Params {
	return draw(g, "persons", n, func(r *rand.Rand) Params { return Params{"id": someID(r, g.Persons())} })
}
