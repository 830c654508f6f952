#encoding: utf-8

Feature: Function edges - Odd arguments to the built-in functions

  # Each expected result that is not tagged is the answer of Neo4j 5.26.

  Scenario Outline: [1] Numbers from text
    Given any graph
    When executing query:
      """
      RETURN [toIntegerOrNull(<text>), toFloatOrNull(<text>)] AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |

    Examples:
      | text                  | result                                 |
      | '1.9'                 | [1, 1.9]                               |
      | ' 1'                  | [null, 1.0]                            |
      | '+1'                  | [1, 1.0]                               |
      | '-1e3'                | [-1000, -1000.0]                       |
      | '12e-1'               | [1, 1.2]                               |
      | '0x1F'                | [null, null]                           |
      | '0x1p3'               | [null, 8.0]                            |
      | '1_0'                 | [null, null]                           |
      | ''                    | [null, null]                           |
      | '-'                   | [null, null]                           |
      | '.5'                  | [0, 0.5]                               |
      | '5.'                  | [5, 5.0]                               |
      | '1.2.3'               | [null, null]                           |
      | '1d'                  | [null, 1.0]                            |
      | '010'                 | [10, 10.0]                             |
      | '1e400'               | [null, Inf]                            |
      | '1e-400'              | [0, 0.0]                               |
      | '١٢'                  | [12, null]                             |
      | 'Infinity'            | [null, Inf]                            |
      | 'inf'                 | [null, null]                           |
      | '9007199254740993.5'  | [9007199254740993, 9007199254740994.0] |
      | '9223372036854775808' | [null, 9.223372036854776e+18]          |

  Scenario Outline: [2] Conversions
    Given any graph
    When executing query:
      """
      RETURN <expression> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |

    Examples:
      | expression                                                       | result                                                           |
      | [toInteger(1e30), toInteger(0.0 / 0.0), toInteger(-1.0 / 0.0)]   | [9223372036854775807, 0, -9223372036854775808]                   |
      | toBooleanList([' true ', 'FALSE', '1', 2, 0, 1.5])               | [true, false, null, true, false, null]                           |
      | toStringList([1, null, [1], 2.5, true])                          | ['1', null, null, '2.5', 'true']                                 |
      | toStringList([1e7, 9999999.0, 0.001, 0.0001, 1.5e300, 4.9e-324]) | ['1.0E7', '9999999.0', '0.001', '1.0E-4', '1.5E300', '4.9E-324'] |
      | toStringList([0.0 / 0.0, -1.0 / 0.0, localtime('12:00')])        | ['NaN', '-Infinity', '12:00:00']                                 |

  Scenario Outline: [3] Conversions: errors
    Given any graph
    When executing query:
      """
      RETURN <expression> AS result
      """
    Then the status code should be <code>

    Examples:
      | expression                       | code                                  |
      | toInteger('9223372036854775808') | Neo.ClientError.Statement.TypeError   |
      | toInteger([1])                   | Neo.ClientError.Statement.TypeError   |
      | toInteger({})                    | Neo.ClientError.Statement.SyntaxError |
      | toFloat(true)                    | Neo.ClientError.Statement.SyntaxError |
      | toString([1])                    | Neo.ClientError.Statement.SyntaxError |
      | toIntegerList(1)                 | Neo.ClientError.Statement.SyntaxError |

  Scenario Outline: [4] Strings
    Given any graph
    When executing query:
      """
      RETURN <expression> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |

    Examples:
      | expression                                                              | result                                       |
      | [substring('a😀b', 1, 1), left('a😀b', 2), right('a😀b', 2)]               | ['😀', 'a😀', '😀b']                            |
      | [reverse('a😀b'), size('a😀b'), char_length('a😀b')]                       | ['b😀a', 3, 3]                                |
      | [substring('abc', 5), substring('abc', 1, 2147483647), right('abc', 9)] | ['', 'bc', 'abc']                            |
      | [substring('abc', null), left('abc', null), replace('a', null, 'b')]    | [null, null, null]                           |
      | [split('a,b,,', ','), split('', ','), split('ab', ''), split('', '')]   | [['a', 'b', '', ''], [''], ['a', 'b'], ['']] |
      | [split('aXYb', ['X', 'XY']), split('aXYb', ['XY', 'X'])]                | [['a', 'Yb'], ['a', 'b']]                    |
      | [split('abc', []), split('abc', ['', 'b']), split('a,b', [',', null])]  | [['abc'], ['a', 'c'], null]                  |
      | [replace('abc', '', '-'), replace('aaa', 'aa', 'b')]                    | ['-a-b-c-', 'ba']                            |
      | [toUpper('ßǆ'), toLower('ΟΔΟΣ ΣΑ')]                                     | ['SSǄ', 'οδος σα']                           |
      | [s IN ['\\u00A0', '\\u2003', '\\u0001', '\\u001F'] \| size(trim(s))]    | [1, 0, 1, 0]                                 |
      | [btrim('xyaxy', 'yx'), rtrim('a ', ''), btrim('a', null)]               | ['a', 'a ', null]                            |
      | [trim(TRAILING 'x' FROM 'xax'), trim(LEADING FROM ' a ')]               | ['xa', 'a ']                                 |
      | [size(normalize('é', NFD)), size(normalize('e\\u0301'))]                | [2, 1]                                       |

  Scenario Outline: [5] Strings: errors
    Given any graph
    When executing query:
      """
      RETURN <expression> AS result
      """
    Then the status code should be <code>

    Examples:
      | expression                 | code                                        |
      | substring('abc', -1)       | Neo.DatabaseError.Statement.ExecutionFailed |
      | left('abc', -1)            | Neo.DatabaseError.Statement.ExecutionFailed |
      | right('abc', -1)           | Neo.DatabaseError.Statement.ExecutionFailed |
      | left('abc', 1.5)           | Neo.ClientError.Statement.SyntaxError       |
      | trim(BOTH 'xy' FROM 'xax') | Neo.ClientError.Statement.ArgumentError     |

  Scenario Outline: [6] Numbers
    Given any graph
    When executing query:
      """
      RETURN <expression> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |

    Examples:
      | expression                                                            | result                                                                                                   |
      | [round(2.5), round(-2.5), round(-2.5, 0), round(0.49999999999999994)] | [3.0, -2.0, -2.0, 0.0]                                                                                   |
      | [round(-2.55, 1), round(2.675, 2), round(9.999, 2), round(1.5, 400)]  | [-2.6, 2.68, 10.0, 1.5]                                                                                  |
      | [round(1.0 / 0.0, 1), round(1e300, 1), round(1.5, null), round(3)]    | [Inf, 1e+300, null, 3.0]                                                                                 |
      | toStringList([round(-0.4), round(-0.04, 1), ceil(-0.5)])              | ['0.0', '0.0', '-0.0']                                                                                   |
      | [sign(0.0 / 0.0), sign(-0.5), abs(-1.5), ceil(1), log(0)]             | [0, -1, 1.5, 1.0, -Inf]                                                                                  |
      | [10 ^ 23, 1.1 ^ 100, 2 ^ 0.3, log10(1000), log10(0.001)]              | [1e+23, 13780.61233982238, 1.2311444133449163, 3.0, -3.0]                                                |
      | [exp(2.5), sin(pi()), tan(1), cot(1), asin(0.5)]                      | [12.182493960703473, 1.2246467991473532e-16, 1.5574077246549023, 0.6420926159343306, 0.5235987755982989] |
      | [haversin(1), degrees(1), radians(33), atan2(1, 2)]                   | [0.22984884706593012, 57.29577951308232, 0.5759586531581288, 0.4636476090008061]                         |
      | [isNaN(1 ^ (0.0 / 0.0)), isNaN((-8) ^ 0.5), isNaN(acos(2))]           | [true, true, true]                                                                                       |

  Scenario Outline: [7] Numbers: errors
    Given any graph
    When executing query:
      """
      RETURN <expression> AS result
      """
    Then the status code should be <code>

    Examples:
      | expression                   | code                                        |
      | round(1.5, -1)               | Neo.ClientError.Statement.ArgumentError     |
      | round(1.5, 0, 'up')          | Neo.ClientError.Statement.ArgumentError     |
      | round(1.5, 0, 'UNNECESSARY') | Neo.DatabaseError.Statement.ExecutionFailed |
      | sqrt('a')                    | Neo.ClientError.Statement.SyntaxError       |

  Scenario Outline: [8] Rounding modes
    Given any graph
    When executing query:
      """
      RETURN [x IN [-2.5, -0.25, 0.25, 0.35, 0.251, 0.001] | round(x, 1, <mode>)] AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |

    Examples:
      | mode        | result                           |
      | 'UP'        | [-2.5, -0.3, 0.3, 0.4, 0.3, 0.1] |
      | 'DOWN'      | [-2.5, -0.2, 0.2, 0.3, 0.2, 0.0] |
      | 'CEILING'   | [-2.5, -0.2, 0.3, 0.4, 0.3, 0.1] |
      | 'FLOOR'     | [-2.5, -0.3, 0.2, 0.3, 0.2, 0.0] |
      | 'HALF_UP'   | [-2.5, -0.3, 0.3, 0.4, 0.3, 0.0] |
      | 'HALF_DOWN' | [-2.5, -0.2, 0.2, 0.3, 0.3, 0.0] |
      | 'HALF_EVEN' | [-2.5, -0.2, 0.2, 0.4, 0.3, 0.0] |

  Scenario Outline: [9] Lists and vectors
    Given any graph
    When executing query:
      """
      RETURN <expression> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |

    Examples:
      | expression                                                          | result                                                                                                 |
      | [size(range(0, 10000000000)), range(0, 10000000000, 7)[-1]]         | [10000000001, 9999999996]                                                                              |
      | range(9223372036854775805, 9223372036854775807, 2)                  | [9223372036854775805, 9223372036854775807]                                                             |
      | [range(5, 1, -2), range(0, 9)[2..4], reverse(range(1, 3))]          | [[5, 3, 1], [2, 3], [3, 2, 1]]                                                                         |
      | [6.0 IN range(0, 9, 3), 7 IN range(0, 9, 3), '6' IN range(0, 9, 3)] | [true, false, false]                                                                                   |
      | [head([]), last([]), tail([]), isEmpty(''), nullIf(1, null)]        | [null, null, [], true, 1]                                                                              |
      | size(reduce(xs = [], i IN range(1, 2000) \| xs + i))                | 2000                                                                                                   |
      | [valueType([]), valueType([[1], [1, null], null])]                  | ['LIST<NOTHING> NOT NULL', 'LIST<LIST<INTEGER>> NOT NULL']                                             |
      | valueType([[1], ['a'], 2])                                          | 'LIST<INTEGER NOT NULL \| LIST<STRING NOT NULL> NOT NULL \| LIST<INTEGER NOT NULL> NOT NULL> NOT NULL' |
      | vector.similarity.cosine([1, 2, 3], [4, 5, 7])                      | 0.9930066466331482                                                                                     |
      | vector.similarity.euclidean([1, 2, 3.1], [4, 5, 7])                 | 0.029231220483779907                                                                                   |

  Scenario Outline: [10] Lists and vectors: errors
    Given any graph
    When executing query:
      """
      RETURN <expression> AS result
      """
    Then the status code should be <code>

    Examples:
      | expression                                     | code                                    |
      | range(0, null)                                 | Neo.ClientError.Statement.TypeError     |
      | vector.similarity.cosine([0, 0], [1, 1])       | Neo.ClientError.Statement.ArgumentError |
      | vector.similarity.cosine([1], [1, 1])          | Neo.ClientError.Statement.ArgumentError |
      | vector.similarity.euclidean([1, null], [1, 1]) | Neo.ClientError.Statement.ArgumentError |
      | vector.similarity.euclidean([1e300], [1])      | Neo.ClientError.Statement.ArgumentError |

  Scenario Outline: [11] Aggregates
    Given any graph
    When executing query:
      """
      UNWIND <rows> AS x RETURN <expression> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |

    Examples:
      | rows                                                   | expression                                                              | result                                                     |
      | []                                                     | [sum(x), avg(x), min(x), stDev(x), percentileCont(x, 0.5)]              | [0, null, null, null, null]                                |
      | [1]                                                    | [sum(x), avg(x), stDev(x), stDevP(x), percentileCont(x, 0.5)]           | [1, 1.0, 0.0, 0.0, 1]                                      |
      | [1, 2, 4, 7]                                           | [stDev(x), stDevP(x), percentileCont(x, 0.4)]                           | [2.6457513110645907, 2.29128784747792, 2.4000000000000004] |
      | [1, 2, 4, 7]                                           | [percentileDisc(x, 0), percentileDisc(x, 0.5), percentileDisc(x, 0.51)] | [1, 2, 4]                                                  |
      | range(1, 10)                                           | [sum(0.1), avg(0.1)]                                                    | [0.9999999999999999, 0.1]                                  |
      | [9223372036854775807, 1]                               | sum(x)                                                                  | 9.223372036854776e+18                                      |
      | [1e308, 1e308]                                         | avg(x)                                                                  | 1e+308                                                     |
      | [1.0 / 0.0, 1]                                         | [avg(x), sum(x)]                                                        | [Inf, Inf]                                                 |
      | [1, 1.0]                                               | [min(x), max(x), sum(x)]                                                | [1, 1, 2.0]                                                |
      | [duration('P1M1D'), duration('PT1S'), duration('P1D')] | toString(avg(x))                                                        | 'P10DT19H29M42.333333333S'                                 |

  Scenario Outline: [12] Aggregates: errors
    Given any graph
    When executing query:
      """
      UNWIND <rows> AS x RETURN <expression> AS result
      """
    Then the status code should be <code>

    Examples:
      | rows                 | expression | code                                |
      | [1, duration('P1D')] | sum(x)     | Neo.ClientError.Statement.TypeError |
      | [1, 'a']             | avg(x)     | Neo.ClientError.Statement.TypeError |
      | [1, 'a']             | stDev(x)   | Neo.ClientError.Statement.TypeError |

  Scenario Outline: [13] Operators on values that are known only at run time
    Given any graph
    When executing query:
      """
      UNWIND [[<a>, <b>], 0] AS pair WITH pair LIMIT 1 WITH pair[0] AS a, pair[1] AS b RETURN <expression> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |

    Examples:
      | a                | b                  | expression                   | result        |
      | 9007199254740993 | 9007199254740992.0 | [a = b, a > b]               | [false, true] |
      | '\\uFFFD'        | '😀'                | a < b                        | true          |
      | {p: 1, q: 1}     | {p: 2}             | [a < b, a > b]               | [false, true] |
      | {p: null}        | {p: 1}             | a < b                        | null          |
      | [0.0 / 0.0]      | [1]                | [a < b, a = b]               | [null, false] |
      | duration('P1D')  | duration('P1D')    | [a < b, a <= b]              | [null, true]  |
      | 1                | 1                  | [a IN b, a[0..1]]            | [true, [1]]   |
      | [1, 2, 3]        | 1.5                | a[b..]                       | [2, 3]        |
      | 'abc'            | 1.5                | left(a, b)                   | 'a'           |
      | 0.0              | 0                  | [toString(-a), isNaN(a % b)] | ['0.0', true] |
      | 1                | 'a'                | a =~ b                       | null          |

  Scenario Outline: [14] Operators on values that are known only at run time: errors
    Given any graph
    When executing query:
      """
      UNWIND [[<a>, <b>], 0] AS pair WITH pair LIMIT 1 WITH pair[0] AS a, pair[1] AS b RETURN <expression> AS result
      """
    Then the status code should be <code>

    Examples:
      | a    | b  | expression  | code                                      |
      | 1.5  | 0  | a / b       | Neo.ClientError.Statement.ArithmeticError |
      | 'a'  | 1  | a =~ b      | Neo.ClientError.Statement.TypeError       |
      | 'a'  | 1  | a \|\| b    | Neo.ClientError.Statement.TypeError       |
      | null | 1  | a \|\| b    | Neo.ClientError.Statement.TypeError       |
      | 'a'  | {} | a + b       | Neo.ClientError.Statement.TypeError       |
      | 'a'  | 1  | split(a, b) | Neo.ClientError.Statement.TypeError       |

  @extension
  Scenario Outline: [15] Where Neo4j gives a wrong answer or none
    Given any graph
    When executing query:
      """
      RETURN <expression> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |

    Examples:
      | expression      | result     |
      | round(1e300)    | 1e300      |
      | split('a😀', '') | ['a', '😀'] |
      | toString(2e23)  | '2.0E23'   |

  @extension
  Scenario Outline: [16] Where Neo4j gives a wrong answer or none: errors
    Given any graph
    When executing query:
      """
      RETURN <expression> AS result
      """
    Then the status code should be <code>

    Examples:
      | expression                                    | code                                      |
      | abs(-9223372036854775808)                     | Neo.ClientError.Statement.ArithmeticError |
      | -9223372036854775808 / -1                     | Neo.ClientError.Statement.ArithmeticError |
      | reduce(x = [], i IN range(1, 1000) \| [x])    | Neo.ClientError.Statement.ArgumentError   |
      | reduce(x = {}, i IN range(1, 1000) \| {p: x}) | Neo.ClientError.Statement.ArgumentError   |
