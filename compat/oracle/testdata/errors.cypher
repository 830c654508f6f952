// One statement for each way of being refused, so that codes and GQL statuses can be compared.
// The text
RETURN 1; RETURN 2
RETURN 'open
RETURN `open
RETURN 1 /* open
RETURN 1 != 2
RETURN 0X1F // other status
RETURN 017 // other status
RETURN 99999999999999999999
RETURN 1e999
RETURN 12ab
RETURN '\uZZZZ'
RETURN 1 — 2
RETURN all(x IN [1])
RETURN normalize('a', NFX)
USING PERIODIC COMMIT LOAD CSV FROM 'file:///a' AS l RETURN l // other status
CYPHER runtime=quick RETURN 1
CYPHER speed=high RETURN 1
RETURN 1 IS :: INTEGER NOT NULL | STRING
RETURN 1 IS :: ANY<INTEGER | STRING> NOT NULL
// Labels
MATCH (n:A:B|C) RETURN n
MATCH (n IS A:B) RETURN n
MATCH (n:A|:B) RETURN n
MATCH (n:A:B), (m:A&B) RETURN n
MATCH (n:A:B), (m IS A) RETURN n
MATCH ()-[r:A:B]->() RETURN r
MATCH ()-[r:A|:B]->() RETURN r
MATCH ()-[:!A*]->() RETURN 1
MATCH (n:$('')) RETURN n
MATCH (n:$(null)) RETURN n
MATCH (n:$(1)) RETURN n
WITH '' AS l CREATE (n:$(l))
UNWIND [1, 'a'] AS l MATCH (n:$(l)) RETURN n
UNWIND [['A', 'B']] AS l CREATE ()-[:$(l)]->() // differs: neo4j-fails
CREATE (n:$any(['A']))
CREATE (n:A|B)
CREATE ()-[:A|B]->()
CREATE ()-[:!A]->() // other status
CREATE ()-[]->()
CREATE (n:``) // differs: error-codes
// Clauses
RETURN 1 AS a UNION RETURN 2 AS b
RETURN 1 AS a UNION RETURN 2 AS a UNION ALL RETURN 3 AS a
RETURN 1 AS a RETURN 2
FINISH RETURN 2
MATCH (n) USE neo4j RETURN n
MATCH (n)
WITH 1 AS a
WITH 1 AS a CALL db.labels() YIELD label
WITH 1 + 1 RETURN 1
RETURN *
RETURN 1 AS a, 2 AS a
RETURN 1 LIMIT -1
RETURN 1 LIMIT 1.5
RETURN 1 SKIP 'a'
RETURN 1 LIMIT 1 - 2 // other status
WITH 1 AS a RETURN 1 LIMIT a
RETURN 1 LIMIT COUNT { (n) }
MATCH (n) RETURN DISTINCT n.name ORDER BY n.age
MATCH (n) RETURN n.age + count(*)
RETURN count(count(*))
RETURN [x IN [1] | count(x)]
MATCH (n) WHERE count(n) > 1 RETURN n
MATCH (n) RETURN n ORDER BY count(*)
RETURN count(rand())
UNWIND [1] AS a UNWIND [2] AS a RETURN a
FOREACH (x IN [1] | MATCH (n) SET n.a = 1)
MATCH (n) DELETE n:Person
MATCH (n) DELETE 1
LOAD CSV FROM 'file:///absent.csv' AS l RETURN l // other status
LOAD CSV FROM 'absent.csv' AS l RETURN l
LOAD CSV FROM 'file:///absent.csv' AS l FIELDTERMINATOR 'ab' RETURN l
// Subqueries
WITH 1 AS a CALL () { RETURN 2 AS a } RETURN a
WITH 1 AS a CALL { WITH a LIMIT 1 RETURN 2 AS b } RETURN b
WITH 1 AS a CALL (a) { WITH 2 AS a RETURN a AS b } RETURN b
WITH 1 AS a RETURN EXISTS { WITH 2 AS a RETURN a }
CALL () { CALL () { CREATE () } IN TRANSACTIONS } IN TRANSACTIONS
CALL () { CALL () { CREATE () } IN TRANSACTIONS }
RETURN EXISTS { CALL () { RETURN 1 AS a } IN TRANSACTIONS RETURN a } // differs: refused
CALL () { CREATE () } IN TRANSACTIONS RETURN 1 AS a UNION RETURN 2 AS a
CREATE () WITH 1 AS a CALL () { CREATE () } IN TRANSACTIONS
CALL () { CREATE () } IN TRANSACTIONS REPORT STATUS AS s RETURN s
CALL () { CREATE () } IN TRANSACTIONS OF 1 ROW OF 2 ROWS
CALL () { CREATE () } IN TRANSACTIONS OF 1 - 1 ROWS
RETURN EXISTS { MATCH (n) FINISH }
RETURN COLLECT { RETURN 1, 2 }
RETURN COUNT { CREATE () }
// Procedures and functions
CALL db.nothing()
CALL db.awaitIndexes() YIELD x RETURN x
CALL db.labels() YIELD label WHERE label = 'A'
WITH 1 AS a CALL db.awaitIndex RETURN a
WITH 1 AS a CALL db.labels() YIELD * RETURN a
WITH 1 AS a CALL db.labels() RETURN a
CALL db.awaitIndex()
CALL db.labels(1)
CALL db.labels() YIELD name RETURN name
CALL db.awaitIndex(1)
CALL db.awaitIndex('absent')
CALL db.index.fulltext.queryNodes('absent', 'a')
RETURN nothing(1)
RETURN toUpper(DISTINCT 'a')
RETURN toUpper()
RETURN toUpper('a', 'b')
RETURN toUpper(1)
RETURN exists(1)
MATCH (n) RETURN exists(n.name) // differs: accepted
RETURN percentileCont(1, 2)
RETURN point({a: 1})
RETURN reduce(a = 0, x IN [1] | 'b')
RETURN $absent
// Patterns
MATCH (n) MATCH ((n)-->(m))+ RETURN m
MATCH ((n)-->(m))+ ((n)-->(o))+ RETURN m
MATCH ((n)-->(m))+ (n) RETURN m
MATCH (n)-[n]->() RETURN n
WITH 1 AS n MATCH (n) RETURN n
MATCH p = (p) RETURN p
MATCH ()-[r]->() MATCH p = shortestPath((a)-[r*]->(b)) RETURN p
MATCH (n) USING JOIN ON n RETURN n
MATCH (n:Person) USING INDEX n:Port(name) WHERE n.name = 'a' RETURN n
MATCH (n:Person) USING INDEX n:Person(name) RETURN n
MATCH ((a)-->(b))* RETURN a
MATCH (a)-[*]->(b)-->+(c) RETURN a
MATCH (a) (ANY SHORTEST (b)-->(c))+ RETURN a // other status
MATCH (a) ((b)-[*]->(c))+ RETURN a
MATCH (a)-[r* WHERE r.a = 1]->(b) RETURN a
MATCH (p = (a)-->(b)) RETURN a
MATCH (a) ((b) ((c)-->(d))+ (e))+ RETURN a
MATCH (a) (p = (b)-->(c))+ RETURN a
MATCH (a)-->{0}(b) RETURN a
MATCH (a)-->{3,1}(b) RETURN a
MATCH (a) ((b))+ RETURN a
MATCH (a) (b) RETURN a
MATCH ANY SHORTEST (a)-->+(b), (c) RETURN a
MATCH SHORTEST 0 (a)-->+(b) RETURN a
MATCH ANY shortestPath((a)-[*]->(b)) RETURN a
MATCH shortestPath((a)-->(b)-->(c)) RETURN a
MATCH shortestPath((a)-[* {a: 1}]->(b)) RETURN a
MATCH shortestPath((a)-[*2..]->(b)) RETURN a
MATCH (a:Pilot) MATCH p = shortestPath((a)-[*]-(a)) RETURN p
MATCH (a $p) RETURN a // with {p: {}}
MATCH (a) RETURN (a)-->()
MATCH (a) WHERE (a)-->(b) RETURN a
MATCH (a) WHERE (a)-->+() RETURN a
MATCH (a) WHERE (a)-[r WHERE true]->() RETURN a
RETURN shortestPath((a)-[*]->(b)) // other status
CREATE shortestPath((a)-[:T]->(b))
CREATE ((a)-[:T]->(b))+
CREATE (a) CREATE (a:A)-[:T]->()
CREATE (a) CREATE (a)
CREATE ()-[:T*2]->()
CREATE ()-[:T]-()
CREATE (a WHERE true)
MERGE (a $p) // with {p: {}}
// Values
RETURN 1 / 0
RETURN 1 % 0 // other status
RETURN 9223372036854775807 + 1
UNWIND [9223372036854775807, 1] AS x RETURN sum(x)
UNWIND [true, 1] AS x RETURN x + {}
UNWIND [true, 1] AS x RETURN x - 1
UNWIND ['a', 1] AS x RETURN x * 2
UNWIND ['a', 1] AS x RETURN -x
UNWIND ['a', 1] AS x RETURN [1][x]
UNWIND ['a', 1] AS x RETURN {a: 1}[x]
UNWIND ['a', 1] AS x RETURN x[0]
UNWIND ['a', 1] AS x RETURN [1][x..]
UNWIND ['a', {}] AS x RETURN x.a
UNWIND ['a', {}] AS x RETURN x {.a}
UNWIND ['a', true] AS x RETURN x AND true // differs: refused
UNWIND ['a', true] AS x RETURN x:A
UNWIND ['a', 1] AS x RETURN toUpper(x)
UNWIND ['a', 1] AS x RETURN abs(x)
UNWIND ['a', 1] AS x RETURN size(x)
UNWIND ['a', 1] AS x RETURN sum(x)
UNWIND ['a', 1] AS x RETURN labels(x)
UNWIND ['a', 1] AS x RETURN range(x, 2) // differs: error-codes
UNWIND ['a', 1] AS x RETURN 'a' =~ x
UNWIND ['a', 1] AS x RETURN 1 IN x
UNWIND [[], 1] AS x RETURN toString(x)
UNWIND [[], 1] AS x RETURN toInteger(x)
UNWIND [duration('P1D'), 1] AS x RETURN avg(x)
UNWIND [2, 1] AS x RETURN percentileCont(1, x)
RETURN range(1, 2, 0)
RETURN round(1.5, -1)
RETURN round(1.55, 1, 'SIDEWAYS')
RETURN substring('a', -1) // differs in 2026: as-in-5
RETURN left('a', -1) // differs in 2026: as-in-5
RETURN trim('ab' FROM 'a')
RETURN 'a' =~ '('
RETURN toInteger('99999999999999999999')
RETURN vector.similarity.cosine([1], [1, 2])
RETURN date('never')
RETURN date('2020-13-01')
RETURN date({year: 2020, month: 13})
RETURN date({hour: 1})
RETURN date({year: 2020, shoe: 1})
RETURN datetime({year: 2020, timezone: 'Nowhere/Town'})
RETURN date('2020-01-01').hour
RETURN duration('never')
RETURN duration({})
RETURN duration('P1D').shoes
RETURN date.truncate('hour', date('2020-01-01'))
RETURN point({x: 1, y: 2}).z
RETURN point({latitude: 100, longitude: 0})
RETURN point({x: 1, y: 2, crs: 'flat'})
// Writes
CREATE ({a: {}})
CREATE ({a: [1, 'a']})
CREATE ({a: [null]})
MERGE ({a: null})
MERGE ({a: 0.0 / 0.0})
OPTIONAL MATCH (a:Absent) CREATE (a)-[:T]->()
UNWIND [1, {}] AS x CREATE (n) SET n = x
UNWIND [1, {}] AS x SET x.a = 1
UNWIND [1, 'a'] AS x CREATE (n) SET n[x] = 1
UNWIND [1, 'a'] AS x DELETE x
UNWIND [1, 'a'] AS x MATCH (x)-->() RETURN 1
MATCH (n:Pilot) DELETE n
MATCH (n:Pilot) DETACH DELETE n RETURN n.name
MATCH (n:Pilot) DETACH DELETE n SET n.a = 1
// Schema
CREATE INDEX ON :Person(name) // other status
CREATE OR REPLACE INDEX i FOR (n:Person) ON (n.name)
CREATE BTREE INDEX FOR (n:Person) ON (n.name) // other status
CREATE INDEX FOR (n:Person) ON (m.name)
CREATE INDEX FOR (n:Person) ON (n.name, n.name)
CREATE INDEX `` FOR (n:Person) ON (n.name)
CREATE TEXT INDEX FOR (n:Person) ON (n.name, n.age)
CREATE FULLTEXT INDEX FOR (n:Person|Person) ON EACH [n.name]
CREATE FULLTEXT INDEX FOR ()-[r:A|A]-() ON EACH [r.name]
CREATE FULLTEXT INDEX FOR (n:Person) ON EACH [n.name] OPTIONS {indexConfig: {`fulltext.analyzer`: 'none'}} // differs in 2026: as-in-5
CREATE VECTOR INDEX FOR (n:Person) ON n.e OPTIONS {indexConfig: {`vector.dimensions`: 0}} // differs in 2026: as-in-5
CREATE VECTOR INDEX FOR (n:Person) ON n.e OPTIONS {indexConfig: {`vector.similarity_function`: 'near'}} // differs in 2026: as-in-5
CREATE INDEX FOR (n:Person) ON (n.name) OPTIONS {speed: 1}
CREATE CONSTRAINT ON (n:Person) ASSERT n.name IS UNIQUE // other status
CREATE CONSTRAINT FOR (n:Person) REQUIRE (n.name, n.name) IS UNIQUE
CREATE CONSTRAINT FOR (n:Person) REQUIRE n.name IS RELATIONSHIP UNIQUE
DROP INDEX ON :Person(name) // other status
DROP INDEX absent
DROP CONSTRAINT absent
CREATE INDEX one FOR (n:Twin) ON (n.a)
+ CREATE INDEX one FOR (n:Twin) ON (n.a)
+ CREATE INDEX two FOR (n:Twin) ON (n.a)
+ CREATE INDEX one FOR (n:Twin) ON (n.b)
+ CREATE CONSTRAINT FOR (n:Twin) REQUIRE n.a IS UNIQUE
+ CREATE CONSTRAINT three FOR (n:Twin) REQUIRE n.c IS UNIQUE
+ CREATE CONSTRAINT three FOR (n:Twin) REQUIRE n.c IS UNIQUE
+ CREATE CONSTRAINT four FOR (n:Twin) REQUIRE n.c IS UNIQUE
+ CREATE CONSTRAINT three FOR (n:Twin) REQUIRE n.d IS UNIQUE
+ CREATE INDEX FOR (n:Twin) ON (n.c)
+ DROP INDEX three
+ CREATE (:Twin {c: 1}), (:Twin {c: 1})
+ CREATE (:Twin {e: 1}), (:Twin {e: 1})
+ CREATE CONSTRAINT FOR (n:Twin) REQUIRE n.e IS UNIQUE
SHOW INDEXES YIELD shoe
SHOW INDEXES RETURN name // other status
SHOW INDEXES BRIEF // other status
USE absent RETURN 1
