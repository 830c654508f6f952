// One statement a line. It is run twice, with @ as Snapshot and then as Log.
CREATE (:Text:@ {empty: '', short: 'ok', unicode: 'Grüße, 世界 😀', long: reduce(s = '', i IN range(1, 20) | s + 'abcdefg'), bytes: $bytes})
CREATE (:Number:@ {yes: true, no: false, zero: 0, small: 63, i1: -1, i2: 1000, i3: -100000, i4: 2147483647, i5: 4294967296, i6: 140737488355327, i7: -36028797018963968, max: 9223372036854775807, min: -9223372036854775808})
CREATE (:Float:@ {one: 1.0, tiny: 4.9e-324, minusZero: -0.0, nan: 0.0 / 0.0, infinite: -1.0 / 0.0})
CREATE (:Temporal:@ {date: date('1815-12-10'), localTime: localtime('23:59:59.999999999'), time: time('12:30:15.5-03:30'), localDateTime: localdatetime('1969-07-20T20:17:40.000000001'), offset: datetime('2024-02-29T12:00:00+05:45'), zoned: datetime('2021-10-31T02:30:00+01:00[Europe/Berlin]'), duration: duration({months: 14, days: -3, seconds: 5, nanoseconds: 6})})
CREATE (:Place:@ {flat: point({x: 1.5, y: -2}), solid: point({x: 1, y: 2, z: 3}), earth: point({longitude: 12.5, latitude: 55.75}), high: point({longitude: 86.925, latitude: 27.988, height: 8849})})
CREATE (:List:@ {empty: [], flags: [true, false], integers: [1, -2, 300], floats: [0.5, -1.5, 2.0], narrow: [i IN range(1, 8) | i / 4.0], texts: ['a', ''], dates: [date('2000-01-01')], localTimes: [localtime('01:02')], times: [time('01:02Z')], localDateTimes: [localdatetime('2000-01-01T01:02')], dateTimes: [datetime('2000-01-01T01:02Z')], durations: [duration('P1D')], points: [point({x: 0, y: 0})]})
CREATE (a:Item@ {id: 1, code: 'a', name: 'first item', vector: [1.0, 0.0]})-[:LINK@ {id: 1, code: 'a', name: 'first link', vector: [0.0, 1.0]}]->(:Item@ {id: 2, code: 'b', name: 'second item'}), (a)-[:`odd ``type`]->(a), ()
CREATE (:Doomed)-[:DOOMED]->(:Changed:Former:@ {kept: 1, changed: 1, removed: 1})-[:PATCHED {kept: 1, removed: 1}]->(:Replaced:@ {old: 1})-[:REPLACED {old: 1}]->(:@)
MATCH (n:Former)-[p]->(m)-[r]->() SET n:Added, n.changed = 2, p.added = 2, m = {new: 2}, r = {new: 2} REMOVE n:Former, n.removed, p.removed
MATCH (n:Doomed) DETACH DELETE n
CREATE INDEX range@ FOR (n:Item@) ON (n.name, n.id)
CREATE INDEX relRange@ FOR ()-[r:LINK@]-() ON (r.name)
CREATE TEXT INDEX text@ FOR (n:Item@) ON (n.name)
CREATE TEXT INDEX relText@ FOR ()-[r:LINK@]-() ON (r.name)
CREATE POINT INDEX point@ FOR (n:@) ON (n.earth)
CREATE POINT INDEX relPoint@ FOR ()-[r:LINK@]-() ON (r.place)
CREATE FULLTEXT INDEX fulltext@ FOR (n:Item@|@) ON EACH [n.name, n.short] OPTIONS {indexConfig: {`fulltext.analyzer`: 'whitespace'}}
CREATE FULLTEXT INDEX relFulltext@ FOR ()-[r:LINK@]-() ON EACH [r.name]
CREATE VECTOR INDEX vector@ FOR (n:Item@) ON (n.vector) OPTIONS {indexConfig: {`vector.dimensions`: 2, `vector.similarity_function`: 'euclidean'}}
CREATE VECTOR INDEX relVector@ FOR ()-[r:LINK@]-() ON (r.vector) OPTIONS {indexConfig: {`vector.dimensions`: 2, `vector.similarity_function`: 'cosine'}}
CREATE CONSTRAINT unique@ FOR (n:Item@) REQUIRE n.id IS UNIQUE
CREATE CONSTRAINT relUnique@ FOR ()-[r:LINK@]-() REQUIRE r.id IS UNIQUE
CREATE CONSTRAINT key@ FOR (n:Item@) REQUIRE (n.code, n.id) IS NODE KEY
CREATE CONSTRAINT relKey@ FOR ()-[r:LINK@]-() REQUIRE r.code IS RELATIONSHIP KEY
CREATE CONSTRAINT exists@ FOR (n:Item@) REQUIRE n.name IS NOT NULL
CREATE CONSTRAINT relExists@ FOR ()-[r:LINK@]-() REQUIRE r.name IS NOT NULL
CREATE CONSTRAINT typed@ FOR (n:Item@) REQUIRE n.vector IS :: STRING | LIST<FLOAT NOT NULL>
CREATE CONSTRAINT relTyped@ FOR ()-[r:LINK@]-() REQUIRE r.id IS :: INTEGER
CYPHER 25 CREATE (:Vector:@ {i8: vector([-128, 127], 2, INT8), i16: vector([-300], 1, INT16), i32: vector([100000], 1, INT32), i64: vector([-9223372036854775808], 1, INT64), f32: vector([0.1, -0.0], 2, FLOAT32), f64: vector([0.1], 1, FLOAT64), uuid: uuid(1, -2), uuids: [uuid(3, 4)]})
CYPHER 25 CREATE VECTOR INDEX filtered@ FOR (n:Item@|@) ON (n.f32) WITH [n.code, n.id] OPTIONS {indexConfig: {`vector.quantization.type`: 'scalar'}}
CYPHER 25 CREATE CONSTRAINT shaped@ FOR (n:@) REQUIRE n.f32 IS :: VECTOR<FLOAT32>(2) | VECTOR<INT8>(4096) | UUID | LIST<UUID NOT NULL>
CREATE INDEX dropped FOR (n:Doomed) ON (n.x)
DROP INDEX dropped
CREATE CONSTRAINT dropped FOR (n:Doomed) REQUIRE n.x IS UNIQUE
DROP CONSTRAINT dropped
CREATE USER readerOf@ SET PASSWORD 'fixture-password'
