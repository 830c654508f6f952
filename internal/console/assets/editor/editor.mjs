// A plain text area whose letters are invisible, over a coloured copy of its text. So selection, undo, input methods and
// screen readers are the browser's own.
import { fill, h } from '../dom.mjs'
import { isTyped, suggest } from './completion.mjs'
import { MAX_HIGHLIGHTED, highlight } from './highlight.mjs'

/** @import { Suggestion, Vocabulary } from './completion.mjs' */

export class Editor {
  /** @type {Vocabulary} */
  vocabulary = { labels: [], types: [], keys: [], functions: [], procedures: [] }
  /** @type {Suggestion[]} */
  #suggestions = []
  #chosen = 0
  #copy = h('pre', { class: 'cypher', 'aria-hidden': 'true' })
  #list = h('ul', { id: 'suggestions', class: 'suggestions', role: 'listbox', 'aria-label': 'Suggestions', tabindex: -1, hidden: true })
  #input = h('textarea', {
    'aria-label': 'Query',
    'aria-autocomplete': 'list',
    'aria-controls': 'suggestions',
    placeholder: 'MATCH (n) RETURN n LIMIT 25',
    spellcheck: 'false',
    autocapitalize: 'off',
    rows: 1,
    input: event => this.#edited(event.inputType === 'insertText' || !this.#list.hidden),
    keydown: event => this.#key(event) && event.preventDefault(),
    blur: () => this.#offer([]),
    pointerdown: () => this.#offer([])
  })

  element = h('div', { class: 'editor' }, h('div', { class: 'layers' }, this.#copy, this.#input), this.#list)

  /** @param {{changed: () => void, browse: (steps: number) => void}} owner */
  constructor (owner) { this.owner = owner }

  /** @returns {string} */
  get text () { return this.#input.value }

  /** @param {string} text */
  set text (text) {
    this.#input.value = text
    this.#edited(false)
  }

  /** @returns {void} */
  focus () { this.#input.focus() }

  /** Underlines the token at an offset, until the next edit; -1 underlines none. @param {number} offset @returns {void} */
  markError (offset) {
    // The line break gives an empty last line its height.
    fill(this.#copy, highlight(this.text, offset), '\n')
    this.#input.setAttribute('aria-invalid', String(offset >= 0))
    if (offset < 0) return
    this.#input.setSelectionRange(offset, offset)
    this.#copy.querySelector('mark')?.scrollIntoView({ block: 'nearest' })
  }

  /** @returns {void} */
  dismiss () { this.#offer([]) }

  /** @param {boolean} typing @returns {void} */
  #edited (typing) {
    this.markError(-1)
    this.#offer(typing ? this.#suggest(false) : [])
    this.owner.changed()
  }

  /** @param {boolean} asked @returns {Suggestion[]} */
  #suggest (asked) {
    return this.text.length > MAX_HIGHLIGHTED ? [] : suggest(this.text.slice(0, this.#input.selectionStart), this.vocabulary, asked)
  }

  /** Reports whether the key was used. Tab is used only to accept, so the editor never traps the keyboard. @param {KeyboardEvent} event @returns {boolean} */
  #key ({ key, ctrlKey, metaKey, altKey, shiftKey, isComposing }) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[key]
    const [count, chosen] = [this.#suggestions.length, this.#suggestions[this.#chosen]]
    if (isComposing) return false
    if (key === ' ' && ctrlKey) this.#offer(this.#suggest(true))
    else if (step && (altKey || ctrlKey)) this.owner.browse(-step)
    else if (count === 0 || ctrlKey || metaKey || shiftKey) return false
    else if (step) this.#offer(this.#suggestions, (this.#chosen + step + count) % count)
    else if ((key === 'Tab' || key === 'Enter') && !isTyped(chosen, this.text.slice(0, this.#input.selectionStart))) this.#accept(chosen)
    else {
      if (/^(Enter|Escape|Arrow|Home|End|Page)/.test(key)) this.dismiss()
      return key === 'Escape'
    }
    return true
  }

  /** @param {Suggestion} suggestion @returns {void} */
  #accept ({ insert, start }) {
    this.#input.setSelectionRange(start, this.#input.selectionStart)
    document.execCommand('insertText', false, insert) // unlike setRangeText, it can be undone
    this.dismiss()
  }

  /** @param {Suggestion[]} suggestions @param {number} [chosen] @returns {void} */
  #offer (suggestions, chosen = 0) {
    this.#suggestions = suggestions
    this.#chosen = chosen
    fill(this.#list, suggestions.map((suggestion, i) => h('li', {
      id: `suggestion-${i}`,
      role: 'option',
      'aria-selected': String(i === chosen),
      mousedown: event => {
        event.preventDefault() // the text area keeps the focus
        this.#accept(suggestion)
      }
    }, h('b', {}, suggestion.name), h('span', {}, suggestion.detail))))
    this.#list.hidden = suggestions.length === 0
    if (this.#list.hidden) return this.#input.removeAttribute('aria-activedescendant')
    this.#input.setAttribute('aria-activedescendant', `suggestion-${chosen}`)
    const { left, bottom } = this.#placeOf(suggestions[0].start)
    this.#list.style.left = `${Math.max(0, Math.min(left - 12, innerWidth - this.#list.offsetWidth))}px`
    this.#list.style.top = `${bottom + 4}px`
    this.#list.children[chosen].scrollIntoView({ block: 'nearest' })
  }

  /** Returns where on the screen a character stands. @param {number} offset @returns {DOMRect} */
  #placeOf (offset) {
    const walker = document.createTreeWalker(this.#copy, NodeFilter.SHOW_TEXT)
    const range = new Range()
    for (let node = walker.nextNode(); node instanceof Text; node = walker.nextNode()) {
      if (offset < node.length) {
        range.setStart(node, offset)
        range.setEnd(node, offset + 1)
        break
      }
      offset -= node.length
    }
    return range.getBoundingClientRect()
  }
}
