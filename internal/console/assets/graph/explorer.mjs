// A result as a graph, which grows as the user expands its nodes.
import { GraphNode, entitiesIn, plain } from '../api/values.mjs'
import { button, fill, h, iconButton, problem } from '../dom.mjs'
import { counted, numeral } from '../words.mjs'
import { KEYS } from './gestures.mjs'
import { legend, names, neighbours, properties } from './inspector.mjs'
import { MAX_NODES, MAX_RELATIONSHIPS, Model, captionOf, chooseCaption } from './model.mjs'
import { Picture } from './picture.mjs'

/** @import { Client } from '../api/client.mjs' */
/** @import { Relationship } from '../api/values.mjs' */
/** @import { Child } from '../dom.mjs' */
/** @import { Edge, Vertex } from './model.mjs' */

const PAGE = 50
/** A result may fill the picture, and still leave room to expand. */
const ROOM_TO_EXPAND = 1.5

export class Explorer {
  #model = new Model()
  #panel = h('div', { 'aria-live': 'polite' })
  #note = h('div', { class: 'note', role: 'status' })
  #search = h('input', { type: 'search', placeholder: 'Find a node', 'aria-label': 'Find a node', keydown: event => event.key === 'Enter' && this.#find() })
  /** Requests wait their turn, as each asks for what the picture still lacks. @type {Promise<void>} */
  #queue = Promise.resolve()
  #picture
  #ask
  #inResult

  /** @param {(GraphNode | Relationship)[]} entities @param {Client} client @param {string} database */
  constructor (entities, client, database) {
    /** @type {Client['ask']} */
    this.#ask = (statement, values) => client.ask(statement, values, { database })
    const nodes = new Set(entities.filter(entity => entity instanceof GraphNode).map(({ id }) => id))
    const ends = new Set(entities.flatMap(entity => entity instanceof GraphNode ? [] : [entity.start, entity.end]))
    const missing = [...ends].filter(id => !nodes.has(id))
    this.#inResult = nodes.size + missing.length
    this.#model.add(entities)
    this.#picture = new Picture(this.#model, 100, { selected: item => this.#selected(item), opened: vertex => this.#expand(vertex) })
    this.#picture.element.append(this.#note)
    this.element = h('div', { class: 'explorer' }, this.#picture.element, h('aside', { 'aria-label': 'Inspector' }, this.#search, this.#panel))
    this.#refresh()
    if (missing.length > 0) this.#fetchEnds(missing, entities)
    else if (ends.size === 0) this.#connect()
  }

  /** @param {() => Promise<void>} change @returns {void} */
  #enqueue (change) {
    this.#queue = this.#queue.then(change).then(() => this.#refresh(), error => { fill(this.#note, problem(error)) })
  }

