// Cypher's values in JavaScript. They travel as typed JSON, so an integer is a bigint and loses no digit.
import { quoteName, quoteString } from '../editor/cypher.mjs'

/** @typedef {{$type: string, _value: any}} Wire */
/** @typedef {null | boolean | bigint | number | string | Literal | GraphNode | Relationship | Path | Value[] | Map<string, Value>} Value */

/** A time, a duration, a point, a vector, a UUID or bytes, as the server wrote it. */
export class Literal {
  /** @param {string} text @param {string} [json] */
  constructor (text, json = JSON.stringify(text)) {
    this.text = text
    this.json = json
  }
}

export class GraphNode {
  /** @param {string} id @param {string[]} labels @param {Map<string, Value>} properties */
  constructor (id, labels, properties) {
    this.id = id
    this.labels = labels
    this.properties = properties
  }
}

export class Relationship {
  /** @param {string} id @param {string} type @param {string} start @param {string} end @param {Map<string, Value>} properties */
  constructor (id, type, start, end, properties) {
    this.id = id
    this.type = type
    this.start = start
    this.end = end
    this.properties = properties
  }
}

export class Path {
  /** @param {(GraphNode | Relationship)[]} steps nodes and relationships in turn */
  constructor (steps) { this.steps = steps }
}

/** @param {Wire} wire @returns {Value} */
export function decode ({ $type, _value: v }) {
  switch ($type) {
    case 'Null': case 'Boolean': case 'String': return v
    case 'Integer': return BigInt(v)
    case 'Float': return Number(v)
    case 'List': return v.map(decode)
    case 'Map': return decodeMap(v)
    case 'Node': return new GraphNode(v._element_id, v._labels, decodeMap(v._properties))
    case 'Relationship':
      return new Relationship(v._element_id, v._type, v._start_node_element_id, v._end_node_element_id, decodeMap(v._properties))
    case 'Path': return new Path(v.map(decode))
    case 'Vector': {
      const list = `[${v.coordinates.join(', ')}]`
      return new Literal(`vector(${list}, ${v.coordinates.length}, ${v.coordinatesType})`, list)
    }
    default: return new Literal(String(v))
  }
}

/** @param {Record<string, Wire>} entries @returns {Map<string, Value>} */
const decodeMap = entries => new Map(Object.entries(entries).map(([key, wire]) => [key, decode(wire)]))

/** @param {string | string[]} value @returns {Wire} */
export const encode = value => Array.isArray(value) ? { $type: 'List', _value: value.map(encode) } : { $type: 'String', _value: value }

/** @param {number} n @returns {string} */
const float = n => Object.is(n, -0) ? '-0.0' : String(n).replace(/^-?\d+$/, '$&.0')

const POINT = /^SRID=(\d+);POINT (?:Z )?\((.*)\)$/

/** @param {string} srid @param {string[]} coordinates @returns {string} */
function point (srid, coordinates) {
  const keys = ['4326', '4979'].includes(srid) ? ['longitude', 'latitude', 'height'] : ['x', 'y', 'z']
  return `point({${coordinates.map((coordinate, i) => `${keys[i]}: ${coordinate}`).join(', ')}})`
}

/** Writes a value as Cypher does. @param {Value} value @returns {string} */
export function format (value) {
  if (typeof value === 'string') return quoteString(value)
  if (typeof value === 'number') return float(value)
  if (value === null || typeof value !== 'object') return String(value)
  if (Array.isArray(value)) return `[${value.map(format).join(', ')}]`
  if (value instanceof Map) return `{${[...value].map(([key, item]) => `${quoteName(key)}: ${format(item)}`).join(', ')}}`
  if (value instanceof Literal) return value.text.replace(POINT, (_, srid, numbers) => point(srid, numbers.split(' ')))
  if (value instanceof Path) {
    return value.steps.map((step, i) => {
      if (step instanceof GraphNode) return format(step)
      return step.start === value.steps[i - 1].id ? `-${format(step)}->` : `<-${format(step)}-`
    }).join('')
  }
  const names = (value instanceof GraphNode ? value.labels : [value.type]).map(name => ':' + quoteName(name)).join('')
  const inside = [names, value.properties.size > 0 ? format(value.properties) : ''].filter(Boolean).join(' ')
  return value instanceof GraphNode ? `(${inside})` : `[${inside}]`
}

/** Is format, but for a string, which stands without quotes. @param {Value} value @returns {string} */
export const plain = value => typeof value === 'string' ? value : format(value)

/** Writes a value as indented JSON, in the shape of the Query API's plain form. @param {Value} value @param {string} [indent] @returns {string} */
export function toJSON (value, indent = '') {
  if (typeof value === 'number') return Number.isFinite(value) ? float(value) : `"${value}"`
  if (typeof value === 'bigint') return String(value)
  if (value === null || typeof value !== 'object') return JSON.stringify(value)
  if (value instanceof Literal) return value.json
  if (value instanceof Path) return toJSON(value.steps, indent)
  const inner = indent + '  '
  /** @type {(open: string, lines: string[], close: string) => string} */
  const block = (open, lines, close) => lines.length ? `${open}\n${inner}${lines.join(',\n' + inner)}\n${indent}${close}` : open + close
  if (!Array.isArray(value)) return block('{', fieldsOf(value).map(([key, item]) => `${JSON.stringify(key)}: ${toJSON(item, inner)}`), '}')
  const items = value.map(item => toJSON(item, inner))
  return value.some(item => item && typeof item === 'object') ? block('[', items, ']') : `[${items.join(', ')}]`
}

/** @param {GraphNode | Relationship | Map<string, Value>} value @returns {[string, Value][]} */
function fieldsOf (value) {
  if (value instanceof Map) return [...value]
  const own = value instanceof GraphNode
    ? { labels: value.labels }
    : { type: value.type, startNodeElementId: value.start, endNodeElementId: value.end }
  return Object.entries({ elementId: value.id, ...own, properties: value.properties })
}

/** Yields the nodes and relationships in a value, at any depth. @param {Value} value @returns {Generator<GraphNode | Relationship>} */
export function * entitiesIn (value) {
  if (value instanceof GraphNode || value instanceof Relationship) yield value
  else if (value instanceof Path) yield * value.steps
  else if (Array.isArray(value) || value instanceof Map) for (const item of value.values()) yield * entitiesIn(item)
}
