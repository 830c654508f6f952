// The Query view: an editor, and the result of what it last ran.
import { UNREACHABLE, codeOf } from '../api/client.mjs'
import { entitiesIn } from '../api/values.mjs'
import { button, fill, h, icon, problem } from '../dom.mjs'
import { statementsOf } from '../editor/cypher.mjs'
import { Editor } from '../editor/editor.mjs'
import { History } from '../editor/history.mjs'
import { Parameters } from '../editor/parameters.mjs'
import { isDealt } from '../graph/colours.mjs'
import { counted, duration } from '../words.mjs'
import { adviceOn } from './advice.mjs'
import { exampleScript, welcome } from './example.mjs'
import { changesOf, resultOf } from './result.mjs'
import { contentsOf, historyOf } from './sidebar.mjs'

/** @import { Catalog } from '../api/catalog.mjs' */
/** @import { Client, Result } from '../api/client.mjs' */
/** @import { Entry } from '../editor/history.mjs' */

/** @type {Entry} */
const OVERVIEW = { text: 'MATCH (n) OPTIONAL MATCH (n)-[r]->(m) RETURN n, r, m LIMIT 100', parameters: [] }
const MODIFIER = navigator.userAgent.includes('Mac') ? '⌘' : 'Ctrl'

export class QueryView {
  editor = new Editor({ changed: () => this.#parameters.follow(this.editor.text), browse: steps => this.#recall(this.#history.browse(steps, this.#entry)) })
  #parameters = new Parameters()
  #history = new History('')
  /** @type {AbortController | undefined} */
  #running
  #contents = h('section', { 'aria-label': 'Contents' })
  #past = h('section', { 'aria-label': 'History' })
  #output = h('section', { class: 'card output', 'aria-label': 'Result' })
  #buttons = [
    button([icon('run'), 'Run'], () => this.#submit(''), { class: 'primary', title: MODIFIER + '+Enter' }),
    button('Explain', () => this.#submit('EXPLAIN '), { title: 'Show the plan, and run nothing' }),
    button('Profile', () => this.#submit('PROFILE '), { title: 'Run it, and count the rows at each step' })
  ]

  element = h('div', { class: 'query' },
    h('div', { class: 'work' },
      h('section', { class: 'card ask', keydown: event => this.#key(event) },
        this.editor.element, h('div', { class: 'actions' }, this.#buttons), this.#parameters.element),
      this.#output),
    h('aside', { class: 'sidebar' }, this.#contents, this.#past,
      h('p', { class: 'hint' }, `${MODIFIER}+Enter runs, Ctrl+Space completes, and Alt+↑ goes back in the history.`)))

  /** @param {Client} client @param {() => Promise<void>} onChange is called when a statement may have changed something */
  constructor (client, onChange) {
    this.client = client
    this.onChange = onChange
  }

  /** @param {string} user */
  set user (user) {
    this.#history = new History(user)
    this.#showHistory()
  }

  /** @param {Catalog | Error} catalog */
  set catalog (catalog) {
    const known = catalog instanceof Error ? { labels: [], types: [], keys: [] } : catalog
    Object.assign(this.editor.vocabulary, { labels: known.labels.map(({ name }) => name), types: known.types.map(({ name }) => name), keys: known.keys })
    const contents = h('div', {}, catalog instanceof Error ? h('p', { class: 'hint' }, catalog.message) : contentsOf(catalog, entry => this.ask(entry)))
    if (!contents.isEqualNode(this.#contents.firstChild)) fill(this.#contents, contents) // or a click that has begun would be lost
  }

  /** Starts on a database, with a picture of some of it. A draft stays in the editor. @param {Catalog | Error} catalog @returns {void} */
  open (catalog) {
    if (this.#running) return
    if (catalog instanceof Error) fill(this.#output, h('div', { class: 'message' }, h('p', {}, catalog.message)))
    else if (catalog.nodes === 0n) fill(this.#output, welcome(question => this.#loadExample(question)))
    else {
      this.editor.text ||= OVERVIEW.text
      this.#execute(OVERVIEW.text)
    }
  }

  /** Puts a query in the editor and runs it. @param {Entry} entry @returns {void} */
  ask (entry) {
    this.#recall(entry)
    this.#submit('')
  }

  /** @returns {Entry} */
  get #entry () { return { text: this.editor.text, parameters: this.#parameters.entries } }

  /** @param {Entry} entry @returns {void} */
  #recall ({ text, parameters }) {
    this.editor.text = text
    this.#parameters.entries = parameters
    this.editor.focus()
  }

  /** @returns {void} */
  #showHistory () {
    fill(this.#past, historyOf(this.#history, entry => this.#recall(entry), () => {
      this.#history.clear()
      this.#showHistory()
    }))
  }

  /** @param {KeyboardEvent} event @returns {void} */
  #key (event) {
    if (event.defaultPrevented) return
    if (event.key === 'Escape') this.#running?.abort()
    if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey || event.target instanceof HTMLInputElement)) return
    event.preventDefault()
    this.#submit('')
  }

  /** @param {Entry} [question] @returns {Promise<void>} */
  async #loadExample (question = OVERVIEW) {
    try {
      if (await this.#execute(await exampleScript())) this.ask(question)
    } catch (error) {
      this.#output.append(problem(error))
    }
  }

  /** @param {string} prefix @returns {void} */
  #submit (prefix) {
    if (this.#running || statementsOf(this.editor.text).length === 0) return
    this.editor.dismiss()
    this.editor.markError(-1)
    this.#history.add(this.#entry)
    this.#showHistory()
    this.#execute(this.editor.text, prefix)
  }

  /** Runs each statement of a script in a transaction of its own, and reports whether all succeeded. @param {string} script @param {string} [prefix] @returns {Promise<boolean>} */
  async #execute (script, prefix = '') {
    const { client } = this
    const [began, database, { signal }] = [performance.now(), client.database, this.#running = new AbortController()]
    const stopWaiting = this.#wait(began)
    /** @type {Result[]} */
    const results = []
    let sent = { text: '', start: 0 }
    try {
      const parameters = script === this.editor.text ? await this.#parameters.evaluate(client, { signal, database }) : {}
      for (const { text, start } of statementsOf(script)) {
        const statement = prefix ? prefix + text.replace(/^(explain|profile)\b/i, '') : text
        sent = { text: statement, start: start + text.length - statement.length }
        results.push(await client.run(statement, { parameters, signal, database }))
      }
      const ms = performance.now() - began
      const advice = adviceOn(results[results.length - 1], statement => client.run(statement, { database }))
      if (outdates(results)) await this.onChange() // first, so that new labels have their colours
      fill(this.#output, resultOf(results, { client, database, ms, advice }))
      return true
    } catch (error) {
      const [, offset] = /\(offset: (\d+)\)\)/.exec(String(error)) ?? []
      // The server counts characters, and JavaScript UTF-16 units.
      if (offset && script === this.editor.text) this.editor.markError(sent.start + [...sent.text].slice(0, Number(offset)).join('').length)
      fill(this.#output, failureOf(error, signal.aborted, results.length))
      if (results.length > 0) this.onChange()
      return false
    } finally {
      stopWaiting()
    }
  }

  /** Shows that a query runs, unless it is over at once. Returns what ends that. @param {number} began @returns {() => void} */
  #wait (began) {
    const clock = h('p')
    const notice = h('div', { class: 'message waiting' }, h('h2', {}, 'Running'), clock, button('Cancel', () => this.#running?.abort(), { title: 'Escape' }))
    const timer = setInterval(() => {
      fill(clock, duration(performance.now() - began))
      if (!notice.parentNode) fill(this.#output, notice)
    }, 200)
    /** @param {boolean} busy */
    const mark = busy => {
      this.#output.ariaBusy = String(busy)
      for (const control of this.#buttons) control.ariaDisabled = String(busy)
    }
    mark(true)
    return () => {
      clearInterval(timer)
      mark(false)
      this.#running = undefined
    }
  }
}

/** Reports whether results show that the database has changed, here or through another client. @param {Result[]} results @returns {boolean} */
function outdates (results) {
  const entities = [...entitiesIn(results[results.length - 1].rows)]
  return changesOf(results).length > 0 || entities.some(entity => 'labels' in entity && !entity.labels.every(isDealt))
}

/** @param {unknown} error @param {boolean} cancelled @param {number} done statements before the one that failed @returns {HTMLElement} */
function failureOf (error, cancelled, done) {
  const earlier = done > 0 && h('p', { class: 'hint' }, `The ${counted(done, 'statement')} before it ran and committed.`)
  const doubt = h('p', { class: 'hint' }, 'A write is rolled back, unless it had already committed.')
  if (cancelled) return h('div', { class: 'message' }, h('h2', { role: 'status' }, 'Cancelled'), doubt, earlier)
  const code = codeOf(error)
  const title = code.replace(/.*\./, '').replace(/(?<=[a-z])[A-Z]/g, letter => ' ' + letter.toLowerCase())
  return h('div', { class: 'scroll failure' }, h('h2', {}, title || 'Error'), problem(error),
    code === UNREACHABLE ? doubt : code.includes('.') && h('p', { class: 'hint' }, code), earlier)
}
