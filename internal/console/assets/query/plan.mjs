// A plan as a picture: rows flow down from the leaves to the result, through pipes as thick as they are many.
import { button, h } from '../dom.mjs'
import { code } from '../editor/highlight.mjs'
import { counted, shorten } from '../words.mjs'

/** @import { Operator } from '../api/client.mjs' */

/** @param {Operator} operator @returns {string} */
export const nameOf = operator => operator.operatorType.replace(/@[^@]*$/, '')
/** @param {Operator} operator @returns {string} */
export const detailsOf = operator => operator.arguments.Details?._value ?? ''
/** @param {Operator} operator @returns {number} */
const estimateOf = operator => Math.round(Number(operator.arguments.EstimatedRows?._value ?? 0))
/** @param {Operator} operator @returns {number} */
const rowsOf = operator => operator.records ?? estimateOf(operator)
/** An operator's work: the rows that it makes, or the records that it reads. @param {Operator} operator @returns {number} */
const costOf = operator => Math.max(rowsOf(operator), operator.dbHits ?? 0)

/** Lists the operators, each after its inputs. @param {Operator} root @returns {Operator[]} */
export const operatorsOf = root => [...root.children.flatMap(operatorsOf), root]

/** @param {Operator} root @returns {HTMLElement} */
export function planOf (root) {
  // Of equals the first is to blame, as the others only pass its rows on.
  const costliest = operatorsOf(root).reduce((worst, operator) => costOf(operator) > costOf(worst) ? operator : worst)
  const profiled = root.records !== undefined
  const hits = operatorsOf(root).reduce((sum, operator) => sum + (operator.dbHits ?? 0), 0)
  const basis = profiled ? `Measured, with ${counted(hits, 'db hit')} in all.` : 'Estimated: the query was not run. Profile runs it, and counts the rows.'
  const picture = branch(root, costliest)
  const reveal = () => picture.querySelector('.costliest')?.scrollIntoView({ block: 'center', inline: 'center' })
  return h('div', { class: 'scroll plan', tabindex: 0 },
    h('p', { class: 'hint' }, basis, ' The most work is in', button(nameOf(costliest), reveal, { class: 'link' })), picture)
}

/** @param {Operator} operator @param {Operator} costliest @returns {HTMLElement} */
function branch (operator, costliest) {
  const inputs = operator.children.map(child => {
    const pipe = h('i')
    pipe.style.width = `${Math.min(2 + 3 * Math.log10(rowsOf(child) + 1), 24)}px`
    const flow = (child.records === undefined ? 'about ' : '') + counted(rowsOf(child), 'row')
    return h('div', { class: 'input' }, branch(child, costliest), h('div', { class: 'pipe' }, pipe, h('small', {}, flow)))
  })
  const bar = h('i', { class: 'cost' })
  bar.style.width = `${100 * costOf(operator) / (costOf(costliest) || 1)}%`
  const figures = operator.records !== undefined && [operator.dbHits ? counted(operator.dbHits, 'db hit') : '', `${counted(estimateOf(operator), 'row')} expected`]
  return h('div', { class: 'branch' },
    h('div', { class: 'inputs' }, inputs),
    h('div', { class: operator === costliest ? 'operator costliest' : 'operator' },
      h('header', {}, h('b', {}, nameOf(operator)), operator === costliest && h('em', {}, 'costliest'), figures && h('small', {}, figures.filter(Boolean).join(' · '))),
      detailsOf(operator) && code(shorten(detailsOf(operator), 300)), bar))
}
