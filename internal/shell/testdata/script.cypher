// make compat checks that cypher-shell prints script.out and script.err for this, too.
RETURN 1 AS a, 'x"y\\z\n' AS `b c`, 1.0, 1e21, 1.5e-7, 0.0/0.0, true, null, [1,'a',null], {zeta: 1, alpha: 'a', `a b`: 2, mid: {c: 1, b: []}} AS m;
CREATE p = (a:A {name: 'x', age: 3})-[r:`T t` {w: 1.5}]->(b {a: 1})<-[:U]-(c:`B c`) RETURN a, r, b, c, p;
MATCH (a:A) CREATE p = (a)-[:LOOP]->(a)<-[:BACK]-() RETURN p;
MATCH (n:Nope) RETURN n;
RETURN date('-0044-03-15') AS a, date('+12345-01-01') AS b, time('10:00+01:00') AS c, time('01:00:10Z') AS d, localtime('10:00:01.5') AS e;
RETURN datetime('2020-01-02T03:04[Europe/Rome]') AS a, datetime('2020-01-02T03:04:05.000001-01:30') AS b, localdatetime('2021-03-28T02:30') AS c;
RETURN duration('P1Y2M3DT4H5M6.7S') AS a, duration('PT-0.5S') AS b, point({x: 1, y: 2}) AS c, point({longitude: 1, latitude: 2, height: 3}) AS d;
:param {a: 1, b: 'x;y', day: date('2020-01-02')};
:param c => 1 + $a
:param `d e` => [1]
:param
RETURN $a, $b, /* ; */
  $c, ';
:exit' AS text; RETURN $day;
:param clear
:param list
:begin
:begin
:use system
MATCH (n) DETACH DELETE n;
:rollback
:commit
:nope
:source /nope
:use system
SHOW DATABASES YIELD name RETURN name ORDER BY name;
:use neo4j
:access-mode
UNWIND [1, 0] AS x RETURN 1 / x;
:begin
CREATE (:Lost);
RETURN 1 / 0;
:begin
CREATE (:Kept);
:commit
MATCH (n) RETURN count(n) AS nodes, count(CASE WHEN n:Kept THEN 1 END) AS kept;
MATCH (n) DETACH DELETE n
