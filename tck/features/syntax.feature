#encoding: utf-8

Feature: Syntax - Literals, keywords as names, and what a bracket opens

  Scenario Outline: [1] Forms of literals
    Given an empty graph
    When executing query:
      """
      RETURN <expression> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |

    Examples:
      | expression             | result |
      | 1_000                  | 1000   |
      | 0x_1F                  | 31     |
      | .5e1                   | 5.0    |
      | 1.5f                   | 1.5    |
      | 1e-400                 | 0.0    |
      | -2 ^ 2                 | 4.0    |
      | -Infinity              | -Inf   |
      | 1.0 / 0                | Inf    |
      | size('\\uD83D\\uDE00') | 1      |
      | size('\\d+')           | 3      |

  Scenario Outline: [2] Malformed numbers
    Given an empty graph
    When executing query:
      """
      RETURN <expression> AS result
      """
    Then a SyntaxError should be raised at compile time: InvalidNumberLiteral

    Examples:
      | expression |
      | 010        |
      | 0X1F       |
      | 1__0       |
      | 1e         |
      | 1d         |

  Scenario Outline: [3] A keyword may name a variable
    Given an empty graph
    When executing query:
      """
      WITH 1 AS <expression>
      WITH <expression> WHERE <expression> IN [1]
      RETURN <expression> + 1 AS result ORDER BY result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |

    Examples:
      | expression | result |
      | end        | 2      |
      | order      | 2      |
      | limit      | 2      |
      | count      | 2      |
      | match      | 2      |
      | all        | 2      |
      | where      | 2      |

  Scenario Outline: [4] What a square bracket opens
    Given an empty graph
    When executing query:
      """
      CREATE (n:A {k: 7})
      WITH n, 1 AS x
      RETURN <expression> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |

    Examples:
      | expression                              | result    |
      | [x IN [1, 2]]                           | [1, 2]    |
      | [x IN [1], 2]                           | [true, 2] |
      | [(x IN [1])]                            | [true]    |
      | [m IN [n] WHERE m:B\|A \| m.k]          | [7]       |
      | [m IN [n] WHERE m:A \| x]               | [1]       |
      | [m IN [n] \| m:B\|A]                    | [true]    |
      | [y IN [1] WHERE y :: INT \| FLOAT \| y] | [1]       |
      | (x)-[1][0]                              | 0         |
