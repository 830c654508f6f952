// Numbers and long text, as people read them.

/** @param {number | bigint} n @returns {string} */
export const numeral = n => n.toLocaleString('en-US')

/** @param {number | bigint} n @param {string} one @param {string} [many] @returns {string} */
export const counted = (n, one, many = one + 's') => `${numeral(n)} ${Number(n) === 1 ? one : many}`

/** @param {number} n @returns {string} */
export function bytes (n) {
  const power = Math.min(4, Math.floor(Math.log2(Math.max(n, 1)) / 10))
  const size = n / 1024 ** power
  return `${size.toFixed(size < 100 && power > 0 ? 1 : 0)} ${['B', 'KiB', 'MiB', 'GiB', 'TiB'][power]}`
}

/** @param {number} ms @returns {string} */
export const duration = ms => ms < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(1)} s`

/** @param {string} text @param {number} limit @returns {string} */
export function shorten (text, limit) {
  return text.length <= limit ? text : text.slice(0, limit - 1).replace(/[\ud800-\udbff]$/, '') + '…'
}