  /** @param {string[]} ids of nodes that the result has only as the end of a relationship @param {(GraphNode | Relationship)[]} entities @returns {void} */
  #fetchEnds (ids, entities) {
    this.#enqueue(async () => {
      const rows = await this.#ask('MATCH (n) WHERE elementId(n) IN $ids RETURN n', { ids: ids.slice(0, MAX_NODES + 1) })
      this.#model.add([...entitiesIn(rows), ...entities])
      this.#picture.layout.restart()
    })
  }

  /** Adds the relationships among the nodes that are shown. @returns {void} */
  #connect () {
    this.#enqueue(async () => {
      const before = this.#model.edges.size
      this.#model.add(entitiesIn(await this.#ask(
        `MATCH (a) WHERE elementId(a) IN $ids MATCH (a)-[r]->(b) WHERE elementId(b) IN $ids RETURN r LIMIT ${MAX_RELATIONSHIPS + 1}`,
        { ids: [...this.#model.vertices.keys()] })))
      if (this.#model.edges.size > before) this.#picture.layout.restart()
    })
  }

  /** Adds a page of a node's relationships. @param {Vertex} vertex @returns {void} */
  #expand (vertex) {
    this.#enqueue(async () => {
      const before = this.#model.edges.size
      const rows = await this.#ask(
        `MATCH (n)-[r]-(m) WHERE elementId(n) = $id AND NOT elementId(r) IN $shown RETURN r, m LIMIT ${PAGE}`,
        { id: vertex.entity.id, shown: [...vertex.edges].map(edge => edge.entity.id) })
      this.#model.add(entitiesIn(rows), vertex, ROOM_TO_EXPAND)
      await this.#measure(vertex)
      if (this.#model.edges.size === before) return
      vertex.pinned = true // so that it is still under the pointer for the next page
      this.#picture.stir(0.6)
    })
  }

  /** @param {Vertex} vertex @returns {Promise<void>} */
  async #measure (vertex) {
    const [row] = await this.#ask('MATCH (n) WHERE elementId(n) = $id RETURN COUNT { (n)--() }', { id: vertex.entity.id })
    vertex.degree = Number(row?.[0] ?? vertex.edges.size)
  }

  /** @param {Vertex | Edge | undefined} item @returns {void} */
  #selected (item) {
    this.#refresh()
    if (item && 'edges' in item && item.degree === undefined) this.#enqueue(() => this.#measure(item))
  }

  /** Goes to the next node with a property that holds the text. @returns {void} */
  #find () {
    const wanted = this.#search.value.toLowerCase()
    const found = [...this.#model.vertices.values()]
      .filter(({ entity }) => [...entity.properties.values()].some(value => plain(value).toLowerCase().includes(wanted)))
    const next = found[(found.findIndex(vertex => vertex === this.#picture.selected) + 1) % found.length]
    if (next) this.#picture.visit(next)
    else fill(this.#note, h('p', {}, 'No node in the picture has that text.'))
  }

  /** @returns {void} */
  #refresh () {
    const { vertices, edges, overflowed } = this.#model
    for (const vertex of vertices.values()) {
      const hidden = (vertex.degree ?? 0) - vertex.edges.size
      vertex.badge = hidden > 0 ? '+' + hidden.toLocaleString('en-US', { notation: 'compact' }) : ''
    }
    const of = this.#inResult > vertices.size ? ` of ${numeral(this.#inResult)}` : ''
    fill(this.#note, overflowed && h('p', {}, `Only part is shown: ${numeral(vertices.size)}${of} nodes, with ${counted(edges.size, 'relationship')}.`))
    const item = this.#picture.selected
    const hadFocus = this.#panel.contains(document.activeElement)
    fill(this.#panel, item ? this.#details(item) : this.#overview())
    if (hadFocus) this.#picture.canvas.focus()
    this.#picture.redraw()
  }

  /** @returns {Child[]} */
  #overview () {
    const [vertices, edges] = [[...this.#model.vertices.values()], [...this.#model.edges.values()]]
    return [
      h('h3', {}, counted(vertices.length, 'node')), legend(vertices.flatMap(({ entity }) => entity.labels), true),
      h('h3', {}, counted(edges.length, 'relationship')), legend(edges.map(({ entity }) => entity.type), false),
      h('div', { class: 'actions' }, button('Connect the nodes', () => this.#connect(), { title: 'Show every relationship among these nodes' })),
      h('p', { class: 'hint' }, 'Click to inspect, double-click to expand, drag to move and scroll to zoom.'),
      h('p', { class: 'hint keys' }, KEYS)
    ]
  }

  /** @param {Vertex | Edge} item @returns {Child[]} */
  #details (item) {
    const isNode = 'edges' in item
    return [
      h('header', {}, h('h2', {}, isNode ? item.caption || 'Node' : 'Relationship'), iconButton('close', 'Close', () => this.#picture.select(undefined))),
      names(item),
      properties(item.entity.properties, isNode ? key => this.#caption(item, key) : undefined),
      h('p', { class: 'hint id', title: 'elementId' }, item.entity.id),
      ...isNode ? this.#actions(item) : [],
      ...neighbours(this.#picture, item)
    ]
  }

  /** @param {Vertex} example @param {string} key @returns {void} */
  #caption (example, key) {
    chooseCaption(example.entity, key)
    for (const vertex of this.#model.vertices.values()) vertex.caption = captionOf(vertex.entity)
    this.#refresh()
  }

  /** @param {Vertex} vertex @returns {Child[]} */
  #actions (vertex) {
    const degree = Math.max(vertex.degree ?? 0, vertex.edges.size)
    const hidden = degree - vertex.edges.size
    return [
      h('h3', {}, (hidden > 0 ? `${numeral(vertex.edges.size)} of ` : '') + counted(degree, 'relationship')),
      h('div', { class: 'actions' },
        hidden > 0 && button(`Show ${Math.min(hidden, PAGE)} more`, () => this.#expand(vertex), { class: 'primary' }),
        button('Hide node', () => {
          this.#model.remove(vertex)
          this.#picture.select(undefined)
        }))
    ]
  }
}
