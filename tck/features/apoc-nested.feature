#encoding: utf-8

@extension
Feature: ApocNested - Procedures that run queries

  Scenario Outline: [1] Later clauses see the batches of periodic.iterate
    Given an empty graph
    When executing query:
      """
      CALL apoc.periodic.iterate('UNWIND range(1, $n) AS i RETURN i', '<action>', {batchSize: 2, params: {n: 5}, batchMode: '<mode>'})
      YIELD batches, total, updateStatistics
      MATCH (n:N)
      RETURN batches, total, updateStatistics.nodesCreated AS created, sum(n.i) AS sum
      """
    Then the result should be, in any order:
      | batches | total | created | sum |
      | 3       | 5     | 5       | 15  |

    Examples:
      | mode         | action                                       |
      | BATCH        | CREATE (:N {i: i})                           |
      | SINGLE       | CREATE (:N {i: $i})                          |
      | BATCH_SINGLE | UNWIND $_batch AS row CREATE (:N {i: row.i}) |

  Scenario: [2] A failed batch is rolled back and reported
    Given an empty graph
    When executing query:
      """
      CALL apoc.periodic.iterate('UNWIND [1, 2, 3, 0, 4] AS i RETURN i', 'CREATE (:N {i: 12 / i})', {batchSize: 2, failedParams: 1, retries: 1})
      YIELD committedOperations AS committed, failedBatches, retries, errorMessages, failedParams
      RETURN committed, failedBatches, retries, errorMessages['/ by zero'] AS errors, failedParams['1'] AS failed
      """
    Then the result should be, in any order:
      | committed | failedBatches | retries | errors | failed           |
      | 3         | 1             | 1       | 1      | [{i: 3}, {i: 0}] |
    When executing control query:
      """
      MATCH (n:N) RETURN sum(n.i) AS sum
      """
    Then the result should be, in any order:
      | sum |
      | 21  |

  Scenario: [3] Deleting in batches
    Given an empty graph
    And having executed:
      """
      UNWIND range(1, 5) AS i CREATE ()-[:T]->()
      """
    When executing query:
      """
      CALL apoc.periodic.iterate('MATCH (n) RETURN n', 'DETACH DELETE n', {batchSize: 3, parallel: true}) YIELD total
      RETURN total, COUNT { () } AS left
      """
    Then the result should be, in any order:
      | total | left |
      | 10    | 0    |

  Scenario Outline: [4] What cannot be nested is refused
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then the status code should be Neo.ClientError.Procedure.ProcedureCallFailed
    And the error message should contain "<message>"

    Examples:
      | query                                                                                                                 | message                          |
      | CREATE () WITH 1 AS x CALL apoc.periodic.iterate('RETURN 1', 'CREATE ()', {}) YIELD total RETURN total                | a transaction that has written   |
      | CALL apoc.periodic.iterate('RETURN 1', 'CREATE ()', {batchSize: 0})                                                   | must be at least 1               |
      | CALL apoc.cypher.doIt('CREATE INDEX FOR (n:N) ON (n.i)', {})                                                          | schema or administration command |
      | WITH 'CALL apoc.cypher.run(q, {q: q}) YIELD value RETURN 1' AS q CALL apoc.cypher.run(q, {q: q}) YIELD value RETURN 1 | nested more than 32 deep         |

  Scenario: [5] cypher.run does not write
    Given an empty graph
    When executing query:
      """
      CALL apoc.cypher.run('CREATE ()', {})
      """
    Then the status code should be Neo.ClientError.Security.Forbidden
    And the error message should contain "Writing is not allowed"

  Scenario Outline: [6] Running and choosing a query
    Given an empty graph
    When executing query:
      """
      CREATE (n:N {i: 1})
      WITH n
      CALL apoc.<call> YIELD value
      RETURN value, n.i AS i
      """
    Then the result should be, in any order:
      | value   | i   |
      | <value> | <i> |

    Examples:
      | call                                                                   | value  | i |
      | cypher.run('MATCH (m:N) RETURN m.i + k + $k AS x', {k: 2})             | {x: 5} | 1 |
      | cypher.doIt('SET n.i = 2 RETURN n.i AS x', {n: n})                     | {x: 2} | 2 |
      | when(null, 'RETURN 1 AS x')                                            | {}     | 1 |
      | do.when(n.i = 1, 'SET n.i = 3 RETURN 1 AS x', 'RETURN 2 AS x', {n: n}) | {x: 1} | 3 |
      | case([false, 'RETURN 1 AS x', true, 'RETURN 2 AS x'], 'RETURN 3 AS x') | {x: 2} | 1 |

  Scenario: [7] A function that reads the graph sees all earlier writes
    Given an empty graph
    When executing query:
      """
      CREATE (a)
      WITH a UNWIND [1, 2] AS i
      CREATE (a)-[:T]->()
      RETURN apoc.node.degree(a) AS degree
      """
    Then the result should be, in any order:
      | degree |
      | 2      |
      | 2      |
