// Draws a model.
import { writeCaptions } from './captions.mjs'
import { ahead, bearing, curveOf, outside } from './geometry.mjs'

/** @import { Camera, Curve, Point } from './geometry.mjs' */
/** @import { Edge, Model, Vertex } from './model.mjs' */
/** @import { Pen } from './pens.mjs' */
/** @typedef {Record<'surface' | 'text' | 'muted' | 'edge' | 'accent', string>} Colours */
/** @typedef {{model: Model, camera: Camera, colours: Colours, marked: (Vertex | Edge | undefined)[]}} Scene */

/** Above this many lines in view, they are drawn in a cheaper way. */
const MANY = 250

/** @param {Pen} pen @param {Scene} scene @returns {void} */
export function paint (pen, scene) {
  const { model, camera, colours, marked } = scene
  const { size, width, height } = camera
  /** @param {Point[]} points */
  const visible = points => !outside(points, -60, -60, width + 60, height + 60)
  /** @param {Edge} edge */
  const stressed = edge => marked.includes(edge) || marked.includes(edge.from) || marked.includes(edge.to)
  const lines = [...model.edges.values()].map(edge => ({ edge, curve: curveOf(edge, camera) })).filter(({ curve }) => visible(curve))
  const [strong, faint] = [lines.filter(({ edge }) => stressed(edge)), lines.filter(({ edge }) => !stressed(edge))]
  arrows(pen, faint.map(({ curve }) => curve), colours.edge, size)
  arrows(pen, strong.map(({ curve }) => curve), colours.accent, size)

  const discs = [...model.vertices.values()].map(vertex => ({ vertex, at: camera.toScreen(vertex) })).filter(({ at }) => visible([at]))
  for (const { vertex, at } of discs) {
    const radius = vertex.radius * size
    if (marked.includes(vertex)) {
      pen.disc(at, radius + 4.5, colours.accent)
      pen.disc(at, radius + 2, colours.surface)
    }
    pen.disc(at, radius, vertex.colour)
    if (vertex.badge && radius > 11) pen.text(vertex.badge, at, { size: radius > 20 ? 12 : 9, colour: '#14181f', bold: true })
  }

  writeCaptions(pen, scene, discs, [...strong, ...faint], strong.length)
}

/** @param {Pen} pen @param {Curve[]} curves @param {string} colour @param {number} size @returns {void} */
function arrows (pen, curves, colour, size) {
  // A line of one pixel is much cheaper than a wider one.
  pen.curves(curves, colour, curves.length > MANY ? Math.min(1, 2.5 * size) / devicePixelRatio : 1.3)
  if (size < 0.3 && curves.length > MANY) return // the heads would be specks
  pen.polygons(curves.map(([, , before, tip]) => {
    const [back, length] = [bearing(tip, before), Math.max(5, 9 * size)]
    return [tip, ahead(tip, back - 0.4, length), ahead(tip, back + 0.4, length)]
  }), colour)
}
