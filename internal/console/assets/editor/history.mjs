// The queries that were run in this browser, the newest first.
import { recall, remember } from '../settings.mjs'

/** @typedef {{text: string, parameters: [string, string][]}} Entry */

const MAX_ENTRIES = 100
const MAX_LENGTH = 20_000

export class History {
  /** @type {Entry[]} */
  entries
  /** The entry in the editor, or -1 for the draft. */
  #at = -1
  /** @type {Entry} */
  #draft = { text: '', parameters: [] }
  #key

  /** @param {string} user */
  constructor (user) {
    this.#key = 'history.' + user
    this.entries = recall(this.#key, [])
  }

  /** Leaves out a query that may hold a password, be it in a comment or a parameter. @param {Entry} entry @returns {void} */
  add (entry) {
    this.#at = -1
    const stored = JSON.stringify(entry)
    if (stored.length > MAX_LENGTH || /password/i.test(stored)) return
    const others = recall(this.#key, this.entries).filter(({ text }) => text !== entry.text) // another tab may have added some
    this.#keep([entry, ...others].slice(0, MAX_ENTRIES))
  }

  /** @returns {void} */
  clear () { this.#keep([]) }

  /** @param {Entry[]} entries @returns {void} */
  #keep (entries) {
    this.entries = entries
    remember(this.#key, entries)
  }

  /** Goes back in time, or forward for a negative number. @param {number} steps @param {Entry} current what the editor holds @returns {Entry} */
  browse (steps, current) {
    if (current.text !== this.entries[this.#at]?.text) {
      this.#draft = current
      this.#at = current.text === this.entries[0]?.text ? 0 : -1
    }
    this.#at = Math.max(-1, Math.min(this.#at + steps, this.entries.length - 1))
    return this.entries[this.#at] ?? this.#draft
  }
}
