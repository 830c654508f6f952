@cypher25
Feature: Cypher 25 in combination, and at its edges

  Scenario Outline: [1] What NEXT passes on
    Given an empty graph
    When executing query:
      """
      CYPHER 25 <query>
      """
    Then the result should be, in any order:
      | x        |
      | <result> |

    Examples:
      | query | result |
      | FOR i IN [3, 1, 2] RETURN i ORDER BY i DESC NEXT RETURN collect(i) AS x | [3, 2, 1] |
      | FOR i IN [] CREATE () NEXT RETURN count(*) AS x | 1 |
      | FOR i IN [1, 2] FINISH NEXT RETURN count(*) AS x | 1 |
      | FOR i IN [1, 2, 3] RETURN i NEXT RETURN sum(i) AS n UNION ALL RETURN count(*) AS n NEXT RETURN collect(n) AS x | [6, 3] |
      | FOR i IN [3, 1, 2] RETURN i NEXT RETURN i ORDER BY i LIMIT 1 UNION ALL RETURN i SKIP 2 NEXT RETURN collect(i) AS x | [1, 2] |
      | LET k = 10 CALL (k) { FOR i IN [1, 2] RETURN i NEXT RETURN sum(i * k) AS x } RETURN x | 30 |
      | RETURN COLLECT { FOR i IN [2, 1] RETURN i NEXT RETURN i * 2 AS j ORDER BY i } AS x | [2, 4] |

  Scenario Outline: [2] WHEN runs for each row
    Given an empty graph
    When executing query:
      """
      CYPHER 25 <query>
      """
    Then the result should be, in any order:
      | x        |
      | <result> |

    Examples:
      | query | result |
      | FOR i IN [1, 2, 3] RETURN i NEXT WHEN i > 1 THEN RETURN count(*) AS n NEXT RETURN collect(n) AS x | [1, 1] |
      | FOR i IN [1, 2] RETURN i NEXT WHEN i = 1 THEN RETURN i + 10 AS i ELSE RETURN i NEXT RETURN sum(i) AS x | 13 |
      | FOR i IN [1, 2, 3] RETURN i NEXT WHEN i = 1 THEN CREATE () NEXT RETURN count(*) AS x | 3 |
      | FOR i IN [1, 2] RETURN i NEXT WHEN NOT EXISTS { (:New) } THEN CREATE (:New) NEXT MATCH (n:New) RETURN count(DISTINCT n) AS x | 2 |
      | FOR i IN [1, 2] OPTIONAL CALL (i) { WHEN i = 1 THEN RETURN 5 AS j } RETURN collect([i, j]) AS x | [[1, 5], [2, null]] |

  Scenario Outline: [3] GROUP BY
    Given an empty graph
    And having executed:
      """
      CREATE (a:Dock {n: 'a', tier: 1})-[:LINK {km: 3}]->(b:Dock {n: 'b', tier: 1})-[:LINK {km: 4}]->(c:Dock {n: 'c', tier: 2}),
        (c)-[:LINK {km: 1}]->(a), (a)-[:LINK {km: 9}]->(c)
      """
    When executing query:
      """
      CYPHER 25 <query>
      """
    Then the result should be, in any order:
      | x        |
      | <result> |

    Examples:
      | query | result |
      | MATCH (d:Dock) RETURN count(*) AS n GROUP BY d.tier ORDER BY d.tier NEXT RETURN collect(n) AS x | [2, 1] |
      | MATCH (d:Dock) RETURN d.n AS x GROUP BY d ORDER BY x LIMIT 1 | 'a' |
      | MATCH (d:Dock) WITH d.tier AS x GROUP BY x WHERE count(*) > 1 RETURN x | 1 |
      | MATCH (d:Absent) RETURN count(*) AS x GROUP BY () | 0 |

  Scenario Outline: [4] Modes and allReduce
    Given an empty graph
    And having executed:
      """
      CREATE (a:Dock {n: 'a', tier: 1})-[:LINK {km: 3}]->(b:Dock {n: 'b', tier: 1})-[:LINK {km: 4}]->(c:Dock {n: 'c', tier: 2}),
        (c)-[:LINK {km: 1}]->(a), (a)-[:LINK {km: 9}]->(c)
      """
    When executing query:
      """
      CYPHER 25 <query>
      """
    Then the result should be, in any order:
      | x        |
      | <result> |

    Examples:
      | query | result |
      | MATCH ACYCLIC ({n: 'a'})-->+() RETURN count(*) AS x | 3 |
      | MATCH ACYCLIC (a)-->()-->(a) RETURN count(*) AS x | 0 |
      | MATCH REPEATABLE ELEMENTS ({n: 'b'})-[r]-()-[r]-() RETURN count(*) AS x | 2 |
      | MATCH ({n: 'a'})-[rs]->+() WHERE allReduce(km = 0, r IN rs \| km + r.km, km <= 8) RETURN count(*) AS x | 3 |
      | MATCH p = ANY SHORTEST (({n: 'a'})-[rs]->+({n: 'c'}) WHERE allReduce(km = 0, r IN rs \| km + r.km, km <= 8)) RETURN length(p) AS x | 2 |

  Scenario Outline: [5] Functions at their edges
    Given an empty graph
    When executing query:
      """
      CYPHER 25 RETURN <expression> AS x
      """
    Then the result should be, in any order:
      | x        |
      | <result> |

    Examples:
      | expression | result |
      | coll.indexOf([[null]], [null]) | -1 |
      | coll.insert([1], 1, null) | [1, null] |
      | coll.remove([1], null) | null |
      | coll.min([1.0, 1]) | 1.0 |
      | size(coll.distinct([NaN, NaN])) | 2 |
      | replace('aaa', '', 'b', 2) | 'babaa' |
      | string.regexReplace('abc', '', '-') | '-a-b-c-' |
      | string.regexReplace('a', 'b', '$2') | 'a' |
      | cosh(1) | 1.543080634815244 |
      | format(datetime('2021-07-20T12:00[America/New_York]'), 'B, z, vvvv') | 'noon, EDT, Eastern Time' |
      | format(duration('P1Y5M17DT26H5M6.123S'), 'y Q M, w d, H s A') | '1 1 2, 2 3, 26 306 123' |
      | toString(date('2024-W05-3', "YYYY-'W'ww-e")) | '2024-01-30' |
      | toString(date('30.2.24', 'd.M.yy')) | '2024-02-29' |
      | toString(duration('-5:30', 'h:m')) | 'PT-4H-30M' |

  Scenario Outline: [6] Refusals
    Given an empty graph
    When executing query:
      """
      CYPHER 25 <query>
      """
    Then a <class> should be raised at any time: *

    Examples:
      | query | class |
      | RETURN coll.remove([], 0) | ArgumentError |
      | FOR i IN [1.0, 'a'] RETURN coll.remove([1, 2], i) | TypeError |
      | RETURN replace('a', 'a', 'b', -1) | SyntaxError |
      | RETURN left('a', -1) | ArgumentError |
      | RETURN string.regexReplace('a', '(', 'b') | SemanticError |
      | RETURN format(date('2021-01-03'), 'iso_date') | ArgumentError |
      | RETURN date('2024', 'yyyy') | SyntaxError |
      | RETURN date({year: 2024}, 'yyyy') | ProcedureCallFailed |
      | WHEN true THEN RETURN 1 AS x ELSE CREATE () | SyntaxError |
      | MATCH (d) RETURN count(*) AS n GROUP BY n | SyntaxError |
