#encoding: utf-8

Feature: Regular expressions - Where Java's dialect differs from others

  # Each expected result that is not tagged is the answer of Neo4j 5.26.

  Scenario Outline: [1] Flags, classes, anchors and escapes
    Given any graph
    When executing query:
      """
      RETURN <text> =~ <pattern> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |

    Examples:
      | text       | pattern                | result |
      | 'é'        | '(?i)É'                | false  |
      | 'é'        | '(?iu)É'               | true   |
      | 'K'        | '(?i)[j-l]'            | true   |
      | 'a'        | '(?i)[^A]'             | false  |
      | 'aB'       | '(?i:A)b'              | false  |
      | 'Ab'       | '(?i)a(?-i)b'          | true   |
      | 'a'        | '(?i)\\\\p{Lu}'        | true   |
      | 'é'        | '(?U)\\\\w'            | true   |
      | '١'        | '\\\\d'                | false  |
      | 'é'        | '\\\\p{Alpha}'         | false  |
      | 'é'        | '\\\\p{IsAlphabetic}'  | true   |
      | 'я'        | '\\\\p{IsCyrillic}'    | true   |
      | 'α'        | '\\\\p{InGreek}'       | true   |
      | 'a'        | '\\\\p{javaLowerCase}' | true   |
      | '_'        | '\\\\p{Punct}'         | true   |
      | 'ab'       | '(?x) a b # c'         | true   |
      | 'a\\r'     | 'a.'                   | false  |
      | 'a\\r'     | '(?d)a.'               | true   |
      | 'a\\r\\nb' | 'a\\\\Rb'              | true   |
      | 'a\\tb'    | 'a\\\\hb'              | true   |
      | 'a\\n'     | 'a$'                   | false  |
      | 'a\\n'     | 'a$\\\\n'              | true   |
      | 'a\\r\\n'  | 'a\\\\Z\\\\r\\\\n'     | true   |
      | 'a\\r\\n'  | '(?m)a\\\\r$\\\\n'     | false  |
      | 'a\\nb'    | '.*a.*'                | false  |
      | 'The Mast' | '(?i).*mast.*'         | true   |
      | 'aé'       | 'a\\\\b.'              | false  |
      | 'a b'      | '.*\\\\bb\\\\b'        | true   |
      | '😀'        | '.'                    | true   |
      | '😀'        | '\\\\x{1F600}'         | true   |
      | 'A'        | '\\\\0101'             | true   |
      | ']'        | '[]a]'                 | true   |
      | '-'        | '[\\\\w-]'             | true   |
      | 'b'        | '[^a[b]]'              | false  |
      | 'c'        | '[a-d&&b-z&&[^d]]'     | true   |
      | 'a.'       | '\\\\Qa.\\\\E+'        | true   |
      | 'aa'       | 'a{1,2}+a'             | false  |
      | 'aA'       | '(?i)(a)\\\\1'         | true   |
      | 'a'        | 'a\\\\2'               | false  |
      | 'a'        | 'a{1001}'              | false  |

  Scenario Outline: [2] Flags, classes, anchors and escapes: errors
    Given any graph
    When executing query:
      """
      RETURN <text> =~ <pattern> AS result
      """
    Then the status code should be <code>

    Examples:
      | text | pattern       | code                                    |
      | 'a'  | '('           | Neo.ClientError.Statement.SemanticError |
      | 'a'  | 'a)'          | Neo.ClientError.Statement.SemanticError |
      | 'a'  | '[a'          | Neo.ClientError.Statement.SemanticError |
      | 'a'  | '*a'          | Neo.ClientError.Statement.SemanticError |
      | 'a'  | 'a{'          | Neo.ClientError.Statement.SemanticError |
      | 'a'  | 'a{2,1}'      | Neo.ClientError.Statement.SemanticError |
      | 'a'  | '[z-a]'       | Neo.ClientError.Statement.SemanticError |
      | 'a'  | '\\\\y'       | Neo.ClientError.Statement.SemanticError |
      | 'a'  | '\\\\p{Nope}' | Neo.ClientError.Statement.SemanticError |
      | 'a'  | '(?P<n>a)'    | Neo.ClientError.Statement.SemanticError |
      | 'a'  | '\\\\k<n>'    | Neo.ClientError.Statement.SemanticError |
