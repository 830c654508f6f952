// Variable length
MATCH (:Port {name: 'Oslo'})-[:FERRY*]->(b) RETURN b.name, count(*)
MATCH (:Port {name: 'Oslo'})-[:FERRY*]-(b) RETURN b.name, count(*)
MATCH (:Port {name: 'Oslo'})-[:FERRY*]-(b) RETURN DISTINCT b.name
MATCH (:Port {name: 'Cork'})-[:FERRY*]-(b) RETURN DISTINCT b.name
MATCH (:Port {name: 'Cork'})-[:FERRY*2..]-(b) RETURN DISTINCT b.name
MATCH (a:Pilot)-[r*0]->(b) RETURN a = b, r
MATCH (a:Pilot)-[r*2..1]->(b) RETURN r
MATCH (a)-[r:FERRY*2]->(:Port {name: 'Cork'}) RETURN [x IN r | x.km]
MATCH (:Port {name: 'Cork'})<-[r:FERRY*2]-(a) RETURN [x IN r | x.km]
MATCH (a)-[:KNOWS*]->(a) RETURN a.name
MATCH (a)-[:FERRY*1..3 {km: 300}]-(b) RETURN a.name, b.name
MATCH (a:Port)-[:FERRY*1..2 {km: a.berths * 25}]-(b) RETURN a.name, b.name
MATCH (a:Port)-[:FERRY*1..2 {km: b.berths * 100}]->(b) RETURN a.name, b.name
MATCH (a)-[r:KNOWS*2]->(b) MATCH (c)-[r*]->(d) RETURN a.name, c.name, d.name
MATCH (a)-[r:KNOWS*2]->(b) MATCH (c)-[r*]-(d) RETURN a.name, c.name, d.name
MATCH ()-[r {since: 2010}]->()-[s:KNOWS]->() WITH [r, s] AS rs MATCH (c)-[rs*]->(d) RETURN c.name, d.name
MATCH ()-[r {since: 2010}]->()-[s:KNOWS]->() WITH [s, r] AS rs MATCH (c)-[rs*]->(d) RETURN c.name, d.name
MATCH (a:Pilot)-[r:KNOWS]->()-[:KNOWS*]-(c) RETURN a.name, c.name
MATCH p = (a:Pilot)-[:KNOWS*0..1]->()-[:LIVES_IN]->()-[:FERRY*0..1]->() RETURN p
MATCH p = (a:Port)-[*]->(b) WHERE all(r IN relationships(p) WHERE r.km < 800) RETURN [n IN nodes(p) | n.name]
MATCH p = (a:Port)-[*0..]->(b) WHERE none(n IN nodes(p) WHERE n.berths = 7) RETURN [n IN nodes(p) | n.name]
MATCH p = (a:Port)-[*]->(b:Port {name: 'Cork'}) WHERE all(n IN nodes(p)[..-1] WHERE n.berths > 0) RETURN length(p)
MATCH p = (a:Pilot)-[*..2]->(b:Person) WHERE all(r IN relationships(p) WHERE 10 / size(keys(r)) > 0 OR r:LIKES) AND a.name = 'Ed' RETURN p
MATCH p = (a:Person)-[:KNOWS|LIKES*..2]->(:Cook)-[:LIVES_IN]->() WHERE all(r IN relationships(p) WHERE coalesce(r.since, 0) <> 1) RETURN p
// Quantified relationships and paths
MATCH (:Port {name: 'Oslo'})-[:FERRY]->+(b) RETURN b.name, count(*)
MATCH (:Port {name: 'Oslo'})-[:FERRY]->*(b) RETURN b.name, count(*)
MATCH (:Port {name: 'Oslo'})-->{2}(b) RETURN b.name
MATCH (:Port {name: 'Oslo'})--{,1}(b) RETURN b.name
MATCH (:Port {name: 'Oslo'})-[r:FERRY WHERE r.km < 920]->{2,}(b) RETURN [x IN r | x.km]
MATCH (a:Port) ((x)-[r]->(y)){1,3} (:Port {name: 'Cork'}) RETURN [n IN x | n.name], [n IN y | n.name], size(r)
MATCH (a:Pilot) ((x)-[r:KNOWS]->(y)){0,1} (b) RETURN a.name, x, r, y, b.name
MATCH ((x)-[:KNOWS]->(y)){2} RETURN [n IN x | n.name], [n IN y | n.name]
MATCH p = ((x:Person)-[:KNOWS]->(y) WHERE x.age >= y.age)+ RETURN [n IN nodes(p) | n.name]
MATCH (a) ((x)-[:KNOWS]->(y)-[:KNOWS]->(z) WHERE x.age <> z.age){1,2} (b) RETURN a.name, [n IN y | n.name], b.name
MATCH (a:Pilot) (()-[:KNOWS]->())+ (()-[:LIVES_IN]->()){1} (()-[:FERRY]->())* (b) RETURN b.name, count(*)
MATCH (a:Person) ((x)-[:KNOWS]->(y) WHERE y.age <= a.age)+ (b) RETURN a.name, b.name
MATCH (a:Person) ((x)-[:KNOWS]->(y) WHERE y.age <= b.age)+ (b) RETURN a.name, b.name
MATCH (a:Person) MATCH (a) ((x)-[:KNOWS]->(y) WHERE y.age <= a.age)+ (b) RETURN a.name, b.name
MATCH (a) ((x)-[:LIKES]->(x))+ (b) RETURN a.name, size(x)
MATCH (a) ((x)-[:KNOWS]->(y)<-[:LIKES]-(x))+ (b) RETURN a.name, b.name
MATCH (a:Port) ((x)-[:FERRY]->(y) WHERE EXISTS { (y)<-[:LIVES_IN]-() })+ (b) RETURN a.name, b.name
MATCH (a:Port) (()-[r:FERRY]->())+ (b) WHERE reduce(t = 0, x IN r | t + x.km) < 1000 RETURN a.name, b.name
MATCH (a:Port) ((x)-[r:FERRY]->())+ (b) WHERE all(n IN x WHERE n.berths = 7) RETURN a.name, b.name
MATCH (a:Port) ((x)-[r:FERRY]->())+ (b) UNWIND x AS n MATCH (n)<-[:LIVES_IN]-(p) RETURN p.name, count(*)
MATCH (a:Port) OPTIONAL MATCH (a) ((x)-[:FERRY]->()){3} (b) RETURN a.name, size(x), b.name
MATCH (a:Port)-[r:FERRY]->(b), (a)-[:FERRY]->+(b) RETURN r.km
MATCH ((a)-[:KNOWS]->(b) WHERE a.age > b.age) RETURN a.name
MATCH (p = (a)-[:KNOWS]->+(b) WHERE length(p) = 3) RETURN a.name, b.name
MATCH ((a)-->(b))* RETURN a
MATCH (x) ((a)-->(b)){0} (y) RETURN a
MATCH (x) ((a)-->(b)){3,2} (y) RETURN a
MATCH (x) ((a))+ (y) RETURN a
MATCH (x) (((a)-->(b))+)+ (y) RETURN a
MATCH (x) ((a)-[*]->(b))+ (y) RETURN a
MATCH (a) ((a)-->(b))+ (y) RETURN a
MATCH (x) ((a)-->(b))+ (y) RETURN a.name
MATCH (x)-->+(y)-[*]->(z) RETURN x
MATCH (x)-->+(y) WHERE (y)-[*2]->() RETURN count(*) // differs: accepted
MATCH (x)(y) RETURN x
MATCH (x) WHERE (x)-->+() RETURN x
MATCH (x:Port) WHERE EXISTS { (x)-->{3}() } RETURN x.name
CREATE (x)-[:KNOWS]->{2}(y)
// Selectors
MATCH p = SHORTEST 1 (:Port {name: 'Oslo'})-[:FERRY]->+(:Port {name: 'Cork'}) RETURN length(p)
MATCH p = SHORTEST 3 (:Port {name: 'Oslo'})-[:FERRY]->+(:Port {name: 'Cork'}) RETURN p
MATCH p = SHORTEST 9 PATHS (:Port {name: 'Oslo'})-[:FERRY]-+(:Port {name: 'Cork'}) RETURN p
MATCH p = ALL SHORTEST (:Port {name: 'Oslo'})-[:FERRY]->+(b) RETURN p
MATCH p = ALL SHORTEST PATHS (a:Port)-[:FERRY]-+(a) RETURN a.name, length(p) // differs in 2026: lost-cycles
MATCH p = SHORTEST 2 GROUPS (:Port {name: 'Oslo'})-[:FERRY]-+(:Port {name: 'Hull'}) RETURN p
MATCH p = SHORTEST PATH GROUPS (:Pilot)--+(:Port {name: 'Cork'}) RETURN p
MATCH p = ANY SHORTEST (a:Person)-[:KNOWS]-*(b:Person) RETURN a.name, b.name, length(p)
MATCH ANY (a:Person)-[:KNOWS]->+(b) RETURN a.name, b.name
MATCH ANY 2 (a:Port)--+(b:Port) RETURN a.name, b.name, count(*)
MATCH p = ALL PATHS (:Port {name: 'Bergen'})-->+() RETURN p
MATCH p = SHORTEST 1 (:Port {name: 'Oslo'})-[r:FERRY WHERE r.km < 800]->+(:Port {name: 'Cork'}) RETURN p
MATCH p = ALL SHORTEST (:Port {name: 'Oslo'})-[r:FERRY]->+(:Port {name: 'Cork'}) WHERE all(x IN r WHERE x.km < 800) RETURN p
MATCH p = ALL SHORTEST ((:Port {name: 'Oslo'})-[r:FERRY]->+(:Port {name: 'Cork'}) WHERE all(x IN r WHERE x.km < 800)) RETURN p
MATCH ALL SHORTEST (p = (:Port {name: 'Oslo'})-[:FERRY]-+(b) WHERE length(p) % 2 = 0) RETURN b.name, length(p)
MATCH p = ALL SHORTEST (:Pilot)-[:KNOWS]->+(m:Cook)-[:LIVES_IN]->()-[:FERRY]-+(b) RETURN m.name, b.name, length(p)
MATCH p = ALL SHORTEST (a:Port)-[:FERRY]-+(m)-[:FERRY]-+(m) RETURN a.name, m.name, length(p)
MATCH (m:Port {name: 'Bergen'}) MATCH p = ALL SHORTEST (:Pilot)--+(m)--+(:Port {name: 'Cork'}) RETURN p
MATCH ()-[r {km: 950}]->() MATCH p = ALL SHORTEST (:Pilot)--+()-[r]-()--*(:Port {name: 'Cork'}) RETURN p
MATCH p = ALL SHORTEST ((a:Person)-[:KNOWS]-+(b) WHERE a.age < b.age) RETURN a.name, b.name, length(p)
MATCH p = SHORTEST 1 (a:Port)-[:FERRY]->(b) RETURN a.name, b.name
MATCH p = SHORTEST 1 (a:Port) RETURN p
MATCH p = SHORTEST 2 (a:Port)-[:FERRY*1..3]->(b) RETURN a.name, b.name, length(p)
MATCH (a:Person) OPTIONAL MATCH p = ANY SHORTEST (a)-->+(:Port {name: 'Cork'}) RETURN a.name, length(p)
MATCH (a:Person) RETURN a.name, COUNT { ALL SHORTEST (a)-->+(:Port {name: 'Cork'}) }
MATCH p = SHORTEST 0 (a)-->+(b) RETURN p
MATCH p = SHORTEST $k (a)-->+(b) RETURN length(p) // with {k: 1} // differs: accepted
MATCH p = ANY SHORTEST (a)-->+(b), (c) RETURN p
// shortestPath and allShortestPaths
MATCH (a:Pilot {name: 'Ada'}), (b:Port {name: 'Cork'}), p = shortestPath((a)-[*]-(b)) RETURN length(p)
MATCH p = allShortestPaths((:Pilot {name: 'Ada'})-[*]-(:Port {name: 'Cork'})) RETURN p
MATCH p = allShortestPaths((:Port {name: 'Cork'})<-[r:FERRY*]-(:Port {name: 'Oslo'})) RETURN [x IN r | x.km]
MATCH p = shortestPath((a:Person)-[*..2]->(b:Port)) RETURN a.name, b.name, length(p)
MATCH p = shortestPath((:Port {name: 'Oslo'})-[*]->(:Port {name: 'Cork'})) WHERE all(r IN relationships(p) WHERE r.km < 800) RETURN p
MATCH p = shortestPath((:Port {name: 'Oslo'})-[*]->(:Port {name: 'Cork'})) WHERE length(p) > 2 RETURN p
MATCH p = shortestPath((:Port {name: 'Oslo'})-[*]->(:Port {name: 'Cork'})) WHERE any(n IN nodes(p) WHERE n.name = 'Bergen') RETURN p
MATCH p = shortestPath((:Port {name: 'Oslo'})-[*]->(:Port {name: 'Cork'})) WITH p WHERE length(p) > 2 RETURN p
MATCH p = shortestPath((:Port {name: 'Oslo'})-[*]->(:Port {name: 'Cork'})) MATCH (x:Pilot) WHERE length(p) > 2 RETURN p // differs: later-where
MATCH p = shortestPath((a:Port {name: 'Oslo'})-[*]->(:Port {name: 'Cork'})) WHERE length(p) > 2 OR a.berths = 1 RETURN p
MATCH (a:Port), (b:Port) WHERE a <> b MATCH p = shortestPath((a)-[:FERRY*]->(b)) RETURN a.name, b.name, length(p)
MATCH p = shortestPath((a:Port)-[:FERRY*]->(b:Port)) WHERE a <> b RETURN a.name, b.name, length(p)
MATCH p = shortestPath((a:Port)-[:FERRY*]->(b:Port)) WHERE a.name < b.name RETURN a.name, b.name, length(p)
MATCH p = shortestPath((a:Port)-[:FERRY*]->(b:Port)) WHERE size(a.name) + 0 < size(b.name) RETURN a.name, b.name, length(p)
MATCH (a:Port {name: 'Oslo'}), p = shortestPath((a)-[*]-(a)) RETURN p
MATCH (a:Port {name: 'Oslo'}), p = shortestPath((a)-[*0..]-(a)) RETURN p // differs: neo4j-fails
MATCH p = shortestPath((:Pilot)-[*2..]-(:Port)) RETURN p
MATCH p = shortestPath((:Pilot)-->()-->(:Port)) RETURN p
MATCH p = shortestPath((:Pilot)-[r]->(:Port)) RETURN p, r
MATCH p = shortestPath((:Pilot)-[* {km: 1}]->(:Port)) RETURN p
MATCH (a:Person), (b:Port {name: 'Bergen'}) RETURN a.name, length(shortestPath((a)-[*]->(b)))
MATCH (a:Pilot), (b:Port {name: 'Cork'}) RETURN a.name, allShortestPaths((a)-[*]->(b)) AS bag
MATCH (a:Person) OPTIONAL MATCH p = shortestPath((a)-[*]->(:Port {name: 'Cork'})) RETURN a.name, length(p) // differs: neo4j-fails
MATCH (a:Port {name: 'Oslo'})-[r:FERRY]->(b), p = allShortestPaths((a)-[:FERRY*]->(b)) RETURN r.km, p
OPTIONAL MATCH (a:Pilot:Port) MATCH (b:Cook) OPTIONAL MATCH p = shortestPath((a)-[*]-(b)) RETURN p
MATCH (a:Port {name: 'Oslo'}), (b:Port {name: 'Oslo'}), p = shortestPath((a)-[*0..3]-(b)) RETURN p
