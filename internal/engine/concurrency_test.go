package engine_test

import (
	"fmt"
	"math/rand/v2"
	"sync"
	"testing"

	"graphd/internal/servertest"
)

const clients, rounds = 16, 25

// race runs work for several rounds on each of the clients at once.
func race(t *testing.T, s *servertest.Server, work func(c *client, id, round int, random *rand.Rand)) {
	var wg sync.WaitGroup
	for id := range clients {
		// A driver each: the first connections of one driver race inside it.
		c, random := connect(t, s.Driver()), rand.New(rand.NewPCG(1, uint64(id)))
		wg.Go(func() {
			for round := 0; round < rounds && !t.Failed(); round++ {
				work(c, id, round, random)
			}
		})
	}
	wg.Wait()
}

func TestHotCounterLosesNoUpdate(t *testing.T) {
	s, c, _ := start(t)
	c.run("CREATE (:Counter {x: 0})")
	race(t, s, func(c *client, id, _ int, _ *rand.Rand) {
		if id%2 == 0 { // as a later statement of a transaction that has already written
			c.begin()
			defer c.commit()
			c.run("CREATE (:Log)")
		}
		c.run("MATCH (n:Counter) SET n.x = n.x + 1")
	})
	c.want("MATCH (n:Counter) RETURN n.x", fmt.Sprint(clients*rounds))
}

func TestRacingMergesMakeOne(t *testing.T) {
	for name, schema := range map[string]string{
		"no schema":  "RETURN 1",
		"index":      "CREATE INDEX FOR (n:Key) ON (n.k)",
		"constraint": "CREATE CONSTRAINT FOR (n:Key) REQUIRE n.k IS UNIQUE",
	} {
		t.Run(name, func(t *testing.T) {
			s, c, _ := start(t)
			c.run(schema)
			race(t, s, func(c *client, id, round int, _ *rand.Rand) {
				keys := []any{round, float64(round + 1)}
				c.run(`MERGE (a:Key {k: $a}) MERGE (b:Key {k: $b})
					MERGE (a)-[r:NEXT]-(b) ON CREATE SET r.n = 1 ON MATCH SET r.n = r.n + 1`, "a", keys[id%2], "b", keys[1-id%2])
			})
			c.want("MATCH (n:Key) RETURN count(n)", fmt.Sprint(rounds+1))
			c.want("MATCH ()-[r:NEXT]->() RETURN count(r), min(r.n), max(r.n)", fmt.Sprintf("%d | %d | %d", rounds, clients, clients))
		})
	}
}

func TestTransfersKeepTheirTotal(t *testing.T) {
	s, c, _ := start(t)
	c.run("UNWIND range(0, 7) AS id CREATE (:Account {id: id, balance: 100})")
	const total = "MATCH (a:Account) RETURN sum(a.balance)"
	race(t, s, func(c *client, id, _ int, random *rand.Rand) {
		from, to, amount := random.IntN(8), random.IntN(8), random.IntN(50)-25
		switch id % 4 {
		case 0:
			c.want(total, "800")
		case 1: // two statements, which lock in order so that they cannot be a deadlock's victim
			c.begin()
			c.run("MATCH (a:Account) WHERE a.id IN [$a, $b] WITH a ORDER BY a.id SET a.balance = a.balance", "a", from, "b", to)
			c.run("MATCH (a:Account {id: $id}) SET a.balance = a.balance - $n", "id", from, "n", amount)
			c.run("MATCH (a:Account {id: $id}) SET a.balance = a.balance + $n", "id", to, "n", amount)
			c.want(total, "800")
			c.commit()
		default: // one statement, in any order: the server runs a victim again
			c.run(`MATCH (a:Account {id: $from}), (b:Account {id: $to})
				SET a.balance = a.balance - $n SET b.balance = b.balance + $n`, "from", from, "to", to, "n", amount)
		}
	})
	c.want(total, "800")
}

func TestDeletesRacingNewRelationshipsLeaveNoneDangling(t *testing.T) {
	s, c, _ := start(t)
	c.run("UNWIND range(0, 3) AS id CREATE (:Hub {id: id})")
	const dangling = "MATCH ()-[r]->() WHERE size(labels(startNode(r))) = 0 OR size(labels(endNode(r))) = 0 RETURN count(r)"
	race(t, s, func(c *client, id, _ int, random *rand.Rand) {
		switch hub := random.IntN(4); id % 4 {
		case 0:
			c.run("MATCH (h:Hub {id: $id}) DETACH DELETE h CREATE (:Hub {id: $id})", "id", hub)
		case 1:
			c.want(dangling, "0")
		default:
			c.run("MATCH (h:Hub {id: $id}) CREATE (:Leaf)-[:TO]->(h)", "id", hub)
		}
	})
	c.want("MATCH (h:Hub) RETURN count(h)", "4")
	c.want("MATCH (l:Leaf) RETURN count(l)", fmt.Sprint(clients/2*rounds))
	c.want("RETURN COUNT { ()-[:TO]->() } = COUNT { MATCH (:Leaf)-[r]->(h:Hub) WHERE h.id >= 0 }", "true")
}

func TestRacingSchemaCommandsMakeOneOfEach(t *testing.T) {
	s, c, _ := start(t)
	race(t, s, func(c *client, id, round int, _ *rand.Rand) {
		if id%4 == 0 {
			c.run(fmt.Sprintf("CREATE (:L {p%d: 1})", round))
		} else {
			c.run(fmt.Sprintf("CREATE INDEX i%d IF NOT EXISTS FOR (n:L) ON (n.p%[1]d)", round))
		}
	})
	c.want("SHOW RANGE INDEXES YIELD name RETURN count(*)", fmt.Sprint(rounds))
	for round := range rounds {
		c.want(fmt.Sprintf("MATCH (n:L {p%d: 1}) RETURN count(n)", round), fmt.Sprint(clients/4))
	}
}
