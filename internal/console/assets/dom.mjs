// The only way in which the console makes elements. A string is always a text node.

/** @typedef {Node | string | false | null | undefined} Child */
/** @typedef {Record<string, string | number | boolean | undefined | ((event: any) => unknown)>} Attributes */

/**
 * Makes an element. A function among the attributes listens for the event of that name.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes]
 * @param {...(Child | Child[])} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function h (tag, attributes = {}, ...children) {
  return fill(assign(document.createElement(tag), attributes), ...children)
}

/**
 * Makes an SVG element.
 * @param {string} tag
 * @param {Attributes} [attributes]
 * @param {...(Child | Child[])} children
 * @returns {SVGElement}
 */
export function svg (tag, attributes = {}, ...children) {
  return fill(assign(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes), ...children)
}

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @returns {E}
 */
function assign (element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name, value)
    else if (value !== false && value !== undefined) element.setAttribute(name, value === true ? '' : String(value))
  }
  return element
}

/**
 * Replaces the children of an element.
 * @template {Element} E
 * @param {E} element
 * @param {...(Child | Child[])} children
 * @returns {E}
 */
export function fill (element, ...children) {
  element.replaceChildren()
  for (const child of children.flat()) if (child) element.append(child)
  return element
}

/**
 * @param {Child | Child[]} label
 * @param {() => unknown} click
 * @param {Attributes} [attributes]
 * @returns {HTMLButtonElement}
 */
export function button (label, click, attributes = {}) {
  return h('button', { type: 'button', click: () => click(), ...attributes }, label)
}

const ICONS = {
  run: 'M5 3v10l8-5z',
  plus: 'M8 3v10M3 8h10',
  minus: 'M3 8h10',
  fit: 'M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10',
  save: 'M8 2.5V10M5 7l3 3 3-3M3 13.5h10',
  close: 'M4 4l8 8M12 4l-8 8',
  theme: 'M13.5 9.5A6 6 0 1 1 6.5 2.5a4.8 4.8 0 0 0 7 7z'
}

/** @param {keyof typeof ICONS} name @returns {SVGElement} */
export function icon (name) {
  return svg('svg', { class: 'icon', viewBox: '0 0 16 16', 'aria-hidden': 'true' }, svg('path', { d: ICONS[name] }))
}

/** @param {keyof typeof ICONS} name @param {string} label @param {() => unknown} click @returns {HTMLButtonElement} */
export function iconButton (name, label, click) {
  return button(icon(name), click, { class: 'quiet square', title: label, 'aria-label': label })
}

/** @param {string[]} headings @param {Child[][]} rows @returns {HTMLTableElement} */
export function table (headings, rows) {
  return h('table', {},
    h('thead', {}, h('tr', {}, headings.map(heading => h('th', { scope: 'col' }, heading)))),
    h('tbody', {}, rows.map(row => h('tr', {}, row.map(cell => h('td', {}, cell))))))
}

/** @param {unknown} error @returns {HTMLElement} */
export function problem (error) {
  return h('p', { class: 'problem', role: 'alert' }, error instanceof Error ? error.message : String(error))
}

/** Offers text as a file. @param {string} name @param {string} type @param {string} text @returns {void} */
export function download (name, type, text) {
  const href = URL.createObjectURL(new Blob([text], { type }))
  h('a', { href, download: name }).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}
