// A model on a canvas, with its camera and its selection. It draws only while something moves.
import { download, h, iconButton } from '../dom.mjs'
import { Camera } from './geometry.mjs'
import { KEYS, listen } from './gestures.mjs'
import { Layout } from './layout.mjs'
import { paint } from './paint.mjs'
import { canvasPen, svgPen } from './pens.mjs'

/** @import { Edge, Model, Vertex } from './model.mjs' */
/** @import { Scene } from './paint.mjs' */
/** @typedef {{selected: (item: Vertex | Edge | undefined) => void, opened?: (vertex: Vertex) => void}} Owner */

export class Picture {
  camera = new Camera()
  /** @type {Vertex | Edge | undefined} */
  selected
  /** @type {Vertex | Edge | undefined} */
  hovered
  /** Whether the camera keeps all in view, which it does until the user steers. */
  following = true
  canvas = h('canvas', { tabindex: 0, role: 'application', 'aria-label': 'Graph', 'aria-description': KEYS })
  element = h('div', { class: 'picture' }, this.canvas, h('div', { class: 'controls' },
    iconButton('plus', 'Zoom in', () => this.steer(camera => camera.zoom(1.4))),
    iconButton('minus', 'Zoom out', () => this.steer(camera => camera.zoom(1 / 1.4))),
    iconButton('fit', 'Fit to the window', () => this.fit()),
    iconButton('save', 'Save as SVG', () => this.#save())))

  #scheduled = false

  /** @param {Model} model @param {number} spacing @param {Owner} owner */
  constructor (model, spacing, owner) {
    this.model = model
    this.owner = owner
    this.layout = new Layout(model, spacing)
    this.layout.restart()
    listen(this)
    new ResizeObserver(() => this.redraw()).observe(this.canvas)
    this.canvas.addEventListener('theme', () => this.redraw())
  }

  /** @param {(camera: Camera) => void} move @returns {void} */
  steer (move) {
    this.following = false
    move(this.camera)
    this.redraw()
  }

  /** @returns {void} */
  fit () {
    this.following = true
    this.redraw()
  }

  /** @param {Vertex | Edge | undefined} item @returns {void} */
  select (item) {
    this.selected = item
    this.owner.selected(item)
    this.redraw()
  }

  /** Selects an item and brings it to the middle. @param {Vertex | Edge} item @returns {void} */
  visit (item) {
    const { x, y } = 'from' in item ? item.from : item
    this.steer(camera => Object.assign(camera, { centre: { x, y }, scale: Math.max(camera.scale, 0.7) }))
    this.select(item)
  }

  /** Lets the layout make room for a change. @param {number} heat @returns {void} */
  stir (heat) {
    this.layout.warm(heat)
    this.redraw()
  }

  /** @returns {void} */
  redraw () {
    if (!this.#scheduled) requestAnimationFrame(() => this.#frame())
    this.#scheduled = true
  }

  /** @returns {void} */
  #frame () {
    const { canvas, camera, layout } = this
    const context = canvas.getContext('2d')
    this.#scheduled = false
    if (!context || canvas.clientWidth === 0) return // when it is shown again, its size changes
    if (layout.moving) {
      if (matchMedia('(prefers-reduced-motion)').matches) layout.settle(200)
      else layout.step()
      this.redraw()
    }
    canvas.setAttribute('aria-busy', String(layout.moving))
    Object.assign(camera, { width: canvas.clientWidth, height: canvas.clientHeight })
    if (this.following) camera.fit([...this.model.vertices.values()])
    Object.assign(canvas, { width: camera.width * devicePixelRatio, height: camera.height * devicePixelRatio }) // which clears it
    context.scale(devicePixelRatio, devicePixelRatio)
    paint(canvasPen(context), this.#scene([this.selected, this.hovered]))
  }

  /** @param {Scene['marked']} marked @returns {Scene} */
  #scene (marked) {
    const style = getComputedStyle(this.canvas)
    const [surface, text, muted, edge, accent] = ['surface', 'text', 'muted', 'edge', 'accent'].map(name => style.getPropertyValue('--' + name))
    return { model: this.model, camera: this.camera, colours: { surface, text, muted, edge, accent }, marked }
  }

  /** @returns {void} */
  #save () {
    const scene = this.#scene([])
    const pen = svgPen(this.camera.width, this.camera.height, scene.colours.surface)
    paint(pen, scene)
    download('graph.svg', 'image/svg+xml', pen.file())
  }
}
