// One figure of the server's, with up to its last two minutes.
import { fill, h, svg } from '../dom.mjs'

const POINTS = 120
const HEIGHT = 40

export class Chart {
  /** @type {number[]} */
  #values = []
  #figure = h('strong', {}, '–')
  #remark = h('span', { class: 'hint' })
  #area = svg('path', { class: 'area' })
  #line = svg('path', { class: 'line' })

  /** @param {string} title @param {HTMLElement} [extra] */
  constructor (title, extra) {
    this.element = h('section', { class: 'card chart', 'aria-label': title }, h('h2', {}, title), h('p', {}, this.#figure, this.#remark), extra,
      svg('svg', { viewBox: `0 0 1 ${HEIGHT}`, preserveAspectRatio: 'none', 'aria-hidden': 'true' }, this.#area, this.#line))
  }

  /** @param {number} value @param {string} figure @param {string} remark @returns {void} */
  add (value, figure, remark) {
    const values = this.#values = [...this.#values, value].slice(-POINTS)
    const top = 1.15 * Math.max(...values, 1)
    const line = 'M' + (values.length > 1 ? values : [value, value]).map((v, i, all) => `${i / (all.length - 1)},${(HEIGHT - 1) * (1 - v / top)}`).join(' ')
    this.#line.setAttribute('d', line)
    this.#area.setAttribute('d', `${line}V${HEIGHT}H0z`)
    fill(this.#figure, figure)
    fill(this.#remark, remark)
  }
}
