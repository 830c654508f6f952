#encoding: utf-8

@extension
Feature: ApocSchema - Asserting indexes and constraints

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (:Port {name: 'Oslo', land: 'NO'}), (:Port {name: 'Bergen', land: 'NO'})
      """
    And having executed:
      """
      CALL apoc.schema.assert({Port: ['name', 'land']}, {Ship: ['id', 'call']})
      """

  Scenario: [1] What is asked for is kept or created, and the rest is dropped
    When executing query:
      """
      CALL apoc.schema.assert({Port: ['land', ['land', 'name'], 'land'], Ship: ['call']}, {Port: ['name'], Ship: ['id']})
      """
    Then the result should be, in any order:
      | label  | key    | keys             | unique | action    |
      | 'Port' | 'land' | ['land']         | false  | 'KEPT'    |
      | 'Port' | 'name' | ['name']         | false  | 'DROPPED' |
      | 'Port' | null   | ['land', 'name'] | false  | 'CREATED' |
      | 'Ship' | 'call' | ['call']         | false  | 'CREATED' |
      | 'Ship' | 'id'   | ['id']           | true   | 'KEPT'    |
      | 'Ship' | 'call' | ['call']         | true   | 'DROPPED' |
      | 'Port' | 'name' | ['name']         | true   | 'CREATED' |
    When executing control query:
      """
      SHOW RANGE INDEXES YIELD labelsOrTypes, properties, owningConstraint
      RETURN labelsOrTypes[0] AS label, properties, owningConstraint IS NOT NULL AS owned
      """
    Then the result should be, in any order:
      | label  | properties       | owned |
      | 'Port' | ['land']         | false |
      | 'Port' | ['land', 'name'] | false |
      | 'Port' | ['name']         | true  |
      | 'Ship' | ['call']         | false |
      | 'Ship' | ['id']           | true  |

  Scenario: [2] Without dropExisting the rest stays
    When executing query:
      """
      CALL apoc.schema.assert({Port: ['name']}, {Isle: [['x', 'y']]}, false) YIELD label, action
      RETURN label, action
      """
    Then the result should be, in any order:
      | label  | action    |
      | 'Port' | 'KEPT'    |
      | 'Port' | 'KEPT'    |
      | 'Ship' | 'KEPT'    |
      | 'Ship' | 'KEPT'    |
      | 'Isle' | 'CREATED' |
    When executing control query:
      """
      SHOW RANGE INDEXES YIELD name
      RETURN count(*) AS indexes
      """
    Then the result should be, in any order:
      | indexes |
      | 5       |

  Scenario: [3] Lookup and vector indexes, and those over several labels, are never dropped
    And having executed:
      """
      CREATE VECTOR INDEX FOR (p:Port) ON p.place
      """
    And having executed:
      """
      CREATE FULLTEXT INDEX FOR (n:Port|Ship) ON EACH [n.name]
      """
    And having executed:
      """
      CALL apoc.schema.assert(null, {})
      """
    When executing query:
      """
      SHOW INDEXES YIELD type
      """
    Then the result should be, in any order:
      | type       |
      | 'FULLTEXT' |
      | 'LOOKUP'   |
      | 'LOOKUP'   |
      | 'VECTOR'   |

  Scenario: [4] A constraint that the data breaks fails the call, and nothing is dropped
    When executing query:
      """
      CALL apoc.schema.assert({}, {Port: ['land']})
      """
    Then the status code should be Neo.DatabaseError.Schema.ConstraintCreationFailed
    When executing control query:
      """
      SHOW RANGE INDEXES YIELD name
      RETURN count(*) AS indexes
      """
    Then the result should be, in any order:
      | indexes |
      | 4       |

  Scenario Outline: [5] Keys of the wrong shape are refused
    When executing query:
      """
      CALL apoc.schema.assert({Port: <keys>}, {})
      """
    Then the status code should be Neo.ClientError.Procedure.ProcedureCallFailed
    And the error message should contain "<message>"

    Examples:
      | keys          | message                          |
      | 'name'        | must be a list                   |
      | [1]           | expected a key or a list of keys |
      | [[]]          | expected a key or a list of keys |
      | [['a', null]] | expected a key or a list of keys |
