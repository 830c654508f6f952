#encoding: utf-8

Feature: Temporal and spatial edges - What the TCK leaves open

  # Each expected result is the answer of Neo4j 5.26.

  Scenario Outline: [1] Further forms of text
    Given any graph
    When executing query:
      """
      RETURN <expression> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | expression                                  | result                                     |
      | date('2015-7-1')                            | '2015-07-01'                               |
      | date('+2015-202')                           | '2015-07-21'                               |
      | date('-1-1-1')                              | '-0001-01-01'                              |
      | date('2015W30-2')                           | '2015-07-21'                               |
      | date('2015Q260')                            | '2015-05-30'                               |
      | date('2015-Q2-6')                           | '2015-04-06'                               |
      | localtime('T1:2:3,5')                       | '01:02:03.500'                             |
      | datetime('2015-07-21t12z')                  | '2015-07-21T12:00Z'                        |
      | datetime('2015-07-21T12[america/new york]') | '2015-07-21T12:00-04:00[America/New_York]' |
      | duration('p1dt1h')                          | 'P1DT1H'                                   |
      | duration('-P-1D')                           | 'P1D'                                      |
      | duration('PT14:37')                         | 'PT14H37M'                                 |
      | duration('-P2012-02-02T14:37:21.5')         | 'P-2012Y-2M-2DT-14H-37M-21.5S'             |

  Scenario Outline: [2] toString() always writes seconds, and no zeros at the end of a fraction
    Given any graph
    When executing query:
      """
      RETURN <expression> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | expression                                            | result                                     |
      | toString(localtime('12:00'))                          | '12:00:00'                                 |
      | toString(time('12:00:00.10Z'))                        | '12:00:00.1Z'                              |
      | toString(datetime('2020-01-01T12:00[Europe/Berlin]')) | '2020-01-01T12:00:00+01:00[Europe/Berlin]' |

  Scenario Outline: [3] Fields apply one at a time, from the year down
    Given any graph
    When executing query:
      """
      RETURN <expression> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | expression                                                                        | result                      |
      | date({YEAR: 2020, month: null})                                                   | '2020-01-01'                |
      | date({year: 2021, week: 53})                                                      | '2022-01-03'                |
      | date({year: 2020, week: 1, weekDay: 2})                                           | '2019-12-31'                |
      | date({year: 2021, quarter: 1, dayOfQuarter: 92})                                  | '2021-04-02'                |
      | date({date: date('2020-02-29'), year: 2021, month: 3})                            | '2021-03-28'                |
      | date({date: date('2020-02-29'), year: 2021, dayOfWeek: 1})                        | '2021-02-22'                |
      | localtime({time: localtime('12:31:14.645876'), millisecond: 1})                   | '12:31:14.001'              |
      | datetime({epochSeconds: 1, hour: 3, timezone: '+01:00'})                          | '1970-01-01T03:00:01+01:00' |
      | time({time: datetime('2020-07-01T12:00[Europe/Berlin]'), timezone: 'Z'})          | '10:00Z'                    |
      | datetime({year: 2020, timezone: 'gmt+08:00'}).timezone                            | 'GMT+08:00'                 |
      | localtime.truncate('millisecond', localtime('12:31:14.645876'), {microsecond: 1}) | '12:31:14.645001'           |
      | date.truncate('decade', date('-0015-01-01'))                                      | '-0010-01-01'               |

  Scenario Outline: [4] Named zones across clock changes
    Given any graph
    When executing query:
      """
      RETURN <expression> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | expression                                                                                                 | result                                  |
      | datetime('2017-03-26T02:30[Europe/Berlin]')                                                                | '2017-03-26T03:30+02:00[Europe/Berlin]' |
      | datetime('2017-10-29T02:30[Europe/Berlin]')                                                                | '2017-10-29T02:30+02:00[Europe/Berlin]' |
      | datetime('2017-10-29T02:30+01:00[Europe/Berlin]')                                                          | '2017-10-29T02:30+01:00[Europe/Berlin]' |
      | datetime({datetime: datetime('2017-10-29T02:30+01:00[Europe/Berlin]')})                                    | '2017-10-29T02:30+02:00[Europe/Berlin]' |
      | datetime.truncate('hour', datetime('2017-10-29T02:30+01:00[Europe/Berlin]'))                               | '2017-10-29T02:00+02:00[Europe/Berlin]' |
      | datetime({epochSeconds: 1509240600, timezone: 'Europe/Berlin'})                                            | '2017-10-29T02:30+01:00[Europe/Berlin]' |
      | datetime('2017-10-28T12:00[Europe/Berlin]') + duration('P1D')                                              | '2017-10-29T12:00+01:00[Europe/Berlin]' |
      | datetime('2017-10-28T12:00[Europe/Berlin]') + duration('PT24H')                                            | '2017-10-29T11:00+01:00[Europe/Berlin]' |
      | datetime('2017-10-30T02:30[Europe/Berlin]') - duration('P1D')                                              | '2017-10-29T02:30+01:00[Europe/Berlin]' |
      | duration.between(datetime('2017-10-28T12:00[Europe/Berlin]'), datetime('2017-10-29T11:30[Europe/Berlin]')) | 'PT24H30M'                              |

  Scenario Outline: [5] Fractions of a duration round towards zero
    Given any graph
    When executing query:
      """
      RETURN <expression> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | expression                                                 | result                    |
      | duration('P0.1M')                                          | 'P3DT1H2M54.599999999S'   |
      | duration({days: 1.722})                                    | 'P1DT17H19M40.8S'         |
      | duration({seconds: -2.3})                                  | 'PT-2.299999999S'         |
      | duration({months: 29}) / -32                               | 'P-27DT-14H-7.312499999S' |
      | duration('PT-1.5S').seconds                                | -2                        |
      | duration('PT-1.5S').milliseconds                           | -1500                     |
      | duration.between(time('23:00-10:00'), time('01:00+10:00')) | 'PT-42H'                  |

  Scenario Outline: [6] Points from further keys, and bounding boxes
    Given any graph
    When executing query:
      """
      RETURN <expression> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | expression                                                                                                                           | result |
      | point({x: 1, y: 2, crs: 'WGS-84'}).srid                                                                                              | 4326   |
      | point({x: 1, y: 2, height: 3}).srid                                                                                                  | 7203   |
      | point({longitude: 1, latitude: 2, z: 3}).height                                                                                      | 3.0    |
      | point({x: 1, y: 2, name: null})                                                                                                      | null   |
      | toString(point({x: 1, y: 1e10})) STARTS WITH 'point({x: 1.0, y: 1.0E10,'                                                             | true   |
      | point.distance(1, 2)                                                                                                                 | null   |
      | point.withinBBox(point({longitude: 180, latitude: 0}), point({longitude: 170, latitude: -1}), point({longitude: -170, latitude: 1})) | true   |
      | point.withinBBox(point({longitude: 0, latitude: 0}), point({longitude: 170, latitude: -1}), point({longitude: -170, latitude: 1}))   | false  |
      | point.withinBBox(point({x: 0, y: 0}), point({x: 0, y: 0, z: 0}), point({x: 1, y: 1, z: 1}))                                          | null   |

  Scenario Outline: [7] Text that names no value
    Given any graph
    When executing query:
      """
      RETURN <expression> AS result
      """
    Then a SyntaxError should be raised at any time: *

    Examples:
      | expression                         |
      | date('2015-7')                     |
      | date('2015-0721')                  |
      | date('2015-W302')                  |
      | date('2015-02-30')                 |
      | localtime('24:00')                 |
      | localtime('12:00Z')                |
      | datetime('2015-07-21T12[Foo/Bar]') |
      | time({hour: 1, timezone: '+0100'}) |
      | duration('PT')                     |
      | duration('P1.5Y1M')                |

  Scenario Outline: [8] Fields that name no value
    Given any graph
    When executing query:
      """
      RETURN <expression> AS result
      """
    Then a ArgumentError should be raised at any time: *

    Examples:
      | expression                                                                    |
      | date('2014-W53')                                                              |
      | date('2015-Q1-91')                                                            |
      | time('12:00+18:01')                                                           |
      | datetime('2017-03-26T02:30+01:00[Europe/Berlin]')                             |
      | date({})                                                                      |
      | date({year: 2020, day: 1})                                                    |
      | date({year: 2021, month: 2, day: 29})                                         |
      | datetime({year: 2020, month: 1, hour: 1})                                     |
      | datetime({epochSeconds: 1, epochMillis: 1})                                   |
      | localtime({hour: 1, minute: 1, second: 1, millisecond: 1, microsecond: 1000}) |
      | duration('P2012-13-02')                                                       |
      | duration({seconds: 9223372036854775807}) * 2                                  |
      | point({x: 1, y: 2, srid: 4326, crs: 'wgs-84'})                                |
      | point({x: 1, y: 2, z: 3, crs: 'cartesian'})                                   |
      | point({longitude: 1, latitude: 2, crs: 'cartesian'})                          |
      | point({x: 1.0 / 0.0, y: 2})                                                   |

  Scenario Outline: [9] Fields and units that a type does not have
    Given any graph
    When executing query:
      """
      RETURN <expression> AS result
      """
    Then a TypeError should be raised at any time: *

    Examples:
      | expression                                      |
      | date({year: 2020, month: 1, week: 1})           |
      | date({year: 2020, hour: 1})                     |
      | date(localtime('12:00'))                        |
      | date('2020').hour                               |
      | date.truncate('hour', datetime('2020'))         |
      | duration.inDays(localtime('1'), localtime('2')) |

  Scenario Outline: [10] Results out of range
    Given any graph
    When executing query:
      """
      RETURN <expression> AS result
      """
    Then a ArithmeticError should be raised at any time: *

    Examples:
      | expression                                  |
      | date('+999999999-12-31') + duration('P1D')  |
      | datetime('2020') - duration('P2000000000Y') |
      | duration('P1D') / 0                         |
      | duration({days: 1e30})                      |
