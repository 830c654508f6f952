// From places in the layout to shapes on the screen.

/** @import { Edge, Model, Vertex } from './model.mjs' */
/** @typedef {{x: number, y: number}} Point */
/** @typedef {[Point, Point, Point, Point]} Curve a cubic Bézier curve */

const MIN_SCALE = 0.02
const MAX_SCALE = 4
const LANE = 30

export class Camera {
  /** The point of the layout that is in the middle of the screen. */
  centre = { x: 0, y: 0 }
  scale = 1
  width = 0
  height = 0

  /** How large things are drawn. They shrink and grow less than the distances between them. @returns {number} */
  get size () { return this.scale < 1 ? Math.max(0.14, this.scale ** 0.75) : this.scale ** 0.3 }

  /** @param {Point} point @returns {Point} */
  toScreen ({ x, y }) {
    return { x: (x - this.centre.x) * this.scale + this.width / 2, y: (y - this.centre.y) * this.scale + this.height / 2 }
  }

  /** @param {Point} point @returns {Point} */
  toLayout ({ x, y }) {
    return { x: (x - this.width / 2) / this.scale + this.centre.x, y: (y - this.height / 2) / this.scale + this.centre.y }
  }

  /** @param {number} dx @param {number} dy in pixels @returns {void} */
  pan (dx, dy) { this.centre = { x: this.centre.x - dx / this.scale, y: this.centre.y - dy / this.scale } }

  /** @param {number} factor @param {Point} [around] the pixel that stays in its place @returns {void} */
  zoom (factor, around = this.toScreen(this.centre)) {
    const fixed = this.toLayout(around)
    this.scale = Math.max(MIN_SCALE, Math.min(this.scale * factor, MAX_SCALE))
    const moved = this.toScreen(fixed)
    this.pan(around.x - moved.x, around.y - moved.y)
  }

  /** Shows all vertices, with room for captions and loops. @param {Vertex[]} vertices @returns {void} */
  fit (vertices) {
    if (vertices.length === 0) return
    const [xs, ys] = [vertices.map(({ x }) => x), vertices.map(({ y }) => y)]
    const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)]
    const margin = vertices.some(({ edges }) => [...edges].some(({ from, to }) => from === to)) ? 110 : 56
    this.centre = { x: (left + right) / 2, y: (top + bottom) / 2 }
    const scale = Math.min((this.width - 2 * margin - 40) / (right - left + 1), (this.height - 2 * margin) / (bottom - top + 1))
    this.scale = Math.max(MIN_SCALE, Math.min(scale, 1.4))
  }
}

/** @param {Point} from @param {number} angle @param {number} distance @returns {Point} */
export const ahead = ({ x, y }, angle, distance) => ({ x: x + Math.cos(angle) * distance, y: y + Math.sin(angle) * distance })
/** @param {Point} a @param {Point} b @returns {number} */
export const bearing = (a, b) => Math.atan2(b.y - a.y, b.x - a.x)
/** @param {Point} a @param {Point} b @returns {number} */
export const distance = (a, b) => Math.sqrt((b.x - a.x) ** 2 + (b.y - a.y) ** 2)
/** @param {Point} a @param {Point} b @param {number} t @returns {Point} */
export const between = (a, b, t) => ({ x: a.x + (b.x - a.x) * t, y: a.y + (b.y - a.y) * t })

/** Returns the direction of the widest gap between a vertex's edges to others. @param {Vertex} vertex @returns {number} */
function openSideOf (vertex) {
  const angles = [...vertex.edges].filter(({ from, to }) => from !== to).slice(0, 50)
    .map(({ from, to }) => bearing(vertex, from === vertex ? to : from)).sort((a, b) => a - b)
  const gaps = angles.map((angle, i) => (angles[i + 1] ?? angles[0] + 2 * Math.PI) - angle)
  const widest = gaps.indexOf(Math.max(...gaps))
  return widest < 0 ? -Math.PI / 2 : angles[widest] + gaps[widest] / 2
}

/** Returns an edge's line, from rim to rim. Parallel edges bow out in lanes, and loops nest. @param {Edge} edge @param {Camera} camera @returns {Curve} */
export function curveOf ({ from, to, bundle, place }, camera) {
  const [a, b, size] = [camera.toScreen(from), camera.toScreen(to), camera.size]
  const [rimA, rimB] = [from.radius * size, to.radius * size + 1.5]
  if (from === to) {
    const reach = rimA + size * (62 + place * Math.min(LANE, 150 / bundle.length))
    const [left, right] = [openSideOf(from) - 0.6, openSideOf(from) + 0.6]
    return [ahead(a, left, rimA), ahead(a, left, reach), ahead(a, right, reach), ahead(a, right, rimB)]
  }
  const lane = (place - (bundle.length - 1) / 2) * (from === bundle[0].from ? 1 : -1)
  const bow = ahead(between(a, b, 0.5), bearing(a, b) + Math.PI / 2, 1.5 * lane * size * Math.min(LANE, 200 / bundle.length))
  const [start, end] = [between(a, bow, rimA / (distance(a, bow) || 1)), between(b, bow, rimB / (distance(b, bow) || 1))]
  return [start, between(start, bow, 2 / 3), between(end, bow, 2 / 3), end]
}

/** @param {Curve} curve @param {number} t @returns {Point} */
export function along ([a, b, c, d], t) {
  const middle = between(b, c, t)
  return between(between(between(a, b, t), middle, t), between(middle, between(c, d, t), t), t)
}

/** Returns what lies under a pixel. @param {Model} model @param {Camera} camera @param {Point} pixel @returns {Vertex | Edge | undefined} */
export function pick (model, camera, pixel) {
  const reach = 5
  const size = camera.size
  for (const vertex of [...model.vertices.values()].reverse()) {
    if (distance(camera.toScreen(vertex), pixel) <= Math.max(vertex.radius * size, reach)) return vertex
  }
  return [...model.edges.values()].find(edge => touches(curveOf(edge, camera), pixel, reach))
}

/** @param {Curve} curve @param {Point} pixel @param {number} reach @returns {boolean} */
function touches (curve, pixel, reach) {
  if (outside(curve, pixel.x - reach, pixel.y - reach, pixel.x + reach, pixel.y + reach)) return false
  const pieces = 8
  return Array.from({ length: pieces }, (_, i) => [along(curve, i / pieces), along(curve, (i + 1) / pieces)]).some(([a, b]) => {
    const t = ((pixel.x - a.x) * (b.x - a.x) + (pixel.y - a.y) * (b.y - a.y)) / (distance(a, b) ** 2 || 1)
    return distance(between(a, b, Math.max(0, Math.min(t, 1))), pixel) <= reach
  })
}

/** Reports whether all points lie beyond one side of a rectangle. @type {(points: Point[], left: number, top: number, right: number, bottom: number) => boolean} */
export const outside = (points, left, top, right, bottom) =>
  points.every(p => p.x < left) || points.every(p => p.x > right) || points.every(p => p.y < top) || points.every(p => p.y > bottom)
