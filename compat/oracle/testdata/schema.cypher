// Creating and dropping indexes
CREATE INDEX by_age FOR (p:Person) ON (p.age)
+ CALL db.awaitIndexes()
+ SHOW INDEXES YIELD name, type, entityType, labelsOrTypes, properties, state, populationPercent, owningConstraint, indexProvider WHERE name = 'by_age'
+ CREATE INDEX by_age FOR (p:Person) ON (p.age)
+ CREATE INDEX by_age FOR (p:Person) ON (p.name)
+ CREATE INDEX other FOR (p:Person) ON (p.age)
+ CREATE INDEX by_age IF NOT EXISTS FOR (p:Person) ON (p.name)
+ CREATE INDEX IF NOT EXISTS FOR (p:Person) ON (p.age)
+ CREATE CONSTRAINT by_age FOR (p:Port) REQUIRE p.name IS UNIQUE
+ CREATE CONSTRAINT FOR (p:Person) REQUIRE p.age IS UNIQUE
+ DROP CONSTRAINT by_age
+ DROP INDEX by_age
+ DROP INDEX by_age
+ DROP INDEX by_age IF EXISTS
CREATE INDEX $name FOR (p:Port) ON (p.name) // with {name: 'port name'}
+ SHOW RANGE INDEXES YIELD name, createStatement
+ DROP INDEX $name // with {name: 'port name'}
CREATE INDEX $name FOR (p:Port) ON (p.name) // with {name: 4}
CREATE INDEX FOR (p:Port) ON (p.name, p.name)
CREATE INDEX FOR (p:Port) ON (q.name)
CREATE INDEX ON :Port(name) // other status
CREATE BTREE INDEX FOR (p:Port) ON (p.name) // other status
CREATE OR REPLACE INDEX i FOR (p:Port) ON (p.name)
CREATE TEXT INDEX FOR (p:Port) ON (p.name, p.berths)
CREATE POINT INDEX FOR (p:Port) ON (p.name, p.berths)
CREATE INDEX FOR (p:Port) ON (p.name) OPTIONS {colour: 'red'}
CREATE LOOKUP INDEX FOR (n) ON EACH labels(n)
CREATE LOOKUP INDEX IF NOT EXISTS FOR ()-[r]-() ON EACH type(r)
SHOW LOOKUP INDEXES YIELD type, entityType, labelsOrTypes, properties
SHOW INDEXES WHERE name = 'none'
SHOW INDEXES YIELD * WHERE name = 'none'
SHOW INDEXES YIELD colour
SHOW INDEXES RETURN name // other status
// Reading through indexes
CREATE RANGE INDEX age FOR (p:Person) ON (p.age)
+ CREATE INDEX both FOR (p:Person) ON (p.name, p.age)
+ CREATE TEXT INDEX nick FOR (p:Person) ON (p.nick)
+ CREATE POINT INDEX home FOR (p:Person) ON (p.home) OPTIONS {indexConfig: {`spatial.cartesian.min`: [-100.0, -100.0], `spatial.cartesian.max`: [100.0, 100.0]}}
+ CREATE INDEX km FOR ()-[f:FERRY]-() ON (f.km)
+ CREATE TEXT INDEX via FOR ()-[k:KNOWS]->() ON (k.via)
+ CALL db.awaitIndexes()
+ CALL db.awaitIndex('age', 10)
+ SHOW INDEXES YIELD name, type, entityType, properties, createStatement WHERE type <> 'LOOKUP' AND type <> 'POINT' RETURN * ORDER BY name
+ SHOW POINT INDEX YIELD name, options
+ SHOW TEXT INDEXES YIELD name ORDER BY name DESC SKIP 1 LIMIT 1
+ SHOW ALL INDEXES YIELD type RETURN type, count(*) AS n ORDER BY type
+ MATCH (p:Person {age: 25}) RETURN p.name, p.age // differs: index-value
+ MATCH (p:Person) WHERE p.age IN [25, 25.0, 51, null, 'a'] RETURN p.name
+ MATCH (p:Person) WHERE p.age > 25 AND p.age > 30 AND p.age <= 51 RETURN p.name
+ MATCH (p:Person) WHERE p.age > 'a' RETURN p.name
+ MATCH (p:Person) WHERE p.age > null RETURN p.name
+ MATCH (p:Person) WHERE p.age = {a: 1} RETURN p.name
+ MATCH (p:Person) WHERE p.age IN $ages RETURN p.name // with {ages: 25}
+ MATCH (p:Person) WHERE p.age IS NOT NULL RETURN p.name ORDER BY p.age DESC LIMIT 2
+ MATCH (p:Person) RETURN p.name ORDER BY p.age DESC LIMIT 2
+ MATCH (p:Person) WHERE p.age = 51 OR p.nick = 'c' RETURN p.name
+ MATCH (p:Person) WHERE p.name STARTS WITH 'A' AND p.age > 1 RETURN p.name
+ MATCH (p:Person) WHERE p.name = 'Ed' RETURN p.name
+ MATCH (p:Person) WHERE p.nick CONTAINS 'e' RETURN p.name
+ MATCH (p:Person) WHERE p.nick STARTS WITH $prefix RETURN p.name // with {prefix: 1}
+ MATCH (p:Person) WHERE point.distance(p.home, point({x: 1, y: 2})) <= 5 RETURN p.name
+ MATCH (p:Person) WHERE point.distance(p.home, point({longitude: 12, latitude: 55})) < 100000 RETURN p.name
+ MATCH (p:Person) WHERE point.withinBBox(p.home, point({longitude: 10, latitude: 50}), point({longitude: -170, latitude: 60})) RETURN p.name
+ MATCH (a)-[f:FERRY]-(b) WHERE f.km >= 900 RETURN a.name, f.km
+ MATCH ()-[f:FERRY]->() WHERE f.km > 0 RETURN min(f.km), max(f.km)
+ UNWIND [25, 36, 1] AS age OPTIONAL MATCH (p:Person {age: age}) RETURN age, count(p)
+ MATCH (p:Person) USING INDEX p:Person(age) WHERE p.age > 30 RETURN p.name
+ MATCH (p:Person) USING RANGE INDEX SEEK p:Person(age) WHERE p.age = 36 RETURN p.name
+ MATCH (p:Person) USING TEXT INDEX p:Person(nick) WHERE p.nick ENDS WITH 'e' RETURN p.name
+ MATCH (p:Person) USING INDEX p:Person(age) RETURN p.name
+ MATCH ()-[f:FERRY]->() USING INDEX f:FERRY(km) WHERE f.km = 300 RETURN f
+ MATCH (p:Person) WHERE p.age > 20 SET p.age = p.age + 100 RETURN count(*)
+ CREATE (:Person {age: 1}) WITH 1 AS one MATCH (p:Person) WHERE p.age < 130 RETURN p.age
+ MATCH (p:Person {age: 1}) REMOVE p:Person WITH 1 AS one OPTIONAL MATCH (p:Person {age: 1}) RETURN p
+ UNWIND [1, 2, 1] AS age MERGE (p:Person {age: age}) RETURN p
// Uniqueness
CREATE CONSTRAINT port FOR (p:Port) REQUIRE p.name IS UNIQUE
+ SHOW CONSTRAINTS YIELD name, type, entityType, labelsOrTypes, properties, ownedIndex, propertyType, createStatement
+ SHOW UNIQUENESS CONSTRAINTS YIELD name
+ SHOW RELATIONSHIP UNIQUE CONSTRAINTS YIELD name
+ SHOW INDEXES YIELD name, owningConstraint WHERE owningConstraint IS NOT NULL
+ CREATE CONSTRAINT port FOR (p:Port) REQUIRE p.name IS UNIQUE
+ CREATE CONSTRAINT other FOR (p:Port) REQUIRE p.name IS UNIQUE
+ CREATE CONSTRAINT port FOR (p:Port) REQUIRE p.km IS UNIQUE
+ CREATE CONSTRAINT IF NOT EXISTS FOR (p:Port) REQUIRE p.name IS NODE UNIQUE
+ CREATE INDEX FOR (p:Port) ON (p.name)
+ DROP INDEX port
+ CREATE (:Port {name: 'Oslo'})
+ CREATE (:Port {name: 1}), (:Port {name: 1.0})
+ CREATE (:Port), (:Port)
+ MATCH (p {name: 'Hull'}) SET p.name = 'Oslo'
+ MATCH (p {name: 'Hull'}) SET p.name = 'Hull'
+ CREATE (p {name: 'Oslo'}) SET p:Port
+ MATCH (a {name: 'Hull'}), (b {name: 'Cork'}) SET a.name = 'Cork', b.name = 'Hull'
+ MATCH (a {name: 'Cork'}) DETACH DELETE a CREATE (:Port {name: 'Cork'})
+ MERGE (p:Port {name: 'Oslo', berths: 1})
+ MERGE (p:Port {name: 'Oslo'}) RETURN p
+ MERGE (:Port {name: 'Oslo'})-[:FERRY]->(:Port {name: 'Kiel'})
+ UNWIND ['Kiel', 'Oslo', 'Riga'] AS name CALL (name) { CREATE (:Port {name: name}) } IN TRANSACTIONS OF 1 ROW ON ERROR CONTINUE
+ DROP CONSTRAINT port
+ DROP CONSTRAINT port
+ DROP CONSTRAINT port IF EXISTS
CREATE CONSTRAINT FOR (p:Port) REQUIRE p.berths IS UNIQUE
CREATE CONSTRAINT FOR (p:Person) REQUIRE p.age IS UNIQUE
CREATE CONSTRAINT $name FOR (p:Port) REQUIRE (p.name, p.berths) IS UNIQUE // with {name: 'pair'}
+ CREATE (:Port {name: 'Oslo', berths: 1}), (:Port {name: 'Cork'})
+ CREATE (:Port {name: 'Oslo', berths: 12.0})
CREATE CONSTRAINT km FOR ()-[f:FERRY]-() REQUIRE f.km IS UNIQUE
+ SHOW CONSTRAINTS YIELD name, type, entityType, createStatement
+ CREATE ()-[:FERRY {km: 300}]->()
+ MERGE ()-[f:FERRY {km: 300}]->() RETURN f
CREATE CONSTRAINT FOR ()-[f:FERRY]-() REQUIRE f.km IS NODE UNIQUE
CREATE CONSTRAINT ON (p:Port) ASSERT p.name IS UNIQUE // other status
SHOW CONSTRAINTS
SHOW CONSTRAINTS YIELD *
SHOW PROPERTY EXISTENCE CONSTRAINTS YIELD name
SHOW NODE KEY CONSTRAINTS YIELD name
SHOW PROPERTY TYPE CONSTRAINTS YIELD name
// Key, existence and type constraints
CREATE CONSTRAINT FOR (p:Port) REQUIRE p.name IS NODE KEY // differs: constraints
CREATE CONSTRAINT FOR (p:Port) REQUIRE p.name IS NOT NULL // differs: constraints
CREATE CONSTRAINT FOR ()-[f:FERRY]-() REQUIRE f.km IS :: INTEGER // differs: constraints
CREATE CONSTRAINT FOR (p:Port) REQUIRE p.name IS :: MAP
CREATE CONSTRAINT FOR (p:Port) REQUIRE (p.name, p.berths) IS NOT NULL
// Other listings
SHOW DATABASES YIELD name, type, access, currentStatus, default, home
SHOW DATABASES WHERE name = 'none'
SHOW DATABASES YIELD * WHERE name = 'none' // differs: listings
SHOW DEFAULT DATABASE YIELD name
SHOW HOME DATABASE YIELD name, role, writer
SHOW DATABASE system YIELD name, aliases
SHOW DATABASE nowhere YIELD name
SHOW FUNCTIONS WHERE name = 'nothing'
SHOW FUNCTIONS YIELD * WHERE name = 'none' // differs: listings
SHOW FUNCTIONS YIELD * WHERE name = 'nothing'
SHOW BUILT IN FUNCTIONS YIELD name WHERE NOT name STARTS WITH 'graph.' AND NOT name STARTS WITH 'apoc.' RETURN DISTINCT name // differs: listings
SHOW FUNCTIONS YIELD name, category, aggregating, isBuiltIn WHERE name IN ['toUpper', 'sum', 'pi'] RETURN DISTINCT *
SHOW FUNCTIONS EXECUTABLE BY CURRENT USER YIELD name, signature WHERE name = 'left'
SHOW PROCEDURES WHERE name = 'none'
SHOW PROCEDURES YIELD * WHERE name = 'none'
SHOW PROCEDURES YIELD name, mode, worksOnSystem, signature WHERE name IN ['db.labels', 'db.ping', 'dbms.components', 'db.awaitIndexes']
SHOW SETTINGS 'none'
SHOW SETTINGS YIELD * WHERE name = 'none'
SHOW TRANSACTIONS 'neo4j-transaction-999999999'
SHOW TRANSACTIONS YIELD * WHERE database = 'none'
SHOW TRANSACTIONS YIELD database, currentQuery, status WHERE currentQuery STARTS WITH 'SHOW TRANSACTIONS YIELD database'
TERMINATE TRANSACTIONS 'neo4j-transaction-999999999' YIELD transactionId, message
TERMINATE TRANSACTION 'nonsense'
TERMINATE TRANSACTIONS
MATCH (n) SHOW INDEXES
// Procedures
CALL db.labels()
CALL db.labels
CALL db.labels() YIELD *
CALL db.relationshipTypes() YIELD relationshipType AS t WHERE t STARTS WITH 'L' RETURN t ORDER BY t
CALL db.propertyKeys() YIELD propertyKey WHERE propertyKey IN ['km', 'none'] RETURN propertyKey
CALL db.labels() YIELD label MATCH (n:$(label)) RETURN label, count(n)
MATCH (p:Pilot) CALL db.labels() YIELD label RETURN p.name, count(label)
OPTIONAL CALL db.labels() YIELD label WHERE label = 'none' RETURN label
CREATE (:Tug) WITH 1 AS one CALL db.labels() YIELD label RETURN label
MATCH (p:Pilot) CALL db.labels() RETURN p
CALL db.labels() YIELD colour
CALL db.labels(1)
CALL db.lables()
CALL db.awaitIndex('none')
CALL db.awaitIndex(1)
CALL db.awaitIndexes // with {timeOutSeconds: 1}
MATCH (p:Pilot) CALL db.awaitIndexes(1) RETURN p.name
CALL db.ping()
CALL db.info() YIELD name
CALL dbms.info() YIELD name
CALL dbms.components() YIELD name, versions RETURN name, versions[0] STARTS WITH '5.26' // differs in 2026: version
CALL db.schema.nodeTypeProperties() YIELD nodeLabels, propertyName, propertyTypes, mandatory RETURN nodeLabels AS bag1, propertyName, propertyTypes AS bag2, mandatory
CALL db.schema.relTypeProperties()
CALL db.schema.visualization() YIELD nodes, relationships RETURN size(nodes), size(relationships)
CALL tx.setMetaData({app: 'x'}) CALL tx.getMetaData() YIELD metadata RETURN metadata
CALL db.createLabel('Barge')
CALL db.resampleOutdatedIndexes()
CALL dbms.listConfig('none')
