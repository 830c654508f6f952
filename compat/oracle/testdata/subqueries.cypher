// CALL { }
CALL () { MATCH (p:Pilot) RETURN p.name AS name } RETURN name
UNWIND [1, 2] AS x CALL () { RETURN 'a' AS y } RETURN x, y
MATCH (p:Person) CALL (p) { MATCH (p)-[:KNOWS]->(q) RETURN q.name AS friend } RETURN p.name, friend
MATCH (p:Person) CALL (p) { MATCH (p)-[:KNOWS]->(q) RETURN count(q) AS friends } RETURN p.name, friends
MATCH (p:Person) CALL (p) { MATCH (p)--(q) RETURN q.name AS first ORDER BY first LIMIT 1 } RETURN p.name, first
MATCH (p:Person) CALL (p) { MATCH (p)--(q) RETURN DISTINCT labels(q)[0] IS NULL AS d } RETURN p.name, d
MATCH (p:Person) CALL (p) { MATCH (p)--(q) WITH count(q) AS n RETURN n + p.age AS total } RETURN p.name, total
MATCH (p:Person) CALL (p) { MATCH (p)-[:LIKES]-(q) RETURN p.age + count(q) AS total } RETURN p.name, total // differs: accepted // differs in 2026: as-in-5
MATCH (p:Person) CALL (p) { MATCH (p)-[:LIKES]-(q) WITH p, count(q) AS n RETURN n } RETURN p.name, n
MATCH (p:Person) CALL (*) { RETURN p.age * 2 AS twice } RETURN p.name, twice
MATCH (p:Person) CALL { WITH p RETURN p.age AS age } RETURN p.name, age
MATCH (p:Pilot) CALL { WITH * RETURN p.age AS age } RETURN age
MATCH (p:Pilot) CALL { MATCH (p:Port) RETURN count(p) AS n } RETURN p.name, n
MATCH (p:Pilot) CALL () { RETURN p.age AS age } RETURN age
MATCH (p:Pilot) CALL { WITH p WHERE p.age > 1 RETURN 1 AS x } RETURN x
MATCH (p:Pilot) CALL { WITH p AS q RETURN 1 AS x } RETURN x
MATCH (p:Pilot) CALL (p) { RETURN p } RETURN p
MATCH (p:Pilot) CALL (p) { WITH 1 AS p RETURN p AS x } RETURN x
MATCH (p:Pilot) CALL (p) { RETURN p.name } RETURN 1
CALL () { MATCH (p:Pilot) RETURN * } RETURN p.name
CALL () { RETURN 1 AS x }
MATCH (p:Person) OPTIONAL CALL (p) { MATCH (p)-[:LIKES]->(q) RETURN q } RETURN p.name, q.name
MATCH (p:Person) OPTIONAL CALL (p) { MATCH (p)-[:LIKES]->(q) RETURN q, 1 AS one } RETURN count(q), count(one), count(*)
MATCH (p:Person) OPTIONAL CALL (p) { MATCH (p)-[:KNOWS]->(q) OPTIONAL MATCH (q)-[:LIKES]->(l) RETURN q, l } RETURN count(q), count(l), count(*)
MATCH (p:Person) CALL (p) { MATCH (p)-[:LIKES]->(q) RETURN q UNION MATCH (p)-[:KNOWS]->(q) RETURN q } RETURN p.name, q.name
MATCH (p:Person) CALL { WITH p MATCH (p)-[:LIKES]->(q) RETURN q UNION ALL MATCH (q:Cook) RETURN q } RETURN p.name, count(q)
CALL () { RETURN 2 AS x UNION RETURN 1 AS x } RETURN x ORDER BY x
UNWIND [1, 2] AS x CALL (x) { UNWIND [10, 20] AS y CALL (x, y) { RETURN x + y AS z } RETURN sum(z) AS total } RETURN x, total
UNWIND [1, 2, 3] AS x CALL (x) { UNWIND range(1, 5) AS y RETURN y SKIP 1 LIMIT 2 } RETURN x, y
UNWIND [1, 2] AS x CALL (x) { UNWIND range(1, 5) AS y RETURN y LIMIT x } RETURN x, y
MATCH (p:Person) CALL (p) { MATCH (p)-->(q) FINISH } RETURN count(*)
MATCH (p:Person) CALL (p) { MATCH (p)-->(q) SET q.seen = true } RETURN count(*)
UNWIND [1, 2, 3] AS x CALL () { MATCH (p:Port {name: 'Oslo'}) SET p.berths = p.berths + 1 RETURN p.berths AS inner } MATCH (p:Port {name: 'Oslo'}) RETURN inner, p.berths
UNWIND [1, 2, 3] AS x CALL () { MATCH (n:Pilot) CREATE (:Pilot) } RETURN count(*)
UNWIND [1, 2, 3] AS x CALL () { CREATE (:Pilot) WITH 1 AS one MATCH (n:Pilot) RETURN count(n) AS n } RETURN x, n
UNWIND [1, 2] AS x CALL (x) { CREATE (:Port {berths: x}) UNION CREATE (:Cook {age: x}) } RETURN x
UNWIND [1, 2] AS x CALL (x) { CREATE (n:Cook) RETURN 1 AS c UNION ALL MATCH (n:Cook) RETURN count(n) AS c } RETURN x, c
UNWIND [1, 2, 3] AS x CALL (x) { CREATE (:Cook {age: x}) } RETURN x LIMIT 1
UNWIND [1, 2] AS x CALL (x) { UNWIND [1, 2, 3] AS y CREATE (:Cook {age: y}) RETURN y LIMIT 1 } RETURN x, y
UNWIND [1, 2] AS x CALL (x) { UNWIND [1, 2, 3] AS y CALL (y) { CREATE (:Cook {age: y}) } RETURN y LIMIT 0 } RETURN x, y
MATCH (p:Pilot) CALL (p) { DETACH DELETE p } RETURN count(*)
// IN TRANSACTIONS
UNWIND range(1, 5) AS x CALL (x) { CREATE (:Port {berths: x}) } IN TRANSACTIONS
UNWIND range(1, 5) AS x CALL (x) { CREATE (p:Port {berths: x}) RETURN p } IN TRANSACTIONS OF 2 ROWS RETURN p
UNWIND range(1, 5) AS x CALL (x) { MERGE (:Port {berths: x % 2}) } IN TRANSACTIONS OF $n ROWS // with {n: 2}
MATCH (n) CALL (n) { DETACH DELETE n } IN TRANSACTIONS OF 3 ROWS
MATCH (n:Port) CALL (n) { CREATE (:Port) } IN TRANSACTIONS OF 1 ROW RETURN count(*)
MATCH (n:Port) CALL (n) { SET n.berths = 1 } IN TRANSACTIONS OF 1 ROW MATCH (m:Port {berths: 1}) RETURN n.name, count(m)
MATCH (n:Port)-[:FERRY]-(m) CALL (n) { SET n.berths = coalesce(n.berths, 0) + 1 } IN TRANSACTIONS OF 1 ROW RETURN m.name, m.berths
UNWIND [4, 2, 1, 0, 5] AS x CALL (x) { CREATE (:Port {berths: 100 / x}) } IN TRANSACTIONS OF 2 ROWS
UNWIND [4, 2, 1, 0, 5] AS x CALL (x) { CREATE (p:Port {berths: 100 / x}) RETURN p } IN TRANSACTIONS OF 2 ROWS ON ERROR CONTINUE RETURN x, p.berths
UNWIND [4, 2, 1, 0, 5] AS x CALL (x) { CREATE (p:Port {berths: 100 / x}) RETURN p } IN TRANSACTIONS OF 2 ROWS ON ERROR BREAK RETURN x, p.berths
UNWIND [4, 2, 1, 0, 5] AS x CALL (x) { CREATE (p:Port {berths: 100 / x}) } IN TRANSACTIONS OF 2 ROWS ON ERROR FAIL RETURN x
UNWIND [4, 0, 5] AS x CALL (x) { CREATE (:Port {berths: 100 / x}) } IN TRANSACTIONS OF 1 ROW ON ERROR CONTINUE REPORT STATUS AS s RETURN x, s.started, s.committed, s.errorMessage, keys(s) AS bag
UNWIND [4, 0, 5] AS x CALL (x) { CREATE (:Port {berths: 100 / x}) } IN TRANSACTIONS OF 1 ROW ON ERROR BREAK REPORT STATUS AS s RETURN x, s.started, s.committed, s.transactionId IS NULL
UNWIND [4] AS x CALL (x) { CREATE (:Port) } IN TRANSACTIONS REPORT STATUS AS s RETURN s
MATCH (n:Port) CALL (n) { DELETE n } IN TRANSACTIONS OF 1 ROW ON ERROR CONTINUE REPORT STATUS AS s RETURN s.committed
UNWIND range(1, 6) AS x CALL (x) { CREATE (:Port {berths: x}) } IN 2 CONCURRENT TRANSACTIONS OF 2 ROWS
UNWIND range(1, 6) AS x CALL (x) { RETURN x * 2 AS y } IN CONCURRENT TRANSACTIONS RETURN sum(y)
UNWIND range(1, 6) AS x CALL (x) { CREATE (:Port) } IN -1 CONCURRENT TRANSACTIONS
UNWIND range(1, 6) AS x CALL (x) { CREATE (:Port) } IN $n CONCURRENT TRANSACTIONS // with {n: -1}
UNWIND range(1, 6) AS x CALL (x) { CREATE (:Port) } IN $n CONCURRENT TRANSACTIONS // with {n: 0}
UNWIND range(1, 6) AS x CALL (x) { CREATE (:Port) } IN $n CONCURRENT TRANSACTIONS // with {n: 1.5}
UNWIND [1] AS x CALL (x) { CREATE (:Port) } IN TRANSACTIONS OF 0 ROWS
UNWIND [1] AS x CALL (x) { CREATE (:Port) } IN TRANSACTIONS OF $n ROWS // with {n: 0}
UNWIND [1] AS x CALL (x) { CREATE (:Port) } IN TRANSACTIONS OF x ROWS
CREATE (n) WITH n CALL (n) { SET n.age = 1 } IN TRANSACTIONS
UNWIND [1, 2] AS x CALL (x) { CREATE (p:Port) RETURN p } IN TRANSACTIONS OF 1 ROW SET p.berths = x RETURN p
UNWIND [1, 2] AS x CALL (x) { CREATE (p:Port) RETURN p } IN TRANSACTIONS OF 1 ROW CALL (p, x) { SET p.berths = x } IN TRANSACTIONS RETURN p
CALL () { CALL () { CREATE () } IN TRANSACTIONS } IN TRANSACTIONS
CALL () { CREATE () } IN TRANSACTIONS RETURN 1 AS a UNION RETURN 2 AS a
UNWIND range(1, 5) AS x CALL (x) { CREATE (:Port {berths: x}) } IN TRANSACTIONS OF 1 ROW RETURN x LIMIT 1
UNWIND [1, 2] AS x OPTIONAL CALL (x) { MATCH (p:Port {berths: x + 11}) SET p.seen = true RETURN p } IN TRANSACTIONS OF 1 ROW RETURN x, p.name
// EXISTS, COUNT and COLLECT
MATCH (p:Person) WHERE EXISTS { (p)-[:LIKES]->() } RETURN p.name
MATCH (p:Person) WHERE EXISTS { MATCH (p)-->(q) WHERE q.age = p.age } RETURN p.name
MATCH (p:Person) WHERE NOT EXISTS { (p)-->(q:Port) WHERE EXISTS { (q)-[:FERRY]->({name: 'Cork'}) } } RETURN p.name
MATCH (p:Person) RETURN p.name, EXISTS { MATCH (p)-[:LIKES]->() UNION MATCH (p:Cook) }
MATCH (p:Person) RETURN p.name, EXISTS { MATCH (p)-[:LIKES]->(q) RETURN count(q) }
MATCH (p:Person) RETURN p.name, EXISTS { OPTIONAL MATCH (p)-[:LIKES]->(q) }
MATCH (p:Person) WHERE EXISTS { MATCH (p)--(q) WITH count(q) AS n WHERE n > 3 AND p.age > 0 } RETURN p.name
MATCH (p:Person) WHERE EXISTS { WITH 1 AS p RETURN p } RETURN p.name
MATCH (p:Person) WHERE EXISTS { CREATE (q) } RETURN p.name
MATCH (p:Person) WHERE EXISTS { (p)-->(q) } RETURN q
OPTIONAL MATCH (p:Pilot:Port) RETURN EXISTS { (p)-->() }, COUNT { (p)-->() }, COLLECT { MATCH (p)-->(q) RETURN q }, [(p)-->(q) | q], exists((p)-->())
OPTIONAL MATCH (p:Pilot:Port) WITH p WHERE NOT (p)-->() RETURN count(*)
OPTIONAL MATCH (p:Pilot:Port) MATCH (q:Cook) WHERE NOT (p)-->(q) RETURN count(*)
MATCH (p:Person) RETURN p.name, COUNT { (p)--() }
MATCH (p:Person) RETURN p.name, COUNT { (p)-[:LIKES]-(p) }, COUNT { (p) }, COUNT { (p:Cook) }
MATCH (p:Person) WHERE COUNT { (p)-[:KNOWS]->() } > 1 RETURN p.name
MATCH (p:Person) RETURN p.name, COUNT { MATCH (p)-->(q) RETURN q UNION MATCH (p)<--(q) RETURN q }
MATCH (p:Person) RETURN p.name, COUNT { MATCH (p)-->(q) RETURN DISTINCT q }
MATCH (p:Person) RETURN COUNT { (p)-[:KNOWS]->() } AS friends, count(*)
MATCH (p:Person) RETURN sum(COUNT { (p)-[:KNOWS]->() })
MATCH (p:Person) RETURN p, count(*) + COUNT { (p)-[:KNOWS]->() } AS n
MATCH (p:Person) SET p.degree = COUNT { (p)--() } RETURN p.name, p.degree
RETURN COUNT { UNWIND [1, 2, null] AS x RETURN x }, COUNT { RETURN 1 }, COUNT { MATCH (n) }
MATCH (p:Person) RETURN p.name, COLLECT { MATCH (p)-->(q) RETURN q.name ORDER BY q.name DESC } AS names
MATCH (p:Person) RETURN p.name, COLLECT { MATCH (p)-[:KNOWS]->(q) RETURN q.nick } AS bag
MATCH (p:Person) WHERE 'Bo' IN COLLECT { MATCH (p)-->(q) RETURN q.name } RETURN p.name
RETURN COLLECT { RETURN 1 AS x UNION ALL RETURN 2 AS x } AS xs
RETURN COLLECT { MATCH (p) RETURN p.name, p.age }
RETURN COLLECT { MATCH (p) } // other status
RETURN [x IN [7, 12] | COUNT { (:Port {berths: x}) }], reduce(t = 0, x IN [7, 12] | t + COUNT { (p:Port) WHERE p.berths > t + x - 1 })
MATCH p = (:Pilot)-[:KNOWS*..2]->() WHERE all(n IN nodes(p) WHERE EXISTS { (n)-[:LIVES_IN]->({name: 'Oslo'}) }) RETURN length(p)
MATCH (p:Person) RETURN p.name, [x = (p)-[:LIKES]->() | x] AS paths
MATCH (p:Pilot) RETURN p.name, [(p)-[:KNOWS]->(q) | [(q)-[:KNOWS]->(r) | p.name + r.name]] AS names
MATCH (p:Person) RETURN p {.name, ports: [(p)-->(c:Port) | c {.name}], degree: COUNT { (p)--() }}
