// CASE
MATCH (p:Person) RETURN p.name, CASE p.age WHEN 25 THEN 'young' WHEN null THEN 'never' ELSE 'other' END
MATCH (p:Person) RETURN p.name, CASE p.age WHEN 25, 36 THEN 1 WHEN IS NULL THEN 2 WHEN > 50 THEN 3 END
MATCH (p:Person) RETURN p.name, CASE p.age WHEN IS TYPED FLOAT NOT NULL THEN 1 WHEN IS NOT TYPED INTEGER THEN 2 WHEN <= 30, = 51 THEN 3 END
MATCH (p:Person) RETURN CASE p.name WHEN STARTS WITH 'A' THEN 1 WHEN ENDS WITH 'o' THEN 2 WHEN =~ 'C.' THEN 3 WHEN IS NOT NORMALIZED THEN 4 WHEN <> 'Ed' THEN 5 END
MATCH (p:Person) RETURN p.name, CASE WHEN p.age > 40 THEN 'a' WHEN p.nick IS NOT NULL THEN 'b' END
UNWIND [1] AS x RETURN CASE WHEN x THEN 1 END
// Operators
RETURN 7 / 2, -7 / 2, 7 % -2, -7.5 % 2, 2 ^ -1, -2 ^ 2, 1 + 2 * 3 - 4
UNWIND [0] AS z RETURN 1 / z
UNWIND [0] AS z RETURN 1.0 / z
RETURN (1.0 + 1) / 0 // differs: folding
RETURN 1.5 / 0
UNWIND [0] AS z RETURN 1.5 % z
UNWIND [9223372036854775807] AS x RETURN x + 1
RETURN 9223372036854775808
RETURN -9223372036854775808, 0x1F, 0o17, 1_000, 1e3, .5
RETURN 'a' || 'b', [1] || [2], 'a' || null, 'a' + 1, 1.5 + 'a', [1] + 2, 0 + [1], [1] + null
RETURN 'a' || 1
UNWIND [1, 'a'] AS x RETURN 'a' || x
RETURN 1 = 1.0, 1 <> '1', 1 < '1', [1, null] = [1, 2], [1, null] = [2, 2], {a: 1} = {a: 1.0}, null = null
RETURN 1 < 2 < 3, 1 < 3 < 2, 1 = 1 = true, [1, 2] < [1, 3], false < true, 'a' < 'B'
RETURN true AND null, false AND null, true OR null, true XOR null, NOT null
UNWIND [0] AS z RETURN null AND 1 / z = 1
UNWIND [0] AS z WITH z WHERE null AND 1 / z = 1 RETURN z // differs: error-timing
RETURN 2 IN [1, null], 1 IN [1, null], null IN [], [1] IN [[1], 2], 1 IN null
RETURN 'abc' STARTS WITH '', 1 STARTS WITH '1', 'abc' CONTAINS null, 'a.c' =~ 'a\\.c'
RETURN 'a' =~ '('
RETURN '\u212B' IS NORMALIZED, '\u212B' IS NOT NFD NORMALIZED, 'a' IS NFKC NORMALIZED, 1 IS NORMALIZED, null IS NORMALIZED
RETURN 1 IS :: INTEGER, null IS :: INTEGER NOT NULL, [1, null] IS :: LIST<INTEGER NOT NULL>, 1.0 :: INT | FLOAT, 'a' IS NOT :: ANY<STRING | BOOL>
RETURN [] IS :: LIST<NOTHING>, null IS :: NULL, 1 IS TYPED PROPERTY VALUE, {} IS :: PROPERTY VALUE, 1 IS :: INTEGER!
MATCH p = (n:Pilot)-[r:LIKES]->() RETURN n IS :: NODE, r IS :: EDGE, p IS :: PATH, n IS :: MAP, n.tags IS :: STRING ARRAY
RETURN 'tab\t quote\' \\ \u00e9', "d\"q"
RETURN 1 AS \u0061 // differs: refused
WITH 1 AS not RETURN not
WITH 1 AS distinct RETURN distinct + 1
WITH 1 AS order, 2 AS match, 3 AS end RETURN order + match + end
RETURN $0, $`a b` // with {`0`: 1, `a b`: 2}
// Lists and maps
WITH range(0, 9) AS l RETURN l[0], l[-1], l[10], l[2..4], l[-2..], l[..-8], l[5..2], l[null], l[null..2]
UNWIND [[1]] AS l RETURN l['a'] // differs: tck-errors
UNWIND [1, {a: 1}] AS x RETURN x.a
WITH 1 AS x RETURN x.a // differs: tck-errors
RETURN [x IN range(1, 6) WHERE x % 2 = 0 | x ^ 2], [x IN [1, null] WHERE x > 0], [x IN null | x], [x IN [1, 2]]
WITH 5 AS x RETURN [x IN [1, 2] | x + 1], x
WITH {a: {b: [1, {c: 2}]}} AS m RETURN m.a.b[1].c, m['a']['b'][0], m.z.y
MATCH (p:Pilot) WITH p, 3 AS k RETURN p {.name, .nick, k, twice: p.age * 2}
MATCH (p:Pilot) RETURN p {.*, age: 1, .nick}
WITH {a: 1} AS m, null AS n RETURN m {.*, b: 2}, m {}, n {.a}
// Predicate and list functions
RETURN all(x IN [] WHERE false), any(x IN [null, 1] WHERE x = 2), none(x IN [1] WHERE x = 2), single(x IN [1, null] WHERE x = 1), all(x IN null WHERE true)
RETURN isEmpty(''), isEmpty([null]), isEmpty({}), isEmpty(null)
RETURN range(0, 10, 4), range(3, 1, -1), range(3, 1), reverse([1, null, 'a']), tail([]), tail([1, 2]), head([]), last([1, 2])
RETURN range(1, 2, 0)
RETURN reduce(t = '', x IN ['a', 'b'] | x + t), reduce(t = 0, x IN null | 1)
RETURN toIntegerList(['1', 2.9, true, 'x', null, []]), toFloatList(['1', 2, true]), toBooleanList(['true', 0, 1.5]), toStringList([1, 1.5, true, [], date('2020-01-01')])
MATCH (p:Pilot)-[r:KNOWS]->() RETURN keys(p) AS bag1, keys(r), keys({b: 1, a: null}) AS bag2, labels(p) AS bag3
// Scalar functions
RETURN coalesce(null, null, 1), nullIf(1, 1.0), nullIf(1, 2), size('é😀'), char_length('ab'), character_length(null), size([[]])
MATCH p = (a:Pilot)-[r:KNOWS]->() RETURN startNode(r) = a, endNode(r).name, type(r), properties(r), length(p), properties({a: 1})
MATCH (a:Pilot) RETURN valueType(elementId(a)), id(a) >= 0, elementId(null)
RETURN size(randomUUID()), 0 <= rand() < 1, timestamp() > 1600000000000, timestamp() = timestamp()
RETURN toInteger('42'), toInteger('4.9'), toInteger(-4.9), toInteger('x'), toInteger(true), toIntegerOrNull([])
RETURN toFloat('1e3'), toFloat(2), toFloat('x'), toFloatOrNull(true), toBoolean('TRUE'), toBoolean(2), toBoolean('no'), toBooleanOrNull(1.5)
RETURN toString(1.0), toString(1e21), toString(true), toString(duration('PT90M')), toString(point({x: 1, y: 2})), toStringOrNull([])
UNWIND [[], 1] AS x RETURN toInteger(x)
UNWIND [1, 1.5, 'a', null, [1, 'a', null], [], {}, [[1], [2.0]], date(), duration('P1D'), point({x: 0, y: 0})] AS x RETURN valueType(x)
RETURN size(1)
RETURN sizee([])
RETURN size([], [])
RETURN SIZE([1]), ToUpper('a')
// Aggregating functions
MATCH (p:Person) RETURN count(*), count(p.age), count(DISTINCT p.age), sum(p.age), avg(p.age), max(p.age), min(p.name), collect(p.nick) AS bag
MATCH (p:Pilot:Port) RETURN count(*), sum(p.age), avg(p.age), max(p.age), collect(p), stDev(p.age), stDevP(p.age), percentileCont(p.age, 0.5)
MATCH (p:Pilot:Port) RETURN p.name, count(*)
UNWIND [1, 2, 3, 4] AS x RETURN percentileCont(x, 0.5), percentileDisc(x, 0.5), percentileDisc(x, 0), percentileCont(x, 1), round(stDev(x), 9), round(stDevP(x), 9)
UNWIND [1] AS x RETURN percentileCont(x, 1.5)
UNWIND [duration('P1D'), duration('PT12H')] AS d RETURN sum(d), avg(d), max(d)
UNWIND [1, duration('P1D')] AS x RETURN sum(x)
UNWIND [1, 'a'] AS x RETURN avg(x)
UNWIND [9223372036854775807, 1] AS x RETURN sum(x)
UNWIND [1, 'a', [0], null, 2.5] AS x RETURN min(x), max(x)
UNWIND [1, 1.0, null, null, [null], [null]] AS x RETURN count(DISTINCT x), collect(DISTINCT x)
UNWIND [0.0 / 0.0, 0.0 / 0.0] AS x RETURN DISTINCT x // differs: values
MATCH (p:Port) RETURN p.berths, p.berths + count(*), {n: count(*)}, [x IN collect(p.berths) | x + 1]
MATCH (p:Port) RETURN p.berths + count(*)
MATCH (p:Port) RETURN count(count(*))
MATCH (p:Port) WHERE count(*) > 1 RETURN p // differs: neo4j-fails
MATCH (p:Port) RETURN p {.name, n: count(*)}
MATCH (p:Port) RETURN size(DISTINCT p.name)
// Mathematical functions
RETURN abs(-3), abs(-1.5), ceil(1.2), floor(-1.2), sign(-0.5), sign(0), isNaN(0.0 / 0.0), isNaN(1), abs(null)
RETURN round(2.5), round(-2.5), round(1.25, 1), round(1234, -2), round(1.25, 1, 'HALF_EVEN'), round(-1.21, 1, 'CEILING'), round(1.29, 1, 'DOWN')
RETURN round(1.5, 0, 'SIDEWAYS')
RETURN e(), pi(), exp(0), log(1), log(0), log10(1000), sqrt(16), sqrt(-1)
RETURN sin(0), cos(0), tan(0), cot(0), asin(1), acos(2), atan(0), atan2(1, 0), degrees(pi()), radians(180), haversin(0)
RETURN vector.similarity.cosine([1, 0], [0, 1]), vector.similarity.euclidean([1, 0], [1, 1]), vector.similarity.cosine(null, [1])
RETURN vector.similarity.cosine([1, 0], [1])
// String functions
RETURN left('abc', 2), left('abc', 9), right('abc', 1), substring('abcdef', 2), substring('abcdef', 1, 2), substring('a', 5), left(null, 1)
RETURN left('abc', -1) // differs in 2026: as-in-5
RETURN trim('  a '), ltrim(' a '), rtrim(' a '), btrim('xyaxy', 'yx'), ltrim('xxa', 'x'), rtrim('axx', 'x')
RETURN trim(LEADING 'x' FROM 'xax'), trim(TRAILING 'x' FROM 'xax'), trim(BOTH 'x' FROM 'xax'), trim('x' FROM 'xax'), trim(BOTH FROM ' a ')
RETURN trim(BOTH 'xy' FROM 'xax')
RETURN toUpper('straße'), toLower('ÉA'), upper('a'), lower('A'), reverse('ab😀'), replace('aaa', 'aa', 'b')
RETURN split('a,b,,', ','), split('a;b,c', [',', ';']), split('', ','), split('ab', ''), split(null, ',')
RETURN normalize('\u212B') = '\u00C5', size(normalize('é', NFD)), normalize('\uFB01', NFKC)
// Temporal values
RETURN date('2021-03-09'), date('2021-W10-2'), date('2021068'), date({year: 2021, quarter: 2, dayOfQuarter: 3}), date({year: 2021, week: 1})
RETURN date('2021-02-30')
RETURN date({year: 2021, day: 3})
RETURN localtime('08:15:30.5'), time('08:15+01:00'), time({hour: 8, timezone: '-02:30'}), localdatetime('2021-03-09T08'), localdatetime({date: date('2021-03-09'), hour: 4})
RETURN datetime('2021-03-28T02:30[Europe/Rome]'), datetime({epochMillis: 1500}), datetime({datetime: datetime('2021-03-09T08:15Z'), timezone: 'Asia/Tokyo'})
RETURN datetime.fromepoch(1, 5), datetime.fromepochmillis(-1)
WITH datetime('2021-03-09T08:15:30.123456789+01:00') AS d RETURN d.year, d.quarter, d.week, d.weekYear, d.dayOfWeek, d.ordinalDay, d.millisecond, d.offset, d.offsetMinutes, d.timezone, d.epochSeconds
RETURN date('2021-03-09').hour
WITH datetime('2021-03-09T08:15:30.123+01:00') AS d RETURN date.truncate('week', d), datetime.truncate('decade', d), localdatetime.truncate('hour', d, {minute: 5}), time.truncate('minute', d), localtime.truncate('second', d)
RETURN date('2021-01-31') + duration('P1M'), datetime('2021-03-27T12:00[Europe/Rome]') + duration('P1D'), localtime('23:00') + duration('PT2H'), date('2021-03-09') - duration('PT36H')
RETURN duration('P1Y2M3W4DT5H6M7.5S'), duration({days: 1.5}), duration('P1M') * 1.5, duration('P1D') / 3, duration('PT1H') - duration('PT90M')
WITH duration('P14M10DT3725.5S') AS d RETURN d.years, d.monthsOfYear, d.weeks, d.daysOfWeek, d.hours, d.minutesOfHour, d.milliseconds, d.nanosecondsOfSecond
WITH date('2020-01-31') AS a, datetime('2021-03-09T08:15Z') AS b RETURN duration.between(a, b), duration.inMonths(a, b), duration.inDays(b, a), duration.inSeconds(a, b)
RETURN date('2021-03-09') < date('2021-03-10'), date('2021-03-09') < localdatetime('2022-01-01T00'), duration('P1D') = duration('PT24H'), duration('P1D') < duration('P2D')
RETURN date.transaction() = date.statement(), datetime.statement() = datetime(), datetime.realtime() >= datetime.transaction(), valueType(localtime.realtime()), valueType(time.statement('+01:00')), valueType(localdatetime.transaction())
MATCH (p:Pilot) RETURN p.born.year, toString(p.born), date(p.born), date(null)
// Spatial values
RETURN point({x: 1, y: 2, z: 3}), point({longitude: 1, latitude: 2, height: 3}), point({x: 1, y: 2, crs: 'wgs-84'}), point({x: 1, y: null})
WITH point({longitude: 1, latitude: 2}) AS p RETURN p.x, p.latitude, p.crs, p.srid
RETURN point({x: 1})
RETURN point({longitude: 1, latitude: 91})
RETURN point({x: 1, y: 2}).latitude
MATCH (p:Person) RETURN p.name, point.distance(p.home, point({x: 1, y: 2})), point.withinBBox(p.home, point({x: 0, y: 0}), point({x: 1, y: 2}))
RETURN round(point.distance(point({longitude: 12.5, latitude: 55.6}), point({longitude: -0.1, latitude: 51.5})), 3)
RETURN point.withinBBox(point({longitude: 180, latitude: 0}), point({longitude: 179, latitude: -1}), point({longitude: -179, latitude: 1}))
RETURN linenumber(), file()
// Notifications
MATCH (n:Persn) RETURN n
MATCH ()-[r:KNOWZ]->() RETURN r
MATCH (n:Person) RETURN n.nmae
MATCH (n) WHERE n:Pilto RETURN n
MATCH (n:Pilot {agge: 1}) RETURN n
WITH {notStored: 1} AS m RETURN m.notStored
MERGE (n:Lighthouse {lumens: 1}) RETURN n.lumens
EXPLAIN MATCH (a:Pilot), (b:Port) RETURN a, b
EXPLAIN MATCH (a:Pilot), (b:Port) WHERE a.name = b.name RETURN a, b
EXPLAIN MATCH (a:Pilot) MATCH (b:Port) RETURN a, b
EXPLAIN MATCH (a:Pilot)-->(b:Port) RETURN a, b
EXPLAIN MATCH p = shortestPath((a:Pilot)-[*]->(b:Port)) RETURN p
EXPLAIN LOAD CSV FROM 'file:///ports.csv' AS row MATCH (p:Port {name: row[0]}) RETURN p
EXPLAIN MATCH (n {name: $missing}) RETURN n
// Parameters of the wrong type
RETURN 1 IN $p // with {p: 'a'}
RETURN 1 IN $p // with {p: 1.5}
RETURN 1 IN $p // with {p: true}
RETURN 1 IN $p // with {p: {a: 1}}
RETURN toUpper($p) // with {p: 1}
RETURN toUpper($p) // with {p: [1]}
RETURN $p AND true // with {p: 1}
RETURN $p AND true // with {p: [1]} // differs: notifications
RETURN NOT $p // with {p: 'a'}
RETURN $p.a // with {p: 1} // differs: tck-errors
RETURN $p.a // with {p: [1]} // differs: tck-errors
RETURN $p[0] // with {p: 1} // differs: tck-errors
RETURN $p - 1 // with {p: 'a'}
RETURN $p + true // with {p: 1} // differs: parameter-types
RETURN -$p // with {p: 'a'} // differs: parameter-types
RETURN sqrt($p) // with {p: 4}
RETURN left('abc', $p) // with {p: 1.0}
RETURN size($p) // with {p: 4}
RETURN $p STARTS WITH 'a' // with {p: 4}
RETURN 'a' =~ $p // with {p: 4}
RETURN [x IN $p | x] // with {p: 4}
RETURN any(x IN $p WHERE x = 4) // with {p: 4}
RETURN head($p) // with {p: 4}
RETURN $p[0..1] // with {p: 4}
UNWIND $p AS x RETURN x // with {p: 4}
UNWIND $p AS x RETURN x // with {p: {a: 1}}
RETURN sum($p) // with {p: 'a'}
RETURN 'a' || $p // with {p: 1}
MATCH (n:Cook) WHERE $p RETURN n.name // with {p: 1}
MATCH (n:Cook) WHERE $p RETURN n.name // with {p: []} // differs: notifications
MATCH (n:Cook) RETURN n.name LIMIT $p // with {p: 'a'}
WITH $p AS p RETURN 1 IN p // with {p: 1} // differs: parameter-types
CALL db.awaitIndex($p) // with {p: 1}
MATCH (n:Person) WHERE n.name IN n.name RETURN n.name
MATCH (n:Person) WHERE n.tags RETURN n.name // differs: notifications
MATCH (p:Pilot) RETURN p.``
MATCH (p:Pilot) SET p[$p] = 1 // with {p: 4}
MATCH (p:Pilot) REMOVE p[$p] // with {p: 4}
MATCH (p:Pilot) SET p:$($p) // with {p: 4}
CREATE (:$($p)) // with {p: 4}
DELETE $p // with {p: 4}
RETURN CASE WHEN $p THEN 1 END // with {p: 4}
RETURN [1, 2][$p..] // with {p: 'a'}
RETURN reduce(t = 0, x IN $p | t) // with {p: 4}
RETURN point($p), date($q), keys($p) AS bag, $p + [1], $q + 1, $n * 1.5 // with {p: {x: 1, y: 2}, q: '2020-01-01', n: 2}
UNWIND [1] AS x CALL (x) { CREATE () } IN TRANSACTIONS OF $p ROWS // with {p: 'a'}
