Feature: What a variable means in projections and subqueries

  Scenario Outline: [1] ORDER BY and WHERE see the items first
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | query                                                                                                        | result       |
      | UNWIND [1, 2] AS x WITH -x AS x ORDER BY -x RETURN collect(x) AS result                                      | [-2, -1]     |
      | UNWIND [1, 2] AS x WITH -x AS x ORDER BY -x + 0 RETURN collect(x) AS result                                  | [-1, -2]     |
      | UNWIND [1, 2] AS x WITH DISTINCT -x AS x ORDER BY -x + 0 RETURN collect(x) AS result                         | [-1, -2]     |
      | UNWIND [1, 2] AS x WITH x, -x AS y WITH x AS y, y AS x ORDER BY x RETURN collect(y) AS result                | [2, 1]       |
      | UNWIND [{a: 1}, {a: 2}] AS x WITH x.a AS x ORDER BY x.a DESC RETURN collect(x) AS result                     | [2, 1]       |
      | UNWIND [{a: 1}, {a: 2}] AS x WITH DISTINCT x AS y ORDER BY -x.a RETURN collect(y.a) AS result                | [2, 1]       |
      | UNWIND [1, 2, 2] AS x WITH DISTINCT x + 1 AS y WHERE x + 1 > 2 RETURN collect(y) AS result                   | [3]          |
      | UNWIND [1, 2, 2] AS x WITH x, count(*) AS c WHERE count(*) > 1 RETURN collect(x) AS result                   | [2]          |
      | UNWIND [1, 2, 2] AS x WITH x, count(*) AS c ORDER BY 0 - count(*) RETURN collect(x) AS result                | [2, 1]       |
      | UNWIND [[1], [2]] AS l WITH DISTINCT [x IN l \| -x] AS m ORDER BY [x IN l \| -x] RETURN collect(m) AS result | [[-2], [-1]] |
      | UNWIND [1, 2] AS x WITH -x AS y WHERE x > 1 RETURN collect(y) AS result                                      | [-2]         |

  Scenario Outline: [2] An aggregating item reads the grouping keys
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | query                                                                                                              | result       |
      | UNWIND [5, 5] AS x WITH x AS y, x + count(*) AS z RETURN z AS result                                               | 7            |
      | UNWIND [{a: 5}, {a: 5}] AS m WITH m.a AS a, m.a + count(*) AS z RETURN z AS result                                 | 7            |
      | UNWIND [{a: 5}, {a: 5}] AS m WITH m.a AS a, count(*) + COUNT { UNWIND range(1, m.a) AS i } AS z RETURN z AS result | 7            |
      | UNWIND [{a: 5}, {a: 5}] AS m WITH m AS k, m {.a, c: count(*)} AS z RETURN z AS result                              | {a: 5, c: 2} |
      | UNWIND [{a: 5}, {a: 5}] AS m WITH m['a'] AS a, m.a + count(*) AS z RETURN z AS result                              | 7            |
      | UNWIND [1, 2] AS x RETURN [x IN collect(x) \| x * 2] AS result                                                     | [2, 4]       |
      | UNWIND [1, 2] AS x RETURN CASE count(*) WHEN 2 THEN sum(x) END AS result                                           | 3            |

  Scenario Outline: [3] What a subquery sees of the outside lasts across WITH
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | query                                                                                                       | result |
      | WITH 1 AS a CALL (a) { UNWIND [] AS x WITH count(*) AS b RETURN b + a AS result } RETURN result             | 1      |
      | WITH 1 AS a CALL (a) { WITH 2 AS z CALL (*) { RETURN a + z AS result } RETURN result } RETURN result        | 3      |
      | WITH 1 AS a CALL { WITH * RETURN a AS result } RETURN result                                                | 1      |
      | WITH 1 AS a CALL (a) { WITH 2 AS result RETURN * } RETURN result                                            | 2      |
      | WITH 1 AS a CALL (a) { WITH a AS a RETURN a AS result } RETURN result                                       | 1      |
      | WITH 1 AS a RETURN COLLECT { UNWIND [2, 3, 3] AS x WITH DISTINCT x ORDER BY -a * x RETURN x + a } AS result | [4, 3] |
      | WITH 1 AS a RETURN COLLECT { RETURN a UNION RETURN a } AS result                                            | [1]    |

  Scenario Outline: [4] A name may be used again where the outer one is not seen or is only iterated over
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | query                                                                           | result |
      | WITH 1 AS a CALL { WITH a WITH 2 AS a RETURN a AS result } RETURN result        | 2      |
      | WITH 1 AS a CALL { WITH [a IN [2] \| a] AS b RETURN b AS result } RETURN result | [2]    |
      | WITH 1 AS a CALL () { WITH 2 AS a RETURN a AS result } RETURN result            | 2      |
      | WITH 1 AS a CALL (a) { RETURN [a IN [2] \| a] AS result } RETURN result         | [2]    |
      | WITH 1 AS a WITH *, a + 1 AS a RETURN a AS result                               | 2      |
      | WITH {a: 1, b: 2} AS result RETURN result {.a}                                  | {a: 1} |

  Scenario Outline: [5] The body of EXISTS or COUNT needs no RETURN
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | query                                                                   | result |
      | RETURN EXISTS { UNWIND [1] AS n } AS result                             | true   |
      | RETURN EXISTS { MATCH (n) UNION UNWIND [1] AS m } AS result             | true   |
      | RETURN COUNT { UNWIND [1, 2] AS n UNION ALL UNWIND [1] AS m } AS result | 3      |

  Scenario Outline: [6] The parts of a union may order their columns differently
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | query                                                                                              | result           |
      | CALL () { RETURN 1 AS a, 2 AS b UNION ALL RETURN 4 AS b, 3 AS a } RETURN collect([a, b]) AS result | [[1, 2], [3, 4]] |

  Scenario Outline: [7] A type that may do is left to run time
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | query                                                        | result   |
      | RETURN coalesce(1, 'a') - 1 AS result                        | 0        |
      | RETURN toUpper(CASE WHEN true THEN 'a' ELSE 1 END) AS result | 'A'      |
      | RETURN reduce(a = 0, x IN [1.5] \| a + x) AS result          | 1.5      |
      | RETURN reduce(a = 0, x IN [1] \| toFloat(x)) AS result       | 1.0      |
      | RETURN reduce(a = [1], x IN ['a'] \| a + x) AS result        | [1, 'a'] |
      | RETURN 1 STARTS WITH 'a' AS result                           | null     |
      | UNWIND 1 AS result RETURN result                             | 1        |
      | WITH null AS n MATCH (n) RETURN count(*) AS result           | 0        |
