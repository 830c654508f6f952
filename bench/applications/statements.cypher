// One statement a line, under the name of its group. The reads have one right answer, up to
// the order of rows and of lists. The writes come last and can be repeated.

// # mapper
MATCH (n:Customer) WHERE n.id = $id RETURN n
MATCH (n:Customer {email: $email}) RETURN n {.id, .first, .last, .tier} AS n
MATCH (n:Customer) WHERE n.id IN $ids RETURN n ORDER BY n.id
MATCH (n:Product) WHERE n.sku = $sku RETURN n {.*, __labels__: labels(n)} AS product
MATCH (n:Product) RETURN count(n)
MATCH (n:Product) WHERE n.active = true RETURN count(n)
MATCH (n:Product) RETURN n ORDER BY n.id SKIP 200 LIMIT 20
MATCH (n:Product) RETURN n ORDER BY n.name LIMIT 20
MATCH (n:Order) WHERE n.id > $id RETURN n ORDER BY n.id LIMIT 25
MATCH (n:Order) WHERE n.status = 'disputed' RETURN n.id ORDER BY n.placed DESC LIMIT 10
MATCH (n:Order) WHERE n.status = 'delivered' RETURN n.id ORDER BY n.placed DESC LIMIT 10
MATCH (n:Customer) WHERE n.last = 'Last7' AND n.first STARTS WITH 'First1' RETURN n.id
MATCH (n:Customer) WHERE n.last = 'Last7' RETURN n.id
MATCH (n:Customer) WHERE toLower(n.email) = toLower($email) RETURN n.id
MATCH (n:Customer) WHERE n.email = $email OR n.id = $id + 1 RETURN n.id
MATCH (n:Customer) WHERE ($missing IS NULL OR n.tier = $missing) AND n.points > 4990 RETURN n.id
MATCH (n:Customer) WHERE n.id = $id RETURN count(n) > 0 AS present
MATCH (n:Customer {id: $id}) RETURN n {.id, orders: [(n)-[:PLACED]->(o:Order) | o {.id, .total}], country: head([(n)-[:LIVES_IN]->(c) | c {.code}])}
MATCH (n:Order {id: $id}) RETURN n {.id, lines: [(n)-[l:CONTAINS]->(p:Product) | {quantity: l.quantity, product: p {.sku, brand: [(p)-[:MADE_BY]->(b) | b.name][0]}}]}
MATCH (n:Order {id: $id}) OPTIONAL MATCH (n)-[r]-(m) RETURN n, collect(r), collect(m)
MATCH (n:Order {id: $id}) WITH n RETURN n, [[(n)-[r:CONTAINS]->(p:Product) | [r, p]], [(n)<-[r:PLACED]-(c:Customer) | [r, c]]]
MATCH (n:Review {id: $id}) WITH n MATCH p = (n)-[*0..1]-(m) RETURN p
MATCH (this:Product) WHERE this.id = $id CALL (this) { MATCH (this)-[:TAGGED]->(t:Tag) WITH t {.name} AS t RETURN collect(t) AS tags } RETURN this {.name, tags: tags} AS this
MATCH (this:Product) WITH * ORDER BY this.price DESC, this.id LIMIT 10 CALL (this) { MATCH (this)-[:MADE_BY]->(b:Brand) WITH b {.name} AS b RETURN head(collect(b)) AS brand } RETURN this {.name, brand: brand} AS this
MATCH (this:Product) CALL (this) { MATCH (this)-[:MADE_BY]->(b:Brand) RETURN head(collect(b.name)) AS brand } WITH * ORDER BY this.id LIMIT 10 RETURN this {.name, brand: brand} AS this
MATCH (this:Customer) WHERE EXISTS { MATCH (this)-[:PLACED]->(o:Order) WHERE o.status = 'disputed' } RETURN this.id
MATCH (this:Product) WHERE single(b IN [(this)-[:MADE_BY]->(x:Brand) WHERE x.name = 'Brand 77' | 1] WHERE true) RETURN this.id
MATCH (this:Order) WHERE this.id < 200 AND NOT EXISTS { MATCH (this)-[:CONTAINS]->(p:Product) WHERE NOT p.active } RETURN this.id
MATCH (this:Brand {id: 3}) CALL (this) { MATCH (this)<-[r:MADE_BY]-(p:Product) WITH collect({node: p, relationship: r}) AS edges WITH edges, size(edges) AS totalCount CALL (edges) { UNWIND edges AS edge WITH edge.node AS p ORDER BY p.id LIMIT 10 RETURN collect({node: {name: p.name}}) AS page } RETURN {edges: page, totalCount: totalCount} AS products } RETURN this {.name, products: products}
MATCH (this:Product) WITH collect({node: this}) AS edges WITH edges, size(edges) AS totalCount CALL (edges) { UNWIND edges AS edge WITH edge.node AS p ORDER BY p.sku LIMIT 10 RETURN collect(p.sku) AS page } RETURN page, totalCount
MATCH (this:Category {id: 100}) CALL (this) { MATCH (this)<-[:IN_CATEGORY]-(p:Product) RETURN {min: min(p.price), max: max(p.price)} AS price } CALL (this) { MATCH (this)<-[:IN_CATEGORY]-(p:Product) RETURN count(p) AS n } RETURN price, n
CALL () { MATCH (n:Brand) RETURN n.name AS name, 'Brand' AS type UNION MATCH (n:Category) RETURN n.name AS name, 'Category' AS type } RETURN name, type ORDER BY name LIMIT 10
MATCH (c:Customer {id: $id}) WITH elementId(c) AS e MATCH (n) WHERE elementId(n) = e RETURN n.email
MATCH (c:Customer {id: $id})-[:PLACED]->(o:Order) RETURN o ORDER BY o.placed DESC LIMIT 5
MATCH (c:Customer {id: 0})-[:PLACED]->(o:Order) RETURN o.id ORDER BY o.placed DESC LIMIT 5
MATCH (c:Customer {id: 0}), (o:Order {id: $id}) RETURN EXISTS { (c)-[:PLACED]->(o) } AS owns
MATCH (c:Customer)-[p:PAID {reference: 'PAY' + $id}]->(o) RETURN c.id, o.id, p.method
UNWIND $ids AS id MATCH (p:Product {id: id}) OPTIONAL MATCH (p)-[s:STOCKED_AT]->() RETURN id, sum(s.quantity)
UNWIND $ids AS id OPTIONAL MATCH (c:Customer {id: id}) RETURN id, c {.email}
MATCH (n:Product) WHERE n.price >= 100 AND n.price < 101 RETURN n.sku, n.price ORDER BY n.price, n.sku
MATCH (n:Product) WHERE n.name CONTAINS 'kettle 12' RETURN n.id
MATCH (n:Product) WHERE n.name =~ '(?i).*KETTLE 12.*' RETURN n.id
MATCH (n:Product) WHERE n.sku STARTS WITH 'SKU-1001' RETURN n.sku ORDER BY n.sku LIMIT 10
MATCH (n:Order) WHERE n.address ENDS WITH 'Town' + $id RETURN n.id
MATCH (n:Customer) WHERE 'tag250' IN n.interests RETURN n.id
MATCH (n:Customer) WHERE n.phone IS NULL RETURN n.id ORDER BY n.id LIMIT 20
MATCH (n:Customer) WHERE point.distance(n.home, point({latitude: 45, longitude: 7})) < 30000 RETURN n.id
MATCH (n:Customer) WHERE point.withinBBox(n.home, point({latitude: 45, longitude: 7}), point({latitude: 45.5, longitude: 7.5})) RETURN count(n)
MATCH (n:Product) WHERE n.id < 1000 RETURN n
MATCH (n:Product) RETURN n.id, n.sku, n.price

