#encoding: utf-8

Feature: Evaluation - Which operands are evaluated, and which failures count

  Scenario Outline: [1] An operand that decides the result hides the failure of another
    Given an empty graph
    When executing query:
      """
      UNWIND [0] AS z
      RETURN <expression> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |

    Examples:
      | expression                            | result |
      | 1 / z = 1 AND z = 1                   | false  |
      | z = 1 AND 1 / z = 1                   | false  |
      | 1 / z = 1 OR z = 0                    | true   |
      | z = 0 OR 1 / z = 1                    | true   |
      | 2 < z < 1 / z                         | false  |
      | coalesce(1, 1 / z)                    | 1      |
      | CASE WHEN z = 0 THEN 1 ELSE 1 / z END | 1      |
      | any(x IN [1, z] WHERE 1 / x = 1)      | true   |
      | all(x IN [2, z] WHERE 1 / x = 1)      | false  |

  Scenario Outline: [2] Otherwise the failure is raised
    Given an empty graph
    When executing query:
      """
      UNWIND [0] AS z
      RETURN <expression> AS result
      """
    Then a ArithmeticError should be raised at any time: *

    Examples:
      | expression                       |
      | 1 / z = 1 AND z = 0              |
      | 1 / z = 1 OR z = 1               |
      | 1 / z = 1 AND z > 'a'            |
      | 1 / z = 1 XOR true               |
      | any(x IN [z, 1] WHERE 1 / x = 1) |

  Scenario Outline: [3] A list is true unless it is empty, and a map is true
    Given an empty graph
    When executing query:
      """
      UNWIND [<expression>, true, 'a'] AS v
      WITH v LIMIT 1
      RETURN NOT v AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |

    Examples:
      | expression | result |
      | []         | true   |
      | [false]    | false  |
      | {}         | false  |

  Scenario Outline: [4] Other values are not conditions
    Given an empty graph
    When executing query:
      """
      UNWIND [<expression>, true, 'a'] AS v
      WITH v LIMIT 1
      RETURN CASE WHEN v THEN 1 END AS result
      """
    Then a TypeError should be raised at runtime: InvalidArgumentType

    Examples:
      | expression |
      | 1          |
      | 'a'        |

  Scenario Outline: [5] A loop takes another value as a list of itself
    Given an empty graph
    When executing query:
      """
      UNWIND [<expression>, true, 'a'] AS v
      WITH v LIMIT 1
      RETURN [[x IN v | x], reduce(n = 0, x IN v | n + 1)] AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |

    Examples:
      | expression | result        |
      | 1          | [[1], 1]      |
      | {k: 1}     | [[{k: 1}], 1] |
      | null       | [null, null]  |

  Scenario Outline: [6] Tests of a deleted node find nothing
    Given an empty graph
    When executing query:
      """
      CREATE (n:Boat {crew: 4})
      DELETE n
      RETURN <expression> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |

    Examples:
      | expression     | result |
      | n:Boat         | false  |
      | n.crew IS NULL | true   |
      | n {.*}         | {}     |

  Scenario Outline: [7] IN gives the same answers for a long list on every row
    Given an empty graph
    When executing query:
      """
      WITH range(1, 20) + <expression> AS list
      UNWIND range(11, 30) AS i
      WITH toFloat(i) IN list AS found
      RETURN [count(found), count(CASE WHEN found THEN 1 END)] AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |

    Examples:
      | expression           | result   |
      | [25]                 | [20, 11] |
      | [25, null]           | [11, 11] |
      | ['25', [25], [null]] | [20, 10] |

  Scenario Outline: [8] A listed entry of a map projection overrides .*
    Given an empty graph
    When executing query:
      """
      WITH {a: 1, c: 2, e: 3} AS m
      RETURN <expression> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |

    Examples:
      | expression            | result                      |
      | m {c: 5, .*, b: null} | {a: 1, b: null, c: 5, e: 3} |
      | m {.*, f: 4}          | {a: 1, c: 2, e: 3, f: 4}    |

  Scenario Outline: [9] A random key of an index is drawn once for each lookup
    Given an empty graph
    And having executed:
      """
      CREATE INDEX FOR (s:Seat) ON (s.no)
      """
    And having executed:
      """
      CALL db.awaitIndexes()
      """
    And having executed:
      """
      UNWIND range(0, 99) AS i CREATE (:Seat {no: i})
      """
    When executing query:
      """
      UNWIND range(1, 50) AS turn
      CALL (turn) { MATCH <pattern> RETURN count(s) AS seats }
      RETURN collect(DISTINCT seats) AS result
      """
    Then the result should be, in any order:
      | result |
      | [1]    |

    Examples:
      | pattern                                         |
      | (s:Seat {no: toInteger(rand() * 100)})          |
      | (s:Seat) WHERE s.no = toInteger(rand() * 100)   |
      | (s:Seat) WHERE s.no IN [toInteger(rand() * 99)] |

  Scenario Outline: [10] shortestPath does not mind equal ends that the rest of its MATCH drops
    Given an empty graph
    And having executed:
      """
      CREATE (:Depot)-[:SERVES]->(:Stop {no: 1})-[:NEXT]->(:Stop {no: 2})-[:NEXT]->(:Stop {no: 3}),
             (:Depot), (:Depot), (:Depot), (:Depot), (:Depot)
      """
    When executing query:
      """
      <start> (:Depot)-[:SERVES]->(a:Stop), p = shortestPath((a)-[:NEXT*]->(<end>))
      RETURN length(p) AS result
      """
    Then the result should be, in any order:
      | result |
      | 2      |

    Examples:
      | start                        | end            |
      | MATCH                        | b:Stop {no: 3} |
      | MATCH (b:Stop {no: 3}) MATCH | b              |

  Scenario Outline: [11] WHERE and ORDER BY of SHOW see a column under both its names
    Given an empty graph
    When executing query:
      """
      SHOW FUNCTIONS YIELD <yield> RETURN collect(f) AS result
      """
    Then the result should be, in any order:
      | result         |
      | ['sin', 'cos'] |

    Examples:
      | yield                                                                   |
      | name AS f ORDER BY name DESC WHERE name IN ['cos', 'sin']               |
      | name AS f ORDER BY f DESC WHERE name = 'cos' OR f = 'sin'               |
      | name AS f, category AS name ORDER BY f DESC WHERE f IN ['cos', 'sin']   |

  Scenario: [12] A label or type that only an index has counts as in use
    Given an empty graph
    And having executed:
      """
      CREATE INDEX FOR (s:Seat) ON (s.no)
      """
    When executing query:
      """
      CALL db.labels() YIELD label RETURN label, COLLECT { CALL db.relationshipTypes() YIELD relationshipType AS t RETURN t } AS types
      """
    Then the result should be, in any order:
      | label  | types |
      | 'Seat' | []    |

  Scenario: [13] A bound that is computed from an earlier variable follows that variable
    Given an empty graph
    When executing query:
      """
      UNWIND [1, 1, 2, 2.0, null, 3] AS step
      UNWIND ['1', '2', '2.0', '2.0'] AS text
      WITH * WHERE text = toString(step)
      RETURN collect(text) AS result
      """
    Then the result should be, in any order:
      | result                        |
      | ['1', '1', '2', '2.0', '2.0'] |

  Scenario Outline: [14] A subquery runs as far as its value is used
    Given an empty graph
    And having executed:
      """
      UNWIND range(1, 9) AS i CREATE (:Seat)
      """
    When executing query:
      """
      RETURN <expression> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |

    Examples:
      | expression                                              | result |
      | COUNT { (:Seat) } + 1                                   | 10     |
      | COUNT { (:Seat) } % 5                                   | 4      |
      | 2 * size(COLLECT { MATCH (s:Seat) RETURN s })           | 18     |
      | COUNT { (:Seat) } = 3                                   | false  |
      | 2 < COUNT { (:Seat) } < 5                               | false  |
      | size(COLLECT { MATCH (s:Seat) RETURN s }[..-2])         | 7      |
      | COLLECT { UNWIND range(1, 9) AS i RETURN i }[-3..8]     | [7, 8] |
      | COLLECT { UNWIND range(1, 9) AS i RETURN i }[-1]        | 9      |

  Scenario: [15] A shortest path that is tested by its length is whole afterwards
    Given an empty graph
    And having executed:
      """
      CREATE (:Stop {no: 1})-[:NEXT]->(:Stop {no: 2})-[:NEXT]->(:Stop {no: 3})
      """
    When executing query:
      """
      MATCH p = shortestPath((a:Stop {no: 1})-[*]->(b:Stop {no: 3}))
      WHERE length(p) % 2 = 0
      RETURN length(p) AS hops, [s IN nodes(p) | s.no] AS stops
      """
    Then the result should be, in any order:
      | hops | stops     |
      | 2    | [1, 2, 3] |

  Scenario: [16] A path is whole when its rows are sorted before it is read
    Given an empty graph
    And having executed:
      """
      UNWIND range(1, 200) AS i CREATE (:Stop {no: i})-[:NEXT]->(:Stop {no: -i})
      """
    When executing query:
      """
      MATCH p = (a:Stop)-[:NEXT*..2]->(b)
      RETURN [s IN nodes(p) | s.no] AS stops, COUNT { MATCH (x:Stop) WHERE x.no > a.no * b.no } AS above
      ORDER BY b.no DESC, above LIMIT 2
      """
    Then the result should be, in order:
      | stops   | above |
      | [1, -1] | 200   |
      | [2, -2] | 203   |

  Scenario: [17] A subquery whose inputs repeat gives each row all of its own rows
    Given an empty graph
    And having executed:
      """
      UNWIND range(1, 1500) AS i CREATE (:Stop {no: i})
      """
    When executing query:
      """
      UNWIND [0, 2, 2, 1500, 3] AS most
      CALL (most) {
        UNWIND range(1, 4) AS turn
        OPTIONAL CALL (most) { MATCH (s:Stop) WHERE s.no <= most RETURN s.no AS no }
        RETURN count(*) AS found, sum(no) AS total, sum(COUNT { (t:Stop WHERE t.no <= most) }) AS counted
      }
      RETURN most, found, total, counted
      """
    Then the result should be, in any order:
      | most | found | total   | counted |
      | 0    | 4     | 0       | 0       |
      | 2    | 8     | 12      | 16      |
      | 2    | 8     | 12      | 16      |
      | 1500 | 6000  | 4503000 | 9000000 |
      | 3    | 12    | 24      | 36      |

  Scenario: [18] A subquery that a LIMIT cut short is whole when it runs again
    Given any graph
    When executing query:
      """
      UNWIND [5, 100] AS last
      CALL (last) {
        UNWIND range(1, 3) AS turn
        CALL () { UNWIND range(1, 3) AS i RETURN i }
        WITH turn * 10 + i AS n WHERE n = 22 AND last = 5 OR n = 33
        RETURN n LIMIT 1
      }
      RETURN last, n
      """
    Then the result should be, in any order:
      | last | n  |
      | 5    | 22 |
      | 100  | 33 |

  Scenario: [19] A search with any() or none() knows nulls, however often it meets the list
    Given any graph
    When executing query:
      """
      WITH [i IN range(1, 20) | i * 2] AS even
      UNWIND [even, even + [null], [], null] AS list
      UNWIND range(1, 10) AS turn
      UNWIND [4.0, 5, null] AS v
      RETURN DISTINCT size(list) AS size, v, any(x IN list WHERE x = v) AS some, none(x IN list WHERE v = x) AS no
      """
    Then the result should be, in any order:
      | size | v    | some  | no    |
      | 20   | 4.0  | true  | false |
      | 20   | 5    | false | true  |
      | 20   | null | null  | null  |
      | 21   | 4.0  | true  | false |
      | 21   | 5    | null  | null  |
      | 21   | null | null  | null  |
      | 0    | 4.0  | false | true  |
      | 0    | 5    | false | true  |
      | 0    | null | false | true  |
      | null | 4.0  | null  | null  |
      | null | 5    | null  | null  |
      | null | null | null  | null  |
