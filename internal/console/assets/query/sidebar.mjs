// Beside the editor: what the database holds, and what has been asked.
import { nodesOf } from '../api/catalog.mjs'
import { button, h } from '../dom.mjs'
import { quoteName } from '../editor/cypher.mjs'
import { code } from '../editor/highlight.mjs'
import { chip } from '../graph/inspector.mjs'
import { counted, shorten } from '../words.mjs'
import { QUESTIONS, isExample } from './example.mjs'

/** @import { Catalog } from '../api/catalog.mjs' */
/** @import { Child } from '../dom.mjs' */
/** @import { Entry, History } from '../editor/history.mjs' */

/** @param {Catalog} catalog @param {(entry: Entry) => void} ask @returns {Child[]} */
export function contentsOf (catalog, ask) {
  /** @type {(label: Child, text: string) => HTMLElement} */
  const sample = (label, text) => button(label, () => ask({ text, parameters: [] }), { class: 'bare', title: text })
  return [
    h('h3', {}, counted(catalog.nodes, 'node')),
    h('div', { class: 'chips' }, catalog.labels.map(({ name, count }) => sample(chip(name, true, count), `MATCH ${nodesOf(name)} RETURN n LIMIT 50`))),
    h('h3', {}, counted(catalog.relationships, 'relationship')),
    h('div', { class: 'chips' }, catalog.types.map(({ name, count }) => sample(chip(name, false, count), `MATCH p = ()-[:${quoteName(name)}]->() RETURN p LIMIT 50`))),
    ...isExample(catalog) ? [h('h3', {}, 'Ask the example'), ...QUESTIONS.map(question => button(question.title, () => ask(question), { class: 'row wraps' }))] : []
  ]
}

/** An entry goes to the editor and does not run, as it may write. @param {History} history @param {(entry: Entry) => void} recall @param {() => void} clear @returns {Child[]} */
export function historyOf ({ entries }, recall, clear) {
  return [
    entries.length > 0 && h('header', {}, h('h3', {}, 'History'), button('Clear', clear, { class: 'link', 'aria-label': 'Clear the history' })),
    ...entries.map(entry =>
      button(code(shorten(entry.text.replace(/\s+/g, ' '), 120)), () => recall(entry), { class: 'row past', title: shorten(entry.text, 1000) }))
  ]
}
