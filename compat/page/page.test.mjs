// Queries the server with the driver's browser build, and posts the outcome to the test that serves this page.
import neo4j from './neo4j-web.esm.min.js'

const { uri, user, password } = Object.fromEntries(new URLSearchParams(location.search))
const driver = neo4j.driver(uri, neo4j.auth.basic(user, password), { disableLosslessIntegers: true, telemetryDisabled: true })

async function query () {
  const session = driver.session()
  const first = async (text, parameters) => (await session.run(text, parameters)).records[0].get(0)
  const visit = await first('CREATE (v:Visit {from: $from, text: $text}) RETURN v', { from: location.origin, text: 'å日本😀' })
  const long = 'x'.repeat(1_000_000) // spans many chunks and frames, both ways
  const { records } = await driver.executeQuery('UNWIND range(1, 10000) AS i RETURN i')
  return {
    text: visit.properties.text,
    echoed: await first('RETURN $long', { long }) === long,
    sum: records.reduce((sum, record) => sum + record.get('i'), 0),
    code: await first('RETURN 1 / 0').catch(error => error.code)
  }
}

const outcome = await query().catch(error => ({ failure: error.code, message: error.message }))
await driver.close()
await fetch('outcome', { method: 'POST', body: JSON.stringify(outcome) })
