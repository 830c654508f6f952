// CREATE and INSERT
CREATE (n:Port:Cook {name: 'Kiel', berths: null}) RETURN n
CREATE (n:Port&Cook), (m IS Pilot) RETURN n, m
CREATE (n:Port:Port)
CREATE (n:Port|Cook)
CREATE p = (:Port)-[:FERRY {km: 1}]->(:Port)<-[:LIVES_IN]-(:Person) RETURN p
CREATE (a)-[:LIKES]->(a) RETURN a
CREATE (a {age: 1}), (b {age: a.age + 1}) RETURN b
CREATE (a {age: 1})-[r:KNOWS {since: a.age}]->(b {age: a.age + 1}) RETURN r, b
CREATE (a)-[:KNOWS]-(b)
CREATE (a)-[]->(b)
CREATE (a)-[:KNOWS|LIKES]->(b)
CREATE (n $props) RETURN n // with {props: {name: 'Flo', age: null}}
CREATE (n $props) RETURN n // with {props: 3}
CREATE (n {tags: [1, 'a']})
CREATE (n {tags: {a: 1}})
CREATE (n {tags: [1, 2.5]}) RETURN n
CREATE (n {age: 1, age: 2}) RETURN n
MATCH (a:Pilot) CREATE (a:Cook)
MATCH (a:Pilot), (b:Port {name: 'Cork'}) CREATE (a)-[:LIKES]->(b)
MATCH (n) CREATE (m) RETURN count(*)
MATCH (a)-[:KNOWS]->(b) CREATE (b)-[:KNOWS]->(a)
OPTIONAL MATCH (a:Pilot:Port) CREATE (a)-[:LIKES]->(:Port)
CREATE (n:$('Port'):$(['Cook', 'Pilot'])) RETURN n
CREATE (n:$([])) RETURN n
CREATE (n:$($label)) // with {label: null}
CREATE (n:$($label)) // with {label: ''}
CREATE (n:$any(['Port']))
CREATE ()-[r:$($type)]->() RETURN type(r) // with {type: 'FERRY'}
CREATE ()-[r:$($type)]->() // with {type: ['FERRY', 'KNOWS']} // differs: neo4j-fails
INSERT (a:Port&Cook {name: 'Kiel'})-[:FERRY]->(b IS Port) RETURN a, b
INSERT (a:Port:Cook)
INSERT p = (a:Port)
INSERT (a $props) // with {props: {}}
UNWIND [1, 2] AS x CREATE (:Pilot) WITH x MATCH (p:Pilot) RETURN x, count(p)
UNWIND [1, 2] AS x CREATE (:Pilot) RETURN x, COUNT { (:Pilot) }
UNWIND [1, 2] AS x CREATE (n:Pilot {age: COUNT { (:Pilot) }}) RETURN n.age
UNWIND [1, 2, 3] AS x CREATE (:Port {berths: x}) RETURN x LIMIT 0
UNWIND [1, 2, 3] AS x WITH x LIMIT 1 CREATE (:Port {berths: x})
UNWIND [1, 0] AS x CREATE (:Port {berths: 1 / x})
CREATE (:Port) MATCH (n) RETURN n // differs: accepted
CREATE (:Port) FINISH
CREATE (:Pilot) RETURN 1 AS n UNION ALL MATCH (p:Pilot) RETURN count(p) AS n
MATCH (p:Pilot) RETURN count(p) AS n UNION ALL CREATE (:Pilot) RETURN 1 AS n
// SET and REMOVE
MATCH (p:Pilot) SET p.age = p.age + 1 RETURN p.age
MATCH (p:Pilot) SET p.age = p.age
MATCH (p:Person) SET p.nick = null
MATCH (p:Cook) SET p.age = p.nick, p.nick = p.age RETURN p
MATCH (p:Cook) SET p.age = 1, p.age = p.age + 1 RETURN p // differs: counters
MATCH (p:Cook) SET p.age = 1, p.age = 2
MATCH (p:Cook) SET p.age = 1 SET p.nick = p.age RETURN p
MATCH (p:Cook) SET p.age = 1, p.berths = p.age RETURN p
MATCH (p:Cook) SET p.age = 1, p:Port, p.nick = p.age RETURN p
MATCH (a:Pilot)-[:KNOWS]->(b) SET a.age = b.age, b.age = a.age RETURN a.age, b.age
MATCH (p:Pilot) SET p = {name: 'X', berths: 1} RETURN p
MATCH (p:Pilot) SET p = {} RETURN p
MATCH (p:Pilot) SET p += {age: null, nick: 'n'} RETURN p
MATCH (p:Pilot) SET p += {} RETURN p
MATCH (p:Pilot) SET p = null
MATCH (p:Pilot) SET p += $m // with {m: null}
MATCH (p:Pilot) SET p = $m // with {m: 5}
MATCH (p:Pilot) SET p = p RETURN p
MATCH (p:Pilot)-[r:KNOWS]->() SET p = r RETURN p
MATCH (p:Pilot)-[r:KNOWS]->() SET r += p RETURN r
MATCH (p:Pilot) SET p[$key] = 3 RETURN p // with {key: 'berths'}
MATCH (p:Pilot) SET p[$key] = 3 // with {key: null}
MATCH (p:Pilot) SET p[$key] = 3 // with {key: ''}
MATCH (p:Pilot) SET (CASE WHEN p.age > 1 THEN p END).nick = 'x'
MATCH (p:Pilot) WITH {n: p} AS m SET m.n.age = 1
WITH {age: 1} AS m SET m.age = 2
MATCH (p:Person) SET p:Cook:Pilot
MATCH (p:Pilot) SET p IS Port
MATCH (p:Pilot) SET p:$(p.name) RETURN p
MATCH (p:Pilot) SET p:$(p.tags)
MATCH ()-[r:LIKES]->() SET r:Cook
OPTIONAL MATCH (p:Pilot:Port) SET p.age = 1, p:Cook, p += {a: 1} REMOVE p.name, p:Port RETURN p
MATCH (p:Person) REMOVE p.nick, p.age
MATCH (p:Person) REMOVE p:Cook:Pilot RETURN p
MATCH (p:Pilot) REMOVE p[$key], p:$($label) RETURN p // with {key: 'age', label: 'Person'}
MATCH (p:Pilot) REMOVE p:Pilot WITH count(*) AS n MATCH (q:Pilot) RETURN n, count(q)
MATCH (a:Port)-[:FERRY]-(b) SET a.berths = coalesce(a.berths, 0) + 1 RETURN b.name, b.berths
MATCH (a:Port)-[:FERRY]-(b) SET a.berths = 0 RETURN b {.berths}, b {.*}, properties(b), b['berths'], keys(b) AS bag
MATCH (a:Port)-[:FERRY]-(b) SET a.berths = 0 RETURN b {.berths}
MATCH (a:Port)-[:FERRY]-(b) SET a:Cook RETURN size(labels(b))
MATCH (a:Port)-[:FERRY]-(b) WITH a, b.berths AS before SET a.berths = 0 RETURN before
MATCH (a:Port)-[:FERRY]-(b) SET a.seen = 1 WITH b, b.seen AS seen SET b.seen = 2 RETURN seen
MATCH (a:Port)-[:FERRY]-(b) SET a = {} RETURN isEmpty(properties(b))
MATCH (a:Port)-[:FERRY]-(b) SET a.x = 1, a.y = 2 RETURN point(b)
MATCH (a:Port)-[:FERRY]-(b) SET a.year = 2001 RETURN date({year: b.year})
MATCH (a:Port), (b:Port {berths: 7}) SET a.berths = 7 RETURN count(*)
MATCH (a:Port) SET a:Cook WITH a MATCH (c:Cook) RETURN a.name, count(c)
MATCH (a:Port) SET a:$('Cook') WITH a WHERE COUNT { (:Cook) } = 6 RETURN a.name
MATCH (a:Port) WITH a ORDER BY a.name SET a.berths = COUNT { (:Port {berths: 7}) } RETURN a.name, a.berths
MATCH (a:Person) SET a.age = 1 WITH a ORDER BY a.name LIMIT 1 RETURN a.name
MATCH (a:Person) SET a.age = -a.age RETURN a.name ORDER BY a.age, a.name
// DELETE
MATCH (n {name: 'Buoy'}) DELETE n
MATCH (n {name: 'Buoy'}) NODETACH DELETE n
MATCH (n {name: 'Ada'}) DELETE n
MATCH (n {name: 'Ada'}) NODETACH DELETE n
MATCH (n {name: 'Ada'}) DETACH DELETE n
MATCH (n {name: 'Di'})-[r]-() DELETE n, r
MATCH (n {name: 'Di'}) DELETE n WITH n MATCH ()-[r]->() DELETE r // differs: deleted
MATCH (n) DETACH DELETE n
MATCH ()-[r]-() DELETE r RETURN count(*)
MATCH p = (:Port {name: 'Cork'})--() DELETE p
MATCH p = (:Port {name: 'Cork'})--() DETACH DELETE p
MATCH (n:Pilot) WITH collect(n) AS ns DETACH DELETE ns[0], ns[1], ns[2]
MATCH (n:Pilot) WITH collect(n) AS ns DETACH DELETE ns
MATCH ()-[rs:FERRY*2]->() DELETE rs
MATCH (n {name: 'Buoy'}) DELETE n RETURN n
MATCH (n {name: 'Buoy'}) DELETE n RETURN n.name
MATCH (n {name: 'Buoy'}) DELETE n RETURN labels(n)
MATCH (n {name: 'Buoy'}) DELETE n RETURN n:Port
MATCH (n {name: 'Buoy'}) WITH n, n.name AS name DELETE n RETURN name
MATCH (n {name: 'Buoy'}) DELETE n SET n.age = 1
MATCH (n {name: 'Buoy'}) DELETE n CREATE (n)-[:LIKES]->() // other status
MATCH (n {name: 'Buoy'}) DELETE n WITH n MATCH (n) RETURN count(*)
MATCH (n {name: 'Ada'}) DETACH DELETE n WITH n OPTIONAL MATCH (n)--(m) RETURN m // differs: deleted
MATCH ()-[r:LIKES]->() DELETE r RETURN type(r)
MATCH ()-[r:LIKES]->() DELETE r RETURN r // differs: deleted
MATCH ()-[r:LIKES]->() DELETE r RETURN startNode(r).name // differs: deleted
MATCH ()-[r:LIKES]->() DELETE r WITH r MATCH (a)-[r]->(b) RETURN a.name
MATCH (a)-[r:LIKES]->(b) DELETE r CREATE (b)-[:LIKES]->(a)
MATCH (n:Port) DETACH DELETE n WITH 1 AS one MATCH (m) RETURN count(*)
CREATE (n:Port {name: 'Kiel'}) DELETE n
CREATE (a)-[r:LIKES]->(b) DETACH DELETE a
DELETE null
UNWIND [1] AS x DELETE x
MATCH (n:Pilot) DELETE n.age
// MERGE
MERGE (n:Port {name: 'Oslo'}) RETURN n
MERGE (n:Port {name: 'Kiel'}) RETURN n
MERGE (n:Port) RETURN count(*)
MERGE (n) RETURN count(*)
MERGE (n:Person {age: 25.0}) RETURN n.name
MERGE (n:Port {name: null})
MERGE (n:Port {berths: 0.0 / 0.0})
MERGE (n $props) // with {props: {name: 'Ada'}}
MERGE (n:Port {name: 'Kiel'}) ON CREATE SET n.berths = 1, n:Cook ON MATCH SET n.berths = 2 RETURN n
MERGE (n:Port {berths: 7}) ON MATCH SET n.berths = 8 ON CREATE SET n.berths = 1 ON MATCH SET n.seen = n.berths RETURN n
UNWIND [1, 1, 1.0, 2] AS x MERGE (n:Port {berths: x}) ON CREATE SET n.age = 0 ON MATCH SET n.age = n.age + 1 RETURN n
UNWIND [1, 1, 2] AS x MERGE (n:Port {berths: x}) ON CREATE SET n.berths = x + 1 RETURN n
UNWIND [1, 1, 2] AS x MERGE (n:Port {berths: x}) SET n.berths = x + 1 RETURN n
UNWIND [1, 2] AS x MERGE (a:Port {berths: x}) MERGE (b:Port {berths: x + 1}) MERGE (a)-[:FERRY]->(b)
UNWIND [[1, 2], [1.0, 2.0], [2, 1]] AS x MERGE (:Port {tags: x})
MATCH (p:Person) MERGE (c:Port {berths: coalesce(toInteger(p.age), 7)}) RETURN p.name, c.name
MATCH (a {name: 'Ada'}), (b {name: 'Bo'}) MERGE (a)-[r:KNOWS]->(b) RETURN r
MATCH (a {name: 'Ada'}), (b {name: 'Bo'}) MERGE (b)-[r:KNOWS]->(a) RETURN r
MATCH (a {name: 'Ada'}), (b {name: 'Bo'}) MERGE (b)-[r:KNOWS]-(a) RETURN r
MATCH (a {name: 'Ada'}), (b {name: 'Ed'}) MERGE p = (b)-[r:KNOWS]-(a) RETURN p
MATCH (a {name: 'Oslo'}), (b {name: 'Hull'}) MERGE (a)-[r:FERRY]->(b) ON MATCH SET r.km = 0 RETURN count(r)
MATCH (a:Person) MERGE (a)-[r:LIKES]-(a) RETURN count(*)
MATCH (a:Person) MERGE (a)-[:LIVES_IN]->(c:Port {name: 'Oslo'}) RETURN count(DISTINCT c)
MERGE p = (:Pilot {name: 'Ada'})-[:KNOWS]->(:Person)-[:KNOWS]->(:Port) RETURN p
MERGE (a:Person)-[:KNOWS]->(b)<-[:KNOWS]-(c) RETURN count(*)
MATCH (a:Pilot) MERGE (a)
MATCH (a:Pilot) MERGE (a:Cook)-[:KNOWS]->()
MERGE (a)-[:KNOWS*2]->(b)
MERGE (a)-[:KNOWS {since: null}]->(b)
MERGE (a {age: 1})-[:KNOWS]->(b {age: a.age}) RETURN b
OPTIONAL MATCH (a:Pilot:Port) MERGE (a)-[:LIKES]->(:Port)
MERGE (n:$($label) {name: 'Ada'}) RETURN n // with {label: 'Pilot'}
UNWIND ['Port', 'Cook', 'Port'] AS l MERGE (n:$(l) {name: 'Kiel'}) RETURN n
MATCH (a {name: 'Ada'}), (b {name: 'Bo'}) UNWIND ['LIKES', 'FERRY', 'FERRY'] AS t MERGE (a)-[r:$(t)]->(b) RETURN type(r)
MATCH (n:Pilot) DETACH DELETE n MERGE (m:Pilot) RETURN m
MATCH (n:Port) CREATE (:Cook {age: 1}) MERGE (m:Cook {age: 1}) RETURN count(*)
MATCH (n:Port) MERGE (m:Cook {age: 1}) CREATE (:Cook {age: 1}) RETURN count(*)
// FOREACH
FOREACH (x IN [1, 2] | CREATE (:Port {berths: x}))
FOREACH (x IN null | CREATE (:Port))
FOREACH (x IN $x | CREATE (:Port {berths: x})) // with {x: 4}
FOREACH (x IN [1, 2] | FOREACH (y IN [x, 3] | MERGE (:Port {berths: y})))
FOREACH (x IN [1, 2] | CREATE (n:Port) SET n.berths = x CREATE (n)-[:FERRY]->(n))
FOREACH (x IN [1, 2] | MERGE (n:Port {berths: 1}) SET n.berths = 2)
MATCH p = (:Pilot)-[:KNOWS*2]->() FOREACH (n IN nodes(p) | SET n.seen = true)
MATCH (p:Person) FOREACH (x IN CASE WHEN p.age > 30 THEN [1] ELSE [] END | SET p:Cook) RETURN p
MATCH (p:Pilot) WITH collect(p) AS ps FOREACH (p IN ps | DETACH DELETE p)
MATCH (p:Port {name: 'Oslo'}) FOREACH (x IN [1, 2, 3] | SET p.berths = p.berths * x + 1) RETURN p.berths
MATCH (p:Port) FOREACH (x IN [1] | CREATE (:Cook)) WITH p MATCH (c:Cook) RETURN p.name, count(c)
FOREACH (x IN [1] | CREATE (n)) RETURN n
FOREACH (x IN [1] | MATCH (n) SET n.age = 1)
// What one clause sees of its own writes
MATCH (p:Cook) SET p.x = 1, p.y = null
MATCH (p:Cook) SET p.x = null, p.y = null
MATCH (p:Cook) SET p.x = 1, p.x = null // differs: counters
MATCH (p:Cook) SET p.age = null, p.age = null // differs: counters
MATCH (p:Cook) SET p.age = null, p.age = 2
MATCH (p:Cook) REMOVE p.age, p.age
MATCH (p:Cook) SET p += {x: 1, y: null}
MATCH (p:Cook) SET p = {x: 1, y: null, age: null}
MATCH (p:Cook) SET p.x = 1, p.y = p.x RETURN p.y
MATCH (p:Cook) SET p.x = 1, p.y = p['x'] RETURN p.y
MATCH (p:Cook) WITH p, p AS q SET p.x = 1, p.y = q.x RETURN p.y
MATCH (p:Cook) SET p.x = 1, p.y = size(keys(p)) RETURN p.y
MATCH (p:Cook) WITH p ORDER BY p.name SET p.x = 1, p.y = COUNT { (q {x: 1}) } RETURN p.y
MATCH (p:Cook) SET p.x = 1, p['y'] = p.x RETURN p.y // differs: set-order
MATCH (p:Cook) SET p.x = 1, p += {y: p.x} RETURN p.y
MATCH (p:Cook), (q:Port {name: 'Oslo'}) SET p.x = 1, q.x = 2, p.y = p.x RETURN p.y
MATCH (a:Port)-[:FERRY]-(b) SET a.x = 1, b.y = b.x RETURN b.name, b.y
MATCH (a:Port)-[:FERRY]-(b) SET a.x = 1 SET b.y = b.x RETURN b.name, b.y
MATCH (a:Port)-[:FERRY]->(b) WITH * ORDER BY a.name DESC, b.name DESC SET b.x = coalesce(a.x, 0) + 1 RETURN b.name, b.x
MATCH (a:Port)-[:FERRY]->(b) WITH * ORDER BY a.name DESC, b.name DESC SET b.berths = a.berths RETURN b.name, b.berths
MATCH (a:Port)-[:FERRY]->(b) WITH * ORDER BY a.name DESC, b.name DESC SET b += {berths: a.berths} RETURN b.name, b.berths
MATCH (a:Port) WITH * ORDER BY a.name SET a.x = COUNT { (b WHERE b.x >= 0) } RETURN a.name, a.x
MATCH (a:Port) WITH * ORDER BY a.name SET a += {x: COUNT { (b WHERE b.x >= 0) }} RETURN a.name, a.x
MATCH (a:Port) WITH * ORDER BY a.name SET a.x = size([(a)--(b WHERE b.x >= 0) | b]) RETURN a.name, a.x
MATCH (a:Port) WITH * ORDER BY a.name SET (CASE WHEN COUNT { (:Cook) } < 4 THEN a END).x = 1, a:Cook RETURN a.name, a.x
MATCH (a:Port) WITH * ORDER BY a.name REMOVE (CASE WHEN COUNT { ({berths: 7}) } = 2 THEN a END).berths RETURN a.name, a.berths
MATCH (a:Port) WITH * ORDER BY a.name DETACH DELETE CASE WHEN COUNT { (:Port) } = 4 THEN a END
MATCH (a:Port) WITH * ORDER BY a.name FOREACH (x IN CASE WHEN COUNT { (:Cook) } = 2 THEN [1] ELSE [] END | CREATE (:Cook))
MATCH (a:Port) WITH * ORDER BY a.name FOREACH (x IN [1] | CREATE (:Cook {age: COUNT { (:Cook) }}))
FOREACH (x IN [1, 2] | CREATE (:Cook {age: COUNT { (:Cook) }}))
FOREACH (x IN [1, 2] | CREATE (n:Cook) SET n.age = COUNT { (:Cook) })
MATCH (a:Port) WITH * ORDER BY a.name MERGE (c:Cook {age: COUNT { (:Cook) }}) RETURN c.age // differs: accepted
MATCH (a:Port) WITH * ORDER BY a.name MERGE (c:Cook {name: a.name}) ON CREATE SET c.age = COUNT { (:Cook) } RETURN c.age // differs: accepted
MATCH (a:Port) MATCH (o {name: 'Buoy'}) CREATE (o)-[r:LIKES {n: COUNT { (o)-->() }}]->(a) RETURN r.n
MATCH (a:Port) MATCH (o {name: 'Buoy'}) CREATE (o)-[r:LIKES {n: size([(o)-->(x) | x])}]->(a) RETURN r.n
CREATE (a:Cook), (b {n: COUNT { (:Cook) }}) RETURN b.n
CREATE (a:Cook)-[:LIKES]->(c), (b {n: COUNT { (a)-->() }}) RETURN b.n
CREATE (a)-[r:LIKES {x: 1}]->(b {y: r.x}) RETURN b
CREATE (a {y: b.x}), (b {x: 1}) RETURN a // differs: refused // other status
CREATE (a)-[r:LIKES {x: 1}]->(b), (c {y: r.x}) RETURN c
// Deleted nodes that still have relationships
MATCH (n {name: 'Di'}) DELETE n WITH n MATCH (n)-[r]-() DELETE r // differs: deleted
MATCH (n {name: 'Di'}) DELETE n WITH n MATCH (:Person)-[r]->(n) DELETE r
MATCH (n {name: 'Di'}) DELETE n WITH n MATCH (:Cook)-[r]->(m) RETURN count(*)
MATCH (p:Pilot) SET p.`` = 1
CREATE ({``: 1})
