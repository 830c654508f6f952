// The official JavaScript driver against the server at NEO4J_URI. DRIVER_MODULE picks its version:
// 4.4 asks for the UTC patch, and 4.1 has the older date-times and routes by calling a procedure.
import assert from 'node:assert/strict'
import { createRequire } from 'node:module'
import { after, afterEach, beforeEach, test } from 'node:test'

const { DRIVER_MODULE, NEO4J_URI, NEO4J_USERNAME, NEO4J_PASSWORD, WITHOUT_CYPHER_25 } = process.env
const neo4j = createRequire(import.meta.url)(DRIVER_MODULE)
const { int, types } = neo4j
const bolt4 = DRIVER_MODULE.includes('-4.')
const bolt6 = !bolt4 && !WITHOUT_CYPHER_25

const ints = (...numbers) => numbers.map(n => int(n))
const day = ints(1969, 7, 20)
const clock = ints(20, 17, 40, 123456789)

// A Cypher expression, and the driver's value for it.
const storable = new Map([
  ['true', true],
  ['-9223372036854775808', int('-9223372036854775808')],
  ['9007199254740993', int('9007199254740993')],
  ['-2.5e-300', -2.5e-300],
  ["'å日本😀'", 'å日本😀'],
  ['[1, 2]', ints(1, 2)],
  ["['a', '']", ['a', '']],
  ["date('1969-07-20')", new types.Date(...day)],
  ["[date('1969-07-20')]", [new types.Date(...day)]],
  ["localtime('20:17:40.123456789')", new types.LocalTime(...clock)],
  ["time('20:17:40.123456789-01:30')", new types.Time(...clock, int(-5400))],
  ["localdatetime('1969-07-20T20:17:40.123456789')", new types.LocalDateTime(...day, ...clock)],
  ["datetime('1969-07-20T20:17:40.123456789-01:30')", new types.DateTime(...day, ...clock, int(-5400))],
  [
    "datetime('2021-07-01T02:30[Europe/Berlin]')",
    new types.DateTime(...ints(2021, 7, 1, 2, 30, 0, 0), DRIVER_MODULE.endsWith('4.1') ? null : int(7200), 'Europe/Berlin')
  ],
  ["duration('P1Y2M-3DT4.5S')", new types.Duration(...ints(14, -3, 4, 500000000))],
  ['point({x: 1, y: 2})', new types.Point(int(7203), 1, 2)],
  ['point({x: 1, y: 2, z: -3})', new types.Point(int(9157), 1, 2, -3)],
  ['point({longitude: 13, latitude: 52})', new types.Point(int(4326), 13, 52)],
  ['point({longitude: 13, latitude: 52, height: 34})', new types.Point(int(4979), 13, 52, 34)]
])

const connect = password => neo4j.driver(NEO4J_URI, neo4j.auth.basic(NEO4J_USERNAME, password))
const driver = connect(NEO4J_PASSWORD)
let session

beforeEach(async () => {
  session = driver.session()
  await session.run('MATCH (n) DETACH DELETE n')
})
afterEach(() => session.close())
after(() => driver.close())

async function onlyRow (runner, query, params) {
  const { records } = await runner.run(query, params)
  assert.equal(records.length, 1, query)
  return records[0].keys.map(key => records[0].get(key))
}

// Values are compared as JSON, because the driver leaves an absent field null in one place and undefined in another.
const plain = value => JSON.stringify(value, (_, v) => v ?? undefined)
const assertSame = (got, want) => assert.equal(plain(got), plain(want))

test('protocol version', async () => {
  const { summary } = await session.run('RETURN 1')
  assert.match(String(summary.server.protocolVersion), bolt4 ? /^4/ : bolt6 ? /^6/ : /^5/)
})

test('managed transactions', async () => {
  const write = work => bolt4 ? session.writeTransaction(work) : session.executeWrite(work)
  const read = work => bolt4 ? session.readTransaction(work) : session.executeRead(work)
  const { summary } = await write(tx => tx.run('CREATE (:Person {name: $name})', { name: 'Ada' }))
  assert.equal(summary.counters.updates().nodesCreated, 1)
  assert.deepEqual(await read(tx => onlyRow(tx, 'MATCH (p:Person) RETURN p.name')), ['Ada'])
  await assert.rejects(read(tx => tx.run('CREATE ()')), { code: 'Neo.ClientError.Statement.AccessMode' })
})

