// Reads a reply of the Query API in bounded memory: rows beyond a limit are counted and dropped.

export const MAX_ROWS = 10_000
const MAX_CHARACTERS = 64 << 20
/** The brackets that are open between two rows: the reply, its data and their values. */
const ROWS_DEPTH = 3

/** Follows the brackets of a reply as it arrives, to find where each row ends. */
class RowCounter {
  #depth = 0
  #inString = false
  #escaped = false
  /** Whether the data, which come first, have ended. */
  #past = false

  /**
   * @param {string} chunk
   * @param {(end: number) => void} onRow is told where in the chunk a row has ended
   * @returns {number} where in the chunk the data end, or -1
   */
  scan (chunk, onRow) {
    for (let i = 0; i < chunk.length && !this.#past; i++) {
      const c = chunk[i]
      if (this.#escaped) this.#escaped = false
      else if (c === '"') this.#inString = !this.#inString
      else if (this.#inString) this.#escaped = c === '\\'
      else if (c === '[' || c === '{') this.#depth++
      else if (c === ']' || c === '}') {
        if (--this.#depth === ROWS_DEPTH) onRow(i + 1)
        this.#past = this.#depth === 1
        if (this.#past) return i
      }
    }
    return this.#past ? 0 : -1
  }
}

/**
 * Returns the reply's JSON, and how many rows it had. If mayStop is set it hangs up at the limit, and total is null.
 * @param {ReadableStream<BufferSource>} body
 * @param {boolean} mayStop
 * @returns {Promise<{json: any, total: number | null}>}
 */
export async function readReply (body, mayStop) {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader()
  const counter = new RowCounter()
  let head = '' // up to the end of the data, or to the limit
  let tail = '' // from the end of the data
  let kept = 0 // where in head the last row to keep ends
  let total = 0
  let cut = false
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    const chunk = next.value
    const end = counter.scan(chunk, at => {
      cut ||= total >= MAX_ROWS
      total++
      if (!cut) kept = head.length + at
    })
    if (end >= 0) tail += chunk.slice(end)
    if (!cut || kept > head.length) head += end < 0 ? chunk : chunk.slice(0, end)
    cut ||= head.length > MAX_CHARACTERS
    if (cut && mayStop && end < 0) {
      await reader.cancel()
      return { json: JSON.parse(upToRow(head, kept) + '}}'), total: null }
    }
  }
  return { json: JSON.parse((cut ? upToRow(head, kept) : head) + tail), total }
}

/** @param {string} head @param {number} end of a row, or 0 to keep none @returns {string} */
function upToRow (head, end) {
  const opening = '],"values":['
  return head.slice(0, end || head.indexOf(opening) + opening.length) + ']'
}
