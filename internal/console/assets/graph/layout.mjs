// A force layout, cooled until it stands still: vertices repel, edges are springs, and gravity keeps the parts together.
import { place } from './placement.mjs'
import { repel } from './repulsion.mjs'

/** @import { Model } from './model.mjs' */

const COOLING = 0.98
const FROZEN = 0.005
const INERTIA = 0.6
/** Gravity is weaker sideways, as screens are wide. */
const GRAVITY = { x: 0.027, y: 0.05 }

export class Layout {
  #heat = 1

  /** @param {Model} model @param {number} spacing the length of a spring at rest */
  constructor (model, spacing) {
    this.model = model
    this.spacing = spacing
  }

  /** @returns {boolean} */
  get moving () { return this.#heat > FROZEN }

  /** @param {number} heat from 0 to 1 @returns {void} */
  warm (heat) { this.#heat = Math.max(this.#heat, heat) }

  /** Lays all out afresh. A small graph is at rest when this returns. @returns {void} */
  restart () {
    place(this.model, this.spacing)
    this.#heat = 1
    this.settle(150)
  }

  /** Takes steps until it stands still or the time is up. @param {number} ms @returns {void} */
  settle (ms) {
    for (const end = performance.now() + ms; this.moving && performance.now() < end;) this.step()
  }

  /** @returns {void} */
  step () {
    const heat = this.#heat
    const vertices = [...this.model.vertices.values()]
    repel(vertices, heat * this.spacing ** 2 / 11)
    this.#pull(heat)
    for (const vertex of vertices) {
      vertex.vx = vertex.pinned ? 0 : (vertex.vx - vertex.x * GRAVITY.x * heat) * INERTIA
      vertex.vy = vertex.pinned ? 0 : (vertex.vy - vertex.y * GRAVITY.y * heat) * INERTIA
      vertex.x += vertex.vx
      vertex.y += vertex.vy
    }
    this.#heat *= COOLING
  }

  /** The end with fewer edges gives way more, or a hub would be torn about. @param {number} heat @returns {void} */
  #pull (heat) {
    for (const { from, to, place } of this.model.edges.values()) {
      if (from === to || place > 0) continue
      const dx = to.x + to.vx - from.x - from.vx
      const dy = to.y + to.vy - from.y - from.vy
      const length = Math.sqrt(dx * dx + dy * dy) || 1
      const stretch = heat * (length - this.spacing) / length / Math.min(from.edges.size, to.edges.size)
      const share = from.edges.size / (from.edges.size + to.edges.size)
      to.vx -= dx * stretch * share
      to.vy -= dy * stretch * share
      from.vx += dx * stretch * (1 - share)
      from.vy += dy * stretch * (1 - share)
    }
  }
}
