// @neo4j/graphql against the server at NEO4J_URI. Each test starts from the films that one nested mutation creates.
import assert from 'node:assert/strict'
import { after, before, beforeEach, test } from 'node:test'

import { Neo4jGraphQL } from '@neo4j/graphql'
import { graphql } from 'graphql'
import neo4j from 'neo4j-driver'

const { NEO4J_URI, NEO4J_USERNAME, NEO4J_PASSWORD, WITHOUT_APOC } = process.env
const needsApoc = { skip: WITHOUT_APOC && 'needs the APOC plug-in' }

const typeDefs = `
  type Movie @node
    @fulltext(indexes: [{ indexName: "titles", queryName: "moviesByTitle", fields: ["title"] }])
    @vector(indexes: [{ indexName: "plots", queryName: "moviesByPlot", embeddingProperty: "plot" }]) {
    id: ID! @id
    title: String!
    year: Int!
    tags: [String!]
    plot: [Float!]
    opened: Date
    setAt: Point
    editedAt: DateTime @timestamp(operations: [UPDATE])
    actors: [Person!]! @relationship(type: "ACTED_IN", direction: IN, properties: "Role")
    similar: [Movie!]! @cypher(columnName: "m", statement: "MATCH (this)<--(:Person)-->(m:Movie) RETURN DISTINCT m")
  }
  type Series implements Show @node { name: String! episodes: Int! }
  type Play implements Show @node { name: String! acts: Int! }
  interface Show { name: String! }
  union Work = Movie | Play
  type Person @node {
    name: String!
    movies: [Movie!]! @relationship(type: "ACTED_IN", direction: OUT, properties: "Role")
    shows: [Show!]! @relationship(type: "APPEARED_IN", direction: OUT)
    wrote: [Work!]! @relationship(type: "WROTE", direction: OUT)
  }
  type Role @relationshipProperties { role: String! }
  type Note @node @authorization(
    filter: [{ where: { node: { owner: { eq: "$jwt.sub" } } } }]
    validate: [{ operations: [CREATE, UPDATE], where: { node: { owner: { eq: "$jwt.sub" } } } }]
  ) { owner: String! text: String! }
`

const driver = neo4j.driver(NEO4J_URI, neo4j.auth.basic(NEO4J_USERNAME, NEO4J_PASSWORD), { telemetryDisabled: true })
const features = { authorization: { key: 'unused: the tests pass decoded tokens' } }
const library = new Neo4jGraphQL({ typeDefs, driver, features })
const schema = await library.getSchema()

const send = (source, contextValue = {}) => graphql({ schema, source, contextValue })

// Returns the value of the one field that source asks for, as a client would get it.
async function ask (source, context) {
  const { data, errors } = await send(source, context)
  assert.ifError(errors?.[0])
  return JSON.parse(JSON.stringify(Object.values(data)[0]))
}

const titles = async args => (await ask(`{ movies(${args}, sort: [{ title: ASC }]) { title } }`)).map(m => m.title)
const cast = (name, role) => `{ node: { name: "${name}" }, edge: { role: "${role}" } }`
const named = name => `{ node: { name: { eq: "${name}" } } }`

before(async () => {
  await driver.executeQuery('CREATE FULLTEXT INDEX titles IF NOT EXISTS FOR (m:Movie) ON EACH [m.title]')
  await driver.executeQuery('CREATE VECTOR INDEX plots IF NOT EXISTS FOR (m:Movie) ON m.plot')
  await driver.executeQuery('CALL db.awaitIndexes()')
})

beforeEach(async () => {
  await driver.executeQuery('MATCH (n) DETACH DELETE n')
  const { info } = await ask(`mutation { createMovies(input: [
    { title: "Heat", year: 1995, tags: ["crime"], plot: [1, 0], opened: "1995-12-15",
      setAt: { longitude: -118.2, latitude: 34.1 }
      actors: { create: [${cast('Pacino', 'Vincent')}, ${cast('De Niro', 'Neil')}] } }
    { title: "Leon", year: 1994, plot: [0, 1], actors: { create: [${cast('Reno', 'Leon')}] } }
    { title: "Up", year: 2009, tags: ["family"] }
  ]) { info { nodesCreated relationshipsCreated } } }`)
  assert.deepEqual(info, { nodesCreated: 6, relationshipsCreated: 3 })
  await ask(`mutation { createMovies(input: { title: "Ronin", year: 1998, tags: ["crime"], plot: [1, 1], actors: { connect: [
    { where: ${named('De Niro')}, edge: { role: "Sam" } }, { where: ${named('Reno')}, edge: { role: "Vincent" } }
  ] } }) { movies { id } } }`)
})

