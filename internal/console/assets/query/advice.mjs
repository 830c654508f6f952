// The server's notifications, and the indexes that would help a query.
import { button, fill, h, problem } from '../dom.mjs'
import { NAME } from '../editor/cypher.mjs'
import { code } from '../editor/highlight.mjs'
import { detailsOf, nameOf, operatorsOf } from './plan.mjs'

/** @import { Operator, Result } from '../api/client.mjs' */

const NO_INDEX = 'Neo.ClientNotification.Statement.NoApplicableIndex'
// Only names are taken from the server's text, so a label cannot smuggle a command into the button.
const ADVISED = new RegExp(`CREATE INDEX FOR \\(n:(${NAME})\\) ON \\(n\\.(${NAME})\\)$`, 'u')
const SCANNED = new RegExp(`^(${NAME}):(${NAME})`, 'u')
const COMPARED = new RegExp(`(?:^| AND )(${NAME})\\.(${NAME}) (?:=|IN|STARTS WITH) (?:[$'"\\[]|-?\\d)`, 'gu')

/** @param {string} label @param {string} key both quoted @returns {string} */
const indexOn = (label, key) => `CREATE INDEX IF NOT EXISTS FOR (n:${label}) ON (n.${key})`

/** Finds where a plan reads a whole label to keep the nodes that have some value. @param {Operator} plan @returns {[string, string][]} */
function scansInPlaceOfSeeks (plan) {
  return operatorsOf(plan).flatMap(filter => {
    const [scan] = filter.children
    if (nameOf(filter) !== 'Filter' || !scan || nameOf(scan) !== 'NodeByLabelScan') return []
    const [, variable, label] = SCANNED.exec(detailsOf(scan)) ?? []
    const [, , key] = [...detailsOf(filter).matchAll(COMPARED)].find(match => match[1] === variable) ?? []
    return key ? [[`Every ${label} is read, to test its ${key}.`, indexOn(label, key)]] : []
  })
}

/** @param {Result} result @param {(statement: string) => Promise<unknown>} run @returns {HTMLElement[]} */
export function adviceOn ({ notices, plan }, run) {
  /** The reason for each index. @type {Map<string, string>} */
  const indexes = new Map((plan ? scansInPlaceOfSeeks(plan) : []).map(([reason, statement]) => [statement, reason]))
  const others = notices.filter(({ code, description }) => {
    const match = code === NO_INDEX && ADVISED.exec(description)
    if (match) indexes.set(indexOn(match[1], match[2]), `${match[1]} is looked up by ${match[2]} for each row.`)
    return !match
  })
  return [
    ...[...indexes].map(([statement, reason]) => offer(statement, reason, run)),
    ...others.map(({ title, description, severity }) =>
      h('div', { class: severity === 'WARNING' ? 'advice warning' : 'advice' }, h('p', {}, h('b', {}, title), ' ', description)))
  ]
}

/** @param {string} statement @param {string} reason @param {(statement: string) => Promise<unknown>} run @returns {HTMLElement} */
function offer (statement, reason, run) {
  const outcome = h('span', { role: 'status' })
  const create = button('Create index', async () => {
    create.disabled = true
    try {
      await run(statement)
      fill(outcome, 'Created. Run the query again to use it.')
    } catch (error) {
      create.disabled = false
      fill(outcome, problem(error), create)
    }
  }, { class: 'primary' })
  return h('div', { class: 'advice' }, h('p', {}, h('b', {}, 'An index would speed this up. '), reason, h('br'), code(statement)), fill(outcome, create))
}
