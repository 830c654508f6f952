// The frame of the console: who is logged in, which database and view are shown, and whether the server answers.
import { loadCallables, loadCatalog } from './api/catalog.mjs'
import { Client, EXPIRED, UNAUTHORIZED, UNREACHABLE, codeOf } from './api/client.mjs'
import { button, fill, h, problem } from './dom.mjs'
import { quoteName } from './editor/cypher.mjs'
import { colourLabels } from './graph/colours.mjs'
import { QueryView } from './query/view.mjs'
import { recall, remember } from './settings.mjs'
import { logIn } from './views/login.mjs'
import { schemaView } from './views/schema.mjs'
import { ServerView } from './views/server.mjs'
import { themeSwitch } from './views/theme.mjs'

/** @import { Catalog } from './api/catalog.mjs' */

const SYSTEM = { database: 'system' }
const RETRY_MS = 1000

const client = new Client(error => { if ([UNREACHABLE, UNAUTHORIZED, EXPIRED].includes(error.code)) connect() })
const query = new QueryView(client, async () => { await refresh() })
const server = new ServerView(client, name => edit(`CREATE DATABASE ${quoteName(name + '-branch')} CLONE ${quoteName(name)}`))
const schema = h('div', { class: 'holder' })
const views = new Map([['Query', query.element], ['Schema', schema], ['Server', server.element]])

const links = [...views.keys()].map(name => h('a', { href: '#' + name.toLowerCase() }, name))
const databases = h('select', { 'aria-label': 'Database', change: event => open(event.target.value) })
const account = h('div', { class: 'account' })
const banner = h('div', { class: 'banner', role: 'alert' })
const main = h('main', { hidden: true }, [...views.values()])

/** Ends the work of the view that is shown. */
let showing = new AbortController()
let connecting = false
let home = 'neo4j'

/** Waits until the server answers and takes the login. What is on the page stays. @returns {Promise<void>} */
async function connect () {
  if (connecting) return
  connecting = true
  for (;;) {
    try {
      await greet()
      break
    } catch (error) {
      const needsLogin = [UNAUTHORIZED, EXPIRED].includes(codeOf(error))
      fill(banner, !needsLogin && `${error instanceof Error ? error.message : error} ${codeOf(error) === UNREACHABLE ? 'Trying again…' : ''}`)
      await (needsLogin ? logIn(client) : new Promise(resolve => setTimeout(resolve, RETRY_MS)))
    }
  }
  connecting = false
  fill(banner)
  if (!main.hidden) return void refresh()
  await open(recall('database', home))
  main.hidden = false
  if (!location.hash) query.editor.focus()
}

/** Learns who the user is, and what may be called. @returns {Promise<void>} */
async function greet () {
  const [[user, roles]] = await client.ask('CALL dbms.showCurrentUser() YIELD username, roles', {}, SYSTEM)
  home = (await client.ask('SHOW HOME DATABASE YIELD name', {}, SYSTEM))[0]?.[0] ?? home
  Object.assign(query.editor.vocabulary, await loadCallables(client))
  query.user = user
  fill(account, client.loggedIn && [
    h('span', {}, user, ' ', h('small', {}, roles.filter((/** @type {string} */ role) => role !== 'PUBLIC').join(', '))),
    button('Log out', () => location.reload(), { class: 'quiet' })
  ])
}

/** Reads again which databases there are, and what the chosen one holds. @returns {Promise<Catalog | Error>} */
async function refresh () {
  /** @type {Catalog | Error} */
  let catalog
  try {
    const names = (await client.ask('SHOW DATABASES YIELD name', {}, SYSTEM)).flat()
    if (!names.includes(client.database)) client.database = names.includes(home) ? home : names[0]
    const { database } = client
    if (String(names) !== String([...databases.options].map(({ value }) => value))) fill(databases, names.map(name => h('option', {}, name)))
    databases.value = database
    if (database === 'system') throw new Error('The system database has no graph. It takes commands such as SHOW USERS and SHOW DATABASES.')
    catalog = await loadCatalog(client)
    if (database !== client.database) return refresh()
    colourLabels(catalog.labels)
  } catch (error) {
    catalog = /** @type {Error} */ (error)
  }
  query.catalog = catalog
  return catalog
}

/** @param {string} database @returns {Promise<void>} */
async function open (database) {
  client.database = database
  remember('database', database)
  query.open(await refresh())
  show()
}

/** @param {string} text @returns {void} */
function edit (text) {
  history.pushState(null, '', '#query')
  show()
  query.editor.text = text
  query.editor.focus()
}

/** Shows the view that the address names. @returns {void} */
function show () {
  showing.abort()
  showing = new AbortController()
  const chosen = Math.max(0, links.findIndex(link => link.hash === location.hash))
  for (const [i, view] of [...views.values()].entries()) {
    view.hidden = i !== chosen
    links[i].ariaCurrent = i === chosen ? 'page' : null
  }
  if (!server.element.hidden) server.watch(showing.signal)
  if (!schema.hidden) showSchema(showing.signal)
}

/** @param {AbortSignal} signal @returns {Promise<void>} */
async function showSchema (signal) {
  fill(schema, h('div', { class: 'message' }, h('p', {}, 'Counting…')))
  /** @param {string} text */
  const ask = text => {
    edit(text)
    query.ask({ text, parameters: [] })
  }
  const catalog = await refresh()
  const content = catalog instanceof Error ? catalog : await schemaView({ client, catalog, signal, ask }).catch(error => error)
  if (!signal.aborted) fill(schema, content instanceof HTMLElement ? content : h('div', { class: 'message' }, problem(content)))
}

fill(document.body,
  h('header', { class: 'top' },
    h('h1', {}, h('img', { src: 'console/icon.svg', alt: '' }), 'graphd'),
    h('nav', {}, links), h('label', {}, h('span', {}, 'Database'), databases), account, themeSwitch()),
  banner, main)
addEventListener('hashchange', () => main.hidden || show())
addEventListener('focus', () => main.hidden || connecting || refresh()) // the user may have been loading data elsewhere
connect()
