#encoding: utf-8

@extension
Feature: ApocMeta - Describing the graph

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (a:Port {name: 'Oslo', berths: [1, 2]})-[:FERRY {hours: 20}]->(b:Port {name: 'Kiel'}),
        (a)-[:FERRY {hours: 9}]->(:Isle {area: 1.5}), (:Ship {built: date('2001-02-03')})-[:CALLS]->(a)
      """

  Scenario: [1] meta.data lists properties and outgoing types
    When executing query:
      """
      CALL apoc.meta.data({sample: 1000}) YIELD label, property, type, other, elementType, count, left, array
      RETURN *
      """
    Then the result should be, in any order:
      | array | count | elementType    | label   | left | other            | property | type           |
      | false | 1     | 'relationship' | 'CALLS' | 1    | ['Port']         | 'Ship'   | 'RELATIONSHIP' |
      | true  | 1     | 'relationship' | 'FERRY' | 2    | ['Isle', 'Port'] | 'Port'   | 'RELATIONSHIP' |
      | false | 0     | 'relationship' | 'FERRY' | 0    | []               | 'hours'  | 'INTEGER'      |
      | false | 0     | 'node'         | 'Isle'  | 0    | []               | 'area'   | 'FLOAT'        |
      | true  | 1     | 'node'         | 'Port'  | 2    | ['Isle', 'Port'] | 'FERRY'  | 'RELATIONSHIP' |
      | true  | 0     | 'node'         | 'Port'  | 0    | []               | 'berths' | 'LIST'         |
      | false | 0     | 'node'         | 'Port'  | 0    | []               | 'name'   | 'STRING'       |
      | false | 1     | 'node'         | 'Ship'  | 1    | ['Port']         | 'CALLS'  | 'RELATIONSHIP' |
      | false | 0     | 'node'         | 'Ship'  | 0    | []               | 'built'  | 'DATE'         |

  Scenario Outline: [2] Labels and types can be included and excluded
    When executing query:
      """
      CALL apoc.meta.schema(<config>) YIELD value
      RETURN keys(value) AS names
      """
    Then the result should be, in any order:
      | names   |
      | <names> |

    Examples:
      | config                                            | names                                      |
      | {}                                                | ['CALLS', 'FERRY', 'Isle', 'Port', 'Ship'] |
      | {includeLabels: ['Ship'], excludeRels: ['FERRY']} | ['CALLS', 'Ship']                          |
      | {excludeLabels: ['Ship'], includeRels: ['FERRY']} | ['FERRY', 'Isle', 'Port']                  |

  Scenario Outline: [3] A sample may miss a rare key but not a rare type
    And having executed:
      """
      UNWIND range(1, 100) AS i
      CREATE (n:Buoy {rare: CASE i WHEN 37 THEN 1 END})
      WITH n WHERE i = 73
      CREATE (n)-[:NEAR]->()
      """
    When executing query:
      """
      CALL apoc.meta.data({sample: <sample>, includeLabels: ['Buoy']}) YIELD label, property
      WHERE label = 'Buoy'
      RETURN collect(property) AS found
      """
    Then the result should be, in any order:
      | found   |
      | <found> |

    Examples:
      | sample | found            |
      | 1      | ['NEAR']         |
      | -1     | ['NEAR', 'rare'] |

  Scenario: [4] meta.schema describes a label
    And having executed:
      """
      CREATE CONSTRAINT FOR (p:Port) REQUIRE p.name IS UNIQUE
      """
    When executing query:
      """
      CALL apoc.meta.schema() YIELD value
      WITH value.Port AS p
      RETURN p.count AS n, p.properties.name AS name, p.relationships.CALLS AS calls
      """
    Then the result should be, in any order:
      | n | name                                                            | calls                                                         |
      | 2 | {type: 'STRING', indexed: true, unique: true, existence: false} | {direction: 'in', count: 1, labels: ['Ship'], properties: {}} |

  Scenario: [5] meta.graph joins only the labels that are joined
    When executing query:
      """
      CALL apoc.meta.graph({sample: 1000, maxRels: 100}) YIELD relationships
      UNWIND relationships AS r
      RETURN startNode(r) AS a, apoc.any.property(r, 'type') AS t, apoc.any.property(r, 'count') AS n, endNode(r).name AS b
      """
    Then the result should be, in any order:
      | a                                | t       | n | b      |
      | (:Ship {name: 'Ship', count: 1}) | 'CALLS' | 1 | 'Port' |
      | (:Port {name: 'Port', count: 2}) | 'FERRY' | 2 | 'Isle' |
      | (:Port {name: 'Port', count: 2}) | 'FERRY' | 2 | 'Port' |

  Scenario: [6] schema.nodes lists indexes and constraints
    And having executed:
      """
      CREATE CONSTRAINT FOR (p:Port) REQUIRE p.name IS UNIQUE
      """
    When executing query:
      """
      CALL apoc.schema.nodes({labels: ['Port']}) YIELD name, label, properties, type, size, valuesSelectivity
      RETURN name, label, properties, type, size * valuesSelectivity AS different
      """
    Then the result should be, in any order:
      | name          | label  | properties | type         | different |
      | ':Port(name)' | 'Port' | ['name']   | 'RANGE'      | 2.0       |
      | ':Port(name)' | 'Port' | ['name']   | 'UNIQUENESS' | 0.0       |

  Scenario: [7] schema.properties.distinct
    And having executed:
      """
      CREATE (:Port {name: 'Oslo'}), (:Port)
      """
    When executing query:
      """
      CALL apoc.schema.properties.distinct('Port', 'name')
      """
    Then the result should be, in any order:
      | value            |
      | ['Kiel', 'Oslo'] |

  Scenario Outline: [8] A wrong option is refused
    When executing query:
      """
      CALL apoc.meta.data(<config>)
      """
    Then the status code should be Neo.ClientError.Procedure.ProcedureCallFailed
    And the error message should contain "<message>"

    Examples:
      | config          | message                               |
      | {sample: -2}    | the option sample must be at least -1 |
      | {sample: 'all'} | the option sample must be             |

  Scenario: [9] meta.data lists types and labels in the order of their creation
    And having executed:
      """
      CREATE (:Zone {id: 1})-[:WITHIN]->()
      """
    And having executed:
      """
      MATCH (z:Zone)
      CREATE (z)-[:BORDERS]->(:Area {id: 2})
      """
    When executing query:
      """
      CALL apoc.meta.data({includeLabels: ['Area', 'Zone'], includeRels: ['BORDERS', 'WITHIN']}) YIELD label, property
      RETURN label, property
      """
    Then the result should be, in order:
      | label     | property  |
      | 'WITHIN'  | 'Zone'    |
      | 'BORDERS' | 'Zone'    |
      | 'Zone'    | 'WITHIN'  |
      | 'Zone'    | 'BORDERS' |
      | 'Zone'    | 'id'      |
      | 'Area'    | 'id'      |