// # dashboard
MATCH (n) RETURN count(n)
MATCH ()-[r]->() RETURN count(r)
MATCH (n) RETURN labels(n) AS labels, count(*) AS n
MATCH ()-[r]->() RETURN type(r) AS type, count(*) AS n
MATCH (o:Order) RETURN o.status, count(*), round(sum(o.total))
MATCH (o:Order) RETURN o.placed.year AS year, o.placed.month AS month, count(*) AS orders ORDER BY year, month
MATCH (o:Order) RETURN date.truncate('week', o.placed) AS week, round(avg(o.total), 2) ORDER BY week
MATCH (o:Order) WHERE o.placed >= datetime('2024-12-01T00:00Z') RETURN date(o.placed) AS day, count(*) ORDER BY day
MATCH (o:Order) WHERE o.placed > datetime('2024-12-30T00:00Z') - duration('P7D') RETURN round(sum(o.total))
MATCH (o:Order) WHERE date(o.placed) = date('2024-03-04') RETURN count(o)
MATCH (o:Order) RETURN min(o.placed), max(o.placed)
MATCH (e:Event) RETURN max(e.at)
MATCH (o:Order) RETURN o.id, o.placed ORDER BY o.placed DESC LIMIT 10
MATCH (o:Order) RETURN o.id ORDER BY o.total DESC, o.id LIMIT 10
MATCH (o:Order) RETURN percentileCont(o.total, 0.5), percentileDisc(o.total, 0.95), round(stDev(o.total), 3)
MATCH (o:Order) RETURN toInteger(o.total / 100) * 100 AS bucket, count(*) ORDER BY bucket
MATCH (o:Order) RETURN DISTINCT o.status
MATCH (o:Order) RETURN sum(CASE WHEN o.status = 'open' THEN 1 ELSE 0 END) * 100.0 / count(*)
MATCH (c:Customer) RETURN c.tier, count(*), round(avg(c.points), 3)
MATCH (c:Customer) RETURN duration.between(c.born, date('2025-01-01')).years / 10 AS decade, count(*)
MATCH (c:Customer)-[:LIVES_IN]->(l:Country) RETURN l.name, count(c) AS n ORDER BY n DESC
MATCH (l:Country)<-[:LIVES_IN]-(:Customer)-[:PLACED]->(o:Order) RETURN l.code, round(sum(o.total))
MATCH (c:Customer)-[:PLACED]->(o:Order) RETURN c.id, round(sum(o.total)) AS spent ORDER BY spent DESC, c.id LIMIT 10
MATCH (c:Customer) RETURN c.id, COUNT { (c)-[:PLACED]->() } AS n ORDER BY n DESC, c.id LIMIT 10
MATCH (c:Customer) WITH size([(c)-[:PLACED]->(o) | o]) AS n RETURN n, count(*) ORDER BY n LIMIT 20
MATCH (c:Customer) WHERE NOT (c)-[:PLACED]->() RETURN count(c)
MATCH (c:Customer) OPTIONAL MATCH (c)-[:PLACED]->(o) WITH c, max(o.placed) AS latest WHERE latest < datetime('2023-06-01T00:00Z') RETURN count(c)
MATCH (c:Customer)-[:PLACED]->(o) WITH c, min(o.placed) AS first RETURN first.year, first.quarter, count(c)
MATCH (:Order)-[l:CONTAINS]->(p:Product) RETURN p.sku, sum(l.quantity) AS sold ORDER BY sold DESC, p.sku LIMIT 10
MATCH (:Order)-[l:CONTAINS]->(:Product)-[:MADE_BY]->(b:Brand) RETURN b.name, round(sum(l.quantity * l.price)) AS revenue ORDER BY revenue DESC LIMIT 10
MATCH (o:Order)-[l:CONTAINS]->(:Product)-[:IN_CATEGORY]->(c) WHERE o.placed >= datetime('2024-12-01T00:00Z') RETURN c.name, count(DISTINCT o) AS n ORDER BY n DESC, c.name LIMIT 10
MATCH (o:Order)-[l:CONTAINS]->() WITH o, count(l) AS lines RETURN round(avg(lines), 4), max(lines)
MATCH ()-[p:PAID]->() RETURN p.method, count(*)
MATCH ()-[p:PAID]->(o:Order {status: 'open'}) RETURN p.method, round(sum(o.total))
MATCH (p:Product)<-[:ABOUT]-(r:Review) WITH p, avg(r.stars) AS stars, count(r) AS n WHERE n >= 20 RETURN p.sku, round(stars, 3) AS s ORDER BY s DESC, p.sku LIMIT 10
MATCH (r:Review) RETURN r.stars, count(*) ORDER BY r.stars
MATCH (p:Product)-[s:STOCKED_AT]->(w:Warehouse) RETURN w.name, round(sum(s.quantity * p.price))
MATCH (p:Product)-[s:STOCKED_AT]->() WITH p, sum(s.quantity) AS left WHERE left < 5 AND p.active RETURN p.sku ORDER BY p.sku LIMIT 50
MATCH (p:Product) WHERE NOT EXISTS { (p)<-[:ABOUT]-() } RETURN count(p)
MATCH (t:Tag) RETURN t.name, COUNT { (t)<-[:TAGGED]-() } AS n ORDER BY n DESC, t.name LIMIT 20
MATCH (b:Brand)<-[:MADE_BY]-(p) WITH b, p ORDER BY p.price DESC, p.id RETURN b.name, collect(p.sku)[..3]
MATCH (b:Brand) CALL (b) { MATCH (b)<-[:MADE_BY]-(p) RETURN p ORDER BY p.price DESC, p.id LIMIT 3 } RETURN b.name, p.sku
MATCH (e:Event) RETURN e.kind, count(*)
MATCH (e:Event) WHERE e.at > timestamp() - 60000 RETURN count(e)
MATCH (e:Event) WHERE e.at >= 1700000000000 AND e.at < 1700003600000 RETURN e.at / 60000 AS minute, count(*) ORDER BY minute
MATCH (c:Customer)-[:DID]->(e:Event) RETURN e.kind, count(DISTINCT c)
MATCH (:Event {kind: 'cart'})-[:NEXT]->(e:Event {kind: 'buy'}) RETURN count(e)
MATCH (c:Customer) WITH count(c) AS customers MATCH (o:Order) WITH customers, count(o) AS orders MATCH (p:Product) RETURN customers, orders, count(p) AS products
MATCH (o:Order) WITH sum(o.total) AS total MATCH (o:Order) RETURN o.status, round(100 * sum(o.total / total), 2)
MATCH (c:Customer) UNWIND c.interests AS tag RETURN tag, count(*) AS n ORDER BY n DESC, tag LIMIT 10
MATCH (c:Customer) UNWIND keys(c) AS key RETURN key, count(*)
UNWIND range(1, 12) AS month OPTIONAL MATCH (o:Order) WHERE o.placed >= datetime({year: 2024, month: month}) AND o.placed < datetime({year: 2024, month: month}) + duration('P1M') RETURN month, count(o)
MATCH (c:Customer) WITH c.first AS first, c.last AS last, collect(c.id) AS ids WHERE size(ids) > 1 RETURN count(*)
MATCH (o:Order) WITH o.placed.month AS m, count(*) AS n ORDER BY m WITH collect(n) AS ns RETURN [i IN range(0, size(ns) - 1) | reduce(s = 0, x IN ns[..i + 1] | s + x)]

