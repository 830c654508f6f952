#encoding: utf-8

@extension
Feature: ApocPath - Expanding paths

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (a:A {n: 'a'})-[:T {w: 1}]->(b:B {n: 'b'})-[:U {w: 1}]->(c:A {n: 'c'})-[:T {w: 1}]->(d:B:End {n: 'd'}),
        (a)-[:V {w: 5}]->(c), (b)-[:V {w: 9}]->(d)
      """

  Scenario Outline: [1] expandConfig follows its options
    When executing query:
      """
      MATCH (a {n: 'a'}), (b {n: 'b'}), (c {n: 'c'})
      CALL apoc.path.expandConfig(a, <config>) YIELD path
      WITH apoc.text.join([x IN nodes(path) | x.n], '') AS p ORDER BY p
      RETURN collect(p) AS paths
      """
    Then the result should be, in any order:
      | paths   |
      | <paths> |

    Examples:
      | config                                                       | paths                        |
      | {maxLevel: 1}                                                | ['a', 'ab', 'ac']            |
      | {relationshipFilter: 'T>\|U>', minLevel: 2}                  | ['abc', 'abcd']              |
      | {relationshipFilter: 'V>,<U'}                                | ['a', 'ac', 'acb', 'acbd']   |
      | {relationshipFilter: '>', labelFilter: '-B'}                 | ['a', 'ac']                  |
      | {relationshipFilter: '>', labelFilter: '/B'}                 | ['ab', 'acd']                |
      | {relationshipFilter: '>', labelFilter: '>B', bfs: false}     | ['ab', 'abcd', 'abd', 'acd'] |
      | {relationshipFilter: '>', labelFilter: 'A\|>B:End'}          | ['acd']                      |
      | {labelFilter: 'B', filterStartNode: true}                    | []                           |
      | {labelFilter: '/None', optional: true}                       | []                           |
      | {sequence: 'A,T>,B,U>'}                                      | ['a', 'ab', 'abc', 'abcd']   |
      | {sequence: 'V>,A,T>', beginSequenceAtStart: false}           | ['a', 'ac']                  |
      | {uniqueness: 'NODE_GLOBAL'}                                  | ['a', 'ab', 'abd', 'ac']     |
      | {uniqueness: 'NODE_PATH', terminatorNodes: [c]}              | ['abc', 'abdc', 'ac']        |
      | {uniqueness: 'NODE_PATH', endNodes: [c], denylistNodes: [b]} | ['ac']                       |
      | {allowlistNodes: [b]}                                        | ['a', 'ab']                  |
      | {limit: 1}                                                   | ['a']                        |

  Scenario: [2] Subgraphs
    When executing query:
      """
      MATCH (a {n: 'a'})
      CALL apoc.path.subgraphAll(a, {maxLevel: 1}) YIELD nodes, relationships
      RETURN size(nodes) AS nodes, size(relationships) AS rels,
        COUNT { CALL apoc.path.subgraphNodes(a, {minLevel: 1}) YIELD node RETURN node } AS reached,
        COUNT { CALL apoc.path.spanningTree(a, null) YIELD path RETURN path } AS tree,
        COUNT { CALL apoc.path.expand(a, '>', '', 2, 2) YIELD path RETURN path } AS two,
        COUNT { CALL apoc.path.subgraphNodes(a, {labelFilter: '/None', optional: true}) YIELD node RETURN node } AS padded
      """
    Then the result should be, in any order:
      | nodes | rels | reached | tree | two | padded |
      | 3     | 3    | 3       | 4    | 3   | 1      |

  Scenario Outline: [3] dijkstra finds the lightest paths
    When executing query:
      """
      MATCH (a {n: 'a'}), (d {n: 'd'})
      CALL apoc.algo.dijkstra(a, d, <arguments>) YIELD path, weight
      RETURN collect([apoc.text.join([x IN nodes(path) | x.n], ''), weight]) AS paths
      """
    Then the result should be, in any order:
      | paths   |
      | <paths> |

    Examples:
      | arguments       | paths                                                        |
      | '', 'w'         | [['abcd', 3.0]]                                              |
      | 'V>\|T>', 'w'   | [['acd', 6.0]]                                               |
      | '<', 'w'        | []                                                           |
      | '', 'w', 1.0, 9 | [['abcd', 3.0], ['acd', 6.0], ['abd', 10.0], ['acbd', 15.0]] |

  Scenario: [4] dijkstra needs weights
    When executing query:
      """
      MATCH (a {n: 'a'}), (d {n: 'd'})
      CALL apoc.algo.dijkstra(a, d, '', 'none') YIELD path
      RETURN path
      """
    Then the status code should be Neo.ClientError.Procedure.ProcedureCallFailed
    And the error message should contain "a weight must be a number"
