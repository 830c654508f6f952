// The login, and the change of password that a new user owes.
import { EXPIRED, codeOf, parametersOf } from '../api/client.mjs'
import { fill, h, problem } from '../dom.mjs'

/** @import { Client } from '../api/client.mjs' */

/** Asks until the server takes the credentials. @param {Client} client @returns {Promise<void>} */
export function logIn (client) {
  const user = h('input', { value: 'neo4j', autocomplete: 'username', autocapitalize: 'off', required: true })
  const password = h('input', { type: 'password', autocomplete: 'current-password', autofocus: true, required: true })
  const fresh = h('input', { type: 'password', autocomplete: 'new-password' })
  const renewal = h('label', { hidden: true }, 'New password', fresh)
  const outcome = h('div')
  const form = h('form', {},
    h('h2', {}, h('img', { src: 'console/icon.svg', alt: '' }), 'Log in to graphd'),
    h('label', {}, 'User', user), h('label', {}, 'Password', password), renewal, outcome, h('button', { class: 'primary' }, 'Log in'))
  const dialog = h('dialog', { class: 'card', 'aria-label': 'Log in' }, form)
  dialog.addEventListener('close', () => dialog.isConnected && dialog.showModal()) // there is nothing to go back to

  const attempt = async () => {
    client.logIn(user.value, password.value)
    if (!renewal.hidden && fresh.value) {
      const parameters = parametersOf({ old: password.value, new: fresh.value })
      await client.run('ALTER CURRENT USER SET PASSWORD FROM $old TO $new', { parameters, database: 'system' })
      client.logIn(user.value, fresh.value)
    }
    await client.ask('CALL db.ping()', {}, { database: 'system' })
  }
  document.body.append(dialog)
  dialog.showModal()
  return new Promise(resolve => form.addEventListener('submit', async event => {
    event.preventDefault()
    try {
      await attempt()
      dialog.remove()
      resolve()
    } catch (error) {
      const expired = codeOf(error) === EXPIRED
      fill(outcome, expired ? h('p', { role: 'alert' }, 'Choose a new password to go on.') : problem(error))
      renewal.hidden &&= !expired
      const field = renewal.hidden ? password : fresh
      field.focus()
      field.select()
    }
  }))
}
