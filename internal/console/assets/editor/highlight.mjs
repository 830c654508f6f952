import { h } from '../dom.mjs'
import { tokenize } from './cypher.mjs'

/** Longer text stays plain, so that typing in it stays quick. */
export const MAX_HIGHLIGHTED = 50_000

/**
 * Returns Cypher as coloured spans. The token at errorAt, or else the last one before it, is marked.
 * @param {string} text
 * @param {number} [errorAt]
 * @returns {(HTMLElement | string)[]}
 */
export function highlight (text, errorAt = -1) {
  if (text.length > MAX_HIGHLIGHTED) return [text]
  const tokens = tokenize(text)
  const wrong = tokens.filter(token => token.start <= errorAt && token.kind !== 'space').at(-1)
  return tokens.map(token => {
    if (token === wrong) return h('mark', { class: token.kind }, token.text)
    return ['space', 'name', 'symbol'].includes(token.kind) ? token.text : h('span', { class: token.kind }, token.text)
  })
}

/** @param {string} text @returns {HTMLElement} */
export const code = text => h('code', { class: 'cypher' }, highlight(text))
