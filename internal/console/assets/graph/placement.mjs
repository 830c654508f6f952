// First places for a layout. Forces cannot undo a tangle, so each connected part starts out unfolded, by its nodes' distances
// from a few far-apart pivots.

/** @import { Model, Vertex } from './model.mjs' */

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5))

/** Returns the nth place on a spiral that fills the plane evenly. @param {number} n @param {number} gap @returns {{x: number, y: number}} */
export const spiral = (n, gap) => ({ x: gap * Math.sqrt(n) * Math.cos(n * GOLDEN_ANGLE), y: gap * Math.sqrt(n) * Math.sin(n * GOLDEN_ANGLE) })

/** Counts the hops to all that a vertex reaches. @param {Vertex} start @returns {Map<Vertex, number>} */
function hopsFrom (start) {
  const hops = new Map([[start, 0]])
  for (const [vertex, count] of hops) { // which also visits what is added meanwhile
    for (const { from, to } of vertex.edges) {
      const other = from === vertex ? to : from
      if (!hops.has(other)) hops.set(other, count + 1)
    }
  }
  return hops
}

/** Each pivot is as far as can be from the earlier ones. @param {Vertex[]} part in order of hops from its first @returns {((vertex: Vertex) => number)[]} */
function pivotsOf (part) {
  /** @type {((vertex: Vertex) => number)[]} */
  const pivots = []
  /** @param {Vertex} vertex */
  const nearest = vertex => Math.min(...pivots.map(hopsTo => hopsTo(vertex)))
  for (let pivot = part[part.length - 1]; pivots.length < 4; pivot = part.reduce((a, b) => nearest(b) > nearest(a) ? b : a)) {
    const hops = hopsFrom(pivot)
    pivots.push(vertex => hops.get(vertex) ?? 0)
  }
  return pivots
}

/** Places all vertices but those that the user has. @param {Model} model @param {number} spacing @returns {void} */
export function place (model, spacing) {
  const unseen = new Set(model.vertices.values())
  const parts = []
  for (const first of unseen) {
    const part = [...hopsFrom(first).keys()]
    for (const vertex of part) unseen.delete(vertex)
    parts.push(part)
  }
  let placed = 0
  for (const part of parts.sort((a, b) => b.length - a.length)) {
    const [west, east, north, south] = pivotsOf(part)
    const centre = spiral(placed, spacing * 0.6)
    part.forEach((vertex, i) => {
      const apart = spiral(i, spacing / 10) // as many share their distances
      if (vertex.pinned) return
      vertex.x = centre.x + apart.x + (west(vertex) - east(vertex)) * spacing / 2
      vertex.y = centre.y + apart.y + (north(vertex) - south(vertex)) * spacing / 3
    })
    placed += part.length
  }
}
