#encoding: utf-8

Feature: WritesAndGuards - What a clause sees of its own writes, and which rows may raise an error

  Scenario: [1] A subquery in CREATE does not see what the clause creates
    Given an empty graph
    When executing query:
      """
      UNWIND [1, 2, 3] AS i
      CREATE (:Boat), (b:Boat {rivals: COUNT { (:Boat) }})
      RETURN b.rivals AS rivals
      """
    Then the result should be, in any order:
      | rivals |
      | 0      |
      | 0      |
      | 0      |

  Scenario Outline: [2] The targets of DELETE and REMOVE are found for all rows first
    Given an empty graph
    And having executed:
      """
      CREATE (:Boat {afloat: true}), (:Boat {afloat: true})
      """
    When executing query:
      """
      MATCH (b:Boat)
      <clause>
      WITH count(*) AS rows
      RETURN COUNT { (:Boat {afloat: true}) } AS left
      """
    Then the result should be, in any order:
      | left |
      | 0    |

    Examples:
      | clause                                                                    |
      | DELETE CASE WHEN COUNT { (:Boat) } = 2 THEN b END                         |
      | REMOVE (CASE WHEN COUNT { (:Boat {afloat: true}) } = 2 THEN b END).afloat |

  Scenario: [3] An item of SET is done for all rows before the next
    Given an empty graph
    And having executed:
      """
      CREATE (:Port)-[:FERRY]->(:Port)
      """
    When executing query:
      """
      MATCH (a)-[:FERRY]-(b)
      SET a.open = true, b.wasOpen = b.open
      RETURN b.wasOpen AS wasOpen
      """
    Then the result should be, in any order:
      | wasOpen |
      | true    |
      | true    |

  Scenario Outline: [4] A second action of MERGE sees what the first one set
    Given an empty graph
    And having executed:
      """
      CREATE (:Port {berths: 7})
      """
    When executing query:
      """
      MERGE (p:<label>)
      ON <outcome> SET p.berths = 8
      ON <outcome> SET p.free = p.berths
      RETURN p.free AS free
      """
    Then the result should be, in any order:
      | free |
      | 8    |

    Examples:
      | label | outcome |
      | Port  | MATCH   |
      | Quay  | CREATE  |

  Scenario: [5] A predicate raises no error on a row that an earlier clause drops
    Given an empty graph
    And having executed:
      """
      CREATE (:Port {berths: 0}), (:Port {berths: 5})-[:FERRY]->()
      """
    When executing query:
      """
      MATCH (p:Port) WHERE EXISTS { (p)-[:FERRY]->() }
      WITH p WHERE 10 / p.berths > 0
      RETURN p.berths AS berths
      """
    Then the result should be, in any order:
      | berths |
      | 5      |

  Scenario Outline: [6] A parameter of the wrong type is refused before the query runs
    Given any graph
    And parameters are:
      | p | <value> |
    When executing query:
      """
      RETURN <expression>
      """
    Then a SyntaxError should be raised at compile time: InvalidArgumentType
    And the error message should contain "Type mismatch for parameter 'p'"

    Examples:
      | expression     | value  |
      | 'a' IN $p      | 'a'    |
      | 1 IN $p        | {a: 1} |
      | [x IN $p \| x] | 4      |
      | $p[0..1]       | 4      |
      | toUpper($p)    | [1]    |
      | $p - 1         | 'a'    |
      | NOT $p         | 1      |

  Scenario Outline: [7] A property key may not be empty
    Given any graph
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: *

    Examples:
      | query                      |
      | MATCH (n) RETURN n.``      |
      | MATCH (n {``: 1}) RETURN n |
      | MATCH (n) SET n.`` = 1     |
      | CREATE ({``: 1})           |

  @autocommit
  Scenario: [8] A parameter may give a concurrency below 1
    Given an empty graph
    And parameters are:
      | spare | -1 |
    When executing query:
      """
      UNWIND [1, 2] AS i
      CALL (i) { CREATE (:Boat) } IN $spare CONCURRENT TRANSACTIONS
      RETURN count(*) AS rows
      """
    Then the result should be, in any order:
      | rows |
      | 2    |

  Scenario: [9] Rows in the order of an index do not see the writes that follow the sort
    Given an empty graph
    And having executed:
      """
      CREATE INDEX FOR (b:Boat) ON (b.beam)
      """
    And having executed:
      """
      UNWIND [1, 2, 3] AS beam CREATE (:Boat {beam: beam})
      """
    When executing query:
      """
      CALL () {
        MATCH (b:Boat) WHERE b.beam > 0
        WITH b.beam AS beam ORDER BY beam
        CALL () { MATCH (other:Boat) SET other.beam = other.beam + 10 }
        RETURN collect(beam) AS beams
      }
      RETURN beams
      """
    Then the result should be, in any order:
      | beams     |
      | [1, 2, 3] |

  Scenario: A text index gives all its matches to a clause that then changes them, in the statement that wrote them
    Given an empty graph
    And having executed:
      """
      CREATE TEXT INDEX FOR (b:Boat) ON (b.name)
      """
    When executing query:
      """
      UNWIND range(1, 600) AS i CREATE (:Boat {name: 'gull ' + i})
      WITH count(*) AS made
      MATCH (b:Boat) WHERE b.name CONTAINS 'gull'
      SET b.name = 'tern'
      RETURN count(*) AS renamed
      """
    Then the result should be, in any order:
      | renamed |
      | 600     |
