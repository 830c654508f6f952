// Light or dark: as the system has it, until the user chooses.
import { iconButton } from '../dom.mjs'
import { recall, remember } from '../settings.mjs'

/** @param {string} theme @returns {void} */
function apply (theme) {
  document.documentElement.dataset.theme = theme
  for (const canvas of document.querySelectorAll('canvas')) canvas.dispatchEvent(new Event('theme'))
}

/** Applies the theme, and returns the button that changes it. @returns {HTMLElement} */
export function themeSwitch () {
  const system = matchMedia('(prefers-color-scheme: dark)')
  const follow = () => apply(recall('theme', system.matches ? 'dark' : 'light'))
  system.addEventListener('change', follow)
  follow()
  return iconButton('theme', 'Light or dark', () => {
    const theme = document.documentElement.dataset.theme === 'dark' ? 'light' : 'dark'
    remember('theme', theme)
    apply(theme)
  })
}
