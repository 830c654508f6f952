// The Server view: its load, its running queries, its databases and any cluster's members. It asks again each second while it is shown.
import { HOUSEKEEPING, parametersOf } from '../api/client.mjs'
import { button, fill, h, problem, table } from '../dom.mjs'
import { code } from '../editor/highlight.mjs'
import { bytes, duration, numeral, shorten } from '../words.mjs'
import { Chart } from './chart.mjs'

/** @import { Client } from '../api/client.mjs' */

// Only this very listing is left out. Metadata alone must not hide a query, as any client can set it.
const RUNNING = `SHOW TRANSACTIONS YIELD transactionId, database, username, currentQuery, elapsedTime, metaData
WHERE NOT coalesce(currentQuery = $listing AND metaData.app = $app, false)
RETURN transactionId, database, username, currentQuery, elapsedTime.milliseconds AS ms ORDER BY ms DESC LIMIT 100`

const MEMBERS = 'SHOW SERVERS YIELD serverId, address, clusterAddress, role, lag, statusMessage RETURN address, clusterAddress, role, lag, statusMessage, serverId ORDER BY clusterAddress'

export class ServerView {
  #meter = h('meter', { min: 0, max: 1, high: 0.85, optimum: 0, 'aria-label': 'Share of the memory limit' })
  #memory = new Chart('Memory', this.#meter)
  #rate = new Chart('Queries a second')
  #connections = new Chart('Connections')
  #running = h('div')
  #databases = h('div')
  #members = h('div')
  #cluster = h('section', { class: 'card wide', 'aria-label': 'Members', hidden: true }, h('h2', {}, 'Members'), this.#members)
  #outcome = h('div', { role: 'status' })
  /** The rows of the running transactions, which stay in place so that their buttons keep the focus. @type {Map<string, HTMLTableRowElement>} */
  #rows = new Map()
  #table = table(['Query', 'Running for', 'User', 'Database', ''], [])
  #none = h('p', { class: 'hint' }, 'Nothing is running.')
  /** @type {{at: number, queries: number} | undefined} */
  #last
  #listed = ''
  #membersListed = ''

