// The metro of an imaginary harbour town: 14 stations, 3 lines and 6 places to visit.
//
//   graphd --ephemeral --init examples/metro.cypher
//
// The fewest stops from the airport to the lighthouse:
//
//   MATCH p = shortestPath((:Station {name: 'Airport'})-[:NEXT*..20]-(:Station {name: 'Lighthouse'}))
//   RETURN [s IN nodes(p) | s.name] AS route;
//
// Where to change lines:
//
//   MATCH (l:Line)-[:STOPS_AT]->(s:Station)
//   WITH s, collect(l.name) AS lines WHERE size(lines) > 1
//   RETURN s.name AS station, lines ORDER BY station;

CREATE CONSTRAINT station_name FOR (s:Station) REQUIRE s.name IS UNIQUE;
CREATE CONSTRAINT line_name FOR (l:Line) REQUIRE l.name IS UNIQUE;

// A location is in kilometres east and north of Central.
UNWIND [
  ['Airport',     -6.0,  1.0, 2, true],
  ['Orchards',    -3.5,  0.5, 2, false],
  ['Old Mill',    -1.5,  0.0, 1, true],
  ['Central',      0.0,  0.0, 1, true],
  ['Fish Market',  1.5, -0.5, 1, false],
  ['Ferry Quay',   3.0, -0.5, 1, true],
  ['Observatory',  0.0,  4.0, 2, false],
  ['University',   0.0,  2.0, 1, true],
  ['Salt Works',   0.5, -2.0, 1, false],
  ['Dunes',        1.0, -4.5, 2, true],
  ['Glasshouse',   2.0,  2.0, 1, true],
  ['Rope Walk',    3.0,  1.0, 1, false],
  ['Shipyard',     4.5, -1.5, 2, true],
  ['Lighthouse',   6.5, -2.5, 2, false]
] AS row
CREATE (:Station {name: row[0], location: point({x: row[1], y: row[2]}), zone: row[3], stepFree: row[4]});

// NEXT points one way, but trains run both: match it without an arrow.
UNWIND [
  {name: 'Red', opened: date('1962-05-14'), minutes: [5, 4, 2, 3, 2],
   stops: ['Airport', 'Orchards', 'Old Mill', 'Central', 'Fish Market', 'Ferry Quay']},
  {name: 'Green', opened: date('1978-09-01'), minutes: [4, 3, 3, 5],
   stops: ['Observatory', 'University', 'Central', 'Salt Works', 'Dunes']},
  {name: 'Blue', opened: date('2004-03-27'), minutes: [3, 2, 2, 3, 4],
   stops: ['University', 'Glasshouse', 'Rope Walk', 'Ferry Quay', 'Shipyard', 'Lighthouse']}
] AS row
CREATE (line:Line {name: row.name, opened: row.opened})
WITH line, row
UNWIND range(0, size(row.stops) - 1) AS i
MATCH (here:Station {name: row.stops[i]})
CREATE (line)-[:STOPS_AT {position: i + 1}]->(here)
WITH here, row, i
MATCH (next:Station {name: row.stops[i + 1]})
CREATE (here)-[:NEXT {line: row.name, minutes: row.minutes[i]}]->(next);

UNWIND [
  ['Maritime Museum', ['museum', 'indoors'], 'Shipyard', 4],
  ['Palm House', ['garden', 'indoors'], 'Glasshouse', 2],
  ['Planetarium', ['museum', 'indoors'], 'Observatory', 6],
  ['Long Beach', ['beach', 'outdoors'], 'Dunes', 9],
  ['Covered Market', ['food', 'indoors'], 'Fish Market', 1],
  ['Seal Rocks', ['view', 'outdoors'], 'Lighthouse', 12]
] AS row
MATCH (station:Station {name: row[2]})
CREATE (:Place {name: row[0], tags: row[1]})-[:NEAR {walkMinutes: row[3]}]->(station);
