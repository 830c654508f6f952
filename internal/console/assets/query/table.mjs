// A result as a table, as JSON and as CSV.
import { format, plain, toJSON } from '../api/values.mjs'
import { button, fill, h } from '../dom.mjs'
import { numeral, shorten } from '../words.mjs'

/** @import { Result } from '../api/client.mjs' */
/** @import { Value } from '../api/values.mjs' */

const PAGE = 200
const MAX_CELL = 400

/** Shows a value, and the end of a long one on demand. @param {Value} value @returns {HTMLElement} */
export function cell (value) {
  const text = value === '' ? format(value) : plain(value)
  const kind = value === null || value === '' ? 'absent' : typeof value
  const element = h('span', { class: 'value is-' + kind }, shorten(text, MAX_CELL))
  if (text.length > MAX_CELL) element.append(button('all', () => fill(element, text), { class: 'link' }))
  return element
}

/** Returns a scrolling pane that shows rows a page at a time. @param {Result} result @param {HTMLElement} content @param {(row: Value[], i: number) => void} show @returns {HTMLElement} */
function paged ({ rows }, content, show) {
  let shown = 0
  const more = button('', () => next(), { class: 'more' })
  const next = () => {
    for (const row of rows.slice(shown, shown + PAGE)) show(row, shown++)
    more.hidden = shown === rows.length
    fill(more, `Show more (${numeral(shown)} of ${numeral(rows.length)})`)
  }
  next()
  return h('div', { class: 'scroll', tabindex: 0 }, content, more)
}

/** @param {Result} result @returns {HTMLElement} */
export function tableOf (result) {
  const body = h('tbody')
  const head = h('thead', {}, h('tr', {}, h('td'), result.columns.map(name => h('th', { scope: 'col' }, name))))
  return paged(result, h('table', { class: 'rows' }, head, body), (row, i) => {
    body.append(h('tr', {}, h('th', { scope: 'row' }, String(i + 1)), row.map(value => h('td', {}, cell(value)))))
  })
}

/** @param {Result} result @returns {HTMLElement} */
export function jsonOf (result) {
  const rows = h('span')
  return paged(result, h('pre', { class: 'json' }, '[', rows, '\n]'), (row, i) => {
    const text = toJSON(new Map(result.columns.map((name, column) => [name, row[column]])), '  ')
    // The odd pieces are strings, and a key is a string before a colon.
    const pieces = text.length > 20_000 ? [text] : text.split(/("(?:[^"\\]|\\.)*")/)
    rows.append(i > 0 ? ',\n  ' : '\n  ',
      ...pieces.map((piece, at) => at % 2 ? h('span', { class: pieces[at + 1].startsWith(':') ? 'key' : 'string' }, piece) : piece))
  })
}

const SIGN = '[=+\\-@＝＋－＠]'
/**
 * Where a spreadsheet could see a formula begin. One whose separator is a semicolon or a tab finds our quotes in the middle of
 * a cell, where they mean nothing, and so begins a cell at each of those and at each line.
 */
const FORMULA = new RegExp(`^(?=[\\t\\r\\n]|\\s*${SIGN})|(?<=[;\\t\\r\\n])(?=(?:[^\\S\\t\\r\\n]|")*${SIGN})`, 'g')

/**
 * Puts an apostrophe before what would run as a formula.
 * @param {Value} value
 * @returns {string}
 */
function field (value) {
  if (value === null) return ''
  if (typeof value === 'bigint' || Number.isFinite(value) || typeof value === 'boolean') return format(value)
  return `"${plain(value).replace(FORMULA, "'").replaceAll('"', '""')}"`
}

/** The byte order mark tells Excel that the file is UTF-8. @param {Result} result @returns {string} */
export const csvOf = ({ columns, rows }) => '\ufeff' + [columns, ...rows].map(row => row.map(field).join(',') + '\r\n').join('')
