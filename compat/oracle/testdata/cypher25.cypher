// What Cypher 25 adds and removes. Only Neo4j 2026.08 runs this file, in both languages.

// LET, FILTER and FOR
MATCH (p:Person) LET age = p.age, next = p.age + 1 FILTER next > 26 RETURN p.name, age, next
LET a = 1, b = a + 1 RETURN b
LET a = 1 LET a = 2 RETURN a
MATCH (p:Person) LET n = count(*) RETURN n
LET a = 1
MATCH (p:Person) FILTER p.age > 30
FOR x IN [1, 2]
FOR x IN null RETURN x
FOR x IN 3 RETURN x
FOR x IN [1, 2] FOR y IN range(1, x) FILTER WHERE x = y RETURN *
MATCH (p:Person) OPTIONAL MATCH (p)-[:LIVES_IN]->(home) FILTER home.name = 'Oslo' RETURN p.name
FILTER false RETURN count(*) AS n
FILTER 1 RETURN 1 AS x
LET let = 1, filter = 2, next = 3, for = 4 RETURN let + filter + next + for AS sum
MATCH (p:Person) ORDER BY p.name DESC LET n = p.name FILTER n <> 'Di' LIMIT 2 RETURN collect(n) AS names

// Reading after writing
FOR x IN [1, 2] CREATE (:Port {name: toString(x)}) MATCH (p:Port) RETURN x, count(p) AS ports
MATCH (p:Pilot) SET p.age = 1 MATCH (q {age: 1}) RETURN p.name, q.name
MATCH (p:Cook) DETACH DELETE p MATCH (q:Person) RETURN count(*) AS n
MERGE (p:Port {name: 'Kiel'}) UNWIND [1, 2] AS i MERGE (p)-[:FERRY {km: i}]->(p) MATCH (p)-[f]->() RETURN sum(f.km) AS km

// NEXT
MATCH (p:Person) RETURN p NEXT MATCH (p)-[:KNOWS]->(q) RETURN q NEXT RETURN q.name AS name
MATCH (p:Person) RETURN p.name NEXT RETURN 1 AS x
MATCH (p:Person) RETURN p.name AS name NEXT RETURN p
MATCH (p:Person) RETURN p.name AS name ORDER BY name DESC NEXT RETURN collect(name) AS names
MATCH (p:Nobody) RETURN p NEXT RETURN count(*) AS n
FOR x IN [1, 2] CREATE (:New) NEXT MATCH (n:New) RETURN count(*) AS n
FOR x IN [] CREATE (:New) NEXT RETURN 1 AS x
MATCH (p:Person) FINISH NEXT RETURN count(*) AS n
MATCH (p:Person) NEXT RETURN 1 AS x
FOR x IN [1, 2, 3] RETURN x NEXT RETURN sum(x) AS n UNION ALL RETURN count(*) AS n NEXT RETURN collect(n) AS all
FOR x IN [1, 1, 2] RETURN x NEXT RETURN x AS y UNION RETURN x + 1 AS y
FOR x IN [3, 1, 2] RETURN x NEXT RETURN x ORDER BY x LIMIT 1 UNION ALL RETURN x SKIP 2
FOR x IN [1, 1, 2] RETURN x NEXT RETURN DISTINCT x UNION ALL RETURN x
RETURN 1 AS x UNION RETURN 2 AS x NEXT RETURN x * 2 AS x UNION ALL RETURN x * 3 AS x
RETURN 1 AS b, 2 AS a NEXT RETURN *
FOR x IN [1, 2] RETURN x NEXT CREATE (:New {x: x}) UNION CREATE (:New {x: -x}) NEXT MATCH (n:New) RETURN count(*) AS n
FOR x IN [1, 2] RETURN x NEXT CREATE (:New) RETURN x, COUNT { (:New) } AS n UNION ALL MATCH (n:New) RETURN x, 0 AS n
MATCH (p:Person) CALL (p) { MATCH (p)-->(q) RETURN q NEXT RETURN count(q) AS n NEXT RETURN n + size(p.name) AS m } RETURN p.name, m
MATCH (p:Person) CALL { WITH p RETURN p.age AS age NEXT RETURN age AS years } RETURN years
MATCH (p:Person) RETURN p.name, COUNT { MATCH (p)-->(q) RETURN q NEXT MATCH (q)-->(r) RETURN DISTINCT r } AS n
MATCH (p:Person) WHERE EXISTS { RETURN p.age AS age NEXT FILTER age > 30 RETURN age } RETURN p.name
MATCH (p:Pilot) RETURN p.name, COLLECT { FOR x IN [2, 1] RETURN x NEXT RETURN x * p.age AS y ORDER BY x } AS ys

