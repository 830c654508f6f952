// What a picture holds: the nodes and relationships, with their places and captions.
import { GraphNode, plain } from '../api/values.mjs'
import { recall, remember } from '../settings.mjs'
import { shorten } from '../words.mjs'
import { colourOf } from './colours.mjs'
import { spiral } from './placement.mjs'

/** @import { Relationship } from '../api/values.mjs' */
/**
 * @typedef {object} Vertex
 * @property {GraphNode} entity
 * @property {number} x
 * @property {number} y
 * @property {number} vx
 * @property {number} vy
 * @property {boolean} pinned by a drag
 * @property {number} radius
 * @property {string} colour
 * @property {string} caption
 * @property {string} badge text inside the circle
 * @property {Set<Edge>} edges
 * @property {number} [degree] in the database, once that is known
 */
/**
 * @typedef {object} Edge
 * @property {Relationship} entity
 * @property {Vertex} from
 * @property {Vertex} to
 * @property {string} caption
 * @property {Edge[]} bundle all edges between the same two vertices, this one among them
 * @property {number} place in the bundle
 */

export const MAX_NODES = 2000
export const MAX_RELATIONSHIPS = 6000
const RADIUS = 17

export class Model {
  /** @type {Map<string, Vertex>} */
  vertices = new Map()
  /** @type {Map<string, Edge>} */
  edges = new Map()
  /** Whether something was left out for want of room. */
  overflowed = false

  /**
   * Adds what is new, as far as there is room. New nodes start on a spiral around near, so the same data give the same picture.
   * @param {Iterable<GraphNode | Relationship>} entities
   * @param {{x: number, y: number}} [near]
   * @param {number} [room] how many times the usual limits it may hold
   * @returns {void}
   */
  add (entities, near = { x: 0, y: 0 }, room = 1) {
    const relationships = []
    let added = 0
    for (const entity of entities) {
      if (!(entity instanceof GraphNode)) relationships.push(entity)
      else if (this.vertices.has(entity.id)) continue
      else if (this.vertices.size >= room * MAX_NODES) this.overflowed = true
      else {
        const { x, y } = spiral(++added, 20)
        this.vertices.set(entity.id, vertexOf(entity, near.x + x, near.y + y))
      }
    }
    for (const entity of relationships) {
      if (this.edges.has(entity.id)) continue
      if (this.edges.size >= room * MAX_RELATIONSHIPS) this.overflowed = true
      else this.#link(entity)
    }
  }

  /** @param {Relationship} entity @returns {void} */
  #link (entity) {
    const [from, to] = [this.vertices.get(entity.start), this.vertices.get(entity.end)]
    if (!from || !to) return
    const fewer = from.edges.size < to.edges.size ? from : to
    const sibling = [...fewer.edges].find(edge => (edge.from === from && edge.to === to) || (edge.from === to && edge.to === from))
    const bundle = sibling?.bundle ?? []
    const edge = { entity, from, to, caption: shorten(entity.type, 24), bundle, place: bundle.length }
    bundle.push(edge)
    from.edges.add(edge)
    to.edges.add(edge)
    this.edges.set(entity.id, edge)
  }

  /** @param {Vertex} vertex @returns {void} */
  remove (vertex) {
    for (const edge of vertex.edges) {
      this.edges.delete(edge.entity.id)
      edge.from.edges.delete(edge)
      edge.to.edges.delete(edge)
    }
    this.vertices.delete(vertex.entity.id)
  }
}

/** @param {GraphNode} entity @param {number} x @param {number} y @returns {Vertex} */
function vertexOf (entity, x, y) {
  const looks = { radius: RADIUS, colour: colourOf(entity.labels), caption: captionOf(entity), badge: '' }
  return { entity, x, y, vx: 0, vy: 0, pinned: false, edges: new Set(), ...looks }
}

const CAPTION_KEYS = [/^name$/i, /^title$/i, /^(label|caption)$/i, /name$/i, /^(text|description)$/i, /^(id|key|code)$/i]

/** The key that the user has chosen for the captions of each combination of labels. @type {Map<string, string>} */
const chosenKeys = new Map(recall('captions', []))

/** Has nodes with the labels of this one show a key from now on. @param {GraphNode} node @param {string} key @returns {void} */
export const chooseCaption = (node, key) => remember('captions', [...chosenKeys.set(String(node.labels), key)])

/** Gives the chosen property, or else the one that most likely names a node. @param {GraphNode} node @returns {string} */
export function captionOf ({ properties, labels }) {
  const wanted = [...properties].find(([key]) => key === chosenKeys.get(String(labels)))
  const scalars = [...properties].filter(([, value]) => !Array.isArray(value))
  const named = CAPTION_KEYS.map(pattern => scalars.find(([key]) => pattern.test(key))).find(Boolean)
  const chosen = wanted ?? named ?? scalars.find(([, value]) => typeof value === 'string') ?? scalars[0]
  return shorten(chosen ? plain(chosen[1]) : labels[0] ?? '', 26).replace(/[\s\p{Cc}]+/gu, ' ')
}
