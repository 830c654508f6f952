package workload

import "graphd/bench/dataset"

// MergeRows is the number of rows in a statement of a merge load. Half of them were in the statement before.
const MergeRows = 1000

// WrittenLabels need a unique id, as the labels of the graph do.
var WrittenLabels = []string{"Event", "Account"}

// writes do not read what another of them wrote, so any may run without the others.
func writes(g dataset.Graph) []Workload {
	persons := g.Persons()
	// person spreads consecutive statements over the graph.
	person := func(i int) int { return int(uint64(i) * 0x9E3779B97F4A7C15 >> 33 % uint64(persons)) }
	each := func(statements int) int { return statements }
	merged := func(statements int) int { return (statements + 1) * MergeRows / 2 }
	return []Workload{{
		Name: "write/node", Clients: Clients,
		Next: func(i int) (string, Params) {
			return `CREATE (:Event {id: $id, kind: 'click', person: $person})`, Params{"id": i, "person": person(i)}
		},
		Check: `MATCH (e:Event) RETURN count(e)`, Want: each,
	}, {
		Name: "write/property", Clients: Clients,
		Next: func(i int) (string, Params) {
			return `MATCH (p:Person {id: $id}) SET p.visits = coalesce(p.visits, 0) + 1`, Params{"id": person(i)}
		},
		Check: `MATCH (p:Person) RETURN sum(p.visits)`, Want: each,
	}, {
		Name: "write/relationship", Clients: Clients,
		Next: func(i int) (string, Params) {
			return `MATCH (a:Person {id: $a}), (b:Person {id: $b}) CREATE (a)-[:VIEWED {at: $at}]->(b)`,
				Params{"a": person(2 * i), "b": person(2*i + 1), "at": i}
		},
		Check: `MATCH ()-[v:VIEWED]->() RETURN count(v)`, Want: each,
	}, {
		Name: "merge/nodes",
		Next: func(i int) (string, Params) {
			return `UNWIND $rows AS row MERGE (a:Account {id: row.id}) SET a.owner = row.owner, a.plan = row.plan`,
				mergeBatch(i, func(k int) Params { return Params{"id": k, "owner": person(k), "plan": "free"} })
		},
		Check: `MATCH (a:Account) RETURN count(a)`, Want: merged,
	}, {
		Name: "merge/relationships",
		Next: func(i int) (string, Params) {
			return `UNWIND $rows AS row MATCH (a:Person {id: row.a}), (b:Person {id: row.b}) MERGE (a)-[:FOLLOWS]->(b)`,
				mergeBatch(i, func(k int) Params {
					a := k % persons
					return Params{"a": a, "b": (person(a) + k/persons) % persons}
				})
		},
		Check: `MATCH ()-[f:FOLLOWS]->() RETURN count(f)`,
		Want:  func(statements int) int { return min(merged(statements), persons*persons) },
	}, mixed(g, person)}
}

func mergeBatch(i int, row func(k int) Params) Params {
	rows := make([]any, MergeRows)
	for j := range rows {
		rows[j] = row(i*MergeRows/2 + j)
	}
	return Params{"rows": rows}
}

// mixed makes three statements in ten a write; the rest are the point and one-hop reads.
func mixed(g dataset.Graph, person func(int) int) Workload {
	reads := append(points(g), oneHops(g)...)
	writesAmong := func(statements int) int { return statements * 3 / 10 }
	return Workload{
		Name: "mixed/70-30", Clients: Clients,
		Next: func(i int) (string, Params) {
			params := Params{"id": person(i)}
			switch done := writesAmong(i); {
			case done == writesAmong(i+1):
				return reads[(i-done)%len(reads)].Text, params
			case done%2 == 0:
				return `MATCH (p:Person {id: $id}) SET p.logins = coalesce(p.logins, 0) + 1`, params
			}
			return `MATCH (p:Person {id: $id}) CREATE (p)-[:WROTE]->(:Note {text: 'hello'})`, params
		},
		Check: `MATCH (p:Person) RETURN sum(coalesce(p.logins, 0) + COUNT { (p)-[:WROTE]->(:Note) })`,
		Want:  writesAmong,
		Background: `MATCH (a:Person)-[:KNOWS]-(:Person)-[:KNOWS]-(c:Person) WHERE c.age > a.age
			RETURN a.id AS id, count(DISTINCT c) AS n ORDER BY n DESC, id LIMIT 10`,
	}
}
