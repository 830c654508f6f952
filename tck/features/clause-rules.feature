Feature: Rules on the order of clauses, subqueries and procedure calls

  Scenario Outline: [1] A query must end in a clause that concludes it
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: InvalidClauseComposition
    And the error message should contain "Query cannot conclude with"

    Examples:
      | query                                                                      |
      | MATCH (n)                                                                  |
      | WITH 1 AS a                                                                |
      | UNWIND [1] AS a                                                            |
      | MATCH (n) ORDER BY n.a                                                     |
      | USE neo4j                                                                  |
      | CALL () { RETURN 1 AS x }                                                  |
      | CALL () { MATCH (n) } RETURN 1                                             |
      | WITH 1 AS x CALL db.labels() YIELD label                                   |
      | CALL () { CREATE () } IN TRANSACTIONS ON ERROR CONTINUE REPORT STATUS AS s |
      | RETURN COLLECT { MATCH (n) }                                               |
      | RETURN COUNT { MATCH (n) UNION MATCH (m) }                                 |

  Scenario Outline: [2] Reading after an update takes a WITH in Cypher 5
    Given an empty graph
    When executing query:
      """
      CYPHER 5 <query>
      """
    Then a SyntaxError should be raised at compile time: InvalidClauseComposition
    And the error message should contain "WITH is required between"

    Examples:
      | query                                                         |
      | CREATE (a) MATCH (b) RETURN b                                 |
      | CREATE (a) UNWIND [1] AS x RETURN x                           |
      | MERGE (a) CALL db.labels() YIELD label RETURN label           |
      | CREATE (a) CALL () { RETURN 1 AS x } RETURN x                 |
      | MATCH (a) SET a.x = 1 LOAD CSV FROM 'file:///x' AS l RETURN l |
      | FOREACH (x IN [1] \| CREATE ()) MATCH (n) RETURN n            |

  Scenario Outline: [3] A clause stands where it may not
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: *

    Examples:
      | query                                                  |
      | RETURN 1 RETURN 2                                      |
      | FINISH RETURN 1                                        |
      | WITH 1 AS a USE neo4j RETURN a                         |
      | USE neo4j RETURN 1 AS a UNION USE system RETURN 1 AS a |
      | FOREACH (x IN [1] \| MATCH (n) SET n.a = 1)            |
      | FOREACH (x IN [1] \| CALL () { CREATE () })            |
      | RETURN EXISTS { FINISH }                               |
      | RETURN COUNT { MATCH (n) FINISH }                      |
      | CALL db.labels() YIELD label WHERE label = 'a'         |

  Scenario Outline: [4] The parts of a union return the same columns
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: DifferentColumnsInUnion

    Examples:
      | query                                                |
      | CREATE () UNION RETURN 1 AS a                        |
      | RETURN 1 AS a UNION RETURN 1 AS a, 2 AS b            |
      | RETURN COLLECT { RETURN 1 UNION RETURN 2 }           |
      | RETURN EXISTS { MATCH (n) RETURN n UNION MATCH (m) } |

  Scenario Outline: [5] A subquery expression does not write
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: InvalidClauseComposition
    And the error message should contain "cannot contain any updates"

    Examples:
      | query                                               |
      | RETURN COLLECT { CREATE (n) RETURN n }              |
      | RETURN COUNT { CREATE (n) }                         |
      | RETURN EXISTS { CALL () { CREATE () } RETURN 1 }    |
      | RETURN EXISTS { CALL db.createLabel('x') RETURN 1 } |

  Scenario Outline: [6] COLLECT returns one named column
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: InvalidClauseComposition
    And the error message should contain "must end with a single return column"

    Examples:
      | query                                       |
      | RETURN COLLECT { RETURN 1, 2 }              |
      | RETURN COLLECT { UNWIND [1] AS a RETURN * } |

  Scenario Outline: [7] An importing WITH only lists variables
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: InvalidClauseComposition
    And the error message should contain "Importing WITH should consist only of simple references"

    Examples:
      | query                                                          |
      | WITH 1 AS a CALL { WITH a AS b RETURN b } RETURN b             |
      | WITH 1 AS a CALL { WITH a WHERE a > 1 RETURN 2 AS b } RETURN b |
      | WITH 1 AS a CALL { WITH DISTINCT a RETURN 2 AS b } RETURN b    |
      | WITH 1 AS a CALL { WITH a ORDER BY a RETURN 2 AS b } RETURN b  |
      | WITH 1 AS a CALL { WITH a LIMIT 1 RETURN 2 AS b } RETURN b     |
      | WITH 1 AS a CALL { WITH a, 2 AS c RETURN 2 AS b } RETURN b     |
      | WITH 1 AS a CALL { WITH *, 2 AS c RETURN 2 AS b } RETURN b     |
      | WITH {x: 1} AS a CALL { WITH a.x AS c RETURN c } RETURN c      |

  Scenario Outline: [8] A variable is out of scope
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: UndefinedVariable
    And the error message should contain "not defined"

    Examples:
      | query                                                                |
      | WITH 1 AS a CALL { RETURN a AS b } RETURN b                          |
      | WITH 1 AS a CALL { WITH a WITH 2 AS c RETURN a AS b } RETURN b       |
      | WITH 1 AS a CALL () { WITH a RETURN a AS b } RETURN b                |
      | WITH 1 AS a CALL (a) { CALL () { RETURN a AS b } RETURN b } RETURN b |
      | WITH 1 AS a RETURN EXISTS { CALL { RETURN a AS b } RETURN b }        |
      | CALL (a) { RETURN 1 AS b } RETURN b                                  |
      | FOREACH (x IN [1] \| CREATE (n)) RETURN n                            |
      | MATCH (n) WHERE EXISTS { (n)--(m) } RETURN m                         |
      | MATCH (n) RETURN [(n)--(m) \| m] AS l, m                             |
      | MATCH (n) RETURN n.a AS x, x + count(*)                              |

  Scenario Outline: [9] A subquery may not shadow what it sees of the outside
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: VariableAlreadyBound
    And the error message should contain "is shadowing"

    Examples:
      | query                                                           |
      | WITH 1 AS a CALL (a) { WITH 2 AS a RETURN a AS b } RETURN b     |
      | WITH 1 AS a CALL (*) { UNWIND [1] AS a RETURN a AS b } RETURN b |
      | WITH 1 AS a RETURN COLLECT { WITH 2 AS a RETURN a }             |
      | WITH 1 AS a RETURN COLLECT { RETURN 2 AS a }                    |
      | MATCH p = (n) RETURN EXISTS { p = (n)--() }                     |

  Scenario Outline: [10] A variable is declared once
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: VariableAlreadyBound
    And the error message should contain "already declared"

    Examples:
      | query                                                                                           |
      | WITH 1 AS a CALL { WITH a RETURN a } RETURN a                                                   |
      | WITH 1 AS a CALL (a) { RETURN a } RETURN a                                                      |
      | WITH 1 AS a CALL () { RETURN 2 AS a } RETURN a                                                  |
      | MATCH (a) CALL (a) { MATCH (a)-->(b) RETURN * } RETURN 1                                        |
      | WITH 1 AS x UNWIND [1] AS x RETURN x                                                            |
      | WITH 1 AS s CALL () { CREATE () } IN TRANSACTIONS ON ERROR CONTINUE REPORT STATUS AS s RETURN s |
      | RETURN reduce(a = '', a IN ['a'] \| a)                                                          |
      | MATCH (a) INSERT (a)                                                                            |
      | CREATE (a), (a)                                                                                 |
      | CREATE (x) FOREACH (y IN [x] \| CREATE (y))                                                     |

  Scenario Outline: [11] What a subquery passes on has a name
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: NoExpressionAlias

    Examples:
      | query                                        |
      | CALL () { RETURN 1 } RETURN 2                |
      | RETURN COUNT { MATCH (m) WITH m.a RETURN 1 } |

  Scenario Outline: [12] The star needs a variable of the query's own
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: NoVariablesInScope

    Examples:
      | query                                      |
      | RETURN *, 1                                |
      | WITH 1 AS a CALL (a) { RETURN * } RETURN a |
      | WITH 1 AS a RETURN EXISTS { RETURN * }     |

  Scenario Outline: [13] IN TRANSACTIONS stands at the top of a query that has not written
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: InvalidClauseComposition

    Examples:
      | query                                                                   |
      | CALL () { CALL () { CREATE () } IN TRANSACTIONS } IN TRANSACTIONS       |
      | CALL () { CALL () { CREATE () } IN TRANSACTIONS }                       |
      | CALL () { CREATE () } IN TRANSACTIONS RETURN 1 AS a UNION RETURN 1 AS a |
      | CREATE () WITH 1 AS a CALL () { CREATE () } IN TRANSACTIONS             |
      | CALL () { CREATE () } CALL () { CREATE () } IN TRANSACTIONS             |
      | CALL () { CREATE () } IN TRANSACTIONS REPORT STATUS AS s RETURN s       |

  Scenario Outline: [14] A count of rows is a constant integer
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: *

    Examples:
      | query                                                                 |
      | CALL () { CREATE () } IN TRANSACTIONS OF 0 ROWS                       |
      | CALL () { CREATE () } IN TRANSACTIONS OF 1.5 ROWS                     |
      | CALL () { CREATE () } IN 0 CONCURRENT TRANSACTIONS                    |
      | WITH 1 AS a CALL () { CREATE () } IN TRANSACTIONS OF a ROWS           |
      | WITH 1 AS a CALL (a) { UNWIND [1, 2] AS x RETURN x LIMIT a } RETURN x |
      | RETURN 1 LIMIT null                                                   |
      | RETURN 1 LIMIT 'a'                                                    |
      | RETURN 1 LIMIT 1.0 + 1                                                |
      | RETURN 1 LIMIT COUNT { MATCH (n) }                                    |

  Scenario Outline: [15] A procedure is called wrongly
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: *

    Examples:
      | query                                           |
      | WITH 1 AS x CALL db.labels() RETURN x           |
      | WITH 1 AS x CALL db.labels YIELD label RETURN x |
      | CALL db.labels() UNION CALL db.labels()         |
      | CALL db.labels() YIELD name                     |
      | CALL db.labels(1)                               |
      | CALL db.awaitIndexes() YIELD *                  |
      | CALL db.awaitIndexes(1.5)                       |

  Scenario Outline: [16] LOAD CSV takes a string and a separator of one character
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: *

    Examples:
      | query                                                        |
      | LOAD CSV FROM 1 AS x RETURN x                                |
      | LOAD CSV FROM 'file:///a' AS x FIELDTERMINATOR 'ab' RETURN x |
