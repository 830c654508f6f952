// Every vertex repels every other. The Barnes-Hut method takes a far square of a quadtree as one body, so a step costs n log n.

/** @import { Vertex } from './model.mjs' */

/** A square counts as one body if its side is under this share of its distance. */
const THETA = 1
const LEAF = 6
/** Nearer than this, the force grows no further. */
const SOFTENING = 15
/** Nearer than this, two vertices collide: they move apart however cool the layout is. */
const CLEARANCE = 52

/** @typedef {{x: number, y: number, mass: number, side: number, bodies: Vertex[], quarters: Square[]}} Square */

/** @param {Vertex[]} bodies @param {number} left @param {number} top @param {number} side @returns {Square} */
function divide (bodies, left, top, side) {
  let [x, y] = [0, 0]
  for (const body of bodies) {
    x += body.x
    y += body.y
  }
  /** @type {Square} */
  const square = { x: x / bodies.length, y: y / bodies.length, mass: bodies.length, side, bodies, quarters: [] }
  if (bodies.length <= LEAF || side < 1) return square
  const half = side / 2
  /** @type {Vertex[][]} */
  const parts = [[], [], [], []]
  for (const body of bodies) parts[(body.x < left + half ? 0 : 1) + (body.y < top + half ? 0 : 2)].push(body)
  parts.forEach((part, i) => part.length && square.quarters.push(divide(part, left + (i & 1) * half, top + (i >> 1) * half, half)))
  return square
}

/** @param {Vertex} vertex @param {number} dx @param {number} dy @param {number} strength @returns {void} */
function push (vertex, dx, dy, strength) {
  const square = dx * dx + dy * dy
  const collision = square > 0 && square < CLEARANCE * CLEARANCE ? 0.3 * (CLEARANCE / Math.sqrt(square) - 1) : 0
  const force = collision + strength / (square + SOFTENING * SOFTENING)
  vertex.vx += dx * force
  vertex.vy += dy * force
}

/** @param {Vertex} vertex @param {Square} square @param {number} strength @returns {void} */
function repelFrom (vertex, square, strength) {
  const dx = vertex.x - square.x
  const dy = vertex.y - square.y
  if (Math.max(square.side / THETA, CLEARANCE) ** 2 < dx * dx + dy * dy) push(vertex, dx, dy, strength * square.mass)
  else if (square.quarters.length > 0) for (const quarter of square.quarters) repelFrom(vertex, quarter, strength)
  else for (const body of square.bodies) push(vertex, vertex.x - body.x, vertex.y - body.y, strength)
}

/** Adds the repulsion to each velocity. @param {Vertex[]} vertices @param {number} strength @returns {void} */
export function repel (vertices, strength) {
  const reach = vertices.reduce((most, { x, y }) => Math.max(most, Math.abs(x), Math.abs(y)), 1)
  const root = divide(vertices, -reach, -reach, 2 * reach)
  for (const vertex of vertices) repelFrom(vertex, root, strength)
}
