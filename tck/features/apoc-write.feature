#encoding: utf-8

@extension
Feature: ApocWrite - Creating, merging and validating

  Scenario: [1] merge.node creates once and then matches
    Given an empty graph
    When executing query:
      """
      UNWIND [1, 1.0, 2] AS id
      CALL apoc.merge.node(['Port', 'Open'], {id: id}, {made: true}, {seen: true}) YIELD node
      RETURN DISTINCT node
      """
    Then the result should be, in any order:
      | node                                         |
      | (:Port:Open {id: 1, made: true, seen: true}) |
      | (:Port:Open {id: 2, made: true})             |

  Scenario Outline: [2] Names stay names
    Given an empty graph
    When executing query:
      """
      WITH <name> AS name
      CALL apoc.merge.node([name], apoc.any.properties({`a b`: 1})) YIELD node
      CALL apoc.merge.relationship(node, name, {`x`` y`: 2}, {}, node) YIELD rel
      RETURN labels(node) = [name] AND type(rel) = name AS same, keys(node) + keys(rel) AS keys
      """
    Then the result should be, in any order:
      | same | keys            |
      | true | ['a b', 'x` y'] |

    Examples:
      | name                     |
      | 'A`) DETACH DELETE x //' |
      | 'A\\\\' + 'u0060:B'      |
      | 'null'                   |

  Scenario: [3] merge.relationship minds type, direction and identity
    Given an empty graph
    And having executed:
      """
      CREATE (:A), (:B)
      """
    When executing query:
      """
      MATCH (a:A), (b:B)
      UNWIND [[a, 'T', 1, b], [a, 'T', 1, b], [a, 'T', 2, b], [a, 'U', 1, b], [b, 'T', 1, a]] AS r
      CALL apoc.merge.relationship(r[0], r[1], {k: r[2]}, null, r[3], {again: true}) YIELD rel
      WITH DISTINCT rel
      RETURN startNode(rel) AS start, rel
      """
    Then the result should be, in any order:
      | start | rel                      |
      | (:A)  | [:T {k: 1, again: true}] |
      | (:A)  | [:T {k: 2}]              |
      | (:A)  | [:U {k: 1}]              |
      | (:B)  | [:T {k: 1}]              |

  Scenario: [4] merge.node needs an identity
    Given an empty graph
    When executing query:
      """
      CALL apoc.merge.node(['Port'], {})
      """
    Then the status code should be Neo.ClientError.Procedure.ProcedureCallFailed
    And the error message should contain "at least one identifying property"

  Scenario: [5] merge.node refuses a null as MERGE does
    Given an empty graph
    When executing query:
      """
      CALL apoc.merge.node(['Port'], {id: null})
      """
    Then the status code should be Neo.ClientError.Procedure.ProcedureCallFailed
    And the error message should contain "null property value"

  Scenario Outline: [6] mergeNodes settles properties
    Given an empty graph
    And having executed:
      """
      CREATE (a:A {i: 1, k: 'x', j: 1})-[:T {w: 1}]->(c:C), (b:B {i: 2, k: 'y', j: 1, own: 0})-[:T {w: 2}]->(c),
        (a)-[:PAIR]->(b), (b)-[:LOOP]->(b)
      """
    When executing query:
      """
      MATCH (a:A), (b:B)
      CALL apoc.refactor.mergeNodes([a, b, a], <config>) YIELD node
      RETURN node
      """
    Then the result should be, in any order:
      | node                |
      | (:A:B <properties>) |

    Examples:
      | config                                        | properties                               |
      | {}                                            | {i: 2, k: 'y', j: 1, own: 0}             |
      | {properties: 'discard'}                       | {i: 1, k: 'x', j: 1, own: 0}             |
      | {properties: 'combine'}                       | {i: [1, 2], k: ['x', 'y'], j: 1, own: 0} |
      | {properties: {k: 'combine', `.*`: 'discard'}} | {i: 1, k: ['x', 'y'], j: 1, own: 0}      |

  Scenario Outline: [7] mergeNodes moves relationships
    Given an empty graph
    And having executed:
      """
      CREATE (a:A {i: 1, k: 'x', j: 1})-[:T {w: 1}]->(c:C), (b:B {i: 2, k: 'y', j: 1, own: 0})-[:T {w: 2}]->(c),
        (a)-[:PAIR]->(b), (b)-[:LOOP]->(b)
      """
    When executing query:
      """
      MATCH (a:A), (b:B)
      CALL apoc.refactor.mergeNodes([a, b], <config>) YIELD node
      MATCH (node)-[r]->()
      WITH r ORDER BY type(r), r.w
      RETURN collect(r) AS rels
      """
    Then the result should be, in any order:
      | rels   |
      | <rels> |

    Examples:
      | config                                                                    | rels                                         |
      | {}                                                                        | [[:LOOP], [:PAIR], [:T {w: 1}], [:T {w: 2}]] |
      | {mergeRels: true, produceSelfRel: false}                                  | [[:T {w: [1, 2]}]]                           |
      | {mergeRels: true, properties: 'discard', preserveExistingSelfRels: false} | [[:LOOP], [:PAIR], [:T {w: 1}]]              |

  Scenario: [8] mergeNodes hands on a unique key
    Given an empty graph
    And having executed:
      """
      CREATE CONSTRAINT FOR (a:A) REQUIRE a.id IS UNIQUE
      """
    When executing query:
      """
      CREATE (a:A), (b:A {id: 1})
      WITH [a, b] AS nodes
      CALL apoc.refactor.mergeNodes(nodes) YIELD node
      RETURN node
      """
    Then the result should be, in any order:
      | node         |
      | (:A {id: 1}) |
    When executing control query:
      """
      MATCH (n) RETURN count(n) AS n
      """
    Then the result should be, in any order:
      | n |
      | 1 |

  Scenario: [9] mergeRelationships
    Given an empty graph
    And having executed:
      """
      CREATE (a)-[:T {w: '1'}]->(b), (a)-[:T {w: 2.5}]->(b)
      """
    When executing query:
      """
      MATCH ()-[r]->()
      WITH r ORDER BY r.w
      WITH collect(r) AS rels
      CALL apoc.refactor.mergeRelationships(rels, {properties: 'combine'}) YIELD rel
      RETURN rel, COUNT { ()-->() } AS n
      """
    Then the result should be, in any order:
      | rel                    | n |
      | [:T {w: ['1', '2.5']}] | 1 |

  Scenario Outline: [10] Changing a node
    Given an empty graph
    And having executed:
      """
      CREATE (:A:B {k: 1})
      """
    When executing query:
      """
      MATCH (n)
      CALL apoc.create.<call> YIELD node
      RETURN node
      """
    Then the result should be, in any order:
      | node   |
      | <node> |

    Examples:
      | call                                    | node                |
      | addLabels(n, ['C'])                     | (:A:B:C {k: 1})     |
      | setLabels([elementId(n)], ['B', 'C'])   | (:B:C {k: 1})       |
      | removeLabels(id(n), ['A', 'Unknown'])   | (:B {k: 1})         |
      | setProperty(n, 'j', 2)                  | (:A:B {k: 1, j: 2}) |
      | setProperties(n, ['k', 'j'], [null, 2]) | (:A:B {j: 2})       |
      | removeProperties(n, ['k', 'unknown'])   | (:A:B)              |
      | node(['C'], {j: 2, none: null})         | (:C {j: 2})         |
      | nodes(['C'], [{j: 2}])                  | (:C {j: 2})         |

  Scenario Outline: [11] Changing a relationship
    Given an empty graph
    And having executed:
      """
      CREATE ()-[:T {k: 1}]->()
      """
    When executing query:
      """
      MATCH (a)-[r]->(b)
      CALL apoc.create.<call> YIELD rel
      RETURN rel
      """
    Then the result should be, in any order:
      | rel   |
      | <rel> |

    Examples:
      | call                                | rel               |
      | setRelProperty(r, 'j', 2)           | [:T {k: 1, j: 2}] |
      | setRelProperties(id(r), ['k'], [3]) | [:T {k: 3}]       |
      | removeRelProperties([r], ['k'])     | [:T]              |
      | relationship(b, 'U', {j: 2}, a)     | [:U {j: 2}]       |

  Scenario: [12] A LIMIT does not cut a write short
    Given an empty graph
    When executing query:
      """
      CALL apoc.create.nodes(['A'], [{}, {}, {}]) YIELD node
      RETURN node LIMIT 1
      """
    Then the result should be, in any order:
      | node |
      | (:A) |
    When executing control query:
      """
      MATCH (n:A) RETURN count(n) AS n
      """
    Then the result should be, in any order:
      | n |
      | 3 |

  Scenario Outline: [13] A failed validation has the text that frameworks look for
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then the status code should be Neo.ClientError.Procedure.ProcedureCallFailed
    And the error message should contain "Caused by: java.lang.RuntimeException: <message>"

    Examples:
      | query                                                                                | message          |
      | CALL apoc.util.validate(true, 'no %s for %03d', ['berth', 7])                        | no berth for 007 |
      | CREATE (n) WITH n WHERE apoc.util.validatePredicate(true, 'FORBIDDEN', [0]) RETURN n | FORBIDDEN        |
      | RETURN apoc.util.validatePredicate(null, 'FORBIDDEN', [])                            | FORBIDDEN        |

  Scenario: [14] A validation runs only for the rows that reach it
    Given an empty graph
    When executing query:
      """
      MATCH (n:Missing)
      WHERE apoc.util.validatePredicate(true, 'no', [])
      WITH count(n) AS n
      CALL apoc.util.validate(n > 0, 'no', [])
      RETURN n
      """
    Then the result should be, in any order:
      | n |
      | 0 |

  Scenario Outline: [15] convertFormat as @neo4j/graphql calls it
    Given an empty graph
    When executing query:
      """
      RETURN apoc.date.convertFormat(toString(<value>), 'iso_zoned_date_time', 'iso_offset_date_time') AS text
      """
    Then the result should be, in any order:
      | text   |
      | <text> |

    Examples:
      | value                                          | text                        |
      | datetime('2024-03-09T08:05:01.120Z')           | '2024-03-09T08:05:01.12Z'   |
      | datetime('2024-07-09T08:05[America/New_York]') | '2024-07-09T08:05:00-04:00' |
      | null                                           | null                        |
