#encoding: utf-8

Feature: FullText - Full-text indexes and Lucene's query syntax

  Scenario Outline: [1] What a query matches
    Given an empty graph
    And having executed:
      """
      CREATE FULLTEXT INDEX texts FOR (n:Book|Film) ON EACH [n.title, n.body]
      """
    And having executed:
      """
      CALL db.awaitIndexes()
      """
    And having executed:
      """
      CREATE (:Book {id: 1, title: 'The quick brown fox', body: 'jumps over the lazy dog'}),
             (:Book {id: 2, title: 'Brown dogs', body: ['a quick', 'fox hunt']}),
             (:Film {id: 3, title: "The Dog's Running", body: 42}),
             (:Film {id: 4, title: ''}), (:Film {id: 5, title: 7}), (:Song {id: 6, title: 'fox'})
      """
    When executing query:
      """
      CALL db.index.fulltext.queryNodes('texts', '<query>') YIELD node
      WITH node.id AS id ORDER BY id
      RETURN collect(id) AS ids
      """
    Then the result should be, in order:
      | ids   |
      | <ids> |

    Examples:
      | query                    | ids       |
      | FOX                      | [1, 2]    |
      | dog dogs                 | [1, 2]    |
      | title:fox                | [1]       |
      | other:fox                | []        |
      | 42 7                     | []        |
      | fox AND lazy             | [1]       |
      | fox && !lazy             | [2]       |
      | +brown -title:(fox cat)  | [2]       |
      | running OR hunt AND lazy | []        |
      | -fox                     | []        |
      | *:* -fox                 | [3, 4]    |
      | "quick fox"              | [2]       |
      | "quick fox"~1            | [1, 2]    |
      | "fox quick"~2            | [2]       |
      | "the the"~9              | []        |
      | Dog*                     | [1, 2, 3] |
      | *ing                     | [3]       |
      | d?g                      | [1]       |
      | body:*                   | [1, 2]    |
      | qiuck~1                  | [1, 2]    |
      | dgs~1                    | [2]       |
      | title:[dogs TO fox}      | [2]       |
      | title:{quick TO *]       | [1, 3]    |
      | /h.n[s-u]\|j.+/          | [1, 2]    |
      | /dog@&~(dogs?)/          | [3]       |
      | \\\\(hunt\\\\) \\\\Lazy  | [1, 2]    |
      | hunt - lazy              | [1, 2]    |

  Scenario Outline: [2] Scores are BM25 for each property, summed, and the best comes first
    Given an empty graph
    And having executed:
      """
      CREATE FULLTEXT INDEX texts FOR (n:Book|Film) ON EACH [n.title, n.body]
      """
    And having executed:
      """
      CALL db.awaitIndexes()
      """
    And having executed:
      """
      CREATE (:Book {id: 1, title: 'The quick brown fox', body: 'jumps over the lazy dog'}),
             (:Book {id: 2, title: 'Brown dogs', body: ['a quick', 'fox hunt']}),
             (:Film {id: 3, title: "The Dog's Running", body: 42}),
             (:Film {id: 4, title: ''}), (:Film {id: 5, title: 7}), (:Song {id: 6, title: 'fox'})
      """
    When executing query:
      """
      CALL db.index.fulltext.queryNodes('texts', '<query>') YIELD node, score
      RETURN collect([node.id, score]) AS hits
      """
    Then the result should be, in order:
      | hits   |
      | <hits> |

    Examples:
      | query          | hits                                                |
      | fox            | [[1, 0.39233171939849854], [2, 0.3300700783729553]] |
      | brown^2 lazy   | [[1, 0.6773712635040283], [2, 0.49474066495895386]] |
      | "quick fox"~1  | [[2, 0.6601401567459106], [1, 0.4904146194458008]]  |
      | dog~1          | [[2, 0.3441506028175354], [1, 0.3013683557510376]]  |
      | qu* hunt       | [[2, 1.3300700187683105], [1, 1.0]]                 |
      | +the title:fox | [[1, 0.8817015290260315], [3, 0.21363800764083862]] |

  Scenario Outline: [3] Analyzers
    Given an empty graph
    And having executed:
      """
      CREATE FULLTEXT INDEX texts FOR (n:Book|Film) ON EACH [n.title, n.body]
      OPTIONS {indexConfig: {`fulltext.analyzer`: '<analyzer>'}}
      """
    And having executed:
      """
      CALL db.awaitIndexes()
      """
    And having executed:
      """
      CREATE (:Book {id: 1, title: 'The quick brown fox', body: 'jumps over the lazy dog'}),
             (:Book {id: 2, title: 'Brown dogs', body: ['a quick', 'fox hunt']}),
             (:Film {id: 3, title: "The Dog's Running", body: 42}),
             (:Film {id: 4, title: ''}), (:Film {id: 5, title: 7}), (:Song {id: 6, title: 'fox'})
      """
    When executing query:
      """
      CALL db.index.fulltext.queryNodes('texts', '<query>') YIELD node
      WITH node.id AS id ORDER BY id
      RETURN collect(id) AS ids
      """
    Then the result should be, in order:
      | ids   |
      | <ids> |

    Examples:
      | analyzer   | query         | ids       |
      | standard   | the           | []        |
      | standard   | the AND hunt  | [2]       |
      | standard   | "over a lazy" | [1]       |
      | standard   | "over lazy"   | []        |
      | english    | dogs          | [1, 2, 3] |
      | english    | runs          | [3]       |
      | simple     | s             | [3]       |
      | whitespace | Brown         | [2]       |
      | keyword    | Brown dogs    | [2]       |
      | keyword    | Brown OR dogs | []        |
      | keyword    | The*          | [1, 3]    |

  Scenario Outline: [4] Options
    Given an empty graph
    And having executed:
      """
      CREATE FULLTEXT INDEX texts FOR (n:Book|Film) ON EACH [n.title, n.body]
      """
    And having executed:
      """
      CALL db.awaitIndexes()
      """
    And having executed:
      """
      CREATE (:Book {id: 1, title: 'The quick brown fox', body: 'jumps over the lazy dog'}),
             (:Book {id: 2, title: 'Brown dogs', body: ['a quick', 'fox hunt']}),
             (:Film {id: 3, title: "The Dog's Running", body: 42}),
             (:Film {id: 4, title: ''}), (:Film {id: 5, title: 7}), (:Song {id: 6, title: 'fox'})
      """
    When executing query:
      """
      CALL db.index.fulltext.queryNodes('texts', 'Running^9 lazy^4 brown', <options>) YIELD node
      RETURN collect(node.id) AS ids
      """
    Then the result should be, in order:
      | ids   |
      | <ids> |

    Examples:
      | options                  | ids       |
      | {}                       | [3, 1, 2] |
      | {limit: 2}               | [3, 1]    |
      | {skip: 1, limit: 1}      | [1]       |
      | {skip: 5}                | []        |
      | {limit: 0}               | []        |
      | {limit: null, other: 1}  | [3, 1, 2] |
      | {analyzer: 'whitespace'} | [1, 2]    |

  Scenario: [5] Relationships
    Given an empty graph
    And having executed:
      """
      CREATE FULLTEXT INDEX notes FOR ()-[r:LIKES|HATES]-() ON EACH [r.note]
      """
    And having executed:
      """
      CALL db.awaitIndexes()
      """
    And having executed:
      """
      CREATE (a)-[:LIKES {note: 'tea'}]->(b), (a)-[:HATES {note: 'cold tea'}]->(b), (a)-[:SELLS {note: 'tea'}]->(b)
      """
    When executing query:
      """
      CALL db.index.fulltext.queryRelationships('notes', 'tea') YIELD relationship
      RETURN relationship
      """
    Then the result should be, in order:
      | relationship                |
      | [:LIKES {note: 'tea'}]      |
      | [:HATES {note: 'cold tea'}] |

  Scenario: [6] A search sees all the writes of the clauses before it
    Given an empty graph
    And having executed:
      """
      CREATE FULLTEXT INDEX texts FOR (n:Book|Film) ON EACH [n.title, n.body]
      """
    And having executed:
      """
      CALL db.awaitIndexes()
      """
    When executing query:
      """
      UNWIND [1, 2] AS id
      CREATE (:Book {title: 'new'})
      WITH id
      CALL db.index.fulltext.queryNodes('texts', 'new') YIELD node
      RETURN count(*) AS hits
      """
    Then the result should be, in order:
      | hits |
      | 4    |

  Scenario Outline: [7] Calls that fail
    Given an empty graph
    And having executed:
      """
      CREATE FULLTEXT INDEX texts FOR (n:Book|Film) ON EACH [n.title, n.body]
      """
    And having executed:
      """
      CALL db.awaitIndexes()
      """
    And having executed:
      """
      CREATE (:Book {id: 1, title: 'The quick brown fox', body: 'jumps over the lazy dog'}),
             (:Book {id: 2, title: 'Brown dogs', body: ['a quick', 'fox hunt']}),
             (:Film {id: 3, title: "The Dog's Running", body: 42}),
             (:Film {id: 4, title: ''}), (:Film {id: 5, title: 7}), (:Song {id: 6, title: 'fox'})
      """
    When executing query:
      """
      CALL db.index.fulltext.<call>
      """
    Then the status code should be Neo.ClientError.Procedure.ProcedureCallFailed
    And the error message should contain "<message>"

    Examples:
      | call                                      | message                                              |
      | queryNodes('texts', '')                   | org.apache.lucene.queryparser.classic.ParseException |
      | queryNodes('texts', 'fox AND')            | org.apache.lucene.queryparser.classic.ParseException |
      | queryNodes('texts', '(fox')               | org.apache.lucene.queryparser.classic.ParseException |
      | queryNodes('texts', '[a b]')              | org.apache.lucene.queryparser.classic.ParseException |
      | queryNodes('texts', 'fox~1.5')            | Fractional edit distances are not allowed            |
      | queryNodes('texts', 'and/or')             | org.apache.lucene.queryparser.classic.TokenMgrError  |
      | queryNodes('texts', '/[/')                | unexpected end-of-string                             |
      | queryNodes('texts', 'a', {limit: -1})     | Limit argument cannot be negative                    |
      | queryNodes('texts', 'a', {skip: -1})      | Skip argument cannot be negative                     |
      | queryNodes('texts', 'a', {analyzer: 'x'}) | Could not create fulltext analyzer: x                |
      | queryNodes('texts', null)                 | NullPointerException                                 |
      | queryNodes('other', 'a')                  | There is no such fulltext schema index: other        |
      | queryRelationships('texts', 'a')          | is an index on NODE                                  |

  Scenario: [8] An unknown analyzer
    Given an empty graph
    When executing query:
      """
      CREATE FULLTEXT INDEX texts FOR (n:Book|Film) ON EACH [n.title, n.body]
      OPTIONS {indexConfig: {`fulltext.analyzer`: 'x'}}
      """
    Then the status code should be Neo.DatabaseError.Statement.ExecutionFailed
    And the error message should contain "No such full-text analyzer"

  Scenario: [9] The list of analyzers
    Given an empty graph
    When executing query:
      """
      CALL db.index.fulltext.listAvailableAnalyzers() YIELD analyzer, stopwords
      WHERE analyzer IN ['english', 'keyword']
      RETURN analyzer, size(stopwords) AS stopwords ORDER BY analyzer
      """
    Then the result should be, in order:
      | analyzer  | stopwords |
      | 'english' | 33        |
      | 'keyword' | 0         |

  Scenario: [10] The cjk analyzer matches pairs of characters
    Given an empty graph
    And having executed:
      """
      CREATE FULLTEXT INDEX sights FOR (s:Sight) ON EACH [s.name] OPTIONS {indexConfig: {`fulltext.analyzer`: 'cjk'}}
      """
    And having executed:
      """
      CALL db.awaitIndexes()
      """
    And having executed:
      """
      CREATE (:Sight {id: 1, name: '南京长江大桥'}), (:Sight {id: 2, name: '京都御所'}), (:Sight {id: 3, name: '부산박물관'})
      """
    When executing query:
      """
      UNWIND ['南京', '박물'] AS word
      CALL db.index.fulltext.queryNodes('sights', word) YIELD node
      RETURN node.id AS id
      """
    Then the result should be, in any order:
      | id |
      | 1 |
      | 3 |
