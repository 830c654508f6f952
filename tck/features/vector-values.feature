# The expected values are those of Neo4j 2026.08.1. Vectors and UUIDs are compared as text, which a Bolt 5 client can read.
@cypher25
Feature: VECTOR and UUID

  Scenario Outline: [1] Making a vector
    Given an empty graph
    When executing query:
      """
      CYPHER 25 RETURN toStringOrNull(vector(<arguments>)) AS x
      """
    Then the result should be, in any order:
      | x |
      | <x> |

    Examples:
      | arguments | x |
      | [1.9, -1.9, 127.9, -128.9], 4, INT8 | 'vector([1, -1, 127, -128], 4, INTEGER8)' |
      | [9007199254740993, 1.5], 2, SIGNED INTEGER | 'vector([9007199254740993, 1], 2, INTEGER64)' |
      | [0.1, 1e10, 1e-300, -0.0, 16777217], 5, FLOAT32 NOT NULL | 'vector([0.1, 1.0E10, 0.0, -0.0, 1.6777216E7], 5, FLOAT32)' |
      | [0.1], 1, float | 'vector([0.1], 1, FLOAT64)' |
      | [0.0 / 0.0], 1, INT16 | 'vector([0], 1, INTEGER16)' |
      | ' [ - 1, .5, 1_0, 0x10 ] ', 4, FLOAT64 | 'vector([-1.0, 0.5, 10.0, 16.0], 4, FLOAT64)' |
      | [1], null, INT8 | null |

  Scenario Outline: [2] Making a vector: refusals
    Given an empty graph
    When executing query:
      """
      CYPHER 25 RETURN toStringOrNull(vector(<arguments>)) AS x
      """
    Then the status code should be Neo.ClientError.<code>

    Examples:
      | arguments | code |
      | [1e30], 1, INT64 | Statement.ArithmeticError |
      | [3000000000], 1, INT32 | Statement.ArithmeticError |
      | [1e300], 1, FLOAT32 | Statement.ArgumentError |
      | [0.0 / 0.0], 1, FLOAT64 | Statement.ArgumentError |
      | [1, null], 2, INT8 | Statement.TypeError |
      | ['a'], 1, INT8 | Statement.SyntaxError |
      | [], 1, INT8 | Statement.ArgumentError |
      | [1], 4097, INT8 | Statement.SyntaxError |
      | [1], 1.0, INT8 | Statement.SyntaxError |
      | [1], size([]), INT8 | Statement.ArgumentError |
      | [1], 1, 'INT8' | Statement.SyntaxError |
      | [1], 1 | Statement.SyntaxError |
      | '1,2', 2, INT8 | Statement.SyntaxError |
      | '[1,2,]', 2, INT8 | Statement.SyntaxError |
      | '[NaN]', 1, FLOAT32 | Statement.TypeError |
      | '[1,2]', 3, INT8 | Statement.TypeError |

  Scenario Outline: [3] Making a UUID
    Given an empty graph
    When executing query:
      """
      CYPHER 25 RETURN toString(uuid(<arguments>)) AS x
      """
    Then the result should be, in any order:
      | x |
      | <x> |

    Examples:
      | arguments | x |
      | '1-2-3-4-5' | '00000001-0002-0003-0004-000000000005' |
      | -1, 1 | 'ffffffff-ffff-ffff-0000-000000000001' |
      | 1, null | null |

  Scenario Outline: [4] Making a UUID: refusals
    Given an empty graph
    When executing query:
      """
      CYPHER 25 RETURN toString(uuid(<arguments>)) AS x
      """
    Then the status code should be Neo.ClientError.<code>

    Examples:
      | arguments | code |
      | '0000000A00000000FFFFFFFFFFFFFFFF' | Statement.ArgumentError |
      | ' 000000A-0000-0000-FFFF-FFFFFFFFFFFF' | Statement.ArgumentError |
      | 1 | Statement.SyntaxError |
      | 'a', 'b' | Statement.SyntaxError |
      | [1.5, 'a'][0], 1 | Statement.TypeError |

  Scenario Outline: [5] Operators and functions
    Given an empty graph
    When executing query:
      """
      CYPHER 25 WITH vector([1, 2], 2, INT8) AS v, vector([0.1, -0.7], 2, FLOAT32) AS w, uuid(1, 2) AS u RETURN <expression> AS x
      """
    Then the result should be, in any order:
      | x |
      | <x> |

    Examples:
      | expression | x |
      | [v <= v, v < v, v <= w, v <> w, [v, 1] < [v, 2], v IN [v], u >= u, u < uuid(1, 3)] | [true, null, null, true, true, true, true, null] |
      | vector([0.0], 1, FLOAT32) = vector([-0.0], 1, FLOAT32) | false |
      | [v + 'a', size(v + [1]), v + null] | ['vector([1, 2], 2, INTEGER8)a', 2, null] |
      | valueType([w, v, u, 1, 'a', vector([1], 1, INT64), {a: 1}]) | 'LIST<STRING NOT NULL \| UUID NOT NULL \| INTEGER NOT NULL \| VECTOR<INTEGER8 NOT NULL>(2) NOT NULL \| VECTOR<INTEGER NOT NULL>(1) NOT NULL \| VECTOR<FLOAT32 NOT NULL>(2) NOT NULL \| MAP NOT NULL> NOT NULL' |
      | [v IS :: PROPERTY VALUE, [v] IS :: PROPERTY VALUE, [u] IS :: PROPERTY VALUE, v IS :: VECTOR(0), v IS :: VECTOR(3) \| VECTOR<INT8>] | [true, false, true, false, true] |
      | [toIntegerList(w), toFloatList(v), toIntegerOrNull(v), toStringList([u])] | [[0, 0], [1.0, 2.0], null, ['00000000-0000-0001-0000-000000000002']] |
      | [vector_norm(w, EUCLIDEAN), vector_norm(w, manhattan), vector_distance(v, w, EUCLIDEAN), vector_distance(v, w, COSINE), vector_distance(v, w, DOT)] | [0.7071067690849304, 0.800000011920929, 2.8460500240325928, 1.8221921920776367, 1.2999999523162842] |
      | [vector_distance(vector([0, 0], 2, INT8), v, COSINE), vector_norm(vector([1e30], 1, FLOAT), EUCLIDEAN)] | [NaN, Inf] |
      | vector.similarity.euclidean(v, [1, 3]) | 0.5 |

  Scenario Outline: [6] Operators and functions: refusals
    Given an empty graph
    When executing query:
      """
      CYPHER 25 WITH vector([1, 2], 2, INT8) AS v, vector([0.1, -0.7], 2, FLOAT32) AS w, uuid(1, 2) AS u RETURN <expression> AS x
      """
    Then the status code should be Neo.ClientError.<code>

    Examples:
      | expression | code |
      | toString(v) | Statement.SyntaxError |
      | 'a' + u | Statement.SyntaxError |
      | v + 1 | Statement.SyntaxError |
      | v.a | Statement.SyntaxError |
      | 1 IN v | Statement.SyntaxError |
      | [v, 1][0][0] | Statement.TypeError |
      | head([v, 1][0]) | Statement.TypeError |
      | size([u, 1][0]) | Statement.TypeError |
      | vector_norm([1], EUCLIDEAN) | Statement.SyntaxError |
      | vector_norm(v, COSINE) | Statement.SyntaxError |
      | vector_distance(v, vector([1], 1, INT8), DOT) | Statement.ArgumentError |
