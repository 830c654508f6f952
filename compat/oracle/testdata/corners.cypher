// Scopes, and keywords as names
MATCH (a)-[r]->(b)-[r]->(c) RETURN count(*) // differs: tck-errors
MATCH (p:Person) RETURN p.age + 1, count(*) ORDER BY p.age + 1 + count(*) // differs: tck-errors
RETURN range(0, 1, -5) // differs: values
MATCH (p:Pilot) SET p.age = count(*) // differs: neo4j-fails
MATCH (p:Pilot) RETURN [(p)-->(q) | count(q)]
MERGE (a {age: b.age})-[:KNOWS]->(b {age: 1}) // differs: refused
MERGE (a {age: a.age}) // differs: refused
CREATE (a {age: a.age}) RETURN a
MATCH (p:Pilot) RETURN EXISTS { MATCH (q) WITH q AS p RETURN p }
MATCH p = (a:Pilot)-->(b) RETURN DISTINCT p ORDER BY length(p) // differs: accepted
MATCH (p:Pilot) RETURN coalesce(p.age, COUNT { MATCH (p)-->(q) WITH q, count(*) AS n RETURN n }) // differs: accepted
WITH 1 AS when RETURN CASE when WHEN 1 THEN 2 END // differs: refused
WITH 1 AS as RETURN as AS as
WITH [1] AS not RETURN not[0]
WITH 1 AS distinct RETURN count(distinct)
WITH 1 AS not RETURN not - 1
WITH 1 AS all, 2 AS any, 3 AS count, 4 AS exists, 5 AS case RETURN all, any, count, exists
MATCH (n:Person) RETURN n.name AS name, n.age AS age ORDER BY age + 1, name
MATCH (n:Pilot) RETURN n.name AS n, n.age AS m ORDER BY n.age
MATCH (n:Person) WITH n.age AS age, n ORDER BY age, n.name SKIP 1 WHERE age > 30 RETURN n.name
MATCH (n:Person) RETURN n.age > 30 AS old, collect(n.name) AS bag, count(DISTINCT n) ORDER BY old
// Null entities, and counts over optional parts
MATCH (n:Person) WITH collect(n) AS ns RETURN [x IN ns WHERE (x)-[:LIKES]->() | x.name] AS bag
MATCH (n:Person) WITH collect(n) AS ns MATCH (m) WHERE m IN ns RETURN count(*)
MATCH (n:Person) WITH collect({n: n}) AS ns UNWIND ns AS x WITH x.n AS n MATCH (n)-[:LIKES]->(m) RETURN m.name
MATCH (n:Person) WITH n, CASE WHEN n:Pilot THEN n END AS m OPTIONAL MATCH (m)-[:KNOWS]->(k) RETURN n.name, k.name
MATCH (n:Person) WITH n, CASE WHEN n:Pilot THEN n END AS m MATCH (n)-->(m) RETURN count(*)
MATCH (n:Person) OPTIONAL MATCH (n)-[:LIKES]->(a) MATCH (n)-[:KNOWS]-(b)-[:KNOWS]-(c) WHERE c <> a RETURN count(*)
MATCH (n:Person) OPTIONAL MATCH (n)-[:LIKES]->(a) MATCH (n)-[:KNOWS]-(b) WHERE NOT (b)--(a) RETURN count(*)
MATCH (n:Person) OPTIONAL MATCH (n)-[:LIKES]->(a) WITH n, a WHERE NOT a:Cook RETURN count(*)
MATCH (n:Person) OPTIONAL MATCH (n)-[r:LIKES]->(a) OPTIONAL MATCH (x)-[r]->(y) RETURN n.name, x.name
MATCH (n:Person) OPTIONAL MATCH p = (n)-[:LIKES]->(a) RETURN n.name, p, nodes(p), length(p)
MATCH (n:Person) OPTIONAL MATCH (n)-[:KNOWS]->(a), (n)-[:LIKES]->(b) RETURN n.name, a.name, b.name
MATCH (n:Person) OPTIONAL MATCH (n)-[:KNOWS]->(a) WHERE false RETURN count(a), count(*)
MATCH (n:Person) OPTIONAL MATCH (m:Port {berths: 7}) RETURN count(m), count(n), count(*)
MATCH (n:Person) OPTIONAL MATCH (n)-[:KNOWS]->(a) WITH n, a AS b RETURN count(b)
MATCH (n:Person) OPTIONAL MATCH (n)-[:KNOWS]->(a) OPTIONAL MATCH (a)-[:LIKES]->(n) RETURN count(n), count(a)
MATCH (n:Person) OPTIONAL CALL (n) { MATCH (n)-[:KNOWS]->(a) RETURN CASE WHEN a:Cook THEN a END AS c } RETURN count(c)
MATCH (n:Person) OPTIONAL CALL (n) { MATCH (n)-[:KNOWS]->(a) RETURN a } RETURN count(a), count(*)
MATCH (n:Person) CALL (n) { OPTIONAL MATCH (n)-[:KNOWS]->(a) RETURN a } RETURN count(a), count(*)
MATCH (n:Person) UNWIND n.tags AS t RETURN count(*), count(t)
MATCH (n:Person) UNWIND [1, null] AS t RETURN count(*), count(t), count(DISTINCT t)
// Duplicates that matter
MATCH (n:Person)-->(m) RETURN DISTINCT n.name, rand() < 2
MATCH (n:Person)-[*1..2]->(m) WITH n, rand() AS r RETURN count(DISTINCT r) // differs: rewrites
MATCH (n:Person)-[*1..2]->(m) WITH n LIMIT 1000 RETURN count(*)
MATCH (n:Person)-[:KNOWS*1..3]-(m) WITH DISTINCT n, m CREATE (n)-[:LIKES]->(m)
MATCH (n:Person)-[:KNOWS*1..3]-(m) CREATE (x:Cook) RETURN DISTINCT n.name
MATCH (n:Person)-[:KNOWS*1..3]-(m) CALL (m) { SET m.seen = coalesce(m.seen, 0) + 1 } RETURN DISTINCT n.name
MATCH (n:Person) CALL (n) { MATCH (n)-[:KNOWS*1..3]-(m) SET m.seen = coalesce(m.seen, 0) + 1 RETURN 1 AS x } RETURN DISTINCT x
MATCH (n:Pilot) MATCH (m:Port) SET m.seen = coalesce(m.seen, 0) + 1 RETURN count(*)
// Seeks by id
MATCH (n) WHERE id(n) = -1 OR id(n) = 1.5 OR id(n) = 'a' OR elementId(n) = 'x' RETURN n
MATCH (a:Cook) MATCH (n) WHERE id(n) = toFloat(id(a)) RETURN n.name
MATCH (a:Cook) MATCH (n) WHERE id(n) = id(a) + 4294967296 RETURN n.name
MATCH (a:Cook) MATCH (n) WHERE id(n) IN [id(a), id(a), null, toFloat(id(a))] RETURN n.name
MATCH (a:Cook) MATCH ()-[r]-() WHERE elementId(r) = elementId(a) RETURN r
MATCH ()-[a:LIKES]->() MATCH (x)-[r]-(y) WHERE elementId(r) = elementId(a) RETURN x.name, y.name
CREATE (a:Cook) WITH id(a) AS k MATCH (n) WHERE id(n) = k RETURN n
MATCH (a {name: 'Buoy'}) WITH a, id(a) AS k DELETE a WITH k MATCH (n) WHERE id(n) = k RETURN count(*)
// Reads among writes
UNWIND [1, 2, 1] AS x MERGE (n:Port {berths: x}) WITH n MATCH (m:Port) WHERE m.berths < 5 RETURN n.berths, count(m)
UNWIND [1, 2, 3] AS x CALL (x) { MATCH (m:Port {berths: x - 1}) RETURN count(m) AS c } CREATE (:Port {berths: x}) RETURN x, c
UNWIND [1, 2, 3] AS x CALL (x) { OPTIONAL MATCH (m:Port {berths: x - 1}) CREATE (:Port {berths: x}) RETURN count(m) AS c } RETURN x, c
UNWIND [1, 2, 3] AS x MERGE (m:Port {berths: x}) ON CREATE SET m.prev = 1 WITH x OPTIONAL MATCH (k:Port {berths: x + 1}) RETURN x, k.prev
UNWIND [1, 2] AS x MATCH (a:Cook) CREATE (a)-[:LIKES]->(:Cook) RETURN count(*)
UNWIND [1, 2] AS x MATCH (a:Cook) MERGE (a)-[:LIKES]->(b:Cook) RETURN count(*)
CREATE (:Cook) WITH 1 AS one UNWIND [1, 2] AS x MATCH (a:Cook) CREATE (:Cook) RETURN count(*)
CREATE (:Cook) WITH 1 AS one MATCH (a:Person) WITH a WHERE NOT (a)-[:LIKES]-() MATCH (b:Cook) CREATE (a)-[:LIKES]->(b) RETURN count(*)
MATCH (a:Person), (b:Person) WHERE a <> b AND NOT (a)-[:KNOWS]-(b) CREATE (a)-[:KNOWS]->(b) RETURN count(*)
MATCH (a:Person), (b:Person) WHERE a.name < b.name MERGE (a)-[:KNOWS]-(b) RETURN count(*)
MATCH (a:Person) SET a.seen = 1 WITH a MATCH (a)-[r:KNOWS]->(b) DELETE r WITH a, b RETURN a.name, COUNT { (a)-[:KNOWS]-() }
MATCH (a:Person) SET a.seen = 1 WITH a, size([(a)-[:KNOWS]-() | 1]) AS before MATCH (a)-[r:KNOWS]->(b) DELETE r RETURN a.name, before
MATCH (a:Person) SET a.seen = 1 WITH a, labels(a) AS ls MATCH (b:Person) SET b:Port RETURN DISTINCT a.name, size(ls)
MATCH (a:Person) SET a.seen = 1 WITH a, a:Port AS was MATCH (b:Person) SET b:Port RETURN DISTINCT a.name, was
MATCH (a:Person) SET a.seen = 1 WITH a, a {.*} AS was MATCH (b:Person) SET b.age = 0 RETURN DISTINCT was.age // differs: rewrites
MATCH (a:Person) SET a.seen = 1 WITH a, [a] AS l MATCH (b:Person) WITH a, b, l[0].age AS was SET b.age = 0 RETURN DISTINCT a.name, was
MATCH (a:Person) SET a.seen = 1 WITH a, ([a] + [a])[0].age AS was MATCH (b:Person) SET b.age = 0 RETURN DISTINCT a.name, was
MATCH (a:Person) SET a.seen = 1 WITH a MATCH (a)-[:KNOWS]->(b) WITH a, b ORDER BY a.name, b.name SET b += a {.age} RETURN count(*)
MATCH (a:Port)-[:FERRY]-(b) SET a.age = 0 CREATE (c:Cook) SET c = b RETURN count(c.age)
MATCH (a:Port)-[:FERRY]-(b) SET a.age = 0 RETURN count(b.age), isEmpty(b {.age})
MATCH (a:Port)-[:FERRY]-(b) SET a.age = 0 RETURN exists((b)--({age: 0})), b.name
MATCH (a:Port)-[:FERRY]-(b) SET a.age = 0 FOREACH (x IN CASE WHEN b.age = 0 THEN [1] END | CREATE (:Cook))
MATCH (a:Port)-[:FERRY]-(b) SET a:Cook MERGE (c:Cook:Port {name: b.name}) RETURN count(*)
MATCH (a:Port)-[:FERRY]-(b) REMOVE a:Port CREATE (c:$(labels(b))) RETURN size(labels(c))
MATCH (a:Port)-[:FERRY]-(b) SET a.x = 1, a.y = 2 RETURN point.distance(point({x: b.x, y: b.y}), point(b))
MATCH (a:Port)-[:FERRY]-(b) SET a.days = 1 RETURN duration(b {.days})
MATCH (a:Port) WITH a ORDER BY a.name MERGE (c:Cook {age: 1}) ON CREATE SET c.name = a.name ON MATCH SET c.name = c.name + a.name RETURN c.name
MATCH (a:Port) WITH a ORDER BY a.name MERGE (c:Cook {age: 1}) ON MATCH SET c.seen = true SET a.seen = c.seen RETURN a.name, a.seen
MATCH (a:Port) CREATE (c:Cook) WITH a, c ORDER BY a.name LIMIT 1 DELETE c
MATCH (a:Port) SET a.seen = 1 WITH a SKIP 10 RETURN count(*)
MATCH (a:Port) SET a.seen = 1 WITH a WHERE false RETURN a LIMIT 0
MATCH (a:Port) SET a.seen = 1 WITH a UNWIND [1, 2] AS x WITH a LIMIT 1 SET a.seen = 1 RETURN count(*)
MATCH (a:Port) SET a.seen = 1 WITH count(*) AS c MATCH (b:Port) RETURN 1 LIMIT 0
UNWIND [1, 2] AS x CREATE (a:Cook) WITH a CALL (a) { MATCH (b:Cook) RETURN count(b) AS c } RETURN c
UNWIND [1, 2] AS x CREATE (a:Cook)-[:LIKES]->(:Port) WITH a MATCH p = (:Cook)-[:LIKES*0..1]->() RETURN count(p)
UNWIND [1, 2] AS x CREATE (a:Cook) WITH a MATCH (:Cook)-[:FERRY]->*() RETURN count(*)
UNWIND [1, 2] AS x CREATE (a) WITH a MATCH (n:!Port) RETURN count(*)
UNWIND [1, 2] AS x CREATE (a:Cook) WITH a MATCH (n) WHERE n:Cook OR n:Port RETURN count(*)
// Reads around batches
MATCH (n:Port) CALL (n) { DETACH DELETE n } IN TRANSACTIONS OF 1 ROW RETURN count(*), COUNT { (:Port) }
MATCH (n:Port)--(m) CALL (n) { DETACH DELETE n } IN TRANSACTIONS OF 1 ROW // differs: counters
MATCH (n:Port)-[r]-(m) CALL (r) { DELETE r } IN TRANSACTIONS OF 2 ROWS
MATCH (n:Port) CALL (n) { SET n.berths = 0 } IN TRANSACTIONS OF 1 ROW WITH n MATCH (m:Port) RETURN n.name, sum(m.berths)
MATCH (n:Port) CALL (n) { SET n.berths = 0 } IN TRANSACTIONS OF 3 ROWS RETURN n
UNWIND [1, 2, 3] AS x MATCH (n:Cook) CALL (n) { CREATE (:Cook) } IN TRANSACTIONS OF 1 ROW RETURN count(*)
UNWIND [] AS x CALL (x) { CREATE (:Cook) } IN TRANSACTIONS CREATE (:Port) RETURN count(*)
UNWIND [1] AS x CALL (x) { CREATE (:Cook) } IN TRANSACTIONS WITH count(*) AS c MATCH (n:Cook) RETURN count(n)
// One cached plan for new names and other literals
MATCH (n:Barque) RETURN count(n)
+ MATCH (n:Pilot) SET n:$('Barq' + 'ue'), n['keel' + 'Depth'] = 1 WITH count(*) AS c MATCH (m:Barque) RETURN m.keelDepth
+ MATCH (n:Barque) RETURN count(n)
MATCH (n:Person {age: 25}) RETURN n.name, 1 AS k
MATCH (n:Person {age: 36}) RETURN n.name, 2 AS k
MATCH (n:Person {age: 'a'}) RETURN n.name, 2.5 AS k
MATCH (n:Person) RETURN n.age + 1 AS k ORDER BY n.age + 1, n.name LIMIT 1
MATCH (n:Person) RETURN n.age + 1 AS k ORDER BY n.age + -1, n.name LIMIT 1
MATCH (n:Port) RETURN n.berths * 1 AS k ORDER BY n.berths * 1 LIMIT 1 + 1
MATCH (n:Port) RETURN n.berths * 1 AS k ORDER BY n.berths * -1 LIMIT 1 + 1
MATCH (n:Port) RETURN sum(n.berths * 2) AS a, sum(n.berths * 2) AS b
MATCH (n:Port) RETURN sum(n.berths * 2) AS a, sum(n.berths * 3) AS b
// Writes under an index that is being read
CREATE INDEX FOR (p:Person) ON (p.age)
+ CALL db.awaitIndexes()
+ CREATE (:Person {age: 1}) WITH 1 AS one CALL () { MATCH (p:Person) WHERE 0 < p.age < 500 WITH p ORDER BY p.age SET p.age = p.age + 100 RETURN count(*) AS n } RETURN n
+ CALL () { MATCH (p:Person) WHERE 0 < p.age WITH p, p.age AS age ORDER BY age CALL () { MATCH (q:Person) SET q.age = q.age + 1 } RETURN collect(toInteger(age)) AS n } RETURN n
CREATE INDEX FOR (p:Person) ON (p.age)
+ CREATE INDEX FOR ()-[f:FERRY]-() ON (f.km)
+ CREATE CONSTRAINT FOR (p:Port) REQUIRE p.name IS UNIQUE
+ CALL db.awaitIndexes()
+ CALL () { MATCH (p:Person) WHERE 0 < p.age < 500 WITH p ORDER BY p.age SET p.age = p.age + 100 RETURN count(*) AS n } RETURN n
+ CALL () { MATCH (p:Person) WITH p ORDER BY p.age LIMIT 4 SET p.age = p.age + 1 RETURN collect(p.name) AS bag } RETURN bag
+ CALL () { MATCH (p:Person) WHERE p.age > 0 WITH p, p.age AS age ORDER BY age MATCH (q:Person) SET q.age = 1 RETURN collect(toInteger(age)) AS ages } RETURN ages
+ CALL () { MATCH ()-[f:FERRY]->() WHERE 0 < f.km < 2000 WITH f ORDER BY f.km CREATE ()-[:FERRY {km: f.km + 500}]->() }
+ MATCH (p:Person) WHERE p.age > 0 WITH p, p.age AS age ORDER BY age MATCH (q:Person) SET q.age = 2 RETURN collect(age)
+ MATCH (p:Person) WHERE p.age > 0 WITH p ORDER BY p.age SET p.age = p.age + 1 RETURN p.age
+ MATCH (p:Person) WHERE p.age > 0 WITH p ORDER BY p.age CALL (p) { SET p.age = p.age + 1 } IN TRANSACTIONS OF 1 ROW RETURN p.age
+ UNWIND [1, 2] AS i CALL () { MATCH (p:Person) WHERE p.age < 50 WITH p ORDER BY p.age SET p.age = p.age + 10 } IN TRANSACTIONS OF 1 ROW
+ CREATE (:Cook) WITH 1 AS one MATCH (p:Port {name: 'Oslo'}) SET p.name = 'Kiel' CREATE (:Port {name: 'Oslo'}) RETURN count(*)
+ CREATE (:Cook) WITH 1 AS one MATCH (p:Port {name: 'Oslo'}) DETACH DELETE p CREATE (:Port {name: 'Oslo'}) RETURN count(*)
+ MATCH (p:Port {name: 'Hull'}) RETURN p.name ORDER BY p.name LIMIT 0
+ MATCH (p:Person) WHERE p.age > 0 RETURN p.age ORDER BY p.age SKIP $s LIMIT 1 // with {s: 100}
+ MATCH (a:Port) WHERE a.name = 'none' MATCH (p:Person) WHERE p.age = 1 / (a.berths - a.berths) RETURN p
+ MATCH (a:Port)-[:FERRY]->(:Port {name: 'Bergen'}) MATCH (b:Person {age: 180 / (a.berths - 7)}) RETURN a.name, b.name
+ UNWIND [0, 2] AS z MATCH (p:Person) WHERE z <> 0 AND p.age = 48 / z RETURN count(*) // differs: error-timing
+ UNWIND [0, 2] AS z MATCH (p:Person) WHERE z = 0 OR p.age = 48 / z RETURN count(*)
+ UNWIND [0, 2] AS z MATCH (p:Person) WHERE (z = 0 AND p.age = 24) OR (z <> 0 AND p.age = 48 / z) RETURN count(*)
+ UNWIND [1, {a: 24}] AS z MATCH (p:Person) WHERE z IS :: MAP AND p.age = z.a RETURN count(*) // differs: error-timing
+ UNWIND [1, {a: 24}] AS z OPTIONAL MATCH (p:Person) WHERE z IS :: MAP AND p.age = z.a RETURN count(p) // differs: error-timing
+ MATCH (p:Person) WHERE p.age = toInteger(rand() * 0) + 24 RETURN count(*)
+ MATCH (p:Person) WHERE NOT p.age <= 24 RETURN count(*)
+ MATCH (p:Person) WHERE p.age <> 24 OR p.age IS NULL RETURN count(*)
+ MATCH (p:Person) WHERE NOT p.age IN [] RETURN count(*)
+ MATCH (p:Person) WHERE p.age IN [] OR p:Cook RETURN count(*)
+ MATCH (p:Person) WHERE p.age IS :: INTEGER RETURN count(*)
// Guards, order and counts
MATCH (a:Port) WHERE a.berths <> 7 AND COUNT { (a)--() } > 0 WITH a WHERE 10 / (a.berths - 7) > 0 RETURN count(*) // differs in 2026: error-timing
MATCH (a:Port)-[:FERRY]->(b) WHERE b.name = 'Bergen' MATCH (a)((x)-[:FERRY]->() WHERE 10 / (a.berths - 7) > 0)+(c) RETURN count(*)
MATCH (a:Port)-[:FERRY]->({name: 'Bergen'}) MATCH (a)-[:FERRY*1..2 {km: 1500 / (a.berths - 7)}]->(c) RETURN count(*)
MATCH (a:Port)-[:FERRY]->({name: 'Bergen'}) MATCH p = (a)-[:FERRY*]->(c) WHERE all(r IN relationships(p) WHERE r.km / (a.berths - 7) > 0) RETURN count(*)
MATCH p = (a:Port)-[:FERRY*]->(c) WHERE all(r IN relationships(p) WHERE r.km <> 600) AND all(r IN relationships(p) WHERE 1 / (r.km - 600) < 5) RETURN count(*) // differs in 2026: error-timing
MATCH p = (a:Port)-[:FERRY*]->(c) WHERE c.name <> 'Cork' WITH p WHERE all(r IN relationships(p) WHERE 1 / (r.km - 600) < 5) RETURN count(*)
MATCH p = (a:Pilot)-[*1..2]->(c) WHERE none(n IN nodes(p) WHERE n:Port) WITH p WHERE all(n IN nodes(p) WHERE toUpper(coalesce(n.berths, n.name)) <> '') RETURN count(*)
MATCH (a:Port) WHERE rand() < 2 AND a.berths <> 7 AND 10 / (a.berths - 7) > rand() RETURN count(*) // differs in 2026: error-timing
MATCH (a:Port) WITH a ORDER BY a.name DESC MATCH (a)-[:FERRY]->(b) WITH a, count(*) AS n RETURN collect(a.name)
MATCH (a:Port) WITH a ORDER BY a.name DESC MATCH (b:Port) WHERE b.berths = a.berths RETURN collect(a.name)
MATCH (a:Port) WITH a ORDER BY a.name DESC WITH collect(a) AS l UNWIND l AS a OPTIONAL MATCH (a)<--(b:Person) RETURN collect(a.name)
MATCH (a:Port) RETURN a.name AS n, COUNT { (a)--() } AS c ORDER BY c DESC, n LIMIT 2
MATCH (a:Port) WITH a, 1 AS x ORDER BY a.name LIMIT 2 WITH a, x + 1 AS y ORDER BY a.name DESC LIMIT 1 RETURN a.name, y
UNWIND [1, 2] AS x WITH x, x AS y ORDER BY x DESC LIMIT 1 WITH y AS x, x AS y RETURN x, y
MATCH (a:Pilot) CALL (a) { MATCH (a)--(b) RETURN count(*) AS n UNION MATCH (a)--()--(c) RETURN count(DISTINCT c) AS n } RETURN a.name, n
MATCH (a:Person) WHERE EXISTS { MATCH (a)-[*1..2]-(b) WITH b SKIP 12 RETURN b } RETURN a.name
MATCH (a:Person) WHERE EXISTS { MATCH (a)-[*1..2]-(b) WITH b, count(*) AS n WHERE n > 4 RETURN b } RETURN a.name
MATCH (a:Person) RETURN a.name, COUNT { MATCH (a)-[*1..2]-(b) RETURN b LIMIT 3 }, COUNT { OPTIONAL MATCH (a)-[:LIKES]->(b) }, COUNT { MATCH (a)-->(b) CALL (b) { MATCH (b)-->(c) RETURN c } RETURN c }
MATCH (a:Person) RETURN a.name, COUNT { MATCH (a)-->(b) CALL (b) { MATCH (b)-->(c) FINISH } }
MATCH (a:Person) CALL (a) { MATCH (a)-->(b) WHERE 1 / 0 = b.x FINISH } RETURN count(*)
MATCH (a:Person)-->(b) WITH a, b, b.age AS age WHERE age > 0 RETURN count(age), count(b.nick), count(a)
MATCH p = (a:Person)-->(b)-->(c) RETURN count(p), count(DISTINCT p), count(DISTINCT b)
MATCH (a:Person) OPTIONAL MATCH p = (a)-[:KNOWS]->(b)-[:LIKES]->(c) RETURN count(p), count(b), count(a)
MATCH (a:Person) OPTIONAL MATCH (a)((x)-[r:KNOWS]->()){0,1}(b:Cook) RETURN count(x), count(r), count(b), count(*)
MATCH (a:Person) OPTIONAL MATCH (a)-[:KNOWS]->(b) OPTIONAL MATCH (a)-[:LIKES]->(c) RETURN count(b), count(c), count(*), count(DISTINCT a), max(a.age)
MATCH (a:Person) OPTIONAL MATCH (a)-[:KNOWS]->(b) RETURN a.name, count(b) + count(*), count(b) > 0
MATCH (a:Person) OPTIONAL MATCH (a)-[:KNOWS]->(b) MATCH (a)--(c) RETURN c.name, count(b)
// Counts and deletes among writes
UNWIND [1, 2] AS x CREATE (a:Cook {age: x}) WITH collect(a) AS l UNWIND l AS a MATCH (b:Cook) WHERE b.age = a.age SET b.age = 2 RETURN count(*)
MATCH (a:Port) CREATE (a)-[:LIKES]->(a) WITH a MATCH (a)-[:LIKES]-(b) RETURN count(*)
MATCH (a:Port) CREATE (a)-[:FERRY]->(:Cook) WITH count(*) AS n MATCH (:Port)-[:FERRY]->(b:Port) RETURN count(*)
MATCH (a:Port {name: 'Cork'}) REMOVE a:Port WITH count(*) AS n MATCH ()-[:FERRY]->(b:Port) RETURN count(*)
MATCH (a:Port {name: 'Cork'}) CALL (a) { REMOVE a:Port } IN TRANSACTIONS MATCH ()-[:FERRY]->(b:Port) RETURN count(*)
MATCH (a:Port) WITH a ORDER BY a.name CALL (a) { MATCH ()-[:FERRY]->(b:Port) WITH a, count(*) AS n REMOVE a:Port RETURN n } RETURN a.name, n
MATCH (a:Port) CALL (a) { MATCH (b:Port) WITH count(*) AS n CREATE (:Port) RETURN n } RETURN n
MATCH (a:Port) WITH a ORDER BY a.name CALL (a) { MATCH (b:Port) WHERE b.berths = coalesce(a.berths, 7) SET b.berths = 12 RETURN count(*) AS n } RETURN a.name, n
MATCH (a:Port) SET a.seen = 1 WITH a CALL (a) { MATCH (a)-[r:FERRY]->() RETURN count(r) AS n } MATCH (a)-[r:FERRY]-() DELETE r RETURN a.name, n
MATCH (a:Port) SET a.seen = 1 WITH a MATCH (a)-[r:FERRY]->(b) CREATE (b)-[:FERRY]->(a) RETURN count(*)
MATCH (a:Port) MERGE (a)-[:FERRY]->(b) MERGE (b)-[:FERRY]->(c) RETURN count(*)
MATCH (a:Port) FOREACH (x IN [1] | DETACH DELETE a) WITH a MATCH (b:Port) RETURN count(*)
MATCH (a:Port)-[r:FERRY]->(b) DELETE r MERGE (a)-[s:FERRY]->(b) RETURN count(DISTINCT s)
MATCH (a:Port)-[r:FERRY]->(b) CREATE (a)-[s:LIKES]->(b) SET s = properties(r) DELETE r RETURN s
MATCH (a:Port)-[r:FERRY]->(b) WITH a, r ORDER BY r.km WITH a, collect(r) AS rs FOREACH (r IN tail(rs) | DELETE r) RETURN count(*)
MATCH p = (a:Port)-[:FERRY*2]->(b) DELETE relationships(p)[0] RETURN length(p)
MATCH p = (a:Port)-[:FERRY]->(b) WITH p, a DETACH DELETE a RETURN size(nodes(p))
MATCH (a:Port) OPTIONAL MATCH (a)-[r]-() DELETE a, r RETURN count(*)
MATCH (a:Port) WITH collect(a) AS l CALL (l) { UNWIND l AS a DETACH DELETE a } RETURN size(l)
UNWIND [1, 2] AS x CREATE (n:Cook) WITH n DELETE n CREATE (m:Cook) RETURN n = m
