// A label has one colour in every view.
import { h } from '../dom.mjs'

/** @import { Counted } from '../api/catalog.mjs' */

// Each stands out from both backgrounds, and carries dark text.
const PALETTE = ['#62a0fa', '#f7a650', '#45c496', '#e882b8', '#ab8ff5', '#e3c73f', '#4fc6dc', '#f4796f', '#9cc455', '#c49c7c']
const UNLABELLED = '#a3adbd'

/** @type {Map<string, number>} */
let places = new Map()
/** @type {Map<string, bigint>} */
let counts = new Map()

/** Deals out the colours in the database's order of labels. @param {Counted[]} labels @returns {void} */
export function colourLabels (labels) {
  places = new Map(labels.map(({ name }, i) => [name, i]))
  counts = new Map(labels.map(({ name, count }) => [name, count]))
}

/** Reports whether a label was in the database when it was last looked at. @param {string} label @returns {boolean} */
export const isDealt = label => counts.has(label)

/** A node takes the colour of its rarest label, which says the most about it. @param {string[]} labels @returns {string} */
export function colourOf (labels) {
  if (labels.length === 0) return UNLABELLED
  const rarest = labels.reduce((a, b) => (counts.get(b) ?? 0n) < (counts.get(a) ?? 0n) ? b : a)
  const place = places.get(rarest) ?? places.size
  places.set(rarest, place)
  return PALETTE[place % PALETTE.length]
}

/** @param {string} label @returns {HTMLElement} */
export function swatch (label) {
  const dot = h('i', { class: 'swatch' })
  dot.style.background = colourOf([label])
  return dot
}