// Braces
{ RETURN 1 AS x UNION RETURN 1 AS x } UNION ALL RETURN 1 AS x
{ RETURN 1 AS x UNION ALL RETURN 1 AS x } UNION RETURN 2 AS x
{ { RETURN 1 AS x } }
{ RETURN 1 }
{ RETURN 1 AS x } RETURN x
{ RETURN 1 AS x NEXT RETURN x + 1 AS x } UNION { RETURN 5 AS x }
FOR x IN [1, 2] RETURN x NEXT { RETURN sum(x) AS n }
FOR x IN [1, 2] RETURN x NEXT { RETURN sum(x) AS n NEXT RETURN n + 1 AS n } UNION ALL { RETURN x AS n } // differs in 2026: nested-next
{ CREATE (:New) } UNION { CREATE (:New) }

// WHEN
WHEN false THEN RETURN 1 AS x WHEN null THEN RETURN 2 AS x ELSE RETURN 3 AS x
WHEN false THEN RETURN 1 AS x
WHEN true THEN RETURN 1 AS x WHEN 1 / $zero = 1 THEN RETURN 2 AS x // with {zero: 0}
WHEN true THEN RETURN 1 AS x ELSE RETURN 2 AS y
WHEN true THEN RETURN 1 AS x, 2 AS y ELSE RETURN 3 AS y, 4 AS x
WHEN true THEN RETURN 1 AS x ELSE CREATE (:New)
WHEN true THEN RETURN 1 ELSE RETURN 1
WHEN 1 THEN RETURN 1 AS x
WHEN count(*) > 0 THEN RETURN 1 AS x
WHEN true THEN RETURN 1 AS x UNION RETURN 2 AS x
WHEN true THEN { RETURN 1 AS x UNION RETURN 2 AS x } ELSE { WHEN true THEN RETURN 3 AS x }
WHEN EXISTS { (:Cook) } THEN MATCH (c:Cook) RETURN count(c) AS n ELSE RETURN -1 AS n
MATCH (p:Person) WHEN p.age > 30 THEN RETURN p
MATCH (p:Person) RETURN p NEXT WHEN p.age > 30 THEN RETURN p.name AS name, count(*) AS n WHEN p.age < 30 THEN RETURN 'young' AS name, count(*) AS n
MATCH (p:Person) CALL (p) { WHEN p.age > 30 THEN SET p:Old } RETURN count(*) AS n
MATCH (p:Person) CALL (p) { WHEN p.age > 30 THEN RETURN 'old' AS kind } RETURN p.name, kind
MATCH (p:Person) OPTIONAL CALL (p) { WHEN p.age > 30 THEN RETURN 'old' AS kind } RETURN p.name, kind
MATCH (p:Person) CALL (p) { WHEN true THEN RETURN 1 AS p } RETURN p // other status
MATCH (p:Person) CALL { WHEN true THEN RETURN 1 AS x } RETURN x
FOR x IN [1, 2] RETURN x NEXT WHEN x = 1 THEN RETURN x + 10 AS x ELSE RETURN x
FOR x IN [1, 2] RETURN x NEXT WHEN x = 1 THEN FOR x IN [5] RETURN x AS y
FOR x IN [1, 2] RETURN x NEXT WHEN NOT EXISTS { (:New) } THEN CREATE (:New) RETURN 'made' AS did ELSE RETURN 'found' AS did
FOR x IN [1, 2] CALL (x) { WHEN NOT EXISTS { (:New) } THEN CREATE (:New) RETURN 'made' AS did ELSE RETURN 'found' AS did } RETURN x, did
FOR x IN [1, 2, 3] RETURN x NEXT WHEN x = 1 THEN CREATE (:New) NEXT RETURN count(*) AS n
FOR x IN [1, 2, 3] CALL (x) { WHEN x % 2 = 1 THEN CREATE (:Odd) ELSE CREATE (:Even) } IN TRANSACTIONS OF 2 ROWS
MATCH (p:Person) RETURN p.name, COLLECT { WHEN p:Pilot THEN RETURN 'flies' AS x WHEN p:Cook THEN RETURN 'cooks' AS x } AS does