// # generated
MATCH (c:Customer)-[:PLACED]->(o:Order)-[:CONTAINS]->(p:Product) WHERE c.email = $email RETURN DISTINCT p.name
MATCH (c:Customer)-[:PLACED]->(:Order)-[:CONTAINS]->(p:Product) WHERE p.sku = $sku RETURN DISTINCT c.email
MATCH (p:Product {id: $id})<-[:CONTAINS]-(:Order)-[:CONTAINS]->(other:Product) WHERE other <> p RETURN other.sku, count(*) AS n ORDER BY n DESC, other.sku LIMIT 5
MATCH (p:Product {id: 0})<-[:CONTAINS]-(:Order)-[:CONTAINS]->(other:Product) RETURN other.sku, count(*) AS n ORDER BY n DESC, other.sku LIMIT 5
MATCH (c:Customer {id: 900})-[:PLACED]->()-[:CONTAINS]->(p)<-[:CONTAINS]-()<-[:PLACED]-(peer) WHERE peer <> c RETURN peer.id, count(DISTINCT p) AS shared ORDER BY shared DESC, peer.id LIMIT 5
MATCH (c:Customer {id: 901})-[:WROTE]->()-[:ABOUT]->()<-[:ABOUT]-()<-[:WROTE]-(peer)-[:PLACED]->()-[:CONTAINS]->(rec) WHERE NOT EXISTS { (c)-[:PLACED]->()-[:CONTAINS]->(rec) } RETURN rec.sku, count(*) AS n ORDER BY n DESC, rec.sku LIMIT 5
MATCH (p:Product {id: $id})-[:TAGGED]->(t)<-[:TAGGED]-(q) RETURN q.sku, count(t) AS shared ORDER BY shared DESC, q.sku LIMIT 5
MATCH (p:Product)-[:MADE_BY]->(b:Brand) WHERE toLower(b.name) CONTAINS 'brand 42' RETURN p.name
MATCH (p:Product) WHERE toLower(p.name) CONTAINS 'tent' AND toLower(p.description) CONTAINS 'word77 ' RETURN count(p)
MATCH (p:Product) WHERE any(w IN ['lamp 10', 'globe 20'] WHERE p.name CONTAINS w) RETURN p.id
MATCH (n) WHERE n.name = 'Brand 7' RETURN labels(n)
MATCH (n) WHERE (n:Brand OR n:Category) AND n.name ENDS WITH '77' RETURN n.name
MATCH (n:Brand|Tag|Country) WHERE any(k IN keys(n) WHERE toString(n[k]) CONTAINS '19') RETURN count(n)
MATCH (c:Customer), (o:Order) WHERE c.id = $id AND (c)-[:PLACED]->(o) RETURN o.id
MATCH (c:Customer), (p:Product) WHERE c.id = p.id AND p.price > 499 RETURN c.email, p.sku
MATCH (a:Product), (b:Product) WHERE a.id = $id AND b.price > a.price AND b.price < a.price + 1 RETURN b.sku
MATCH (a:Customer), (b:Customer) WHERE a.id < 300 AND a.born = b.born AND a.id < b.id RETURN a.id, b.id
MATCH (p:Product) WITH avg(p.price) AS mean MATCH (q:Product) WHERE q.price > 1.99 * mean RETURN count(q)
MATCH (p:Product) WITH max(p.price) AS top MATCH (q:Product {price: top}) RETURN q.sku
MATCH (c:Customer)-[:PLACED]->(o:Order) WITH c, count(o) AS n WHERE n > 50 MATCH (c)-[:LIVES_IN]->(l) RETURN l.name, count(c)
MATCH (c:Customer)-[:LIVES_IN]->(:Country {code: 'C19'}) MATCH (c)-[:PLACED]->(o:Order) WHERE o.total > 800 RETURN c.id, o.id
MATCH (c:Customer)-[:LIVES_IN]->(:Country {code: 'C0'}), (c)-[:PLACED]->(o:Order {status: 'disputed'}) RETURN count(DISTINCT c)
MATCH (c:Customer)-[:WROTE]->(r:Review)-[:ABOUT]->(p:Product)<-[:CONTAINS]-(:Order)<-[:PLACED]-(c) RETURN count(DISTINCT r)
MATCH (c:Customer)-[:WROTE]->(r:Review {stars: 1})-[:ABOUT]->(p) WHERE NOT (c)-[:PLACED]->(:Order)-[:CONTAINS]->(p) RETURN count(r)
MATCH (c:Customer {id: $id}) OPTIONAL MATCH (c)-[:PLACED]->(o) OPTIONAL MATCH (c)-[:WROTE]->(r) OPTIONAL MATCH (c)-[:DID]->(e) RETURN count(DISTINCT o), count(DISTINCT r), count(DISTINCT e)
MATCH (p:Product {id: 3}) OPTIONAL MATCH (p)<-[:CONTAINS]-(o) OPTIONAL MATCH (p)<-[:ABOUT]-(r) RETURN p.sku, count(DISTINCT o), count(DISTINCT r)
MATCH (b:Brand) OPTIONAL MATCH (b)<-[:MADE_BY]-(p) OPTIONAL MATCH (p)<-[:ABOUT]-(r) RETURN b.name, count(DISTINCT p), round(avg(r.stars), 3) ORDER BY b.name LIMIT 5
MATCH (l:Country) OPTIONAL MATCH (l)<-[:LIVES_IN]-(c) RETURN DISTINCT l.name
MATCH (p:Product)-[:TAGGED]->(:Tag {name: 'tag0'}), (p)-[:TAGGED]->(:Tag {name: 'tag200'}) RETURN p.sku
MATCH (p:Product) WHERE all(name IN ['tag0', 'tag100'] WHERE (p)-[:TAGGED]->(:Tag {name: name})) RETURN p.sku
MATCH (p:Product)-[:TAGGED]->(t:Tag) WHERE t.name IN ['tag1', 'tag2', 'tag90'] WITH p, count(DISTINCT t) AS n WHERE n > 1 RETURN count(p)
MATCH (o:Order) WHERE COUNT { (o)-[:CONTAINS]->() } > 6 AND o.status = 'open' RETURN count(o)
MATCH (o:Order)-[:CONTAINS]->(p) WITH o, collect(p.price) AS prices WHERE all(x IN prices WHERE x > 450) RETURN count(o)
MATCH (c:Customer {id: 5})-[:PLACED]->()-[:CONTAINS]->(p) WITH collect(DISTINCT p) AS bought MATCH (q:Product) WHERE NOT q IN bought RETURN count(q)
MATCH (c:Customer {tier: 'gold'}) WITH collect(c.id) AS ids MATCH (r:Review) WHERE r.id IN ids RETURN count(r)
MATCH (o:Order {status: 'disputed'})<-[:PLACED]-(c) RETURN c.email AS who UNION MATCH (c:Customer)-[:WROTE]->(:Review {stars: 1, day: date('2023-01-05')}) RETURN c.email AS who
MATCH (c:Customer {id: $id})-[r]-(x) RETURN type(r), labels(x), count(*)
MATCH (p:Product {id: 0})-[r]-() RETURN type(r), count(*)
MATCH (c:Customer {id: 1000})--()--(x:Product) RETURN count(DISTINCT x)
MATCH (a)-[r]->(b) RETURN DISTINCT labels(a), type(r), labels(b)
MATCH (a)-[r:ROUTE]->(b) RETURN a.name, r.km, b.name
MATCH (a:Customer)-[r:PLACED]->(b) WITH a, r, b LIMIT 25 RETURN count(*)
MATCH (n) WITH n, COUNT { (n)--() } AS degree RETURN labels(n), degree ORDER BY degree DESC LIMIT 5
MATCH (n) WHERE NOT (n)--() RETURN count(n)
MATCH (c:Customer {id: 1})-[:PLACED]->(o) WITH o ORDER BY o.placed WITH collect(o) AS os UNWIND range(1, size(os) - 1) AS i RETURN max(duration.inSeconds(os[i - 1].placed, os[i].placed).seconds)
MATCH (c:Customer)-[:PLACED]->(a:Order {status: 'disputed'}), (c)-[:PLACED]->(b:Order) WHERE b.placed > a.placed AND b.placed < a.placed + duration('P1D') RETURN count(*)
MATCH (c:Customer)-[:PLACED]->(o:Order) WITH c, o ORDER BY o.placed DESC WITH c, head(collect(o)) AS latest WHERE latest.status = 'disputed' RETURN count(c)
MATCH (o:Order) WITH o, abs(o.total - 500) AS gap ORDER BY gap, o.id RETURN o.id LIMIT 3
MATCH (o:Order) WITH split(o.address, ', ')[1] AS town, count(*) AS n RETURN town, n ORDER BY n DESC, town LIMIT 5
MATCH (p:Product) UNWIND split(trim(p.description), ' ') AS word RETURN word, count(*) AS n ORDER BY n DESC, word LIMIT 10
MATCH (p:Product) RETURN CASE WHEN p.price < 50 THEN 'low' WHEN p.price < 300 THEN 'middle' ELSE 'high' END AS band, count(*)
MATCH (c:Customer) WITH c, point.distance(c.home, point({latitude: 48, longitude: 2})) AS d RETURN c.id ORDER BY d, c.id LIMIT 5
CALL db.index.fulltext.queryNodes('reviews', 'poor AND word77') YIELD node MATCH (node)-[:ABOUT]->(p) RETURN p.sku
CALL db.index.fulltext.queryNodes('reviews', 'late delivery') YIELD node RETURN count(node)
CALL db.labels() YIELD label RETURN label
SHOW INDEXES YIELD type RETURN type, count(*)
RETURN 1

