// Two ways to draw the same picture: on a canvas for the screen, and as SVG to save.
import { svg } from '../dom.mjs'

/** @import { Curve, Point } from './geometry.mjs' */
/** @typedef {{size: number, colour: string, halo?: string, bold?: boolean, angle?: number}} Lettering */
/**
 * @typedef {object} Pen
 * @property {(curves: Curve[], colour: string, width: number) => void} curves
 * @property {(polygons: Point[][], colour: string) => void} polygons
 * @property {(centre: Point, radius: number, colour: string) => void} disc
 * @property {(text: string, centre: Point, lettering: Lettering) => void} text
 */

const FONT = 'system-ui, "Segoe UI", Inter, Helvetica, Arial, sans-serif'
const HALO = 4

/** @param {Lettering} lettering @returns {string} */
const fontOf = ({ bold, size }) => `${bold ? 600 : 400} ${size}px ${FONT}`
const ruler = /** @type {OffscreenCanvasRenderingContext2D} */ (new OffscreenCanvas(1, 1).getContext('2d'))

/** @param {string} text @param {Lettering} lettering @returns {number} */
export function widthOf (text, lettering) {
  ruler.font = fontOf(lettering)
  return ruler.measureText(text).width
}

/** @param {CanvasRenderingContext2D} context @returns {Pen} */
export function canvasPen (context) {
  Object.assign(context, { textAlign: 'center', textBaseline: 'middle', lineJoin: 'round' })
  return {
    // Many short paths are drawn faster than one that crosses itself.
    curves (curves, colour, width) {
      Object.assign(context, { strokeStyle: colour, lineWidth: width })
      for (const [a, b, c, d] of curves) {
        context.beginPath()
        context.moveTo(a.x, a.y)
        const straight = Math.abs((b.x - a.x) * (d.y - a.y) - (b.y - a.y) * (d.x - a.x)) < 0.01
        if (straight) context.lineTo(d.x, d.y)
        else context.bezierCurveTo(b.x, b.y, c.x, c.y, d.x, d.y)
        context.stroke()
      }
    },
    polygons (polygons, colour) {
      context.fillStyle = colour
      for (const corners of polygons) {
        context.beginPath()
        for (const { x, y } of corners) context.lineTo(x, y)
        context.fill()
      }
    },
    disc ({ x, y }, radius, colour) {
      context.fillStyle = colour
      context.beginPath()
      context.arc(x, y, radius, 0, 2 * Math.PI)
      context.fill()
    },
    text (text, { x, y }, lettering) {
      const { colour, halo, angle = 0 } = lettering
      context.save()
      context.translate(x, y)
      context.rotate(angle)
      Object.assign(context, { font: fontOf(lettering), fillStyle: colour, strokeStyle: halo, lineWidth: HALO })
      if (halo) context.strokeText(text, 0, 0)
      context.fillText(text, 0, 0)
      context.restore()
    }
  }
}

/** @param {number} width @param {number} height @param {string} background @returns {Pen & {file: () => string}} */
export function svgPen (width, height, background) {
  const root = svg('svg', { viewBox: `0 0 ${width} ${height}`, 'font-family': FONT, 'text-anchor': 'middle', 'stroke-linejoin': 'round' })
  /** @type {(...args: Parameters<typeof svg>) => void} */
  const add = (...args) => root.append('\n', svg(...args))
  /** @param {Point[]} points */
  const list = points => points.map(({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`).join(' ')
  add('rect', { width, height, fill: background })
  return {
    curves (curves, stroke, strokeWidth) {
      const d = curves.map(([start, ...rest]) => `M${list([start])}C${list(rest)}`).join('')
      if (d) add('path', { d, fill: 'none', stroke, 'stroke-width': strokeWidth.toFixed(1) })
    },
    polygons (polygons, fill) {
      if (polygons.length > 0) add('path', { d: polygons.map(corners => `M${list(corners)}z`).join(''), fill })
    },
    disc: ({ x, y }, radius, fill) => add('circle', { cx: x.toFixed(1), cy: y.toFixed(1), r: radius.toFixed(1), fill }),
    text (text, centre, { size, colour, halo, bold, angle = 0 }) {
      add('text', {
        transform: `translate(${list([centre])})` + (angle ? ` rotate(${Math.round(angle * 180 / Math.PI)})` : ''),
        dy: '.35em',
        textLength: widthOf(text, { size, colour, bold }).toFixed(1), // the viewer may have a wider font
        lengthAdjust: 'spacingAndGlyphs',
        'font-size': size,
        'font-weight': bold ? 600 : undefined,
        fill: colour,
        ...halo && { stroke: halo, 'stroke-width': HALO, 'paint-order': 'stroke' }
      }, text.replace(/[\p{Cc}\ufffe\uffff]/gu, ' ')) // XML has no way to hold these
    },
    file: () => new XMLSerializer().serializeToString(root) + '\n'
  }
}