// ALL and GROUP BY
FOR x IN [1, 1] WITH ALL x RETURN ALL x
WITH 3 AS all RETURN all - 1 AS x
MATCH (p:Person) RETURN toInteger(p.age) AS age, count(*) AS n GROUP BY age
MATCH (p:Person) RETURN count(*) AS n GROUP BY p.age
MATCH (p:Person) RETURN p.name AS name, count(*) AS n GROUP BY p.age
MATCH (p:Person) RETURN p.name AS name, count(*) AS n GROUP BY p
MATCH (p:Port) RETURN p.berths + count(*) AS n GROUP BY p.berths
MATCH (p:Port) RETURN p.berths % 2 + count(*) AS n GROUP BY p.berths % 2
MATCH (p:Port) RETURN p.berths AS berths GROUP BY berths
MATCH (p:Port) RETURN p.berths AS berths, count(*) AS n GROUP BY ALL
MATCH (p:Nobody) RETURN count(*) AS n GROUP BY ()
MATCH (p:Nobody) RETURN count(*) AS n GROUP BY p.age
MATCH (p:Port) RETURN count(*) AS n GROUP BY n // other status
MATCH (p:Port) RETURN p.berths AS berths GROUP BY count(*)
MATCH (p:Port) RETURN min(p.name) AS first GROUP BY p.berths ORDER BY count(*) DESC, p.berths
MATCH (p:Port) WITH p.berths AS berths GROUP BY berths WHERE count(*) > 1 RETURN berths
MATCH (p:Port) WITH p.berths AS berths, count(*) AS n GROUP BY berths RETURN berths, n NEXT RETURN n, count(*) AS groups GROUP BY n
MATCH (p:Port) RETURN DISTINCT count(*) AS n GROUP BY p.name // differs in 2026: group-by
FOR x IN [1, 2] RETURN x, COLLECT { FOR y IN [1, 2] RETURN x + count(*) } AS sums

// Modes
MATCH REPEATABLE ELEMENTS (a {name: 'Di'})-[r]-(b)-[s]-(c) RETURN b.name, c.name, r = s AS same
MATCH REPEATABLE ELEMENTS (a {name: 'Ada'})-[r]-(b)-[r]-(c) RETURN b.name, c.name
MATCH REPEATABLE ELEMENT BINDINGS p = (:Pilot)-[:KNOWS]-{1,4}() RETURN length(p) AS length, count(*) AS n
MATCH REPEATABLE ELEMENTS (:Pilot)-[:KNOWS*2..3]-(b) RETURN b.name, count(*) AS n
MATCH REPEATABLE ELEMENTS (a)-->+(b) RETURN count(*) AS n
MATCH REPEATABLE ELEMENTS p = SHORTEST 3 (a {name: 'Oslo'})-[:FERRY]-{1,5}({name: 'Bergen'}), (a)<--(b) RETURN length(p) AS length, b.name
MATCH DIFFERENT RELATIONSHIPS (a)-[r]->(b), (c)-[s]->(d) RETURN count(*) AS n
MATCH REPEATABLE ELEMENTS (a)-[r]->(b), (c)-[s]->(d) RETURN count(*) AS n
MATCH p = ACYCLIC (:Pilot)--+() RETURN length(p) AS length, count(*) AS n
MATCH p = TRAIL (:Pilot)-[:KNOWS]-+() RETURN length(p) AS length, count(*) AS n
MATCH ACYCLIC (a)-->(b) RETURN count(*) AS n
MATCH ACYCLIC PATH (a)-->(b)-->(c)-->(a) RETURN count(*) AS n
MATCH p = ACYCLIC (a)-[:KNOWS]->{0,2}(b)-[:KNOWS]->{0,2}(c) RETURN length(p) AS length, count(*) AS n
MATCH ACYCLIC (a:Pilot)-->(b), ACYCLIC (b)-->(c)-->(a) RETURN count(*) AS n
MATCH ACYCLIC (a)-->(b), (b)-->(c) RETURN count(*) AS n
MATCH ACYCLIC (a)-[*]->(b) RETURN count(*) AS n
MATCH REPEATABLE ELEMENTS ACYCLIC (a)-->(b) RETURN count(*) AS n // other status
MATCH SIMPLE (a)-->(b) RETURN count(*) AS n
MATCH p = SHORTEST 2 ACYCLIC GROUPS ({name: 'Ada'})--+({name: 'Cork'}) RETURN length(p) AS length, count(*) AS n
MATCH p = SHORTEST $k ({name: 'Oslo'})-->+({name: 'Cork'}) RETURN length(p) AS length // with {k: 3}
MATCH p = ANY $k ({name: 'Oslo'})-->+({name: 'Cork'}) RETURN count(*) AS n // with {k: 0}
MATCH ACYCLIC (a:Port)-->*(a) RETURN count(*) AS n // differs in 2026: lost-cycles

