// What the browser remembers between visits. Its storage may be full or forbidden, and then it remembers nothing.

/** @template T @param {string} key @param {T} fallback @returns {T} */
export function recall (key, fallback) {
  try {
    return JSON.parse(localStorage.getItem('graphd.' + key) ?? 'null') ?? fallback
  } catch {
    return fallback
  }
}

/** @param {string} key @param {unknown} value @returns {void} */
export function remember (key, value) {
  try {
    localStorage.setItem('graphd.' + key, JSON.stringify(value))
  } catch {
    // The setting lasts until the page is closed.
  }
}
