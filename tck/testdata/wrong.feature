Feature: Wrong - Scenarios that the runner must fail
  Each title is a part of the reason that the runner must give.

  Scenario: [1] want 1.0
    When executing query:
      """
      RETURN 1 AS x
      """
    Then the result should be, in any order:
      | x   |
      | 1.0 |

  Scenario: [2] got  [1]
    When executing query:
      """
      RETURN [1] AS x
      """
    Then the result should be, in any order:
      | x     |
      | '[1]' |

  Scenario: [3] want columns
    When executing query:
      """
      RETURN 1 AS x
      """
    Then the result should be, in any order:
      | y |
      | 1 |

  Scenario: [4] got  1 ; 1
    When executing query:
      """
      UNWIND [1, 1] AS x RETURN x
      """
    Then the result should be, in any order:
      | x |
      | 1 |

  Scenario: [5] got  1 ; 2
    When executing query:
      """
      UNWIND [1, 2] AS x RETURN x
      """
    Then the result should be, in order:
      | x |
      | 2 |
      | 1 |

  Scenario: [6] got  [1, 2]
    When executing query:
      """
      RETURN [1, 2] AS x
      """
    Then the result should be, in any order:
      | x      |
      | [2, 1] |

  Scenario: [7] got  <(:A)-[:T]->()>
    When executing query:
      """
      CREATE p = (:A)-[:T]->() RETURN p
      """
    Then the result should be, in any order:
      | p               |
      | <(:A)<-[:T]-()> |

  Scenario: [8] want no rows
    When executing query:
      """
      RETURN 1
      """
    Then the result should be empty

  Scenario: [9] +nodes:1
    When executing query:
      """
      CREATE ()
      """
    Then no side effects

  Scenario: [10] unexpected Statement.SyntaxError
    When executing query:
      """
      RETURN x
      """
    Then no side effects

  Scenario: [11] got  1
    When executing query:
      """
      RETURN 1
      """
    Then a SyntaxError should be raised at any time: *

  Scenario: [12] want TypeError
    When executing query:
      """
      RETURN x
      """
    Then a TypeError should be raised at compile time: UndefinedVariable

  Scenario: [13] want SyntaxError at runtime
    When executing query:
      """
      RETURN x
      """
    Then a SyntaxError should be raised at runtime: UndefinedVariable

  Scenario: [14] want SyntaxError at compile time: UnexpectedSyntax
    When executing query:
      """
      RETURN x
      """
    Then a SyntaxError should be raised at compile time: UnexpectedSyntax

  Scenario: [15] want Neo.ClientError.Statement.TypeError
    When executing query:
      """
      RETURN x
      """
    Then the status code should be Neo.ClientError.Statement.TypeError

  Scenario: [16] want an error that says
    When executing query:
      """
      RETURN x
      """
    Then the error message should contain "walrus"

  Scenario: [17] nodes-created:1
    When executing query:
      """
      CREATE ()
      """
    Then no counters

  Scenario: [18] want notifications
    When executing query:
      """
      RETURN 1
      """
    Then the notifications should be:
      | Neo.ClientNotification.Statement.UnknownLabelWarning |

  Scenario: [19] unknown step
    When executing query:
      """
      RETURN 1
      """
    Then all should be well

  Scenario: [20] no step checks
    When executing query:
      """
      RETURN 1
      """
