Feature: Rules on patterns, label expressions and hints

  Scenario Outline: [1] A path pattern is malformed
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: UnexpectedSyntax

    Examples:
      | query                                      |
      | MATCH (a)(b) RETURN 1                      |
      | MATCH (a)((b)--(c)) RETURN 1               |
      | MATCH ((a)--(b))((b)--(c)) RETURN 1        |
      | MATCH ((a))+ RETURN 1                      |
      | MATCH ((a)--(b))* RETURN 1                 |
      | MATCH ((a)--(b))*((c)--(d)){0,2} RETURN 1  |
      | MATCH (x)((a)--(b)){0} RETURN 1            |
      | MATCH ((a)--(b)){3,2} RETURN 1             |
      | MATCH (((a)--(b))+)+ RETURN 1              |
      | MATCH ((a)-[*]-(b))+ RETURN 1              |
      | MATCH (a)--+(b), (d)-[*]-(c) RETURN 1      |
      | MATCH (p = (a)--(b))+ RETURN 1             |
      | MATCH (p = (a)--(b)) RETURN p              |
      | MATCH ()-[r* WHERE true]-() RETURN r       |
      | MATCH (n) WHERE (n WHERE n.x)--() RETURN n |

  Scenario Outline: [2] A variable of a quantified pattern is its own
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: VariableAlreadyBound
    And the error message should contain "quantified path pattern"

    Examples:
      | query                                 |
      | MATCH (a) MATCH ((a)--(b))+ RETURN 1  |
      | MATCH (a)((a)--(b))+ RETURN 1         |
      | MATCH ((a)--(b))+(a) RETURN 1         |
      | MATCH ((a)--(b))+((a)--(c))+ RETURN 1 |

  Scenario Outline: [3] A part of a path cannot read the whole
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: UndefinedVariable

    Examples:
      | query                                                  |
      | MATCH p = ANY ((a)--+(b) WHERE length(p) > 0) RETURN p |
      | MATCH p = ((a)--(b) WHERE length(p) > 0)+ RETURN p     |

  Scenario Outline: [4] A selector or shortestPath is misused
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: *

    Examples:
      | query                                                      |
      | MATCH ANY (a)--+(b), (c) RETURN 1                          |
      | MATCH SHORTEST 0 (a)--+(b) RETURN 1                        |
      | MATCH SHORTEST 0 GROUPS (a)--+(b) RETURN 1                 |
      | MATCH ANY shortestPath((a)-[*]-(b)) RETURN 1               |
      | MATCH shortestPath((a)--+(b)) RETURN 1                     |
      | MATCH shortestPath((a)--(b)--(c)) RETURN 1                 |
      | MATCH allShortestPaths((a)) RETURN 1                       |
      | MATCH shortestPath((a)-[*2..]-(b)) RETURN 1                |
      | MATCH shortestPath((a)-[* {x: 1}]-(b)) RETURN 1            |
      | MATCH ()-[r*]-() MATCH shortestPath((a)-[r*]-(b)) RETURN 1 |
      | MATCH (a) RETURN shortestPath((a)-[*]-())                  |
      | MATCH (a) RETURN shortestPath((a)-[*]-(b))                 |
      | MATCH (a), (b) RETURN shortestPath((a)-[r*]-(b))           |

  Scenario Outline: [5] A variable has another type than its place in the pattern
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: VariableTypeConflict

    Examples:
      | query                                      |
      | MATCH ()-[r]-() MATCH ()-[r*]-() RETURN 1  |
      | MATCH ()-[r*]-() MATCH ()-[r]-() RETURN 1  |
      | WITH [1] AS r MATCH ()-[r*]-() RETURN 1    |
      | MATCH (n) WITH n.x AS x MATCH (x) RETURN 1 |
      | WITH 1 AS x CREATE (x)-[:R]->()            |

  Scenario Outline: [6] A bare pattern is only a condition
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: UnexpectedSyntax
    And the error message should contain "A pattern expression should only be used"

    Examples:
      | query                                            |
      | MATCH (n) RETURN CASE WHEN true THEN (n)--() END |
      | MATCH (n) WHERE (n)--() = true RETURN 1          |
      | MATCH (n) RETURN isEmpty((n)--())                |
      | MATCH (n) UNWIND (n)--() AS p RETURN p           |
      | MATCH (n) RETURN n ORDER BY (n)--()              |

  Scenario Outline: [7] One clause keeps to one notation for labels
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: UnexpectedSyntax
    And the error message should contain "Mixing"

    Examples:
      | query                                            |
      | MATCH (n:A:B&C) RETURN n                         |
      | MATCH (n:A:B), (m:A\|B) RETURN n                 |
      | MATCH (n:A:B) WHERE n:A\|B RETURN n              |
      | MATCH (n:A:B)-[:!A]-() RETURN n                  |
      | MATCH (n:A:B), (m IS A) RETURN n                 |
      | MATCH (n:A:B) WHERE EXISTS { (m:A\|B) } RETURN 1 |

  Scenario Outline: [8] A label expression does not suit its place
    Given an empty graph
    When executing query:
      """
      CYPHER 5 <query>
      """
    Then a SyntaxError should be raised at compile time: *

    Examples:
      | query                             |
      | MATCH (n:A\|:B) RETURN n          |
      | MATCH ()-[r:A:B]-() RETURN r      |
      | MATCH ()-[r:A\|:B]-() RETURN r    |
      | MATCH ()-[:!A*]-() RETURN 1       |
      | MATCH (n) WHERE n:$('A') RETURN n |
      | MATCH (n:$(1)) RETURN n           |
      | MATCH (n:$([1])) RETURN n         |
      | MATCH (n:$(null)) RETURN n        |
      | MATCH (n:$('')) RETURN n          |
      | CREATE (n:A\|B)                   |
      | CREATE (n:!A)                     |
      | MERGE (n:%)                       |
      | CREATE (n:$any(['A']))            |
      | CREATE ()-[:$(['A', 'B'])]->()    |
      | CREATE ()-[:A&B]->()              |
      | INSERT (a:A:B)                    |
      | INSERT (a:$('A'))                 |
      | MATCH (n) SET n IS A:B            |

  Scenario Outline: [9] A pattern cannot be created
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: *

    Examples:
      | query                                 |
      | CREATE (n WHERE true)                 |
      | MERGE ()-[:A WHERE true]->()          |
      | CREATE ((a)-[:R]->(b))+               |
      | CREATE shortestPath((a)-[:R]->(b))    |
      | CREATE ANY (a)-[:R]->(b)              |
      | CREATE (a)(b)                         |
      | INSERT (a)-[:R]-(b)                   |
      | INSERT (a $p)                         |
      | INSERT p = (a)                        |
      | CREATE (a {x: a.x})                   |
      | CREATE (a {x: 1})-[:R]->(b {x: a.x})  |
      | CREATE (a)-[r:R {x: 1}]->(b {x: r.x}) |
      | CREATE p = (a {x: length(p)})         |

  Scenario Outline: [10] A hint builds on what the MATCH says
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: *

    Examples:
      | query                                                 |
      | MATCH (n:A) USING INDEX m:A(x) RETURN n               |
      | MATCH (n:A) USING INDEX n:B(x) WHERE n.x = 1 RETURN n |
      | MATCH (n:A) USING INDEX n:A(x) RETURN n               |
      | MATCH (n:A) USING SCAN n:B RETURN n                   |
      | MATCH (n)-[r]-() USING JOIN ON r RETURN n             |
      | MATCH (n) USING JOIN ON n RETURN n                    |