after(() => driver.close())

test('the compatibility check passes', needsApoc, () => library.checkNeo4jCompat())

test('the index check notices a missing index', async () => {
  await library.assertIndexesAndConstraints()
  const other = new Neo4jGraphQL({ typeDefs: typeDefs.replace('"titles"', '"absent"'), driver, features })
  await other.getSchema()
  await assert.rejects(other.assertIndexesAndConstraints(), /Missing @fulltext index 'absent'/)
})

test('nested reads', async () => {
  const [heat] = await ask(`{ movies(where: { title: { eq: "Heat" } }) {
    id opened setAt { latitude } similar { title }
    actors(sort: [{ name: ASC }]) { name movies(sort: [{ year: DESC }], limit: 1) { title } }
  } }`)
  assert.match(heat.id, /^[0-9a-f-]{36}$/)
  assert.deepEqual(heat, {
    id: heat.id,
    opened: '1995-12-15',
    setAt: { latitude: 34.1 },
    similar: [{ title: 'Ronin' }],
    actors: [{ name: 'De Niro', movies: [{ title: 'Ronin' }] }, { name: 'Pacino', movies: [{ title: 'Heat' }] }]
  })
})

test('filters', async () => {
  for (const [where, expected] of [
    ['year: { gte: 1995, lt: 2009 }', ['Heat', 'Ronin']],
    ['OR: [{ title: { startsWith: "U" } }, { title: { endsWith: "on" } }]', ['Leon', 'Up']],
    ['NOT: { title: { in: ["Heat", "Up"] } }', ['Leon', 'Ronin']],
    ['tags: { includes: "family" }', ['Up']],
    ['opened: { lt: "2000-01-01" }', ['Heat']],
    ['setAt: { distance: { from: { longitude: -118, latitude: 34 }, lt: 50000 } }', ['Heat']],
    ['actors: { some: { name: { eq: "Reno" } } }', ['Leon', 'Ronin']],
    ['actors: { all: { name: { eq: "Reno" } } }', ['Leon']],
    ['actors: { none: { name: { contains: "Niro" } } }', ['Leon', 'Up']],
    ['actors: { single: { name: { contains: "no" } } }', ['Heat', 'Leon', 'Ronin']],
    ['actorsConnection: { some: { edge: { role: { eq: "Vincent" } } } }', ['Heat', 'Ronin']],
    ['actorsConnection: { aggregate: { count: { nodes: { lt: 2 } } } }', ['Leon', 'Up']]
  ]) {
    assert.deepEqual(await titles(`where: { ${where} }`), expected, where)
  }
})

test('pagination by offset and by cursor', async () => {
  assert.deepEqual(await titles('offset: 1, limit: 2'), ['Leon', 'Ronin'])
  const page = async args => {
    const { totalCount, edges, pageInfo } = await ask(`{ moviesConnection(${args}, sort: [{ year: DESC }]) {
      totalCount edges { node { title } } pageInfo { hasNextPage endCursor } } }`)
    return [[totalCount, edges.map(e => e.node.title), pageInfo.hasNextPage], pageInfo.endCursor]
  }
  const [first, cursor] = await page('first: 3')
  assert.deepEqual(first, [4, ['Up', 'Ronin', 'Heat'], true])
  assert.deepEqual((await page(`first: 3, after: "${cursor}"`))[0], [4, ['Leon'], false])
})

test('aggregation', async () => {
  const { aggregate } = await ask(`{ moviesConnection { aggregate {
    count { nodes } node { year { min max average sum } title { shortest longest } } } } }`)
  assert.deepEqual(aggregate, {
    count: { nodes: 4 },
    node: { year: { min: 1994, max: 2009, average: 1999, sum: 7996 }, title: { shortest: 'Up', longest: 'Ronin' } }
  })
  const [reno] = await ask(`{ people(where: { name: { eq: "Reno" } }) { moviesConnection { aggregate {
    count { nodes edges } node { year { max } } edge { role { longest } } } } } }`)
  assert.deepEqual(reno.moviesConnection.aggregate, {
    count: { nodes: 2, edges: 2 }, node: { year: { max: 1998 } }, edge: { role: { longest: 'Vincent' } }
  })
})

