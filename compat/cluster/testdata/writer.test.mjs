// Writes and reads back in managed transactions until its input has a line. It prints the number of each commit.
import assert from 'node:assert/strict'
import neo4j from 'neo4j-driver'

const { NEO4J_URI, NEO4J_USERNAME, NEO4J_PASSWORD, WRITE, READ } = process.env
const driver = neo4j.driver(NEO4J_URI, neo4j.auth.basic(NEO4J_USERNAME, NEO4J_PASSWORD))
const session = driver.session()
process.stdin.resume()

for (let n = 1; !process.stdin.readableEnded; n++) {
  const values = { client: 'JavaScript', n: neo4j.int(n) }
  await session.executeWrite(tx => tx.run(WRITE, values))
  const { records } = await session.executeRead(tx => tx.run(READ, values))
  assert.equal(records[0].get(0).toNumber(), 1, `the copies of commit ${n}`)
  console.log(`committed ${n}`)
}
await session.close()
await driver.close()
