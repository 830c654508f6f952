// What could stand at the caret.
import { KEYWORDS, isCode, quoteName, tokenize, unquoteName } from './cypher.mjs'

/** @import { Callable } from '../api/catalog.mjs' */
/** @import { Token } from './cypher.mjs' */
/** @typedef {{labels: string[], types: string[], keys: string[], functions: Callable[], procedures: Callable[]}} Vocabulary */
/** @typedef {{name: string, insert: string, detail: string, start: number}} Suggestion The insert replaces all from start to the caret. */

const MAX_SUGGESTIONS = 40

/**
 * @param {string} text up to the caret
 * @param {Vocabulary} vocabulary
 * @param {boolean} asked whether to suggest even where nothing has been begun
 * @returns {Suggestion[]}
 */
export function suggest (text, vocabulary, asked) {
  // One more letter makes a token of what is only about to be typed.
  const tokens = tokenize(text + 'ǝ')
  const word = tokens[tokens.length - 1]
  const earlier = tokens.slice(0, -1).filter(isCode)
  const typed = text.slice(word.start)
  /** @type {(names: string[], detail: string) => Suggestion[]} */
  const named = (names, detail) => names.map(name => ({ name, insert: quoteName(name), detail, start: word.start }))

  /** @type {Suggestion[]} */
  let all = []
  if (word.kind === 'label') all = named(vocabulary.labels, 'label')
  else if (word.kind === 'type') all = named(vocabulary.types, 'type')
  else if (word.kind === 'key' && (typed || asked || text.endsWith('.'))) {
    const called = callables(tokens, vocabulary).filter(({ start }) => start < word.start)
    all = matching(called, text).length > 0 ? called : named(vocabulary.keys, 'key')
  } else if (word.kind === 'name' && (typed || asked) && earlier.at(-1)?.text.toUpperCase() !== 'AS') {
    const variables = new Set(earlier.filter(token => token.kind === 'name').map(token => unquoteName(token.text)))
    const keywords = KEYWORDS.map(name => ({ name, insert: name + ' ', detail: 'keyword', start: word.start }))
    const declaring = /^[([]$/.test(earlier.at(-1)?.text ?? '') && earlier.at(-2)?.kind !== 'function'
    if (earlier.at(-1)?.text.toUpperCase() === 'CALL') all = callables(tokens, vocabulary)
    else if (asked || !declaring) all = [...named([...variables], 'variable'), ...keywords, ...callables(tokens, vocabulary)]
  }
  const found = matching(all, text).sort((a, b) => Number(isTyped(b, text)) - Number(isTyped(a, text)))
  return found.every(suggestion => isTyped(suggestion, text)) ? [] : found.slice(0, MAX_SUGGESTIONS)
}

/** Reports whether a suggestion has been typed in full. @param {Suggestion} suggestion @param {string} text up to the caret @returns {boolean} */
export const isTyped = ({ insert, start, detail }, text) => insert.trim() === (detail === 'keyword' ? text.slice(start).toUpperCase() : text.slice(start))

/** Offers procedures after CALL and functions elsewhere, in place of the whole dotted name. @param {Token[]} tokens @param {Vocabulary} vocabulary @returns {Suggestion[]} */
function callables (tokens, { functions, procedures }) {
  let first = tokens.length - 1
  while (first >= 2 && tokens[first - 1].text === '.') first -= 2
  const afterCall = tokens.slice(0, first).filter(isCode).at(-1)?.text.toUpperCase() === 'CALL'
  return (afterCall ? procedures : functions).map(({ name, signature }) =>
    ({ name, insert: name + '(', detail: signature.slice(name.length), start: tokens[first].start }))
}

/** @param {Suggestion[]} all @param {string} text @returns {Suggestion[]} */
const matching = (all, text) => all.filter(({ name, start }) => name.toLowerCase().startsWith(unquoteName(text.slice(start)).toLowerCase()))
