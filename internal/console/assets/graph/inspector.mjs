// The parts of the panel beside a picture.
import { button, h } from '../dom.mjs'
import { cell } from '../query/table.mjs'
import { numeral } from '../words.mjs'
import { swatch } from './colours.mjs'

/** @import { Value } from '../api/values.mjs' */
/** @import { Child } from '../dom.mjs' */
/** @import { Edge, Vertex } from './model.mjs' */
/** @import { Picture } from './picture.mjs' */

const MAX_LISTED = 25

/** @param {string} name @param {boolean} isLabel @param {number | bigint} [count] @returns {HTMLElement} */
export function chip (name, isLabel, count) {
  return h('span', { class: isLabel ? 'chip' : 'chip of-type' }, isLabel && swatch(name), h('span', {}, name), count !== undefined && h('small', {}, numeral(count)))
}

/** @param {Vertex | Edge} item @returns {HTMLElement} */
export function names (item) {
  return h('div', { class: 'chips' }, 'edges' in item ? item.entity.labels.map(label => chip(label, true)) : chip(item.entity.type, false))
}

/** Counts how often each name occurs. @param {string[]} all @param {boolean} areLabels @returns {HTMLElement} */
export function legend (all, areLabels) {
  /** @type {Map<string, number>} */
  const counts = new Map()
  for (const name of all) counts.set(name, (counts.get(name) ?? 0) + 1)
  return h('div', { class: 'chips' }, [...counts].map(([name, count]) => chip(name, areLabels, count)))
}

/** @param {Map<string, Value>} entries @param {(key: string) => void} [caption] makes a key the caption @returns {HTMLElement} */
export function properties (entries, caption) {
  return h('dl', {}, [...entries].flatMap(([key, value]) => [
    h('dt', {}, caption ? button(key, () => caption(key), { class: 'bare', title: 'Use as the caption' }) : key), h('dd', {}, cell(value))
  ]))
}

/** Lists where one can go from an item, which is how the keyboard reaches a relationship. @param {Picture} picture @param {Vertex | Edge} item @returns {Child[]} */
export function neighbours (picture, item) {
  /** @type {(target: Vertex | Edge, ...label: Child[]) => HTMLElement} */
  const link = (target, ...label) => button(label, () => {
    picture.visit(target)
    picture.canvas.focus() // the button is about to go
  }, { class: 'row' })
  if (!('edges' in item)) return [link(item.from, h('small', {}, 'from'), item.from.caption), link(item.to, h('small', {}, 'to'), item.to.caption)]
  const links = [...item.edges].slice(0, MAX_LISTED).map(edge => {
    const [arrow, other] = edge.from === item ? ['→', edge.to] : ['←', edge.from]
    return link(edge, h('small', {}, `${arrow} ${edge.caption}`), h('span', {}, other.caption))
  })
  return [...links, item.edges.size > MAX_LISTED && h('p', { class: 'hint' }, `and ${numeral(item.edges.size - MAX_LISTED)} more`)]
}