// # hierarchy
MATCH (:Product {id: $id})-[:IN_CATEGORY]->()-[:CHILD_OF*0..]->(c) RETURN c.name
MATCH p = (:Category {id: 300})-[:CHILD_OF*]->(root) WHERE NOT (root)-[:CHILD_OF]->() RETURN [c IN nodes(p) | c.name]
MATCH (:Category {id: 2})<-[:CHILD_OF*0..]-()<-[:IN_CATEGORY]-(p:Product) RETURN count(p)
MATCH (:Category {id: 2})<-[:CHILD_OF]-*()<-[:IN_CATEGORY]-(p:Product) WHERE p.active RETURN p.sku ORDER BY p.price, p.sku LIMIT 20
MATCH (top:Category)-[:CHILD_OF]->(:Category {id: 0}) MATCH (top)<-[:CHILD_OF*]-()<-[:IN_CATEGORY]-()<-[l:CONTAINS]-() RETURN top.name, sum(l.quantity)
MATCH p = (:Category {id: 0})<-[:CHILD_OF*]-(c) RETURN length(p) AS depth, count(c)
MATCH (a:Category {id: 300})-[:CHILD_OF*]->(x)<-[:CHILD_OF*]-(b:Category {id: 310}) RETURN x.id
MATCH (:Customer {id: 1})-[:REFERRED*]->(c) RETURN count(c)
MATCH (:Customer {id: 4})-[:REFERRED*1..3]->(c)-[:PLACED]->(o) RETURN round(sum(o.total))
MATCH p = (:Customer)-[:REFERRED*]->(:Customer {id: $id}) RETURN max(length(p))
MATCH (c:Customer) WHERE (c)-[:REFERRED*3]->(:Customer {tier: 'gold'}) RETURN count(c)
MATCH (:Product {id: $id})-[:PART_OF*]->(whole) RETURN DISTINCT whole.id
MATCH (:Product {id: 20})<-[:PART_OF*]-(part) RETURN count(DISTINCT part)
MATCH p = (:Product {id: 200})<-[:PART_OF*]-(part) RETURN part.id, sum(reduce(n = 1, r IN relationships(p) | n * r.amount))
MATCH p = (:Product {id: 20})<-[:PART_OF*]-(part) WITH part, min(length(p)) AS level RETURN level, count(*)
MATCH p = (:Product {id: 21})<-[:PART_OF*]-(part) WHERE all(n IN nodes(p) WHERE n.active) RETURN count(DISTINCT part)
MATCH (:Product {id: 21}) ((a)<-[r:PART_OF]-(b) WHERE r.amount < 3){2,8} (part) RETURN count(DISTINCT part)
MATCH (a:Product {id: 999}), (b:Product {id: 2}) RETURN EXISTS { (a)-[:PART_OF*]->(b) }
MATCH p = (:Event {id: 0})-[:NEXT*]->(last) WHERE NOT (last)-[:NEXT]->() RETURN length(p)
MATCH (:Event {id: $id})-[:NEXT*1..10]->(e) RETURN e.kind, count(*)
MATCH (:Event {id: 0})-[:NEXT]->+(e {kind: 'buy'})-[:ON]->(p) RETURN count(DISTINCT p)
MATCH p = shortestPath((:Warehouse {id: 0})-[:ROUTE*]->(:Warehouse {id: 23})) RETURN length(p)
MATCH p = allShortestPaths((:Warehouse {id: 0})-[:ROUTE*]->(:Warehouse {id: 23})) RETURN [w IN nodes(p) | w.id]
MATCH p = (:Warehouse {id: 0})-[:ROUTE*..7]->(:Warehouse {id: 23}) RETURN min(reduce(km = 0, r IN relationships(p) | km + r.km))
MATCH p = SHORTEST 3 (:Warehouse {id: 0})-[r:ROUTE WHERE r.km < 180]->+(:Warehouse {id: 23}) RETURN length(p)
MATCH (a:Warehouse), (b:Warehouse) WHERE a <> b MATCH p = shortestPath((a)-[:ROUTE*]->(b)) RETURN max(length(p))
MATCH p = (a:Warehouse)-[:ROUTE*3..5]->(a) RETURN count(p)
MATCH p = shortestPath((a:Customer {id: $id})-[*..6]-(b:Product {id: 777})) RETURN length(p)
MATCH (:Customer {id: 1000})-[*1..2]-(x) RETURN count(DISTINCT x)
MATCH (:Brand {id: 0})-[:MADE_BY*1..2]-(x) RETURN count(DISTINCT x)
MATCH (:Order {id: $id})-[*1..3]-(t:Tag) RETURN count(DISTINCT t)

