package workload

import (
	"math/rand/v2"
	"strings"
	"sync"

	"graphd/bench/dataset"
)

const (
	searchPass = 100
	neighbours = 10
)

func searches(g dataset.Graph) []Workload {
	c := g.Corpus
	var vectors [][]float64
	var params []Params
	for i := range searchPass {
		vectors = append(vectors, c.Vector(c.Documents+i))
		params = append(params, Params{"vector": vectors[i], "k": neighbours})
	}
	nearest := Workload{
		Name:    "vector/nearest",
		Text:    `CALL db.index.vector.queryNodes('embeddings', $k, $vector) YIELD node RETURN node.id`,
		Params:  params,
		Nearest: sync.OnceValue(func() [][]int { return c.Nearest(vectors, neighbours) }),
	}
	concurrent := nearest
	concurrent.Name, concurrent.Clients = "vector/nearest-x8", Clients

	common := func(r *rand.Rand) string { return c.Word(10 + r.IntN(200)) }
	rare := func(r *rand.Rand) string { return c.Word(2000 + r.IntN(10000)) }
	fullText := func(name, text string, query func(*rand.Rand) string) Workload {
		return Workload{Name: name, Text: text, Params: draw(g, name, searchPass, func(r *rand.Rand) Params {
			return Params{"query": query(r)}
		})}
	}
	const matches = `CALL db.index.fulltext.queryNodes('texts', $query) YIELD node RETURN node.id`
	// Equal scores leave open which ten are best, so only their number is compared.
	const best = `CALL db.index.fulltext.queryNodes('texts', $query, {limit: 10}) YIELD node RETURN count(node.id)`
	return []Workload{
		nearest, concurrent,
		fullText("text/term", matches, rare),
		fullText("text/and", matches, func(r *rand.Rand) string { return common(r) + " AND " + common(r) }),
		fullText("text/not", matches, func(r *rand.Rand) string { return rare(r) + " " + rare(r) + " -" + c.Word(r.IntN(5)) }),
		fullText("text/phrase", matches, func(r *rand.Rand) string {
			return `"` + strings.Join(strings.Fields(c.Text(r.IntN(c.Documents)))[:3], " ") + `"`
		}),
		fullText("text/prefix", matches, func(r *rand.Rand) string { return rare(r)[:4] + "*" }),
		fullText("text/best-10", best, func(r *rand.Rand) string { return common(r) + " " + common(r) + " " + rare(r) }),
	}
}
