package workload

import (
	"fmt"
	"math/rand/v2"

	"graphd/bench/dataset"
	"graphd/compat/lsqb"
)

// Ladybug and FalkorDB let a pattern use a relationship twice. The graph has no
// loops and no parallel relationships, so a condition on nodes forbids that.

// Sets of parameters in one pass.
const (
	shortPass = 250
	longPass  = 15
)

var once = []Params{{}}

// points and oneHops have one parameter each, by which the null server finds its reply.
func points(g dataset.Graph) []Workload {
	return []Workload{{
		Name:   "point/properties",
		Text:   `MATCH (p:Person {id: $id}) RETURN p.name, p.age`,
		Params: somePersons(g, shortPass),
	}, {
		Name:   "point/node",
		Text:   `MATCH (p:Person) WHERE p.id = $id RETURN p`,
		Params: somePersons(g, shortPass),
	}, {
		Name:   "point/computed",
		Text:   `MATCH (m:Post {id: $id}) WHERE m.length > 0 RETURN m.content, size(m.content) + 1 AS letters, m.created`,
		Params: draw(g, "posts", shortPass, func(r *rand.Rand) Params { return Params{"id": someID(r, g.Posts())} }),
	}}
}

func oneHops(g dataset.Graph) []Workload {
	persons := somePersons(g, shortPass)
	return []Workload{{
		Name:   "hop/friends",
		Text:   `MATCH (:Person {id: $id})-[:KNOWS]-(f:Person) RETURN f.id, f.name`,
		Params: persons,
	}, {
		Name: "hop/latest",
		Text: `MATCH (:Person {id: $id})<-[:HAS_CREATOR]-(m:Comment)
			RETURN m.id, m.created ORDER BY m.created DESC, m.id LIMIT 5`,
		Params: persons, Ordered: true,
	}, {
		Name:   "hop/count",
		Text:   `MATCH (:Person {id: $id})-[k:KNOWS]->(:Person) WHERE k.since >= 2018 RETURN count(*) AS n`,
		Params: persons,
	}}
}

func hops(g dataset.Graph) []Workload {
	persons := somePersons(g, longPass)
	const strongTies = `MATCH (p:Person {id: $id})-[x:KNOWS]-(a:Person)-[y:KNOWS]-(b:Person)-[z:KNOWS]-(c:Person)
		WHERE x.weight > 30 AND y.weight > 30 AND z.weight > 30%s RETURN count(DISTINCT c.id) AS n`
	const within3 = `MATCH (p:Person {id: $id})-[:KNOWS*%s1..3]-(f:Person)
		WHERE f.id <> $id AND f.age < 40 RETURN count(DISTINCT f.id) AS n`
	const within4 = `MATCH (p:Person {id: $id})-[:KNOWS*%s1..4]->(f:Person) WHERE f.id <> $id
		WITH DISTINCT f RETURN f.browser AS browser, count(*) AS n`
	return []Workload{{
		Name: "hops/2-distinct",
		Text: `MATCH (p:Person {id: $id})-[:KNOWS]-(:Person)-[:KNOWS]-(f:Person) WHERE f.id <> $id AND f.age < 30
			RETURN DISTINCT f.id AS id, f.name AS name ORDER BY name, id LIMIT 20`,
		Params: persons, Ordered: true,
	}, {
		Name: "hops/2-recommend",
		Text: `MATCH (p:Person {id: $id})-[:KNOWS]-(m:Person)-[:KNOWS]-(f:Person) WHERE f.id <> $id AND NOT (p)-[:KNOWS]-(f)
			RETURN f.id AS id, count(m) AS mutual ORDER BY mutual DESC, id LIMIT 10`,
		Params: persons, Ordered: true,
	}, {
		Name: "hops/3-weighted",
		Text: fmt.Sprintf(strongTies, ""),
		Dialects: map[string]string{
			// Ladybug returns rows that fail the filters if this is one MATCH.
			Ladybug: `MATCH (:Person {id: $id})-[x:KNOWS]-(a:Person) WHERE x.weight > 30
				WITH a MATCH (a)-[y:KNOWS]-(b:Person) WHERE y.weight > 30 AND b.id <> $id
				WITH a, b MATCH (b)-[z:KNOWS]-(c:Person) WHERE z.weight > 30 AND c.id <> a.id RETURN count(DISTINCT c.id) AS n`,
			FalkorDB: fmt.Sprintf(strongTies, " AND b.id <> p.id AND c.id <> a.id"),
		},
		Params: persons,
	}, {
		Name: "hops/4-types",
		Text: `MATCH (:Person {id: $id})-[:KNOWS]-(:Person)<-[:HAS_CREATOR]-(:Post)<-[:REPLY_OF]-(c:Comment)-[:HAS_TAG]->(t:Tag)
			WHERE c.length > 15 RETURN t.name AS tag, count(DISTINCT c.id) AS n ORDER BY n DESC, tag LIMIT 10`,
		Params: persons, Ordered: true,
	}, {
		// Only the distinct ends matter, so Ladybug may search breadth first, which it must be told.
		Name:     "hops/1-to-3",
		Text:     fmt.Sprintf(within3, ""),
		Dialects: map[string]string{Ladybug: fmt.Sprintf(within3, " SHORTEST ")},
		Params:   persons,
	}, {
		Name: "hops/1-to-4-directed",
		Text: fmt.Sprintf(within4, ""),
		Dialects: map[string]string{
			Ladybug: fmt.Sprintf(within4, " SHORTEST "),
			// FalkorDB misses nodes with the pattern. Its breadth-first search is right, but follows only a direction.
			FalkorDB: `MATCH (p:Person {id: $id}) CALL algo.BFS(p, 4, 'KNOWS') YIELD nodes UNWIND nodes AS f
				RETURN f.browser AS browser, count(*) AS n`,
		},
		Params: persons,
	}}
}