test('a nested update', async () => {
  const { movies, info } = await ask(`mutation { updateMovies(where: { title: { eq: "Heat" } }, update: {
    tags: { set: ["crime", "drama"] }
    actors: [
      { update: { where: ${named('Pacino')}, node: { name: { set: "Al Pacino" } }, edge: { role: { set: "Hanna" } } } }
      { disconnect: { where: ${named('De Niro')} } }
      { create: ${cast('Kilmer', 'Chris')} }
      { connect: { where: ${named('Reno')}, edge: { role: "Extra" } } }
    ]
  }) {
    info { nodesCreated relationshipsCreated relationshipsDeleted }
    movies { tags actorsConnection(sort: [{ node: { name: ASC } }]) { edges { node { name } properties { role } } } }
  } }`)
  assert.deepEqual(info, { nodesCreated: 1, relationshipsCreated: 2, relationshipsDeleted: 1 })
  assert.deepEqual(movies[0].tags, ['crime', 'drama'])
  assert.deepEqual(
    movies[0].actorsConnection.edges.map(e => [e.node.name, e.properties.role]),
    [['Al Pacino', 'Hanna'], ['Kilmer', 'Chris'], ['Reno', 'Extra']]
  )
})

test('a nested delete', async () => {
  const info = await ask(`mutation { deleteMovies(where: { year: { lt: 1996 } }, delete: { actors: { where: ${named('Reno')} } }) {
    nodesDeleted relationshipsDeleted } }`)
  assert.deepEqual(info, { nodesDeleted: 3, relationshipsDeleted: 4 })
  assert.deepEqual(await ask('{ people(sort: [{ name: ASC }]) { name movies { title } } }'), [
    { name: 'De Niro', movies: [{ title: 'Ronin' }] }, { name: 'Pacino', movies: [] }
  ])
})

test('interfaces and unions', async () => {
  const { people } = await ask(`mutation { createPeople(input: { name: "Waller"
    shows: { create: [{ node: { Series: { name: "Fleabag", episodes: 12 } } }, { node: { Play: { name: "Hay Fever", acts: 3 } } }] }
    wrote: { Movie: { connect: { where: { node: { title: { eq: "Up" } } } } } }
  }) { people {
    shows(sort: [{ name: DESC }]) { name ... on Series { episodes } ... on Play { acts } }
    wrote { __typename ... on Movie { year } }
  } } }`)
  assert.deepEqual(people, [{
    shows: [{ name: 'Hay Fever', acts: 3 }, { name: 'Fleabag', episodes: 12 }],
    wrote: [{ __typename: 'Movie', year: 2009 }]
  }])
  assert.deepEqual(await ask('{ shows(where: { name: { contains: "bag" } }) { __typename } }'), [{ __typename: 'Series' }])
})

test('full-text and vector search', async () => {
  const found = async field => (await ask(`{ ${field} { edges { node { title } } } }`)).edges.map(e => e.node.title)
  assert.deepEqual(await found('moviesByTitle(phrase: "ronim~")'), ['Ronin'])
  assert.deepEqual(await found('moviesByPlot(vector: [1, 0.1], sort: [{ score: DESC }])'), ['Heat', 'Ronin', 'Leon'])
})

test('adding to a number and a list, and a time stamp', needsApoc, async () => {
  const update = change => `mutation { updateMovies(where: { title: { eq: "Up" } }, update: { year: ${change}, tags: { push: ["air"] } }) {
    movies { year tags editedAt } } }`
  const { movies: [up] } = await ask(update('{ add: 1 }'))
  assert.deepEqual([up.year, up.tags], [2010, ['family', 'air']])
  assert.ok(Math.abs(Date.parse(up.editedAt) - Date.now()) < 600_000, up.editedAt)
  assert.match((await send(update('{ add: 2147483647 }'))).errors[0].message, /Overflow/)
})

test('authorization', needsApoc, async () => {
  const as = sub => ({ jwt: { sub } })
  const write = owner => `mutation { createNotes(input: { owner: "${owner}", text: "by ${owner}" }) { info { nodesCreated } } }`
  await ask(write('ann'), as('ann'))
  await ask(write('bob'), as('bob'))
  assert.equal((await send(write('ann'), as('bob'))).errors[0].message, 'Forbidden')
  const giveAway = 'mutation { updateNotes(update: { owner: { set: "ann" } }) { info { nodesCreated } } }'
  assert.equal((await send(giveAway, as('bob'))).errors[0].message, 'Forbidden')
  assert.deepEqual(await ask('{ notes { text } }', as('ann')), [{ text: 'by ann' }])
  assert.deepEqual(await ask('{ notes { text } }'), [])
})
