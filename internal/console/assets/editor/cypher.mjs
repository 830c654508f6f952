// As much of Cypher as the console needs: its tokens, and how to quote. The server does all parsing.

/** @typedef {'space' | 'comment' | 'string' | 'parameter' | 'number' | 'name' | 'symbol' | 'keyword' | 'label' | 'type' | 'key' | 'function'} Kind */
/** @typedef {{kind: Kind, text: string, start: number, end: number}} Token */

export const KEYWORDS = ('MATCH,RETURN,WHERE,WITH,CREATE,MERGE,SET,LIMIT,ORDER BY,OPTIONAL MATCH,UNWIND,CALL,YIELD,AS,AND,OR,NOT,XOR,IN,' +
  'DELETE,DETACH DELETE,REMOVE,DISTINCT,DESC,ASC,SKIP,UNION,ALL,CASE,WHEN,THEN,ELSE,END,IS NULL,IS NOT NULL,TRUE,FALSE,CONTAINS,' +
  'STARTS WITH,ENDS WITH,EXISTS,COUNT,COLLECT,FOREACH,ON CREATE SET,ON MATCH SET,LOAD CSV,HEADERS,FROM,EXPLAIN,PROFILE,USE,FINISH,' +
  'SHORTEST,ANY,SHOW,INDEX,INDEXES,CONSTRAINT,CONSTRAINTS,FOR,REQUIRE,UNIQUE,IF NOT EXISTS,DROP,FULLTEXT,VECTOR,SEARCH,EACH,OPTIONS,' +
  'DATABASE,DATABASES,CLONE,REPLACE,TRANSACTIONS,TERMINATE,OF,ROWS,FUNCTIONS,PROCEDURES,USER,USERS,ALTER,PASSWORD,GRANT,REVOKE,ROLE').split(',')
const WORDS = new Set(KEYWORDS.flatMap(phrase => phrase.split(' ')))

const WORD = '[\\p{ID_Start}_]\\p{ID_Continue}*'
const QUOTED = '`(?:[^`]|``)*`'
/** The source of a regular expression for a label, type or key. */
export const NAME = `(?:${WORD}|${QUOTED})`

// A string, a comment or a quoted name that is still being typed runs to the end.
const TOKEN = new RegExp(Object.entries({
  space: '\\s+',
  comment: '//.*|/\\*[^]*?(?:\\*/|$)',
  string: '\'(?:[^\'\\\\]|\\\\[^]?)*\'?|"(?:[^"\\\\]|\\\\[^]?)*"?',
  parameter: `\\$(?:\\p{ID_Continue}+|${QUOTED})`,
  number: '\\d\\w*(?:\\.\\d\\w*)?',
  name: NAME + '|`[^]*',
  symbol: '\\.\\.|::|[^]'
}).map(([kind, source]) => `(?<${kind}>${source})`).join('|'), 'gu')
const CALLED = new RegExp(`(?:\\.${WORD})*\\(`, 'uy')

/** Divides text into tokens, and tells from their neighbours what the names stand for. @param {string} text @returns {Token[]} */
export function tokenize (text) {
  const context = new Context()
  return [...text.matchAll(TOKEN)].map(({ 0: piece, index: start, groups = {} }) => {
    const kind = /** @type {Kind} */ (Object.keys(groups).find(name => groups[name] !== undefined))
    const token = { kind, text: piece, start, end: start + piece.length }
    if (kind === 'name') token.kind = context.classify(token, text)
    if (isCode(token)) context.pass(token)
    return token
  })
}

/** @param {Token} token @returns {boolean} */
export const isCode = token => token.kind !== 'space' && token.kind !== 'comment'

/** What has come before a token. */
class Context {
  /** The open brackets: '-[' is that of a relationship, and 'query' the brace of a subquery. @type {string[]} */
  #open = []
  /** @type {Token[]} */
  #last = []

  /** @param {Token} token @returns {void} */
  pass (token) {
    const before = this.#last[0]?.text ?? ''
    if (token.text === '[' && before === '-') this.#open.push('-[')
    else if (token.text === '{' && /^(call|exists|count|collect|\))$/i.test(before)) this.#open.push('query')
    else if (/^[([{]$/.test(token.text)) this.#open.push(token.text)
    else if (/^[)\]}]$/.test(token.text)) this.#open.pop()
    this.#last = [token, ...this.#last.slice(0, 1)]
  }

  /** @param {Token} token a name @param {string} text @returns {Kind} */
  classify (token, text) {
    const [before, earlier] = this.#last
    const inside = this.#open.at(-1)
    const symbol = before?.text ?? ''
    const continuesLabels = /^[|&]$/.test(symbol) && (earlier?.kind === 'label' || earlier?.kind === 'type')
    if ((symbol === ':' && inside !== '{') || symbol === '!' || continuesLabels) return inside === '-[' ? 'type' : 'label'
    CALLED.lastIndex = token.end
    if (CALLED.test(text) && !/^(match|merge|create|where|and|or|not|in|for|on|return|call)$/i.test(token.text)) return 'function'
    if (symbol === '.' || (inside === '{' && /^[{,]$/.test(symbol))) return 'key'
    return WORDS.has(token.text.toUpperCase()) ? 'keyword' : 'name'
  }
}

/** Divides a script at its semicolons. @param {string} script @returns {{text: string, start: number}[]} */
export function statementsOf (script) {
  /** @type {Token[][]} */
  const groups = [[]]
  for (const token of tokenize(script).filter(isCode)) {
    if (token.text === ';') groups.push([])
    else groups[groups.length - 1].push(token)
  }
  return groups.filter(group => group.length > 0)
    .map(group => ({ text: script.slice(group[0].start, group[group.length - 1].end), start: group[0].start }))
}

const BARE = new RegExp(`^${WORD}$`, 'u')

/** @param {string} name @returns {string} */
export function quoteName (name) {
  if (BARE.test(name)) return name
  // Unicode escapes are read even between backticks, and one could stand for a backtick.
  const escaped = name.includes('\\u') ? name.replaceAll('\\', '\\u005C') : name
  return '`' + escaped.replaceAll('`', '``') + '`'
}

/** @param {string} text @returns {string} */
export const unquoteName = text => text.startsWith('`') ? text.replace(/^`|`$/g, '').replaceAll('``', '`') : text

/** @param {string} text @returns {string} */
export const quoteString = text => `'${text.replace(/['\\]/g, '\\$&').replaceAll('\n', '\\n')}'`
