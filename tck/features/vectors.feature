#encoding: utf-8

Feature: Vectors - Vector indexes and vector properties

  Scenario Outline: [1] Scores, of valid vectors only
    Given an empty graph
    And having executed:
      """
      CREATE VECTOR INDEX vectors FOR (n:Doc) ON n.v OPTIONS {indexConfig: {
        `vector.dimensions`: 2, `vector.similarity_function`: '<similarity>', `vector.quantization.enabled`: false}}
      """
    And having executed:
      """
      CALL db.awaitIndexes()
      """
    And having executed:
      """
      CREATE (:Doc {id: 1, v: [1, 0]}), (:Doc {id: 2, v: [0.0, 2.0]}), (:Doc {id: 3, v: [-4, 0]}), (:Doc {id: 4, v: [0, 0]}),
             (:Doc {id: 5, v: [1, 0, 0]}), (:Doc {id: 6, v: 'text'}), (:Doc {id: 7, v: [1e300, 0.0]}), (:Other {id: 8, v: [1, 0]})
      """
    When executing query:
      """
      CALL db.index.vector.queryNodes('vectors', <k>, [1, 0]) YIELD node, score
      RETURN collect([node.id, score]) AS hits
      """
    Then the result should be, in order:
      | hits   |
      | <hits> |

    Examples:
      | similarity | k | hits                                                                    |
      | cosine     | 9 | [[1, 1.0], [2, 0.5], [3, 0.0]]                                          |
      | cosine     | 1 | [[1, 1.0]]                                                              |
      | euclidean  | 9 | [[1, 1.0], [4, 0.5], [2, 0.1666666716337204], [3, 0.03846153989434242]] |

  Scenario: [2] Relationships
    Given an empty graph
    And having executed:
      """
      CREATE VECTOR INDEX vectors FOR ()-[r:NEAR]-() ON r.v
      """
    And having executed:
      """
      CALL db.awaitIndexes()
      """
    And having executed:
      """
      UNWIND [[1, 0], [0, 1]] AS v
      CREATE ()-[r:NEAR]->()
      WITH r, v
      CALL db.create.setRelationshipVectorProperty(r, 'v', v)
      """
    When executing query:
      """
      CALL db.index.vector.queryRelationships('vectors', 1, [1, 9]) YIELD relationship
      RETURN relationship
      """
    Then the result should be, in order:
      | relationship            |
      | [:NEAR {v: [0.0, 1.0]}] |

  Scenario: [3] An index made by the procedure
    Given an empty graph
    And having executed:
      """
      CALL db.index.vector.createNodeIndex('vectors', 'Doc', 'v', 2, 'euclidean')
      """
    And having executed:
      """
      CALL db.awaitIndexes()
      """
    And having executed:
      """
      CREATE (:Doc {id: 1, v: [1, 0]}), (:Doc {id: 2, v: [0.0, 2.0]}), (:Doc {id: 3, v: [-4, 0]}), (:Doc {id: 4, v: [0, 0]}),
             (:Doc {id: 5, v: [1, 0, 0]}), (:Doc {id: 6, v: 'text'}), (:Doc {id: 7, v: [1e300, 0.0]}), (:Other {id: 8, v: [1, 0]})
      """
    When executing query:
      """
      CALL db.index.vector.queryNodes('vectors', 2, [-3, 0]) YIELD node
      RETURN collect(node.id) AS ids
      """
    Then the result should be, in order:
      | ids    |
      | [3, 4] |

  Scenario Outline: [4] A vector property has 32-bit floats
    Given an empty graph
    When executing query:
      """
      CREATE (n)
      WITH n
      CALL db.create.<call>
      RETURN n.v AS v
      """
    Then the result should be, in order:
      | v                          |
      | [1.0, 0.10000000149011612] |

    Examples:
      | call                                           |
      | setNodeVectorProperty(n, 'v', [1, 0.1])        |
      | setVectorProperty(n, 'v', [1, 0.1]) YIELD node |

  Scenario Outline: [5] Searches that fail
    Given an empty graph
    And having executed:
      """
      CREATE VECTOR INDEX vectors FOR (n:Doc) ON n.v OPTIONS {indexConfig: {
        `vector.dimensions`: 2, `vector.similarity_function`: 'cosine', `vector.quantization.enabled`: false}}
      """
    And having executed:
      """
      CALL db.awaitIndexes()
      """
    When executing query:
      """
      CALL db.index.vector.<call>
      """
    Then the status code should be Neo.ClientError.Procedure.ProcedureCallFailed
    And the error message should contain "<message>"

    Examples:
      | call                                              | message                                                          |
      | queryNodes('vectors', 1, [1, 2, 3])               | Index query vector has 3 dimensions, but indexed vectors have 2. |
      | queryNodes('vectors', 1, [0, 0])                  | positive and finite l2-norm                                      |
      | queryNodes('vectors', 1, [1, 0.0 / 0])            | Vector must only contain finite values                           |
      | queryNodes('vectors', 1, [1, null])               | Vector must only contain finite values                           |
      | queryNodes('vectors', 1, 'a')                     | must be a non-null numerical array                               |
      | queryNodes('vectors', 1, null)                    | 'query' must not be null                                         |
      | queryNodes('vectors', 0, [1, 0])                  | 'numberOfNearestNeighbours' must be positive                     |
      | queryNodes('other', 1, [1, 0])                    | There is no such vector schema index: other                      |
      | queryRelationships('vectors', 1, [1, 0])          | is an index on NODE                                              |
      | createNodeIndex('other', 'A', 'v', 0, 'cosine')   | 'vectorDimension' must be between 1 and 4096                     |
      | createNodeIndex('vectors', 'A', 'v', 2, 'cosine') | There already exists an index called 'vectors'                   |

  Scenario Outline: [6] What is no vector is not set
    Given an empty graph
    When executing query:
      """
      CREATE (n)
      WITH n
      CALL db.create.setNodeVectorProperty(n, <arguments>)
      """
    Then the status code should be Neo.ClientError.Procedure.ProcedureCallFailed
    And the error message should contain "<message>"

    Examples:
      | arguments    | message                                |
      | 'v', []      | Vector must only contain finite values |
      | 'v', [1e300] | Vector must only contain finite values |
      | 'v', 'a'     | must be a non-null numerical array     |
      | 'v', null    | 'vector' must not be null              |
      | '', [1]      | is not a valid token name              |