// Expressions
MATCH (p:Person) RETURN s"{p.name} is {p.age}" AS text
RETURN S'\{{1 + 1}\} {s"<{true}>"} {date('2020-01-02')}' AS text
RETURN s"{[1]}" AS text
RETURN s"{}" AS text // other status
MATCH (p:Person) RETURN p.name, p IS LABELED Pilot|Cook AS works, p IS NOT Pilot AS walks, p:$any($labels) AS listed // with {labels: ['Cook']}
MATCH (p:Person) OPTIONAL MATCH (p)-[k:KNOWS]->() RETURN p.name, property_exists(p, nick) AS nick, property_exists(k, via) AS via // other status
FOR x IN ['ab', 1, null] RETURN x, CASE x WHEN IN [1, 2] THEN 'listed' WHEN CONTAINS 'b' THEN 'b' WHEN IS :: INT64 THEN 'null' END AS kind
RETURN $1st AS x // with {`1st`: 1}
RETURN allReduce(t = 0, x IN [] | t + x, false) AS a, allReduce(t = 0, x IN null | t + x, true) AS b, allReduce(t = 0, x IN [1, null] | t + x, t < 5) AS c
MATCH ({name: 'Oslo'})-[legs:FERRY]-+(b) WHERE allReduce(km = 0, leg IN legs | km + leg.km, km <= 1500) RETURN b.name, size(legs) AS n
MATCH p = ANY SHORTEST (({name: 'Oslo'})-[legs:FERRY]->+({name: 'Hull'}) WHERE allReduce(m = 0, leg IN legs | leg.km, m < 800)) RETURN length(p) AS length

// Functions
RETURN coll.distinct([1, 1.0, [null], [null], null, null]) AS a, coll.flatten([[1, [2]], null], 2) AS b, coll.indexOf([[null]], [null]) AS c
RETURN coll.insert([1], 1, null) AS a, coll.insert(null, 0, 1) AS b, coll.remove([1], 0) AS c, coll.remove([1], null) AS d
RETURN coll.remove([], 0) AS x
RETURN coll.flatten([[1]], -1) AS x
FOR i IN [1.0, 'a'] RETURN coll.remove([1, 2], i) AS x
RETURN coll.sort([2, 'a', null, [1], 1.5]) AS a, coll.min([1, 1.0]) AS b, coll.max([1, null]) AS c, coll.max([]) AS d
RETURN string.join(['a', null, 'b'], ', ') AS a, string.indexOf('ærø', 'ø') AS b, string.regexReplace('abc', '', '-') AS c
FOR x IN [['a', 1], 'b'] RETURN string.join(x, '') AS x
RETURN string.regexReplace('a', '(', 'b') AS x
RETURN string.regexReplace('a', 'a', '$2') AS x
RETURN replace('aaa', '', 'b', 2) AS a, replace('aaa', 'a', 'b', 2) AS b
RETURN replace('aaa', 'a', 'b', -1) AS x
MATCH p = (:Pilot)-[:LIKES]->() RETURN cardinality(p) AS a, cardinality({k: null}) AS b, path_length(p) AS c
RETURN cardinality('a') AS x // other status
FOR x IN [0, 0.3, 1, -2, 25, 710] RETURN x, sinh(x), cosh(x), tanh(x), coth(x)
MATCH (p:Port) RETURN size(collect_list(p)) AS a, percentile_disc(p.berths, 1) AS b, ceiling(stdev_pop(p.berths)) AS c, ln(1) AS d
LET t = datetime('2021-01-03T15:04:05.123[Europe/Oslo]') FOR p IN ['G y QQQ MMMM d EEE', 'Y w e F D g', 'h:mm a B SSS', 'VV v z zzzz O XXX', "'at' H[ m]"] RETURN format(t, p) AS text
RETURN format(date('2021-01-03'), 'HH') AS x
RETURN format(date('2021-01-03'), 'iso_date') AS x
FOR p IN ['y Q M', 'w d', 'H s', 'hh:mm:ss.SSS', 's A', "d 'days'"] RETURN format(duration('P1Y5M17DT26H5M6.123S'), p) AS text
RETURN date('2024-W05-3', "YYYY-'W'ww-e") AS a, date('30.2.24', 'd.M.yy') AS b, datetime('9 Feb 2024', 'd MMM yyyy') AS c, zoned_time('24:00', 'HH:mm') AS d
RETURN datetime('2024-02-09 10:11 CET', 'yyyy-MM-dd HH:mm z') AS a, duration('-5:30', 'h:m') AS b, duration('6.5', 's.SSS') AS c
RETURN date('2024', 'yyyy') AS x
RETURN date({year: 2024}, 'yyyy') AS x // other status

// SHOW as a clause, and what is gone
FOR wanted IN ['cosh', 'cos'] SHOW FUNCTIONS YIELD name WHERE name = wanted RETURN wanted
CREATE CONSTRAINT one FOR (p:Port) REQUIRE p.name IS UNIQUE
+ SHOW CONSTRAINTS YIELD name, type, options
+ SHOW INDEXES YIELD name, labelsOrTypes WHERE name = 'one' MATCH (n) FILTER labelsOrTypes[0] IN labels(n) RETURN count(n) AS n
MATCH (a:Cook {name: 'Cy'}), (b {name: 'Buoy'}) SET b += a
CREATE (a:New {x: 1})-[:R]->(:New {x: a.x})
MERGE (a:New {x: 1})-[:R]->(:New {x: a.x})
