// The console's one connection to the server. The password stays in this object, and is stored nowhere.
import { readReply } from './reply.mjs'
import { decode, encode } from './values.mjs'

/** @import { Value, Wire } from './values.mjs' */
/** @typedef {{code: string, title: string, description: string, severity: string}} Notice */
/** @typedef {{operatorType: string, arguments: Record<string, Wire>, children: Operator[], records?: number, dbHits?: number}} Operator */
/**
 * @typedef {object} Result
 * @property {string[]} columns
 * @property {Value[][]} rows
 * @property {number | null} total how many rows there were, or null if the rest was not read
 * @property {Record<string, number | boolean>} counters
 * @property {Notice[]} notices
 * @property {Operator} [plan]
 */
/** @typedef {{parameters?: Record<string, Wire>, signal?: AbortSignal, database?: string}} Options */

const TYPED = 'application/vnd.neo4j.query.v1.2'
export const UNREACHABLE = 'Unreachable'
export const UNAUTHORIZED = 'Neo.ClientError.Security.Unauthorized'
export const EXPIRED = 'Neo.ClientError.Security.CredentialsExpired'
/** Marks the console's own questions in SHOW TRANSACTIONS. */
export const HOUSEKEEPING = 'graphd console'

export class QueryError extends Error {
  /** @param {string} code @param {string} message */
  constructor (code, message) {
    super(message)
    this.code = code
  }
}

/** @param {unknown} error @returns {string} */
export const codeOf = error => error instanceof QueryError ? error.code : ''

export class Client {
  database = 'neo4j'
  /** @type {Record<string, string>} */
  #login = {}

  /** @param {(error: QueryError) => void} onError hears of every failure, before the caller does */
  constructor (onError) { this.onError = onError }

  /** @param {string} user @param {string} password @returns {void} */
  logIn (user, password) {
    const utf8 = new TextEncoder().encode(`${user}:${password}`)
    this.#login = { Authorization: 'Basic ' + btoa(String.fromCharCode(...utf8)) }
  }

  /** @returns {boolean} */
  get loggedIn () { return 'Authorization' in this.#login }

  /**
   * Runs a user's statement. To hang up on a long result would roll a write back, so the statement is first offered as a
   * read. The server refuses a write before it does anything, and then its rows are read to their end.
   * @param {string} statement
   * @param {Options} [options]
   * @returns {Promise<Result>}
   */
  async run (statement, options = {}) {
    try {
      return await this.#query({ statement, accessMode: 'READ' }, options)
    } catch (error) {
      if (codeOf(error) !== 'Neo.ClientError.Statement.AccessMode') throw error
      return this.#query({ statement, accessMode: 'WRITE' }, options)
    }
  }

  /**
   * Runs a read of the console's own, whose rows have types that the caller knows.
   * @param {string} statement
   * @param {Record<string, string | string[]>} [values]
   * @param {Options} [options]
   * @returns {Promise<any[][]>}
   */
  async ask (statement, values = {}, options = {}) {
    const body = { statement, accessMode: 'READ', txMetadata: { app: HOUSEKEEPING } }
    return (await this.#query(body, { ...options, parameters: parametersOf(values) })).rows
  }

  /** Returns the value of a Cypher expression, as a parameter. @param {string} expression @param {Options} options @returns {Promise<Wire>} */
  async evaluate (expression, options) {
    const { json } = await this.#post({ statement: `RETURN (${expression}\n) AS value`, accessMode: 'READ' }, options)
    return json.data.values[0][0]
  }

  /** Returns the server's metrics, by name and labels. @returns {Promise<Map<string, number>>} */
  async metrics () {
    const text = await this.#guarded(undefined, async () => (await answered(await fetch('metrics', { cache: 'no-store' }))).text())
    return new Map([...text.matchAll(/^([^#\n].*) (\S+)$/gm)].map(([, name, value]) => [name, Number(value)]))
  }

  /** @param {{accessMode: string, statement: string}} body @param {Options} options @returns {Promise<Result>} */
  async #query (body, options) {
    const { json, total } = await this.#post(body, options)
    return {
      columns: json.data.fields,
      rows: json.data.values.map((/** @type {Wire[]} */ row) => row.map(decode)),
      total,
      counters: json.counters ?? {},
      notices: json.notifications ?? [],
      plan: json.profiledQueryPlan ?? json.queryPlan
    }
  }

  /** @param {{accessMode: string, statement: string}} body @param {Options} options @returns {ReturnType<typeof readReply>} */
  #post (body, { parameters, signal, database = this.database }) {
    return this.#guarded(signal, async () => {
      const response = await answered(await fetch(`db/${encodeURIComponent(database)}/query/v2`, {
        method: 'POST',
        credentials: 'omit', // or a 401 would open the browser's own login box
        headers: { 'Content-Type': TYPED, Accept: TYPED, ...this.#login },
        body: JSON.stringify({ ...body, parameters, includeCounters: true }),
        signal
      }))
      const reply = await readReply(/** @type {ReadableStream} */ (response.body), body.accessMode === 'READ')
      throwIfFailed(reply.json)
      return reply
    })
  }

  /** @template T @param {AbortSignal | undefined} signal @param {() => Promise<T>} request @returns {Promise<T>} */
  async #guarded (signal, request) {
    try {
      return await request()
    } catch (cause) {
      signal?.throwIfAborted()
      const error = cause instanceof QueryError ? cause : new QueryError(UNREACHABLE, 'The connection to the server was lost.')
      this.onError(error)
      throw error
    }
  }
}

/** @param {Record<string, string | string[]>} values @returns {Record<string, Wire>} */
export const parametersOf = values => Object.fromEntries(Object.entries(values).map(([name, value]) => [name, encode(value)]))

/** @param {{errors?: {code: string, message: string}[]}} json @returns {void} */
function throwIfFailed ({ errors }) {
  if (errors?.length) throw new QueryError(errors[0].code, errors[0].message)
}

/** Fails unless graphd accepted the request. A proxy's page of error is no JSON, and so counts as no answer. @param {Response} response @returns {Promise<Response>} */
async function answered (response) {
  if (response.ok) return response
  throwIfFailed(await response.json())
  throw new Error(response.statusText)
}
