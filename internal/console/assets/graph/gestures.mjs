// What the pointer and the keyboard do to a picture.
import { distance, pick } from './geometry.mjs'

/** @import { Point } from './geometry.mjs' */
/** @import { Vertex } from './model.mjs' */
/** @import { Picture } from './picture.mjs' */

export const KEYS = 'Arrows pan, + and − zoom, 0 fits. N and P step through the nodes, Enter expands one, and Escape lets it go.'
/** A press that moves fewer pixels than this is a click. */
const SLACK = 4

/** @param {MouseEvent} event @returns {Point} */
const pixelOf = event => ({ x: event.offsetX, y: event.offsetY })

/** @param {Picture} picture @returns {void} */
export function listen (picture) {
  const { canvas, model, camera } = picture
  /** @type {{last: Point, vertex?: Vertex, moved: boolean} | undefined} */
  let press
  /** @param {MouseEvent} event */
  const vertexAt = event => {
    const item = pick(model, camera, pixelOf(event))
    return item && 'edges' in item ? item : undefined
  }

  canvas.addEventListener('pointerdown', event => {
    if (event.button !== 0) return
    canvas.setPointerCapture(event.pointerId)
    press = { last: pixelOf(event), vertex: vertexAt(event), moved: false }
  })
  canvas.addEventListener('pointermove', event => {
    const pixel = pixelOf(event)
    if (!press) return hover(picture, pixel)
    const { last, vertex } = press
    if (!press.moved && distance(last, pixel) < SLACK) return
    press = { last: pixel, vertex, moved: true }
    picture.steer(() => vertex ? Object.assign(vertex, camera.toLayout(pixel), { pinned: true }) : camera.pan(pixel.x - last.x, pixel.y - last.y))
    if (vertex) picture.stir(0.08)
  })
  canvas.addEventListener('pointerup', event => {
    if (press && !press.moved) picture.select(press.vertex ?? pick(model, camera, pixelOf(event)))
  })
  canvas.addEventListener('lostpointercapture', () => { press = undefined })
  canvas.addEventListener('pointerleave', () => hover(picture))
  canvas.addEventListener('dblclick', () => open(picture))
  canvas.addEventListener('wheel', event => {
    event.preventDefault()
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 5 : 1) // a pinch comes as small steps with Ctrl
    picture.steer(() => camera.zoom(Math.exp(-pixels / 500), pixelOf(event)))
  }, { passive: false })
  canvas.addEventListener('keydown', event => {
    const action = keysOf(picture)[event.key]
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return
    event.preventDefault()
    action()
  })
}

/** @param {Picture} picture @param {Point} [pixel] @returns {void} */
function hover (picture, pixel) {
  const item = pixel && pick(picture.model, picture.camera, pixel)
  if (item === picture.hovered) return
  picture.hovered = item
  picture.canvas.style.cursor = item ? 'pointer' : ''
  picture.redraw()
}

/** @param {Picture} picture @returns {void} */
function open ({ selected, owner }) {
  if (selected && 'edges' in selected) owner.opened?.(selected)
}

/** @param {Picture} picture @returns {Record<string, (() => void) | undefined>} */
function keysOf (picture) {
  /** @type {(dx: number, dy: number) => () => void} */
  const pan = (dx, dy) => () => picture.steer(camera => camera.pan(dx, dy))
  /** @param {number} factor */
  const zoom = factor => () => picture.steer(camera => camera.zoom(factor))
  /** @param {number} by */
  const step = by => () => {
    const vertices = [...picture.model.vertices.values()]
    const at = vertices.findIndex(vertex => vertex === picture.selected)
    const next = vertices.at(at < 0 ? Math.min(by, 0) : (at + by) % vertices.length)
    if (next) picture.visit(next)
  }
  return {
    ArrowLeft: pan(60, 0),
    ArrowRight: pan(-60, 0),
    ArrowUp: pan(0, 60),
    ArrowDown: pan(0, -60),
    '+': zoom(1.25),
    '=': zoom(1.25),
    '-': zoom(0.8),
    0: () => picture.fit(),
    n: step(1),
    p: step(-1),
    Enter: () => open(picture),
    Escape: () => picture.select(undefined)
  }
}