  element = h('div', { class: 'page server' }, this.#memory.element, this.#rate.element, this.#connections.element, this.#cluster,
    h('section', { class: 'card wide', 'aria-label': 'Running queries' }, h('h2', {}, 'Running queries'), this.#outcome, fill(this.#running, this.#table, this.#none)),
    h('section', { class: 'card wide', 'aria-label': 'Databases' }, h('h2', {}, 'Databases'), this.#databases))

  /** @param {Client} client @param {(name: string) => void} branch */
  constructor (client, branch) {
    this.client = client
    this.branch = branch
  }

  /** @param {AbortSignal} signal ends it @returns {Promise<void>} */
  async watch (signal) {
    while (!signal.aborted) {
      if (document.hidden) this.#last = undefined
      else await this.#poll().catch(() => { this.#last = undefined }) // the client has reported it
      await new Promise(resolve => setTimeout(resolve, 1000))
    }
    this.#last = undefined
  }

  /** @returns {Promise<void>} */
  async #poll () {
    const metrics = await this.client.metrics()
    this.#showLoad(name => metrics.get(name) ?? 0)
    this.#showDatabases(metrics)
    this.#showRunning(await this.client.ask(RUNNING, { listing: RUNNING, app: HOUSEKEEPING }, { database: 'system' }))
    if (metrics.has('graphd_cluster_members')) this.#showMembers(await this.client.ask(MEMBERS, {}, { database: 'system' }))
  }

  /** @param {any[][]} members @returns {void} */
  #showMembers (members) {
    const rows = members.map(([bolt, cluster, role, lag, trouble, id]) => [bolt ?? '', cluster, role, numeral(Number(lag)), trouble || 'ok', id])
    this.#cluster.hidden = false
    if (this.#membersListed === String(rows)) return
    this.#membersListed = String(rows)
    fill(this.#members, table(['Bolt address', 'Cluster address', 'Role', 'Lag, in entries', 'Status', 'Id'], rows))
  }

  /** @param {(name: string) => number} metric @returns {void} */
  #showLoad (metric) {
    // The live heap is what the limit bounds, but it is known only after the first collection.
    const [used, limit] = [metric('graphd_memory_live_bytes') || metric('go_memstats_heap_alloc_bytes'), metric('graphd_memory_limit_bytes')]
    this.#memory.add(used, bytes(used), limit ? `of ${bytes(limit)}` : 'with no limit')
    Object.assign(this.#meter, { hidden: !limit, value: limit ? used / limit : 0 })

    const now = { at: performance.now(), queries: metric('graphd_queries_total') }
    const own = this.#cluster.hidden ? 1 : 2 // the listings of the last round
    const rate = this.#last ? Math.max(0, now.queries - this.#last.queries - own) * 1000 / (now.at - this.#last.at) : 0
    this.#rate.add(rate, numeral(Math.round(rate)), `${numeral(now.queries)} since the start`)
    this.#last = now

    const [bolt, http] = ['bolt', 'http'].map(protocol => metric(`graphd_connections{protocol="${protocol}"}`))
    this.#connections.add(bolt + http, numeral(bolt + http), `${numeral(bolt)} Bolt, ${numeral(http)} HTTP`)
  }

  /** @param {Map<string, number>} metrics @returns {void} */
  #showDatabases (metrics) {
    const names = [...metrics.keys()].flatMap(key => /^graphd_nodes\{database="(.*)"\}$/.exec(key)?.slice(1) ?? [])
    const rows = names.map(name => {
      /** @param {string} figure */
      const of = figure => metrics.get(`graphd_${figure}{database="${name}"}`)
      const unfiled = metrics.has('graphd_cluster_members') ? "in the cluster's files" : 'in memory only'
      const onDisk = of('log_bytes') === undefined ? unfiled : bytes((of('log_bytes') ?? 0) + (of('snapshot_bytes') ?? 0))
      return [name, numeral(of('nodes') ?? 0), numeral(of('relationships') ?? 0), onDisk]
    })
    if (this.#listed === String(rows)) return
    this.#listed = String(rows)
    fill(this.#databases, table(['Name', 'Nodes', 'Relationships', 'On disk', ''],
      rows.map(row => [...row, button('Branch', () => this.branch(row[0]), { title: `Write the command that clones ${row[0]}` })])))
  }

  /** @param {any[][]} transactions @returns {void} */
  #showRunning (transactions) {
    const previous = this.#rows
    this.#rows = new Map()
    for (const [id, database, user, query, ms] of transactions) {
      const row = previous.get(id) ?? this.#table.tBodies[0].appendChild(
        h('tr', {}, h('td'), h('td'), h('td', {}, user), h('td', {}, database), h('td', {}, button('End', () => this.#end(id), { class: 'danger', title: `Terminate ${id}` }))))
      fill(row.cells[0], query ? code(shorten(query, 500)) : 'An open transaction, between statements')
      fill(row.cells[1], duration(Number(ms)))
      this.#rows.set(id, row)
    }
    for (const [id, row] of previous) if (!this.#rows.has(id)) row.remove()
    this.#table.hidden = transactions.length === 0
    this.#none.hidden = transactions.length > 0 && transactions.length < 100
    fill(this.#none, transactions.length > 0 ? `These are the ${transactions.length} oldest.` : 'Nothing is running.')
  }

  /** @param {string} id @returns {Promise<void>} */
  async #end (id) {
    try {
      const { rows } = await this.client.run('TERMINATE TRANSACTION $id YIELD message', { parameters: parametersOf({ id }), database: 'system' })
      fill(this.#outcome, h('p', { class: 'hint' }, `${id}: ${rows[0][0]}`))
    } catch (error) {
      fill(this.#outcome, problem(error))
    }
  }
}