func shortestPaths(g dataset.Graph) []Workload {
	pairs := draw(g, "pairs", longPass, func(r *rand.Rand) Params {
		a, b := someID(r, g.Persons()), someID(r, g.Persons()-1)
		if b >= a {
			b++
		}
		return Params{"a": a, "b": b}
	})
	const ends = `MATCH (a:Person {id: $a}), (b:Person {id: $b}) `
	ladybug := func(relationship, result string) string {
		return `MATCH (a:Person {id: $a})` + relationship + `(b:Person {id: $b}) RETURN ` + result
	}
	return []Workload{{
		Name: "shortest/undirected",
		Text: ends + `MATCH p = shortestPath((a)-[:KNOWS*..10]-(b)) RETURN length(p)`,
		Dialects: map[string]string{
			Ladybug: ladybug(`-[k:KNOWS* SHORTEST 1..10]-`, `length(k)`),
			// FalkorDB's shortestPath needs a direction.
			FalkorDB: ends + `WITH a, b MATCH p = allShortestPaths((a)-[:KNOWS*..10]-(b)) RETURN length(p) LIMIT 1`,
		},
		Params: pairs,
	}, {
		Name: "shortest/directed",
		Text: ends + `MATCH p = shortestPath((a)-[:KNOWS*..15]->(b)) RETURN length(p)`,
		Dialects: map[string]string{
			Ladybug:  ladybug(`-[k:KNOWS* SHORTEST 1..15]->`, `length(k)`),
			FalkorDB: ends + `WITH shortestPath((a)-[:KNOWS*..15]->(b)) AS p WHERE p IS NOT NULL RETURN length(p)`,
		},
		Params: pairs,
	}, {
		Name: "shortest/all",
		Text: ends + `WITH a, b MATCH p = allShortestPaths((a)-[:KNOWS*..10]-(b)) RETURN count(*) AS n`,
		Dialects: map[string]string{
			Ladybug: ladybug(`-[k:KNOWS* ALL SHORTEST 1..10]-`, `count(*)`),
		},
		Params: pairs,
	}, {
		Name: "shortest/filtered",
		Text: ends + `MATCH p = shortestPath((a)-[:KNOWS*..10]-(b))
			WHERE all(k IN relationships(p) WHERE k.since >= 2015) RETURN length(p)`,
		Dialects: map[string]string{
			Ladybug:  ladybug(`-[k:KNOWS* SHORTEST 1..10 (r, n | WHERE r.since >= 2015)]-`, `length(k)`),
			FalkorDB: "", // it would filter the paths after the search, which is another question
		},
		Params: pairs,
	}}
}

func scans(g dataset.Graph) []Workload {
	all := []Workload{{
		Name: "scan/filter",
		Text: `MATCH (c:Comment) WHERE c.length > 20 AND c.content CONTAINS 'kaba' RETURN count(*) AS n`,
	}, {
		Name: "scan/group-few",
		Text: `MATCH (m:Message) RETURN m.browser AS browser, count(*) AS n, sum(m.length) AS total, max(m.created) AS latest
			ORDER BY browser`,
	}, {
		Name: "scan/group-many",
		Text: `MATCH (c:Comment)-[:HAS_CREATOR]->(p:Person) RETURN p.id AS id, sum(c.length) AS total
			ORDER BY total DESC, id LIMIT 10`,
	}, {
		Name: "scan/relationships",
		Text: `MATCH (:Person)-[k:KNOWS]->(:Person) WHERE k.weight > 50 RETURN k.since AS since, count(*) AS n ORDER BY since`,
	}, {
		Name: "scan/distinct",
		Text: `MATCH (p:Person) RETURN p.age AS age, count(DISTINCT p.name) AS names ORDER BY age`,
	}, {
		Name: "scan/top-k",
		Text: `MATCH (m:Message) RETURN m.id AS id, m.created AS created ORDER BY created DESC, id LIMIT 10`,
	}, {
		Name: "scan/sort",
		Text: fmt.Sprintf(`MATCH (p:Person) RETURN p.name AS name, p.id AS id ORDER BY name, id SKIP %d LIMIT 10`, g.Persons()-10),
	}}
	for i := range all {
		all[i].Params, all[i].Ordered = once, true
	}
	return all
}

func shapes(dataset.Graph) []Workload {
	var all []Workload
	for i, text := range lsqb.Queries {
		all = append(all, Workload{
			Name: fmt.Sprint("lsqb/q", i+1), Text: text, Params: once,
			Dialects: map[string]string{FalkorDB: mentionNodes(text)},
		})
	}
	// Both peers join MATCH clauses in the order written, which for shape 3 would pair all persons of a country.
	const triangles = `MATCH (a:Person)-[:KNOWS]-(b:Person)-[:KNOWS]-(c:Person)-[:KNOWS]-(a),
		(a)-[:IS_LOCATED_IN]->(:City)-[:IS_PART_OF]->(country:Country),
		(b)-[:IS_LOCATED_IN]->(:City)-[:IS_PART_OF]->(country),
		(c)-[:IS_LOCATED_IN]->(:City)-[:IS_PART_OF]->(country)
		RETURN count(*) AS count`
	all[2].Dialects = map[string]string{Ladybug: triangles, FalkorDB: mentionNodes(triangles)}
	return all
}
