// MATCH
MATCH (n) RETURN n
MATCH (n:Person) RETURN n.name AS name ORDER BY name
MATCH (:Person {name: 'Ada'})--(x) RETURN x.name
MATCH (a)-[r]->(a) RETURN r
MATCH (a)-[r]-(a) RETURN r
MATCH ()-[r]-() RETURN count(r)
MATCH (a)<-[r]->(b) RETURN count(*)
MATCH (a {age: 25}) RETURN a.name
MATCH (a {age: null}) RETURN a.name
MATCH (a:Person), (b:Person {age: a.age}) WHERE a <> b RETURN a.name, b.name
MATCH (a {age: b.age})-->(b) RETURN a.name, b.name
MATCH (a)-[r:KNOWS]->(b), (c)-[s:KNOWS]->(b) RETURN count(*)
MATCH (a)-[r:KNOWS]->(b) MATCH (c)-[r]->(d) RETURN a = c, b = d
MATCH (a)-[r:KNOWS]->(b) MATCH (c)-[r]-(d) RETURN count(*)
MATCH (a)-[r:LIKES]->(b) MATCH (c)-[r]-(d) RETURN c.name, d.name
MATCH (a)-[r]->(b), (c)-[r]->(d) RETURN count(*)
MATCH p = (a:Pilot) RETURN p, length(p), nodes(p), relationships(p)
MATCH p = (:Port {name: 'Hull'})<-[:FERRY]-()<--() RETURN p
MATCH (n:Person) WITH collect(n) AS ns UNWIND ns AS n MATCH (n)-[:LIKES]->(m) RETURN m.name
WITH null AS n MATCH (n) RETURN n
WITH null AS n MATCH (n)-->(m) RETURN m
WITH null AS r MATCH ()-[r]->() RETURN r
UNWIND [1, 'a'] AS n MATCH (n) RETURN n
UNWIND [1, 'a'] AS n MATCH (n)-->() RETURN n
MATCH (n:Person) WHERE n.age RETURN n
MATCH (n:Person) WHERE n.nick RETURN n
MATCH (n $props) RETURN n // with {props: {name: 'Ada'}}
MATCH (n {name: $name}) RETURN n.age // with {name: 'Ada'}
MATCH (n {name: $missing}) RETURN n
MATCH (n) WHERE n[$key] > 30 RETURN n.name // with {key: 'age'}
MATCH (`a b`:`Person`) RETURN `a b`.`name`
MATCH (n)
// OPTIONAL MATCH
MATCH (p:Person) OPTIONAL MATCH (p)-[:LIVES_IN]->(c) RETURN p.name, c.name
MATCH (p:Person) OPTIONAL MATCH (p)-[r:KNOWS]->(q) WHERE r.since > 2012 RETURN p.name, q.name
MATCH (p:Person) OPTIONAL MATCH (p:Pilot)-[:KNOWS]->(q) RETURN p.name, q.name
MATCH (p:Person) OPTIONAL MATCH (p) WHERE p.age > 30 RETURN p.name
MATCH (p:Person) OPTIONAL MATCH q = (p:Cook) RETURN p.name, q // differs: optional-match
OPTIONAL MATCH (n:Port:Person) RETURN n, n.name, labels(n), n:Port
OPTIONAL MATCH (n:Port:Person) OPTIONAL MATCH (n)-->(m) RETURN n, m
OPTIONAL MATCH (n:Port:Person) MATCH (n)-->(m) RETURN count(*)
MATCH (p:Person) OPTIONAL MATCH (p)-[:LIKES]->(a) OPTIONAL MATCH (a)-[:KNOWS]->(b) RETURN p.name, count(a), count(b), count(*)
MATCH (p:Person) OPTIONAL MATCH (p)-[rs:KNOWS*2]->() RETURN p.name, size(rs)
MATCH (p:Person) OPTIONAL MATCH (p)-[:LIKES]->(a) WITH p, a WHERE a IS NULL RETURN p.name
// WHERE
MATCH (n:Person) WHERE n.age < 30 XOR n.nick IS NULL RETURN n.name
MATCH (n:Person) WHERE 25 <= n.age < 51 RETURN n.name
MATCH (n) WHERE n.name =~ '(?i).*O' RETURN n.name
MATCH (n) WHERE NOT n.name ENDS WITH 'o' AND n.name CONTAINS 'u' RETURN n.name
MATCH (n:Person) WHERE (n)-[:LIKES]->() RETURN n.name
MATCH (n:Person) WHERE NOT (n)--(:Port) RETURN n.name
MATCH (n:Person) WHERE (n)-[:KNOWS*]->({name: 'Di'}) OR n:Cook RETURN n.name
MATCH (n:Person) WHERE (n)-->(m) RETURN n.name
MATCH (n:Person) RETURN n.name, exists((n)-[:LIKES]->())
MATCH (n:Person) RETURN n.name, CASE WHEN (n)-[:LIKES]->() THEN 1 ELSE 0 END
MATCH (n:Person) RETURN size((n)-->())
MATCH (n:Person WHERE n.age > 30)-[r WHERE r.since IS NULL]->(m WHERE m.name <> n.name) RETURN n.name, m.name
MATCH (n)-[r:KNOWS*1..2 WHERE r.since > 1]->(m) RETURN m
MATCH (n:Person) RETURN n.name, [(n)-[r:KNOWS WHERE r.since > 2012]->(m WHERE m.age > 0) | m.name] AS bag
MATCH (n:Person) WITH n.name AS name WHERE n.age > 30 RETURN name
MATCH (n:Person) WITH DISTINCT n.name AS name WHERE n.age > 30 RETURN name
MATCH (n:Port)-[:FERRY]->() WHERE 100 / (n.berths - 7) > 1 AND n.name = 'Oslo' RETURN count(*)
MATCH (n:Person) WHERE 'sea' IN n.tags RETURN n.name
MATCH (n:Person) WHERE n.name IN $names RETURN n.name // with {names: null}
MATCH (n:Person) WHERE n.name IN $names RETURN n.name // with {names: 3}
// Label and type expressions
MATCH (n:Pilot&Cook) RETURN n.name
MATCH (n:Pilot|Port) RETURN n.name
MATCH (n:!Person) RETURN n.name
MATCH (n:%) RETURN count(*)
MATCH (n:!%) RETURN n.name
MATCH (n:%&!%) RETURN n.name
MATCH (n:(Pilot|Cook)&!(Pilot&Cook)) RETURN n.name
MATCH (n IS Pilot) RETURN n.name, n IS Cook
MATCH (n:Pilot:Cook|Port) RETURN n.name
MATCH (n) RETURN n.name, n:Pilot|Port, n:!!Cook
MATCH ()-[r:!KNOWS&!FERRY]->() RETURN type(r), count(*)
MATCH ()-[r:KNOWS&LIKES]->() RETURN r
MATCH ()-[r:%]->() RETURN count(*)
MATCH ()-[r IS LIKES|FERRY]->() WHERE r:LIKES RETURN count(*)
MATCH ()-[r:KNOWS|:LIKES]->() RETURN count(*)
MATCH ()-[:!KNOWS*]->() RETURN count(*)
MATCH (n) RETURN [x IN [n] WHERE x:Pilot|Cook | x.name] AS names
// Dynamic labels and types
MATCH (n:$($label)) RETURN n.name // with {label: 'Pilot'}
MATCH (n:$($labels)) RETURN n.name // with {labels: ['Pilot', 'Cook']}
MATCH (n:$any($labels)) RETURN n.name // with {labels: ['Pilot', 'Cook']}
MATCH (n:$all([])) RETURN count(*)
MATCH (n:$any([])) RETURN count(*)
MATCH (n:$($label)) RETURN n.name // with {label: null}
MATCH (n:$($label)) RETURN n.name // with {label: 4}
MATCH (n:$($label)) RETURN n.name // with {label: ''}
UNWIND ['Pilot', 'Port'] AS l MATCH (n:$(l)) RETURN l, count(n)
UNWIND ['KNOWS', 'FERRY'] AS t MATCH ()-[r:$(t)]->() RETURN t, count(r)
MATCH ()-[r:$any(['KNOWS', 'LIKES'])]->() RETURN count(r)
MATCH ()-[r:$(['KNOWS', 'LIKES'])]->() RETURN count(r) // differs: notifications
MATCH (n:Person&!$('Cook')) RETURN n.name
MATCH (a:Pilot)-[:$('KNOWS')*1..2]->(b) RETURN b.name // differs: dynamic-type
MATCH (a:Pilot) ((:$('Person'))-[:$('KNOWS')]->()){2} (b) RETURN b.name
MATCH (a:Pilot {name: 'Ed'}) MATCH (b:$any(labels(a))) RETURN b.name
// RETURN and WITH
MATCH (b:Pilot)-[a]->(c) RETURN *
MATCH (n:Pilot) RETURN *, n.age + 1
MATCH () RETURN *
RETURN 1 +  2, 'a'  , [1,2][0], {a:1}.a
RETURN 1 AS a, 2 AS a
MATCH (n:Person) RETURN DISTINCT n.age > 30
MATCH (n:Person) RETURN ALL n.age > 30 // differs: accepted
MATCH (n:Person) WITH n, n.age AS age ORDER BY age DESC, n.name LIMIT 2 RETURN collect(n.name)
MATCH (n:Person) WITH n.name RETURN 1
WITH 1 AS a, 2 AS b WITH a AS b, b AS a RETURN a, b
WITH 1 AS a WITH *, a + 1 AS b RETURN *
WITH 1 AS a WITH a + 1 AS a WITH a * 5 AS a RETURN a
MATCH (n:Person) WITH n LIMIT 0 RETURN count(*)
MATCH (n:Person) WITH n ORDER BY n.name LIMIT 3 WHERE n.age < 30 RETURN n.name
MATCH (n:Person) WITH n RETURN m
MATCH (n:Person) FINISH
FINISH
MATCH (n) FINISH RETURN n // other status
// ORDER BY, SKIP, OFFSET and LIMIT
MATCH (n:Person) RETURN n.name ORDER BY n.age DESC, n.name
MATCH (n:Person) RETURN n.name ORDER BY n.nick ASCENDING, n.name DESCENDING
MATCH (n:Person) RETURN n.name AS n ORDER BY n
MATCH (n:Person) RETURN DISTINCT n.name ORDER BY n.age
MATCH (n:Port) RETURN n.berths, count(*) ORDER BY count(*) DESC, n.berths
MATCH (n:Port) RETURN n.berths AS b, max(n.name) AS m ORDER BY size(max(n.name)), b
MATCH (n:Person) RETURN n.name ORDER BY COUNT { (n)--() } DESC, n.name
MATCH (n:Person) RETURN n.name ORDER BY n.name SKIP 1 LIMIT 1 + 1
MATCH (n:Person) RETURN n.name ORDER BY n.name OFFSET 3
MATCH (n:Person) RETURN n.name ORDER BY n.name SKIP $s LIMIT $l // with {s: 1, l: 9223372036854775807} // differs: neo4j-fails
MATCH (n:Person) RETURN n.name ORDER BY n.name SKIP 9223372036854775807 LIMIT 9223372036854775807 // differs: neo4j-fails
MATCH (n:Person) RETURN n.name LIMIT -1
MATCH (n:Person) RETURN n.name LIMIT $l // with {l: -1} // differs: tck-errors
MATCH (n:Person) RETURN n.name LIMIT $l // with {l: 1.5} // differs: tck-errors
MATCH (n:Person) RETURN n.name LIMIT $l // with {l: null} // differs: tck-errors
MATCH (n:Person) RETURN n.name SKIP n.age
MATCH (n:Person) RETURN 1 LIMIT toInteger(ceil(rand() / 2 + 0.1))
MATCH (n:Person) ORDER BY n.name DESC RETURN collect(n.name)
MATCH (n:Person) ORDER BY n.name SKIP 1 LIMIT 2 RETURN collect(n.name)
MATCH (n:Person) LIMIT 2 RETURN count(*)
MATCH (n:Person) OFFSET 4 RETURN count(*)
UNWIND [3, 'a', null, [1], {a: 1}, true, 1.5, date('2020-01-01'), duration('P1D'), point({x: 1, y: 1}), 0.0 / 0.0] AS x RETURN x ORDER BY x
UNWIND [[1, 2], [1], [], [1, null], ['a'], [null]] AS x RETURN x ORDER BY x DESC
UNWIND [3, 1, 2] AS x WITH x ORDER BY x UNWIND [x, -x] AS y RETURN collect(y)
// UNWIND
UNWIND [] AS x RETURN x
UNWIND null AS x RETURN x
UNWIND 5 AS x RETURN x
UNWIND [[1, 2], [], 3, null] AS x UNWIND x AS y RETURN y
UNWIND $rows AS row RETURN row.a, row.b // with {rows: [{a: 1}, {b: 2}]}
WITH 1 AS x UNWIND [1] AS x RETURN x
UNWIND range(1, 1000000000000) AS x RETURN x LIMIT 2
// UNION
MATCH (n:Pilot) RETURN n.name AS name UNION MATCH (n:Cook) RETURN n.name AS name
MATCH (n:Pilot) RETURN n.name AS name UNION ALL MATCH (n:Cook) RETURN n.name AS name
RETURN 1 AS a UNION DISTINCT RETURN 1 AS a
RETURN 1 AS a, 2 AS b UNION RETURN 3 AS b, 4 AS a
RETURN 1 AS a UNION RETURN 1 AS b
RETURN 1 AS a UNION RETURN 1 AS a UNION ALL RETURN 1 AS a
RETURN null AS a UNION RETURN null AS a
MATCH (n:Pilot) FINISH UNION MATCH (n:Cook) FINISH
// USE, options and hints
USE neo4j MATCH (n:Pilot) RETURN count(*)
USE nowhere MATCH (n) RETURN n
USE neo4j RETURN 1 AS a UNION USE neo4j RETURN 2 AS a
MATCH (n) USE neo4j RETURN n
CYPHER 5 RETURN 1
CYPHER runtime=slotted RETURN 1
CYPHER planner=cost replan=force expressionEngine=interpreted RETURN 1
CYPHER runtime=warp RETURN 1
CYPHER colour=red RETURN 1
EXPLAIN MATCH (n:Person) RETURN n.name
EXPLAIN CREATE (:Person)
PROFILE MATCH (n:Pilot) RETURN n.name
MATCH (n:Person) USING SCAN n:Person WHERE n.age > 30 RETURN n.name
MATCH (a:Pilot)-[:KNOWS]->(b)-[:KNOWS]->(c) USING JOIN ON b RETURN c.name
MATCH (n:Person) USING INDEX n:Person(age) WHERE n.age > 30 RETURN n.name
MATCH (n:Person) USING INDEX m:Person(age) WHERE n.age > 30 RETURN n.name
MATCH ()-[r:KNOWS]->() USING SCAN r:KNOWS RETURN count(*)
RETURN 1 /* a comment */ AS a;
RETURN 1; RETURN 2
// The order of rows, volatile functions, and errors on rows that are dropped
MATCH (n:Person)-[r:KNOWS]->(m) WITH n, m ORDER BY m.age WITH n, collect(m.name) AS names RETURN n.name, names
MATCH (n:Person) WITH n ORDER BY n.name DESC MATCH (n)-[:LIVES_IN]->(m) RETURN collect(n.name)
MATCH (n:Person) WITH n ORDER BY n.name DESC WITH DISTINCT n.age > 30 AS old RETURN collect(old)
MATCH (n:Person) WITH n ORDER BY n.name DESC WITH n.name AS name, count(*) AS c RETURN collect(name)
MATCH (n:Person) WITH n, rand() AS r MATCH (m:Port) RETURN count(DISTINCT r)
MATCH (n:Person), (m:Port) WITH rand() AS r RETURN count(DISTINCT r)
MATCH (n:Person) RETURN size(collect(DISTINCT randomUUID()))
MATCH (n:Person) WITH n, 1 / (n.age - 25) AS x RETURN count(*)
MATCH (n:Person) WITH n, 1 / (n.age - 25) AS x RETURN n.name, x ORDER BY n.name LIMIT 1
MATCH (n:Pilot:Port) MATCH (m:Port {berths: 1 / 0}) RETURN m // differs: error-timing
UNWIND [0] AS z MATCH (m:Pilot:Port) WHERE m.age = 1 / z RETURN m // differs in 2026: error-timing
UNWIND [0] AS z MATCH (m:Port) WHERE z <> 0 AND m.berths = 1 / z RETURN m
UNWIND [0, 1] AS z MATCH (m:Port) WHERE m.berths = CASE z WHEN 0 THEN 7 ELSE 12 / z END RETURN m.name
MATCH (a:Port), (b:Person) WHERE a.berths <> 7 AND 180 / (a.berths - 7) = b.age RETURN a.name, b.name
MATCH (a:Port), (b:Person) WHERE a.berths <> 7 AND b.age <> 25 AND 55 / (a.berths - 7) = 121 / (b.age - 25) RETURN a.name, b.name
MATCH (a)-[:LIVES_IN]->(p), (b:Person) WHERE toUpper(a.name) = toUpper(b.name) RETURN a.name
MATCH (a), (b) WHERE a.name IS :: STRING AND a.tags IS NULL AND toUpper(coalesce(a.tags, a.name)) = toUpper(b.name) RETURN count(*)
MATCH (a:Port) WHERE a.berths <> 7 WITH a WHERE 10 / (a.berths - 7) > 0 RETURN a.name // differs in 2026: error-timing
MATCH (a:Port) WHERE EXISTS { (a)-[:FERRY]->({name: 'Bergen'}) } WITH a WHERE 10 / (a.berths - 7) > 0 RETURN a.name
MATCH (a:Port) WHERE a.berths - 7 <> 0 MATCH (b:Person {age: 180 / (a.berths - 7)}) RETURN a.name, b.name
MATCH (a:Port) WHERE a.berths - 7 <> 0 MATCH (b:Person) WHERE id(b) = 1000000000 / (a.berths - 7) RETURN a.name, b.name
MATCH (a:Port)-[:FERRY]->(:Port {name: 'Bergen'}) MATCH (b:Person {age: 180 / (a.berths - 7)}) RETURN a.name, b.name
MATCH p = (a:Port)-[:FERRY*]->(:Port {name: 'Bergen'}) WHERE all(r IN relationships(p) WHERE 1 / (r.km - 600) < 5) RETURN length(p)
MATCH p = (a:Port {name: 'Oslo'})-[:FERRY*]->(b) WHERE b.berths = 7 AND all(r IN relationships(p) WHERE 1 / (r.km - 600) < 5) RETURN length(p)
// Wrong answers of Neo4j's
MATCH ()-[r]->() MATCH (a)-[r]->(a) RETURN count(*)
MATCH ()-[r:KNOWS]->() WHERE EXISTS { (a)-[r]->(a) } RETURN count(*) // differs: known-loop
MATCH (a:Port), (b:Port) WHERE [a.berths] = [b.berths] RETURN count(*) // differs: join
UNWIND [-0.0] AS z RETURN z = 0, z < 0 // differs: negative-zero