test('rollback', async () => {
  const count = 'MATCH (d:Draft) RETURN count(d)'
  const tx = session.beginTransaction()
  await tx.run('CREATE (:Draft)')
  assertSame(await onlyRow(tx, count), ints(1))
  await tx.rollback()
  assertSame(await onlyRow(session, count), ints(0))
})

test('streaming', async () => {
  let inOrder = 0
  await new Promise((resolve, reject) => session.run('UNWIND range(1, 100000) AS i RETURN i').subscribe({
    onNext: record => { inOrder += record.get('i').equals(inOrder + 1) ? 1 : 0 },
    onCompleted: resolve,
    onError: reject
  }))
  assert.equal(inOrder, 100000)
})

test('graph values', async () => {
  await session.run('CREATE (:A:B {n: 1})-[:T {w: 0.5}]->(:C)<-[:U]-()')
  const [a, r, c, path] = await onlyRow(session, 'MATCH p = (a:A)-[r]->(c)<--() RETURN a, r, c, p')
  assertSame([a.labels.toSorted(), a.properties], [['A', 'B'], { n: int(1) }])
  assertSame([r.type, r.properties, r.start, r.end], ['T', { w: 0.5 }, a.identity, c.identity])
  assertSame(path.start, a)
  assertSame(path.segments.map(s => [s.relationship.type, s.relationship.end]), [['T', c.identity], ['U', c.identity]])
})

test('error code', async () => {
  await assert.rejects(session.run('RETURN ('), { code: 'Neo.ClientError.Statement.SyntaxError' })
  await assert.rejects(session.run('UNWIND [1, 0] AS n RETURN 1/n'), { code: 'Neo.ClientError.Statement.ArithmeticError' })
  assertSame(await onlyRow(session, 'RETURN 1'), ints(1))
})

test('wrong password', async t => {
  const stranger = connect('wrong')
  t.after(() => stranger.close())
  await assert.rejects(stranger.session().run('RETURN 1'), { code: 'Neo.ClientError.Security.Unauthorized' })
})

test('every type travels both ways', async () => {
  for (const [expression, v] of [...storable, ["{a: [1, {b: 'c'}]}", { a: [int(1), { b: 'c' }] }]]) {
    assertSame(await onlyRow(session, `RETURN ${expression} AS a, $v AS b, $v = ${expression} AS c`, { v }), [v, v, true])
  }
  const v = [null, NaN, -Infinity, -0, new Int8Array(), 'é'.repeat(70000)]
  assert.deepEqual(await onlyRow(session, 'RETURN $v', { v }), [v])
})

const seeksIndex = plan => plan.operatorType.includes('IndexSeek') || plan.children.some(seeksIndex)

test('stored types are found through an index', async () => {
  await session.run('CREATE INDEX stored IF NOT EXISTS FOR (n:Stored) ON (n.v)')
  await session.run('CALL db.awaitIndexes()')
  const values = [...storable.values(), Int8Array.of(0, 1, -1)]
  await session.run('UNWIND $values AS v CREATE (:Stored {v: v})', { values })
  const seek = 'MATCH (n:Stored) USING INDEX n:Stored(v) WHERE n.v = $v RETURN n.v'
  for (const v of values) {
    assertSame(await onlyRow(session, seek, { v }), [v])
    assert.ok(seeksIndex((await session.run('PROFILE ' + seek, { v })).summary.profile))
  }
})

test('vectors and UUIDs travel both ways', { skip: !bolt6 }, async () => {
  for (const [expression, v] of [
    ['vector([1, -2], 2, INT8)', neo4j.vector(Int8Array.of(1, -2))],
    ['vector([1, -2], 2, INT16)', neo4j.vector(Int16Array.of(1, -2))],
    ['vector([1, -2], 2, INT32)', neo4j.vector(Int32Array.of(1, -2))],
    ['vector([1, -2], 2, INT64)', neo4j.vector(BigInt64Array.of(1n, -2n))],
    ['vector([0.1, -2], 2, FLOAT32)', neo4j.vector(Float32Array.of(0.1, -2))],
    ['vector([0.1, -2], 2, FLOAT64)', neo4j.vector(Float64Array.of(0.1, -2))],
    ['uuid(1, 2)', neo4j.uuid('00000000-0000-0001-0000-000000000002')]
  ]) {
    assert.deepEqual(await onlyRow(session, `CREATE (n {v: $v}) RETURN ${expression}, n.v, n.v = ${expression}`, { v }), [v, v, true])
  }
})
