// What a database holds: its names and their counts.
import { quoteName } from '../editor/cypher.mjs'

/** @import { Client } from './client.mjs' */
/** @typedef {{name: string, count: bigint}} Counted */
/** @typedef {{nodes: bigint, relationships: bigint, labels: Counted[], types: Counted[], keys: string[]}} Catalog */

/** @param {string} label @returns {string} */
export const nodesOf = label => `(n:${quoteName(label)})`
/** @param {string} type @returns {string} */
export const relationshipsOf = type => `()-[n:${quoteName(type)}]->()`

/** Counts the matches of each pattern. @param {Client} client @param {string[]} patterns @param {AbortSignal} [signal] @returns {Promise<bigint[]>} */
export async function countAll (client, patterns, signal) {
  const batch = 50
  const counts = []
  for (let i = 0; i < patterns.length; i += batch) {
    const query = patterns.slice(i, i + batch).map(pattern => `MATCH ${pattern} RETURN count(*) AS count`).join(' UNION ALL ')
    counts.push(...(await client.ask(query, {}, { signal })).flat())
  }
  return counts
}

/** @param {Client} client @returns {Promise<Catalog>} */
export async function loadCatalog (client) {
  const [labels, types, keys] = await Promise.all(
    ['labels', 'relationshipTypes', 'propertyKeys'].map(async list => (await client.ask(`CALL db.${list}()`)).flat()))
  const [nodes, relationships, ...counts] = await countAll(client, ['()', '()-->()', ...labels.map(nodesOf), ...types.map(relationshipsOf)])
  const named = [...labels, ...types].map((name, i) => ({ name, count: counts[i] }))
  return { nodes, relationships, labels: named.slice(0, labels.length), types: named.slice(labels.length), keys }
}

/** @typedef {{name: string, signature: string}} Callable */

/** @param {Client} client @returns {Promise<{functions: Callable[], procedures: Callable[]}>} */
export async function loadCallables (client) {
  const [functions, procedures] = await Promise.all(['FUNCTIONS', 'PROCEDURES'].map(async kind => {
    const rows = await client.ask(`SHOW ${kind} YIELD name, signature RETURN name, min(signature) AS signature`, {}, { database: 'system' })
    return rows.map(([name, signature]) => ({ name, signature }))
  }))
  return { functions, procedures }
}
