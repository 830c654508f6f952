#encoding: utf-8

@extension
Feature: ApocValues - Edges of the functions

  Scenario Outline: [1] Results
    Given an empty graph
    When executing query:
      """
      RETURN apoc.<call> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |

    Examples:
      | call                                                                 | result                                         |
      | text.replace('æøå b', '(?<v>[øå])\|b$', '[${v}]')                    | 'æ[ø][å] []'                                   |
      | text.replace('baac', 'a*', '-')                                      | '-b--c-'                                       |
      | text.split('a,b,,', ',', -1)                                         | ['a', 'b', '', '']                             |
      | text.split('abc', '', 2)                                             | ['a', 'bc']                                    |
      | text.indexesOf('éaéa', 'a')                                          | [1, 3]                                         |
      | date.parse('1970-01-01 01:00 PM +0100', 'h', 'yyyy-MM-dd hh:mm a Z') | 12                                             |
      | convert.toJson(point({x: 1, y: 2}))                                  | '{"crs":"cartesian","x":1.0,"y":2.0,"z":null}' |

  Scenario Outline: [2] Refusals
    Given an empty graph
    When executing query:
      """
      RETURN apoc.<call>
      """
    Then the status code should be Neo.ClientError.Procedure.ProcedureCallFailed
    And the error message should contain "<message>"

    Examples:
      | call                                                | message                 |
      | convert.fromJsonList(apoc.text.repeat('[', 100000)) | the text is not JSON    |
      | convert.fromJsonMap('[]')                           | expected JSON for a MAP |
      | date.parse('2023/02/28', 'd', 'yyyy-MM-dd')         | is not a date           |
      | map.get({}, 'a')                                    | the map has no key 'a'  |
      | text.replace('a', 'a', '$1')                        | names no group          |

  Scenario: [3] util.sleep waits and passes its row on
    Given an empty graph
    When executing query:
      """
      WITH datetime.realtime().epochMillis AS before
      CALL apoc.util.sleep(20)
      RETURN datetime.realtime().epochMillis - before >= 19 AS waited
      """
    Then the result should be, in any order:
      | waited |
      | true   |
