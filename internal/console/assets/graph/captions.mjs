// The words in a picture. They keep their size at any zoom, and are left out where they would cover other words.
import { ahead, along, bearing, distance } from './geometry.mjs'
import { widthOf } from './pens.mjs'

/** @import { Curve, Point } from './geometry.mjs' */
/** @import { Edge, Vertex } from './model.mjs' */
/** @import { Scene } from './paint.mjs' */
/** @import { Pen } from './pens.mjs' */
/** @typedef {{vertex: Vertex, at: Point}} Disc */
/** @typedef {{edge: Edge, curve: Curve}} Line */

const NODE_SIZE = 12
const EDGE_SIZE = 10
/** With more in view than this, only those that matter most get a caption. */
const CROWD = 250
const FEW = 20
/** The screen is divided into square cells of this many pixels, to note what is on it. */
const CELL = 4

/** @param {Point} centre @param {number} width @param {number} height @returns {number[]} */
function cellsOf ({ x, y }, width, height) {
  const cells = []
  for (let row = Math.floor((y - height / 2) / CELL); row * CELL <= y + height / 2; row++) {
    for (let column = Math.floor((x - width / 2) / CELL); column * CELL <= x + width / 2; column++) cells.push(row * 8192 + column)
  }
  return cells
}

/** @param {Pen} pen @param {Scene} scene @param {Disc[]} discs @param {Line[]} lines the stressed ones first @param {number} stressed @returns {void} */
export function writeCaptions (pen, scene, discs, lines, stressed) {
  const writer = new Writer(pen, scene)
  if (discs.length <= CROWD) for (const disc of discs) writer.spare(disc)
  if (lines.length <= CROWD) for (const line of lines) writer.shun(line)
  /** @param {Disc} disc */
  const rank = ({ vertex }) => scene.marked.includes(vertex) ? 1e9 : vertex.edges.size
  for (const disc of discs.sort((a, b) => rank(b) - rank(a)).slice(0, discs.length > CROWD ? FEW : CROWD)) writer.node(disc)
  for (const [i, line] of lines.slice(0, lines.length > CROWD ? Math.min(stressed, FEW) : CROWD).entries()) writer.edge(line, i < stressed)
}

class Writer {
  /** The cells of nodes and words. @type {Set<number>} */
  #taken = new Set()
  /** The cells of lines, with how much it would hurt to cover each. @type {Map<number, number>} */
  #shunned = new Map()

  /** @param {Pen} pen @param {Scene} scene */
  constructor (pen, scene) {
    this.pen = pen
    this.scene = scene
  }

  /** @param {Disc} disc @returns {void} */
  spare ({ vertex, at }) {
    const side = 1.4 * vertex.radius * this.scene.camera.size
    this.#take(cellsOf(at, side, side))
  }

  /** @param {Line} line @returns {void} */
  shun ({ curve }) {
    const steps = Math.min(60, Math.ceil((distance(curve[0], curve[1]) + distance(curve[1], curve[3])) / CELL)) || 1
    for (let i = 0; i <= steps; i++) this.#shunned.set(cellsOf(along(curve, i / steps), 0, 0)[0], i > steps - 3 ? 8 : 1) // the arrow's head matters most
  }

  /** Writes on the side of the node that covers the least, and below it among equals. @param {Disc} disc @returns {void} */
  node ({ vertex, at: { x, y } }) {
    const { camera, colours, marked } = this.scene
    const lettering = { size: NODE_SIZE, colour: colours.text, halo: colours.surface, bold: true }
    const [radius, width] = [vertex.radius * camera.size, widthOf(vertex.caption, lettering)]
    const [dx, dy] = [radius + width / 2 + 7, radius + NODE_SIZE]
    const [best] = [{ x, y: y + dy }, { x, y: y - dy }, { x: x + dx, y }, { x: x - dx, y }]
      .map((at, i) => ({ at, cells: cellsOf(at, width + 6, NODE_SIZE - 2), order: i }))
      .filter(({ cells }) => marked.includes(vertex) || this.#free(cells))
      .map(side => ({ ...side, harm: side.cells.reduce((sum, cell) => sum + (this.#shunned.get(cell) ?? 0), side.order) }))
      .sort((a, b) => a.harm - b.harm)
    if (!best || !vertex.caption) return
    this.#take(best.cells)
    this.pen.text(vertex.caption, best.at, lettering)
  }

  /** Writes in a gap of the line, or outside a loop, and never upside down. @param {Line} line @param {boolean} stressed @returns {void} */
  edge ({ edge: { caption, from, to }, curve }, stressed) {
    const { colours } = this.scene
    const [start, , , end] = curve
    const angle = Math.atan(Math.tan(bearing(start, end)))
    const lettering = { size: EDGE_SIZE, colour: stressed ? colours.accent : colours.muted, angle }
    const half = widthOf(caption, lettering) / 2 + 2
    if (from !== to && distance(start, end) < 2 * half + 16) return
    const at = ahead(along(curve, 0.5), bearing(start, end) - Math.PI / 2, from === to ? EDGE_SIZE * 0.8 : 0)
    const cells = []
    for (let offset = -half; offset <= half; offset += CELL) cells.push(...cellsOf(ahead(at, angle, offset), CELL, CELL))
    if (!this.#free(cells)) return
    this.#take(cells)
    const corners = [[-1, -1], [1, -1], [1, 1], [-1, 1]].map(([i, j]) => ahead(ahead(at, angle, i * half), angle + Math.PI / 2, j * EDGE_SIZE / 2))
    this.pen.polygons([corners], colours.surface)
    this.pen.text(caption, at, lettering)
  }

  /** @param {number[]} cells @returns {boolean} */
  #free (cells) { return !cells.some(cell => this.#taken.has(cell)) }

  /** @param {number[]} cells @returns {void} */
  #take (cells) { for (const cell of cells) this.#taken.add(cell) }
}
