// A field for each parameter that the query names. A field holds a Cypher expression, so that it can have any type.
import { QueryError, codeOf } from '../api/client.mjs'
import { fill, h } from '../dom.mjs'
import { tokenize, unquoteName } from './cypher.mjs'

/** @import { Client, Options } from '../api/client.mjs' */
/** @import { Wire } from '../api/values.mjs' */

export class Parameters {
  element = h('div', { class: 'parameters', hidden: true })
  /** Every field so far, so that a value outlasts an edit of the query. @type {Map<string, HTMLInputElement>} */
  #fields = new Map()
  /** @type {string[]} */
  #names = []

  /** Shows the fields of a query. @param {string} query @returns {void} */
  follow (query) {
    const tokens = query.includes('$') ? tokenize(query).filter(token => token.kind === 'parameter') : []
    this.#names = [...new Set(tokens.map(token => unquoteName(token.text.slice(1))))]
    this.element.hidden = this.#names.length === 0
    fill(this.element, this.#names.map(name => h('label', {}, h('span', { class: 'parameter' }, '$' + name), this.#field(name))))
  }

  /** @param {string} name @returns {HTMLInputElement} */
  #field (name) {
    const field = this.#fields.get(name) ?? h('input', { placeholder: "'text', 42, [1, 2], date()", spellcheck: 'false' })
    this.#fields.set(name, field)
    return field
  }

  /** @returns {[name: string, expression: string][]} */
  get entries () {
    return this.#names.flatMap(name => this.#field(name).value.trim() ? [[name, this.#field(name).value]] : [])
  }

  /** @param {[name: string, expression: string][]} entries */
  set entries (entries) {
    for (const [name, expression] of entries) this.#field(name).value = expression
  }

  /** @param {Client} client @param {Options} options @returns {Promise<Record<string, Wire>>} */
  async evaluate (client, options) {
    const values = []
    for (const [name, expression] of this.entries) {
      // A string is decoded here, as the expression might be a password, which SHOW TRANSACTIONS would show.
      const [, text] = /^\s*'([^'\\]*)'\s*$/.exec(expression) ?? []
      try {
        values.push([name, text === undefined ? await client.evaluate(expression, options) : { $type: 'String', _value: text }])
      } catch (error) {
        if (!(error instanceof Error) || !codeOf(error).startsWith('Neo.ClientError.Statement.')) throw error
        const reason = error.message.replace(/ \(line \d+, column[^]*/, '')
        throw new QueryError('InvalidParameter', `$${name} is no Cypher value: ${reason}\nText needs quotes, as in 'Airport'.`)
      }
    }
    return Object.fromEntries(values)
  }
}
