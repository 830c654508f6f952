Feature: Rules on static types, function calls and aggregation

  Scenario Outline: [1] An expression has a type that can never do
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: InvalidArgumentType

    Examples:
      | query                                              |
      | MATCH (n) WHERE 1 RETURN n                         |
      | MATCH (n) WHERE [1] RETURN n                       |
      | MATCH (n) WHERE shortestPath((n)-[*]-(n)) RETURN 1 |
      | RETURN CASE WHEN 1 THEN 2 END                      |
      | RETURN [x IN [1] WHERE x]                          |
      | RETURN [x IN 1 \| x]                               |
      | RETURN reduce(a = 0, x IN ['a'] \| x)              |
      | RETURN 1 =~ 'a'                                    |
      | RETURN 1 \|\| 'a'                                  |
      | RETURN [1] \|\| 'a'                                |
      | WITH 1 AS x RETURN x:A                             |
      | RETURN -'a'                                        |
      | RETURN -duration('P1D')                            |
      | RETURN 'a' ^ 2                                     |
      | RETURN {} + {}                                     |
      | RETURN 1 + date()                                  |
      | RETURN date() + date()                             |
      | RETURN 2 / duration('P1D')                         |
      | RETURN 'a' + point({x: 1, y: 1})                   |
      | RETURN 'a'[0..1]                                   |
      | RETURN [1][1.5..1]                                 |
      | RETURN {a: 1}[0]                                   |
      | RETURN 'a'['a']                                    |
      | WITH 1 AS a RETURN a {.x}                          |
      | WITH point({x: 1, y: 2}) AS a RETURN a {.*}        |
      | RETURN toUpper(1)                                  |
      | RETURN toUpper(head([1]))                          |
      | RETURN toUpper(max(1))                             |
      | RETURN toString([1])                               |
      | RETURN toBoolean(1.5)                              |
      | RETURN size({})                                    |
      | RETURN substring('a', 1.5)                         |
      | RETURN sum('a')                                    |
      | UNWIND [1, 2.0] AS x RETURN toUpper(x)             |
      | MATCH (n) RETURN labels(n.x)                       |
      | MATCH (n) RETURN exists(n)                         |
      | MATCH ((a)--(b))+ RETURN a.x                       |
      | MATCH shortestPath((a)-[r]-(b)) RETURN r.x         |
      | MATCH (n) SET n = 1                                |
      | MATCH (n) SET n += [1]                             |
      | MATCH (n) SET n[1] = 1                             |
      | MATCH (n) SET n.a.b = 1                            |
      | WITH {a: 1} AS m SET m.a = 1                       |
      | MATCH ()-[r]-() SET r:A                            |
      | WITH 1 AS n REMOVE n:A                             |
      | MATCH (n) DELETE [n]                               |
      | MATCH (n) DELETE n.a                               |

  Scenario Outline: [2] A function is called wrongly
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: *

    Examples:
      | query                        |
      | RETURN toUpper(DISTINCT 'a') |
      | RETURN toUpper('a', 'b')     |
      | RETURN count()               |
      | RETURN coalesce()            |
      | RETURN any(x IN [1])         |
      | RETURN percentileCont(1, 2)  |
      | RETURN point({x: 1})         |
      | RETURN collect(randomUUID()) |

  Scenario Outline: [3] Beside an aggregate stand only simple grouping keys
    Given an empty graph
    When executing query:
      """
      CYPHER 5 <query>
      """
    Then a SyntaxError should be raised at compile time: AmbiguousAggregationExpression
    And the error message should contain "implicit grouping expressions"

    Examples:
      | query                                                                     |
      | MATCH (n) RETURN n.a.b, n.a.b + count(*)                                  |
      | MATCH (n) RETURN n.a + 1, (n.a + 1) + count(*)                            |
      | MATCH (n) RETURN n {.a, c: count(*)}                                      |
      | MATCH (n) RETURN [x IN collect(n) WHERE x.a = n.a]                        |
      | MATCH (n) RETURN count(*) + COUNT { (n)--() }                             |
      | WITH 1 AS a CALL (a) { UNWIND [] AS x RETURN a + count(*) AS b } RETURN b |

  Scenario Outline: [4] An aggregate stands where none is computed
    Given an empty graph
    When executing query:
      """
      CYPHER 5 <query>
      """
    Then a SyntaxError should be raised at compile time: InvalidAggregation

    Examples:
      | query                                                    |
      | MATCH (n) RETURN reduce(a = 0, x IN [1] \| a + count(*)) |
      | MATCH (n) RETURN any(x IN [1] WHERE count(*) > 1)        |
      | MATCH (n) RETURN n, count(*) ORDER BY sum(n.b)           |
      | MATCH (n) RETURN n.a, count(*) + 1 ORDER BY count(*)     |
      | UNWIND [count(*)] AS x RETURN x                          |

  Scenario Outline: [5] Grouping and DISTINCT end the earlier variables
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: UndefinedVariable

    Examples:
      | query                                                   |
      | MATCH (n) RETURN n.a, count(*) ORDER BY sum(n.b)        |
      | MATCH (n) WITH DISTINCT n.a AS a WHERE n.b > 1 RETURN a |
      | MATCH (n) WITH DISTINCT n AS m WHERE (n)--() RETURN m   |
