// Statements that draw a notification, and their near misses.
MATCH (n:Pilot) RETURN id(n) >= 0
MATCH ()-[:KNOWS|:LIKES]->() RETURN count(*)
MATCH (a:Pilot {name: 'Ada'}), (b:Cook {name: 'Cy'}) SET a += b
MATCH (a:Pilot)-[r]->() WITH * LIMIT 0 SET a = r
MATCH (a:Pilot) SET a += {age: 1}
CREATE (a {age: 1}), (b {age: a.age})
CREATE (a {age: 1})-[:KNOWS]->(b {age: a.age})
MERGE (a {age: 1})-[:KNOWS]->(b {age: a.age})
MATCH (a:Pilot) CREATE (b {age: a.age})
MATCH p = shortestPath((:Pilot)-[r]->(:Port)) RETURN length(p)
MATCH p = shortestPath((:Pilot)-[*..4]->(:Port)) WHERE length(p) > 1 RETURN length(p)
MATCH p = shortestPath((:Pilot)-[*..4]->(:Port)) WHERE all(r IN relationships(p) WHERE r.km > 0) RETURN length(p)
MATCH p = shortestPath((:Pilot)-[*..4]->(:Port)) WHERE any(r IN relationships(p) WHERE r.km > 0) RETURN length(p)
MATCH ()-[r*1..2]->() WITH r LIMIT 0 MATCH ()-[r*1..2]->() RETURN count(*)
MATCH ()-[r*1..2]->()-[r*1..2]->() RETURN count(*)
MATCH ()-[r:KNOWS&LIKES]->() RETURN count(*)
MATCH ()-[r:KNOWS&!LIKES]->() RETURN count(*)
MATCH ()-[r:!%]->() RETURN count(*)
MATCH ()-[r:(KNOWS|LIKES)&!KNOWS&!LIKES]->() RETURN count(*)
MATCH ()-[r]->() WHERE r:KNOWS AND r:LIKES RETURN count(*)
MATCH ()-[r]->() WHERE r:KNOWS&LIKES RETURN count(*)
RETURN 1 AS a UNION RETURN 2 AS a
RETURN 1 AS a, 2 AS b UNION RETURN 3 AS b, 4 AS a
MATCH (where {name: 'Di'}) RETURN count(*) // differs: notifications
MATCH (n:Pilot) RETURN CASE n.age WHEN IS :: INTEGER THEN 1 END // differs: accepted
WITH 1 AS a$b RETURN a$b // differs: notifications
WITH [1] AS l RETURN CASE WHEN l THEN 1 END
MATCH (n:Pilot) WHERE n.tags RETURN count(*) // differs: notifications
CALL db.schema.nodeTypeProperties() YIELD nodeType RETURN count(*) > 0
CALL db.schema.nodeTypeProperties() YIELD propertyTypes RETURN count(*) > 0
CALL db.schema.relTypeProperties() YIELD propertyTypes RETURN count(*) > 0
MATCH (n:Pilot) CALL db.create.setVectorProperty(n, 'e', [1.0]) YIELD node RETURN count(*) // differs: counters
CALL db.index.vector.createNodeIndex('v', 'Pilot', 'e', 2, 'cosine') // differs: counters
CREATE INDEX FOR (n:Pilot) ON (n.age) OPTIONS {indexProvider: 'range-1.0'}
CYPHER connectComponentsPlanner=greedy RETURN 1
CYPHER runtime=interpreted RETURN 1
CYPHER eagerAnalyzer=ir RETURN 1 // differs: notifications
MATCH (n:Pilot) OPTIONAL CALL db.awaitIndexes() RETURN count(*)
MATCH (n:Pilot) OPTIONAL CALL (n) { SET n.age = 1 } RETURN count(*)
UNWIND [1, null] AS x RETURN sum(x)
MATCH (a:Pilot)-->(b) USING JOIN ON a RETURN count(*)
MATCH (n:Pilot) WHERE n['na' + 'me'] = 'a' RETURN count(*)
