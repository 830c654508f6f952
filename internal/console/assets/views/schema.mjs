// The Schema view: labels and types as a diagram with their counts, and the indexes and constraints.
import { countAll, nodesOf, relationshipsOf } from '../api/catalog.mjs'
import { button, fill, h, iconButton, problem, table } from '../dom.mjs'
import { quoteName } from '../editor/cypher.mjs'
import { chip, neighbours } from '../graph/inspector.mjs'
import { Model } from '../graph/model.mjs'
import { Picture } from '../graph/picture.mjs'
import { counted, numeral } from '../words.mjs'

/** @import { Catalog } from '../api/catalog.mjs' */
/** @import { Client } from '../api/client.mjs' */
/** @import { GraphNode, Relationship } from '../api/values.mjs' */
/** @import { Edge, Vertex } from '../graph/model.mjs' */
/** @typedef {{client: Client, catalog: Catalog, signal: AbortSignal, ask: (query: string) => void}} Context */

const SAMPLE = 1000
const MAX_LINKS = 1000

/** @param {Context} context @returns {Promise<HTMLElement>} */
export async function schemaView (context) {
  const { client, signal } = context
  const [diagram, indexes, constraints] = await Promise.all([
    diagramOf(context),
    client.ask('SHOW INDEXES YIELD name, type, labelsOrTypes, properties, entityType', {}, { signal }),
    client.ask('SHOW CONSTRAINTS YIELD name, type, labelsOrTypes, properties, entityType', {}, { signal })
  ])
  return h('div', { class: 'page schema' }, h('section', { class: 'card diagram', 'aria-label': 'Diagram' }, diagram), listOf('Indexes', indexes), listOf('Constraints', constraints))
}

/** @param {string} title @param {any[][]} rows @returns {HTMLElement} */
function listOf (title, rows) {
  return h('section', { class: 'card', 'aria-label': title }, h('h2', {}, title), rows.length === 0
    ? h('p', { class: 'hint' }, 'There are none.')
    : table(['Name', 'Kind', 'For', 'Properties'], rows.map(([name, kind, tokens, keys, entity]) => [
      name,
      kind.toLowerCase().replaceAll('_', ' '),
      tokens ? h('div', { class: 'chips' }, tokens.map((/** @type {string} */ token) => chip(token, entity === 'NODE'))) : `all ${entity.toLowerCase()}s`,
      keys?.join(', ')
    ])))
}

/** @param {string} from @param {string} type @param {string} to @returns {string} */
const patternOf = (from, type, to) => `(:${quoteName(from)})-[:${quoteName(type)}]->(:${quoteName(to)})`

/** @param {Context} context @returns {Promise<HTMLElement>} */
async function diagramOf (context) {
  const { client, catalog, signal } = context
  const [[nodes, proposed]] = /** @type {[GraphNode[], Relationship[]][]} */ (await client.ask('CALL db.schema.visualization()', {}, { signal }))
  if (nodes.length === 0) return h('div', { class: 'message' }, h('p', {}, 'No node has a label yet, so there is nothing to draw.'))
  const labelOf = new Map(nodes.map(({ id, labels }) => [id, labels[0]]))
  // The procedure may join labels that no relationship joins, which counting shows.
  const links = proposed.slice(0, MAX_LINKS)
  const counts = await countAll(client, links.map(({ start, type, end }) => patternOf(labelOf.get(start) ?? '', type, labelOf.get(end) ?? '')), signal)
  const countOf = new Map(links.map(({ id }, i) => [id, counts[i]]))
  for (const { id, labels } of nodes) countOf.set(id, catalog.labels.find(({ name }) => name === labels[0])?.count ?? 0n)

  const model = new Model()
  model.add([...nodes, ...links.filter(({ id }) => countOf.get(id))])
  for (const vertex of model.vertices.values()) {
    const count = Number(countOf.get(vertex.entity.id))
    Object.assign(vertex, { radius: 21 + 1.5 * Math.log10(count + 1), badge: count.toLocaleString('en-US', { notation: 'compact' }) })
  }
  for (const edge of model.edges.values()) edge.caption += ` (${numeral(countOf.get(edge.entity.id) ?? 0)})`

  const panel = h('aside', { 'aria-label': 'Inspector', 'aria-live': 'polite' })
  /** @param {Vertex | Edge} [item] */
  const selected = item => fill(panel, item ? detailsOf(item, picture, context) : overviewOf(picture, catalog))
  const picture = new Picture(model, 170, { selected })
  if (proposed.length > links.length) picture.element.append(h('div', { class: 'note' }, h('p', {}, `Only the first ${numeral(MAX_LINKS)} links between labels are shown.`)))
  selected()
  return h('div', { class: 'explorer' }, picture.element, panel)
}

/** @param {Picture} picture @param {Catalog} catalog @returns {HTMLElement[]} */
function overviewOf (picture, { labels, types }) {
  /** @type {(label: HTMLElement, item?: Vertex | Edge) => HTMLElement} */
  const link = (label, item) => item ? button(label, () => { picture.select(item); picture.canvas.focus() }, { class: 'bare' }) : label
  const [vertices, edges] = [[...picture.model.vertices.values()], [...picture.model.edges.values()]]
  return [
    h('h3', {}, counted(labels.length, 'label')),
    h('div', { class: 'chips' }, labels.map(({ name, count }) => link(chip(name, true, count), vertices.find(({ entity }) => entity.labels[0] === name)))),
    h('h3', {}, counted(types.length, 'relationship type')),
    h('div', { class: 'chips' }, types.map(({ name, count }) => link(chip(name, false, count), edges.find(({ entity }) => entity.type === name)))),
    h('p', { class: 'hint' }, 'Choose a label or a type to see its properties.')
  ]
}

/** @param {Vertex | Edge} item @param {Picture} picture @param {Context} context @returns {import('../dom.mjs').Child[]} */
function detailsOf (item, picture, { client, signal, ask }) {
  const isLabel = 'edges' in item
  const name = isLabel ? item.entity.labels[0] : item.entity.type
  const keys = h('div')
  client.ask(`MATCH ${isLabel ? nodesOf(name) : relationshipsOf(name)} WITH n LIMIT ${SAMPLE} UNWIND keys(n) AS key
    RETURN key, collect(DISTINCT replace(valueType(n[key]), ' NOT NULL', '')) AS types ORDER BY key`, {}, { signal })
    .then(rows => fill(keys, h('dl', {}, rows.flatMap(([key, types]) => [h('dt', {}, key), h('dd', {}, types.join(' | ').toLowerCase())])),
      h('p', { class: 'hint' }, `${rows.length > 0 ? 'The' : 'There are no'} properties in a sample of up to ${numeral(SAMPLE)}.`)),
    error => fill(keys, problem(error)))
  const query = isLabel ? `MATCH ${nodesOf(name)} RETURN n` : `MATCH p = ${patternOf(item.from.entity.labels[0], name, item.to.entity.labels[0])} RETURN p`
  return [
    h('header', {}, h('h2', {}, name), iconButton('close', 'Close', () => { picture.select(undefined); picture.canvas.focus() })),
    keys,
    h('div', { class: 'actions' }, button('Show some', () => ask(query + ' LIMIT 50'))),
    ...neighbours(picture, item)
  ]
}
