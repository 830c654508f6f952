// A web shop. $scale is a tenth of the customers. A skewed pick is the cube of a hashed number
// between 0 and 1, so the first customer, product, brand, tag and country are hubs.
CREATE CONSTRAINT FOR (c:Customer) REQUIRE c.id IS UNIQUE
CREATE CONSTRAINT FOR (c:Customer) REQUIRE c.email IS UNIQUE
CREATE CONSTRAINT FOR (p:Product) REQUIRE p.id IS UNIQUE
CREATE CONSTRAINT FOR (o:Order) REQUIRE o.id IS UNIQUE
CREATE CONSTRAINT FOR (r:Review) REQUIRE r.id IS UNIQUE
CREATE CONSTRAINT FOR (c:Category) REQUIRE c.id IS UNIQUE
CREATE CONSTRAINT FOR (b:Brand) REQUIRE b.id IS UNIQUE
CREATE CONSTRAINT FOR (t:Tag) REQUIRE t.name IS UNIQUE
CREATE CONSTRAINT FOR (c:Country) REQUIRE c.code IS UNIQUE
CREATE CONSTRAINT FOR (w:Warehouse) REQUIRE w.id IS UNIQUE
CREATE CONSTRAINT FOR (e:Event) REQUIRE e.id IS UNIQUE
CREATE CONSTRAINT FOR (s:Session) REQUIRE s.token IS UNIQUE
CREATE INDEX FOR (c:Customer) ON (c.last, c.first)
CREATE INDEX FOR (p:Product) ON (p.price)
CREATE INDEX FOR (p:Product) ON (p.sku)
CREATE INDEX FOR (o:Order) ON (o.placed)
CREATE INDEX FOR (o:Order) ON (o.status)
CREATE INDEX FOR (e:Event) ON (e.at)
CREATE INDEX FOR ()-[p:PAID]-() ON (p.reference)
CREATE TEXT INDEX FOR (o:Order) ON (o.address)
CREATE TEXT INDEX FOR (p:Product) ON (p.name)
CREATE POINT INDEX FOR (c:Customer) ON (c.home)
CREATE FULLTEXT INDEX reviews FOR (r:Review) ON EACH [r.text]
UNWIND range(0, 19) AS i CREATE (:Country {code: 'C' + i, name: 'Country ' + i, vat: 15 + i % 10})
UNWIND range(0, 99) AS i CREATE (:Brand {id: i, name: 'Brand ' + i})
UNWIND range(0, 299) AS i CREATE (:Tag {name: 'tag' + i})
UNWIND range(0, 29) AS i CREATE (:Warehouse {id: i, name: 'Depot ' + i})
MATCH (a:Warehouse), (b:Warehouse) WHERE (b.id - a.id + 30) % 30 IN [1, 4, 9] CREATE (a)-[:ROUTE {km: 20 + (a.id * 37 + b.id * 11) % 200}]->(b)
UNWIND range(0, 340) AS i CREATE (:Category {id: i, name: 'Category ' + i})
MATCH (c:Category) WHERE c.id > 0 MATCH (up:Category {id: (c.id - 1) / 4}) CREATE (c)-[:CHILD_OF]->(up)
UNWIND range(0, 10 * $scale - 1) AS i CALL (i) { MATCH (land:Country {code: 'C' + toInteger(20 * (i * 7919 % 10007 / 10007.0) ^ 3)}) CREATE (:Customer {id: i, email: 'user' + i + '@shop.example', first: 'First' + i % 211, last: 'Last' + i % 997, born: date('1950-01-01') + duration({days: i * 31 % 18000}), tier: ['basic', 'basic', 'basic', 'silver', 'gold'][i % 5], points: i * 13 % 5000, phone: CASE WHEN i % 3 > 0 THEN '555-' + i END, interests: ['tag' + i % 300, 'tag' + i % 17], home: point({latitude: 40 + i * 17 % 1000 / 100.0, longitude: i * 29 % 1499 / 100.0})})-[:LIVES_IN]->(land) } IN TRANSACTIONS OF 5000 ROWS
MATCH (c:Customer) WHERE c.id % 4 > 0 CALL (c) { MATCH (by:Customer {id: c.id / 3}) CREATE (by)-[:REFERRED]->(c) } IN TRANSACTIONS OF 5000 ROWS
UNWIND range(0, 5 * $scale - 1) AS i CALL (i) { MATCH (b:Brand {id: toInteger(100 * (i * 613 % 10007 / 10007.0) ^ 3)}), (c:Category {id: 85 + i * 7 % 256}) CREATE (b)<-[:MADE_BY]-(p:Product {id: i, sku: 'SKU-' + (100000 + i), name: ['Red', 'Blue', 'Light', 'Solid', 'Smart', 'Tiny', 'Grand'][i % 7] + ' ' + ['lamp', 'chair', 'kettle', 'tent', 'radio', 'shoe', 'drill', 'globe', 'scarf', 'clock', 'piano'][i % 11] + ' ' + i, price: 1 + i * 7919 % 50021 / 100.0, active: i % 10 > 0, sizes: range(1, 1 + i % 5), description: reduce(s = '', k IN range(1, 20) | s + 'word' + (i * k) % 503 + ' ')})-[:IN_CATEGORY]->(c) WITH p UNWIND range(1, 3) AS k MATCH (t:Tag {name: 'tag' + toInteger(300 * ((p.id * 3 + k) * 4409 % 10007 / 10007.0) ^ 3)}), (w:Warehouse {id: (p.id + k * 7) % 30}) CREATE (t)<-[:TAGGED]-(p)-[:STOCKED_AT {quantity: p.id * k % 40}]->(w) } IN TRANSACTIONS OF 2000 ROWS
MATCH (p:Product) WHERE p.id > 0 CALL (p) { UNWIND [p.id / 2, p.id / 3] AS up MATCH (whole:Product {id: up}) CREATE (p)-[:PART_OF {amount: 1 + p.id % 3}]->(whole) } IN TRANSACTIONS OF 5000 ROWS
UNWIND range(0, 30 * $scale - 1) AS i CALL (i) { MATCH (c:Customer {id: toInteger(10 * $scale * (i * 48271 % 100003 / 100003.0) ^ 3)}) CREATE (c)-[:PLACED]->(o:Order {id: i, placed: datetime('2023-01-01T00:00Z') + duration({seconds: i * 2100000 / $scale}), status: CASE WHEN i % 200 = 0 THEN 'disputed' WHEN i % 20 = 1 THEN 'open' WHEN i % 10 = 2 THEN 'shipped' ELSE 'delivered' END, total: 5 + i * 104729 % 90001 / 100.0, address: (i % 199) + ' ' + ['Elm', 'Oak', 'Mill', 'Harbour', 'Station'][i % 5] + ' Road, Town' + i % 4999}) CREATE (c)-[:PAID {reference: 'PAY' + i, method: ['card', 'card', 'bank', 'voucher'][i % 4]}]->(o) WITH o UNWIND range(0, o.id % 7) AS k MATCH (p:Product {id: toInteger(5 * $scale * ((o.id * 7 + k) * 69621 % 1000003 / 1000003.0) ^ 3)}) CREATE (o)-[:CONTAINS {quantity: 1 + k % 3, price: p.price}]->(p) } IN TRANSACTIONS OF 2000 ROWS
UNWIND range(0, 15 * $scale - 1) AS i CALL (i) { MATCH (c:Customer {id: i * 7 % (10 * $scale)}), (p:Product {id: toInteger(5 * $scale * (i * 16807 % 100003 / 100003.0) ^ 3)}) CREATE (c)-[:WROTE]->(:Review {id: i, stars: [5, 4, 5, 3, 1, 4, 2][i % 7], day: date('2023-01-01') + duration({days: i % 700}), text: ['great', 'poor', 'solid', 'late'][i % 4] + ' ' + ['value', 'finish', 'delivery'][i % 3] + ' word' + i % 1009})-[:ABOUT]->(p) } IN TRANSACTIONS OF 5000 ROWS
UNWIND range(0, 20 * $scale - 1) AS i CALL (i) { MATCH (c:Customer {id: i / 20}), (p:Product {id: toInteger(5 * $scale * (i * 39373 % 100003 / 100003.0) ^ 3)}) CREATE (c)-[:DID]->(:Event {id: i, at: 1700000000000 + i * 1000, kind: ['view', 'view', 'view', 'cart', 'buy'][i % 5]})-[:ON]->(p) } IN TRANSACTIONS OF 5000 ROWS
MATCH (e:Event) WHERE e.id % 2000 > 0 CALL (e) { MATCH (before:Event {id: e.id - 1}) CREATE (before)-[:NEXT]->(e) } IN TRANSACTIONS OF 5000 ROWS
CALL db.awaitIndexes(600)
CALL db.prepareForReplanning(600)
