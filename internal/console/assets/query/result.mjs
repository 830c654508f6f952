// A result, in each form that suits it.
import { entitiesIn } from '../api/values.mjs'
import { button, download, fill, h, icon } from '../dom.mjs'
import { Explorer } from '../graph/explorer.mjs'
import { counted, duration, numeral } from '../words.mjs'
import { planOf } from './plan.mjs'
import { csvOf, jsonOf, tableOf } from './table.mjs'

/** @import { Client, Result } from '../api/client.mjs' */

/** @type {Record<string, [one: string, many: string, verb: string]>} */
const COUNTERS = {
  nodesCreated: ['node', 'nodes', 'created'],
  nodesDeleted: ['node', 'nodes', 'deleted'],
  relationshipsCreated: ['relationship', 'relationships', 'created'],
  relationshipsDeleted: ['relationship', 'relationships', 'deleted'],
  propertiesSet: ['property', 'properties', 'set'],
  labelsAdded: ['label', 'labels', 'added'],
  labelsRemoved: ['label', 'labels', 'removed'],
  indexesAdded: ['index', 'indexes', 'added'],
  indexesRemoved: ['index', 'indexes', 'removed'],
  constraintsAdded: ['constraint', 'constraints', 'added'],
  constraintsRemoved: ['constraint', 'constraints', 'removed'],
  systemUpdates: ['change', 'changes', 'to users or databases']
}

/** Sums up what some statements changed. @param {Result[]} results @returns {string[]} */
export function changesOf (results) {
  return Object.entries(COUNTERS).flatMap(([name, [one, many, verb]]) => {
    const sum = results.reduce((total, { counters }) => total + Number(counters[name] ?? 0), 0)
    return sum > 0 ? [`${counted(sum, one, many)} ${verb}`] : []
  })
}

/** @param {Result} result @returns {string} */
function extentOf ({ rows, total }) {
  if (total === rows.length) return counted(total, 'row')
  return `Only the first ${numeral(rows.length)} ${total === null ? 'rows were read' : `of ${counted(total, 'row')} were kept`}`
}

/**
 * Shows the last result of a script, and the changes of them all.
 * @param {Result[]} results
 * @param {{client: Client, database: string, ms: number, advice: HTMLElement[]}} context
 * @returns {HTMLElement[]}
 */
export function resultOf (results, { client, database, ms, advice }) {
  const result = results[results.length - 1]
  const { plan, rows, columns } = result
  const entities = [...entitiesIn(rows)]
  const changes = changesOf(results)
  const hasTable = columns.length > 0 && (rows.length > 0 || !plan || plan.records !== undefined)
  /** @type {Map<string, () => HTMLElement>} */
  const forms = new Map()
  if (entities.length > 0) forms.set('Graph', () => new Explorer(entities, client, database).element)
  if (hasTable) forms.set('Table', () => tableOf(result)).set('JSON', () => jsonOf(result))
  if (plan) forms.set('Plan', () => planOf(plan))
  if (forms.size === 0) forms.set('Summary', () => h('div', { class: 'message' }, h('h2', {}, 'Done'), h('p', {}, changes.join(', ') || 'Nothing was changed.')))

  const { list, panels } = tabs(forms, plan ? 'Plan' : [...forms.keys()][0])
  const status = [results.length > 1 && counted(results.length, 'statement'), hasTable && extentOf(result), ...hasTable ? changes : [], duration(ms)]
  return [
    h('header', {}, list,
      h('p', { class: result.total === rows.length ? 'status' : 'status partial', role: 'status' }, status.filter(Boolean).join(' · ')),
      hasTable && button([icon('save'), 'CSV'], () => download('result.csv', 'text/csv', csvOf(result)), { class: 'quiet', title: 'Save as CSV' })),
    h('div', { class: 'advices' }, advice),
    panels
  ]
}

/** A panel is made when it is first shown, and then kept as it is. @param {Map<string, () => HTMLElement>} forms @param {string} first @returns {{list: HTMLElement, panels: HTMLElement}} */
function tabs (forms, first) {
  const parts = [...forms].map(([name, make], i) => ({
    make,
    tab: button(name, () => show(i), { role: 'tab' }),
    panel: h('div', { role: 'tabpanel', 'aria-label': name })
  }))
  let current = 0
  /** @param {number} chosen */
  const show = chosen => {
    current = chosen
    parts.forEach(({ tab, panel, make }, i) => {
      Object.assign(tab, { ariaSelected: String(i === chosen), tabIndex: i === chosen ? 0 : -1 })
      panel.hidden = i !== chosen
      if (i === chosen && !panel.firstChild) fill(panel, make())
    })
  }
  /** @param {KeyboardEvent} event */
  const keydown = ({ key }) => {
    const step = { ArrowLeft: parts.length - 1, ArrowRight: 1 }[key]
    if (!step) return
    show((current + step) % parts.length)
    parts[current].tab.focus()
  }
  show([...forms.keys()].indexOf(first))
  return { list: h('div', { role: 'tablist', keydown }, parts.map(({ tab }) => tab)), panels: h('div', { class: 'panels' }, parts.map(({ panel }) => panel)) }
}