// # write
CREATE (s:Session {token: 'a' + $n, started: datetime()}) RETURN s.token
MERGE (s:Session {token: 'b' + $n}) ON CREATE SET s.hits = 1 ON MATCH SET s.hits = s.hits + 1
MERGE (s:Session {token: 'shared'}) ON CREATE SET s.hits = 1 ON MATCH SET s.hits = s.hits + 1 RETURN s.hits
MERGE (s:Session {token: randomUUID()}) RETURN s.token
MATCH (c:Customer {id: $id}) SET c.points = c.points + 1 RETURN c.points
MATCH (c:Customer {id: $id}) SET c += {phone: '555-' + $n, seen: timestamp()} RETURN c
MATCH (p:Product {id: $id}) SET p.price = p.price + 0.01
MATCH (c:Customer {id: $id}) SET c:Flagged, c.flags = $n WITH c REMOVE c:Flagged
MATCH (c:Customer {id: $id}) SET c.recent = ([$n] + coalesce(c.recent, []))[..20]
MATCH (c:Customer {id: $id}), (p:Product {id: 0}) MERGE (c)-[v:VIEWED]->(p) ON CREATE SET v.times = 1 ON MATCH SET v.times = v.times + 1
MATCH (c:Customer {id: 0}), (p:Product {id: $id}) CREATE (c)-[:CLICKED {n: $n}]->(p)
MATCH (c:Customer {id: $id}) OPTIONAL MATCH (c)-[old:LIVES_IN]->() DELETE old WITH DISTINCT c MATCH (l:Country {code: 'C' + $n % 3}) CREATE (c)-[:LIVES_IN]->(l)
MATCH (c:Customer {id: $id}) CREATE (c)-[:PLACED]->(o:Order {id: 10000000 + $n, placed: datetime(), status: 'open', total: 0, address: $n + ' New Street'}) WITH o UNWIND $ids[..5] AS id MATCH (p:Product {id: id}) CREATE (o)-[:CONTAINS {quantity: 1, price: p.price}]->(p) WITH o, sum(p.price) AS total SET o.total = total
MATCH (:Order {id: $id})-[l:CONTAINS]->()-[s:STOCKED_AT]->() SET s.quantity = s.quantity - l.quantity
MATCH (c:Customer {id: $id}), (p:Product {id: $id}) CREATE (c)-[:WROTE]->(:Review {id: 10000000 + $n, stars: 4, text: 'fine value for the price ' + $n})-[:ABOUT]->(p)
UNWIND $rows AS row MERGE (p:Product {id: row.id}) SET p += row.fields
UNWIND $rows AS row CREATE (:Event {id: 10000000 + $n * 1000 + row.at, at: timestamp(), kind: row.fields.note})
UNWIND $rows AS row MATCH (p:Product {id: row.id}) MERGE (t:Tag {name: 'new' + ($n + row.at) % 50}) MERGE (p)-[:TAGGED]->(t)
MATCH (:Brand {id: 1})<-[:MADE_BY]-(p) SET p.discount = $n
MATCH (o:Order {status: 'disputed'}) SET o.checked = $n
MATCH (c:Customer) WHERE c.tier = 'gold' SET c.score = COUNT { (c)-[:PLACED]->() } + $n
MATCH (p:Product) CALL (p) { SET p.rank = $n } IN TRANSACTIONS OF 1000 ROWS
MATCH (p:Product {id: $id}) FOREACH (_ IN CASE WHEN p.active THEN [1] ELSE [] END | SET p.touched = $n)
MATCH (c:Customer {id: $id}) CREATE (c)-[:HAS]->(k:Cart) FOREACH (i IN range(1, 20) | CREATE (k)-[:HOLDS]->(:Item {i: i})) WITH k MATCH (k)-[:HOLDS]->(i) DETACH DELETE i, k
MATCH (e:Event) WHERE e.at > 0 WITH e ORDER BY e.at LIMIT 5 DETACH DELETE e
