// Traces the console's first screen as SVG. With PICTURE set it writes that file, which is how docs/console.svg is made.
import assert from 'node:assert/strict'
import { readFile, writeFile } from 'node:fs/promises'
import { test } from 'node:test'
import { METRO, Server, Tab, inProject, launch } from './harness.test.mjs'

const [width, height] = [1280, 680]

// Runs in the page. It knows only boxes, words and icons.
function trace ({ graph, logo }) {
  const { document, getComputedStyle, Range, XMLSerializer } = globalThis
  const n = value => Math.round(value * 10) / 10
  const at = box => `x="${n(box.x)}" y="${n(box.y)}" width="${n(box.width)}" height="${n(box.height)}"`
  const nest = (svg, box, extra = '') => svg.trim().replace(/^<svg/, `<svg ${at(box)} ${extra}`)
  const shapes = []

  function words (node, style) {
    const lines = new Map()
    for (const { 0: word, index } of node.data.matchAll(/\S+/g)) {
      const range = new Range()
      range.setStart(node, index)
      range.setEnd(node, index + word.length)
      const { x, y, right, height } = range.getBoundingClientRect()
      const line = lines.get(y) ?? { x, middle: y + height / 2, text: [] }
      lines.set(y, { ...line, right, text: [...line.text, word] })
    }
    const font = `font-size="${style.fontSize}" font-weight="${style.fontWeight}"${style.fontFamily.includes('mono') ? ' font-family="ui-monospace, Menlo, Consolas, monospace"' : ''}`
    for (const { x, middle, right, text } of lines.values()) {
      const escaped = new XMLSerializer().serializeToString(document.createTextNode(text.join(' ')))
      shapes.push(`<text x="${n(x)}" y="${n(middle)}" dy=".35em" textLength="${n(right - x)}" lengthAdjust="spacingAndGlyphs" ${font} fill="${style.color}">${escaped}</text>`)
    }
  }

  function element (node) {
    const [style, box] = [getComputedStyle(node), node.getBoundingClientRect()]
    if (box.width === 0 || node.matches('textarea, .status')) return // the status has a time in it
    if (node.matches('canvas')) return shapes.push(nest(graph, box))
    if (node.matches('img')) return shapes.push(nest(logo, box))
    if (node.matches('svg')) return shapes.push(nest(node.outerHTML, box, `fill="${style.fill}" stroke="${style.stroke}" stroke-width="1.5"`))
    const paint = colour => colour.endsWith(', 0)') ? 'none' : colour
    const sides = ['Top', 'Bottom', 'Left'].filter(side => style[`border${side}Width`] !== '0px' && paint(style[`border${side}Color`]) !== 'none')
    const [fill, stroke] = [paint(style.backgroundColor), sides.length === 3 ? style.borderTopColor : 'none']
    if (fill !== 'none' || stroke !== 'none') shapes.push(`<rect ${at(box)} rx="${parseFloat(style.borderRadius)}" fill="${fill}" stroke="${stroke}"/>`)
    if (sides.length === 1) {
      const d = sides[0] === 'Left' ? `M${n(box.x)} ${n(box.y)}V${n(box.bottom)}` : `M${n(box.x)} ${n(box.bottom - 1)}H${n(box.right)}`
      shapes.push(`<path d="${d}" stroke="${style[`border${sides[0]}Color`]}" stroke-width="${style[`border${sides[0]}Width`]}"/>`)
    }
    if (node.matches('input, select')) shapes.push(`<text x="${n(box.x + 11)}" y="${n(box.y + 19.5)}" font-size="13" fill="#5c677a">${node.value || node.placeholder}</text>`)
    for (const child of node.childNodes) child.data === undefined ? element(child) : words(child, style)
  }
  element(document.body)
  return shapes.join('\n')
}

test('the picture in the README says what the console says', async t => {
  const [browser, server] = await Promise.all([launch(), new Server(METRO).start()])
  t.after(() => Promise.all([browser.close(), server.kill()]))
  const tab = await Tab.open(browser, server, { viewport: { width, height } })
  await tab.atRest()
  const [graph, logo] = [await tab.save('Save as SVG'), await readFile(inProject('internal/console/assets/icon.svg'), 'utf8')]
  await tab.page.mouse.move(0, 0)
  const picture = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="system-ui, Helvetica, Arial, sans-serif">\n` +
    `${await tab.page.evaluate(trace, { graph, logo })}\n<rect width="${width}" height="${height}" fill="none" stroke="#dce1e8" stroke-width="2"/>\n</svg>\n`
  if (process.env.PICTURE) await writeFile(process.env.PICTURE, picture)

  // Where lines break and which captions fit depends on the machine's fonts, so only the words of the frame are compared.
  const frame = svg => [...svg.matchAll(/<text x=.*?>(.*?)<\/text>/g)].flatMap(([, text]) => text.replaceAll('⌘', 'Ctrl').split(' ')).sort().join(' ')
  assert.equal(frame(await readFile(inProject('docs/console.svg'), 'utf8')), frame(picture), 'make it again, as compat/README.md says')
})
