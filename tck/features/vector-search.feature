# The expected values are those of Neo4j 2026.08.1.
@cypher25
Feature: SEARCH

  Background:
    Given an empty graph
    And having executed:
      """
      DROP INDEX docs IF EXISTS
      """
    And having executed:
      """
      DROP INDEX links IF EXISTS
      """
    And having executed:
      """
      CREATE (a:A {n: 1, e: [1.0, 0.0], y: 2020, ok: true, m: 1}), (b:A {n: 2, e: [3, 1], y: 2021, ok: false, m: 'a'}), (c:A:B {n: 3, e: [2, 1], y: 2020.5, m: [1]}),
             (:B {n: 4, e: [1, 1], y: 0.0 / 0.0, m: duration('P1D')}), (:B {n: 5, e: [0, 1], m: date('2020-01-01')}), (:A {n: 6, y: 2020}), (:C {n: 7, e: [1, 0]}),
             (a)-[:R {n: 1, e: [1, 0], w: 1}]->(b), (a)-[:S {n: 2, e: [1, 1], w: 2}]->(c), (c)-[:R {n: 3, e: [-1, 0]}]->(c)
      """
    And having executed:
      """
      CYPHER 25 CREATE VECTOR INDEX docs FOR (d:A|B) ON d.e WITH [d.y, d.ok, d.m] OPTIONS {indexConfig: {`vector.dimensions`: 2, `vector.quantization.type`: 'none'}}
      """
    And having executed:
      """
      CYPHER 25 CREATE VECTOR INDEX links FOR ()-[d:R|S]-() ON d.e WITH [d.w] OPTIONS {indexConfig: {`vector.quantization.type`: 'none'}}
      """
    And having executed:
      """
      CALL db.awaitIndexes()
      """

  Scenario Outline: [1] Filters
    When executing query:
      """
      CYPHER 25 WITH 2020 AS year, {y: 2021} AS map MATCH (d) SEARCH d IN (VECTOR INDEX docs FOR [1, 0] WHERE <filter> LIMIT 9) RETURN collect(d.n) AS x
      """
    Then the result should be, in any order:
      | x |
      | <x> |

    Examples:
      | filter | x |
      | d.y = 2020.0 | [1] |
      | year < d.y | [2, 3] |
      | d.y = map.y | [2] |
      | year <= d.y < year + 1 AND NOT NOT d.ok | [1] |
      | NOT d.ok | [2] |
      | d.y IS NOT NULL | [1, 2, 3, 4] |
      | d.y IS NULL | [5] |
      | d.m IS NOT NULL | [1, 2, 3, 4, 5] |
      | d.y IN [null, 2021, 'a'] | [2] |
      | d.y > null | [] |
      | d.y > 1 AND d.y < 'a' | [] |
      | d.y < 1.0 / 0.0 | [1, 2, 3] |
      | d.y = 0.0 / 0.0 | [] |
      | d.m >= duration('P1D') | [4] |
      | d.m > duration('PT1H') | [] |
      | d.m > date('2019-01-01') | [5] |

  Scenario Outline: [2] Filters: refusals
    When executing query:
      """
      CYPHER 25 WITH 2020 AS year, {y: 2021} AS map MATCH (d) SEARCH d IN (VECTOR INDEX docs FOR [1, 0] WHERE <filter> LIMIT 9) RETURN collect(d.n) AS x
      """
    Then the status code should be Neo.ClientError.<code>

    Examples:
      | filter | code |
      | d.y <> 2020 | Statement.SyntaxError |
      | NOT d.y IS NULL | Statement.SyntaxError |
      | d.y > 1 AND d.y > 2 | Statement.SyntaxError |
      | d.y = 1 AND d.y < 2 | Statement.SyntaxError |
      | d.y + 1 = 2021 | Statement.SyntaxError |
      | d.y = d.m | Statement.SyntaxError |
      | map.y = 2021 | Statement.SyntaxError |
      | true | Statement.SyntaxError |
      | d.m = [1] | Statement.SyntaxError |
      | d.m = [[1], 1][0] | Statement.ArgumentError |
      | d.y IN null | Statement.TypeError |
      | d.e IS NOT NULL | Statement.PropertyNotFound |

  Scenario Outline: [3] Patterns
    When executing query:
      """
      CYPHER 25 MATCH <pattern> SEARCH d IN (VECTOR INDEX docs FOR [1, 0] LIMIT 3) SCORE AS s RETURN collect(d.n) AS x
      """
    Then the result should be, in any order:
      | x |
      | <x> |

    Examples:
      | pattern | x |
      | (d:B) | [3] |
      | (d {y: 2020}) | [1] |
      | (d) WHERE s < 1 | [2, 3] |
      | p = (d)-->() | [1, 1, 3] |
      | ()<--(d) | [1, 1, 3] |
      | (d)-->(d) | [3] |
      | (d:A) MATCH (d) | [1, 2, 3] |
      | (d:B) OPTIONAL MATCH (d) | [3, 4, 5] |
      | (:B) MATCH (d:!B) | [1, 2, 1, 2, 1, 2] |

  Scenario Outline: [4] Patterns: refusals
    When executing query:
      """
      CYPHER 25 MATCH <pattern> SEARCH d IN (VECTOR INDEX docs FOR [1, 0] LIMIT 3) SCORE AS s RETURN collect(d.n) AS x
      """
    Then the status code should be Neo.ClientError.<code>

    Examples:
      | pattern | code |
      | (d)-[:R]->() | Statement.SyntaxError |
      | (d)-[r]->() | Statement.SyntaxError |
      | (d)-[*]->() | Statement.SyntaxError |
      | (d), () | Statement.SyntaxError |
      | ANY SHORTEST (d) | Statement.SyntaxError |
      | (d WHERE s < 1) | Statement.SyntaxError |
      | (d) MATCH (other) | Statement.SyntaxError |
      | (s) MATCH (d) | Statement.SyntaxError |
      | ()-[d]->() | Statement.TypeError |

  Scenario Outline: [5] Relationships
    When executing query:
      """
      CYPHER 25 MATCH <pattern> SEARCH d IN (VECTOR INDEX links FOR [1, 0] LIMIT 3) RETURN collect(d.n) AS x
      """
    Then the result should be, in any order:
      | x |
      | <x> |

    Examples:
      | pattern | x |
      | ()-[d]-() | [1, 1, 2, 2, 3] |
      | ()<-[d:R]-() | [1, 3] |
      | ()-[d {w: 2}]->() | [2] |

  Scenario Outline: [6] Relationships: refusals
    When executing query:
      """
      CYPHER 25 MATCH <pattern> SEARCH d IN (VECTOR INDEX links FOR [1, 0] LIMIT 3) RETURN collect(d.n) AS x
      """
    Then the status code should be Neo.ClientError.<code>

    Examples:
      | pattern | code |
      | (a)-[d]->() | Statement.SyntaxError |
      | (:B)-[d]->() | Statement.SyntaxError |
      | (d) | Statement.TypeError |

  Scenario Outline: [7] The query and the limit
    When executing query:
      """
      CYPHER 25 WITH 1 AS one MATCH (d) SEARCH d IN (VECTOR INDEX docs FOR <rest>) RETURN collect(d.n) AS x
      """
    Then the result should be, in any order:
      | x |
      | <x> |

    Examples:
      | rest | x |
      | [0, one] LIMIT 1 + 1 | [5, 4] |
      | vector([0, 1], 2, INT64) LIMIT 1 | [5] |
      | [1, 0, 0] LIMIT 0 | [] |
      | [1, 0] LIMIT [2.5, 'a'][0] | [1, 2] |

  Scenario Outline: [8] The query and the limit: refusals
    When executing query:
      """
      CYPHER 25 WITH 1 AS one MATCH (d) SEARCH d IN (VECTOR INDEX docs FOR <rest>) RETURN collect(d.n) AS x
      """
    Then the status code should be Neo.ClientError.<code>

    Examples:
      | rest | code |
      | [0, 0] LIMIT 1 | Statement.ArgumentError |
      | [1, null] LIMIT 1 | Statement.ArgumentError |
      | [] LIMIT 1 | Statement.TypeError |
      | ['[1, 0]', 1][0] LIMIT 1 | Statement.TypeError |
      | d.e LIMIT 1 | Statement.SyntaxError |
      | [1, 0] LIMIT -1 | Statement.SyntaxError |
      | [1, 0] LIMIT 2147483648 | Statement.SyntaxError |
      | [1, 0] LIMIT one | Statement.SyntaxError |
      | [1, 0] SKIP 1 LIMIT 1 | Statement.SyntaxError |
