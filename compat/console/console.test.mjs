// The console in Chromium, used as a person would use it. Each test has a server and a tab of its own.
import assert from 'node:assert/strict'
import { once } from 'node:events'
import { mkdtemp, rm, writeFile } from 'node:fs/promises'
import { createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { after, before, test } from 'node:test'
import { METRO, PASSWORD, Server, Tab, eventually, launch } from './harness.test.mjs'

// What a cluster of one needs.
const folder = await mkdtemp(join(tmpdir(), 'graphd-'))
after(() => rm(folder, { recursive: true }))
await writeFile(join(folder, 'secret'), 'the secret of a cluster of one')
const probe = createServer().listen(0, '127.0.0.1')
await once(probe, 'listening')
const member = `127.0.0.1:${probe.address().port}`
probe.close()

const ENDLESS = 'UNWIND range(1, 100000) AS a UNWIND range(1, 1000000) AS b RETURN sum(a % b)'
const running = server => server.rows('SHOW TRANSACTIONS YIELD currentQuery AS q WHERE q = $q RETURN count(*)', { q: ENDLESS })

let browser
before(async () => { browser = await launch() })
after(() => browser.close())

function scenario (name, { flags = METRO, auth = false, setup = [], page } = {}, body) {
  test(name, async () => {
    const server = await new Server(flags, auth).start()
    let tab
    try {
      for (const statement of setup) await server.rows(...[statement].flat())
      tab = await Tab.open(browser, server, page)
      await body(tab, server)
      assert.deepEqual(tab.faults, [])
    } finally {
      await tab?.page.close()
      await server.kill()
    }
  })
}

scenario('an empty database offers the example, and its questions have answers', { flags: [] }, async tab => {
  await tab.press('Load the example graph')
  await tab.shows(tab.inspector, /23 nodes[^]*37 relationships/)
  for (const [question, answer] of [[/shortest way/, /8 nodes/], [/change lines/, /Central\s+\['Red', 'Green'\]/], [/to see/, /Place\s+5/], [/each line/, /Red\s+6\s+16/]]) {
    await tab.idle()
    await tab.press(question)
    await tab.shows(tab.result, answer)
  }
})

scenario('the editor highlights and completes', { setup: ['CREATE (:`Odd one`)'] }, async tab => {
  const { keyboard } = tab.page
  await tab.idle()
  await tab.editor.fill('')
  for (const typed of ['mat', '(s:St', ')-[:NEX', ']->(), (:Od', ') RETURN toUp', 's.na']) {
    await keyboard.type(typed)
    await keyboard.press('Tab')
  }
  await keyboard.type(') LIMIT 1 // first')
  assert.equal(await tab.editor.inputValue(), 'MATCH (s:Station)-[:NEXT]->(), (:`Odd one`) RETURN toUpper(s.name) LIMIT 1 // first')
  const kinds = await tab.page.locator('.editor pre span').evaluateAll(spans => spans.map(span => span.className).join(' '))
  assert.equal(kinds, 'keyword label type label keyword function key keyword number comment')
  await keyboard.press('Control+Enter')
  await eventually(() => tab.cells(), ['AIRPORT'])

  await tab.editor.fill('')
  await keyboard.type('CALL db.labe\n) YIELD label WITH label AS n RETURN n\nLIMIT 1') // the second Enter only breaks the line
  assert.equal(await tab.editor.inputValue(), 'CALL db.labels() YIELD label WITH label AS n RETURN n\nLIMIT 1')
})

scenario('parameters keep their types, and the history keeps them but no password', {}, async tab => {
  const query = 'RETURN $big + 1, $when.year, $real, $text'
  await tab.run(query)
  await tab.shows(tab.result, /Parameter missing/)
  for (const [name, value] of Object.entries({ big: '9007199254740992', when: "date('2020-01-02')", real: '1.0', text: 'unquoted' })) {
    await tab.page.getByLabel('$' + name).fill(value)
  }
  await tab.run(query)
  await tab.shows(tab.result, /\$text is no Cypher value/)
  await tab.page.getByLabel('$text').fill("'å'")
  await tab.run(query)
  assert.deepEqual(await tab.cells(), ['9007199254740993', '2020', '1.0', 'å'])

  await tab.run("CREATE USER ann SET PASSWORD 'top-secret'")
  await tab.run("// CREATE USER ann SET PASSWORD 'top-secret'\nRETURN 1")
  await tab.editor.fill('RETURN $login')
  await tab.page.getByLabel('$login').fill("{password: 'top-secret'}")
  await tab.run('RETURN $login')
  assert.doesNotMatch(await tab.page.evaluate('JSON.stringify(localStorage)'), /top-secret/)
  await tab.page.reload()
  await tab.idle()
  await tab.editor.press('Alt+ArrowUp')
  await tab.editor.press('Control+Enter')
  await eventually(() => tab.cells(), ['9007199254740993', '2020', '1.0', 'å'])
})

scenario('an error is marked where it stands, in any statement of a script', {}, async tab => {
  await tab.run("CREATE (:Done {s: ';'});\n// a ; comment\nRETURN '😀😀', nobody, 2")
  assert.equal(await tab.page.locator('.editor mark').innerText(), 'nobody')
  await tab.shows(tab.result, /Variable `nobody` not defined[^]*1 statement before it ran/)
  await tab.run('RETURN 1, missing', 'Explain')
  assert.equal(await tab.page.locator('.editor mark').innerText(), 'missing')
  await tab.run('UNWIND [1, 0] AS n RETURN 1 / n')
  await tab.shows(tab.result, /Arithmetic error/)
  assert.equal(await tab.page.locator('.editor mark').count(), 0)
})

scenario('a query can be cancelled', {}, async (tab, server) => {
  await tab.start(ENDLESS)
  await eventually(() => running(server), [[1]])
  await tab.press('Cancel')
  await tab.shows(tab.result, /Cancelled/)
  await eventually(() => running(server), [[0]])
})

scenario('a result is a table, JSON and CSV that a spreadsheet will not run', {}, async tab => {
  await tab.run('RETURN "=1+1" AS `@a`, -5 AS b, " -x" AS c, \'say "hi",\\nå\' AS d, null AS e, {l: [1, 2.0]} AS f')
  assert.equal(await tab.save('CSV'), '\ufeff"\'@a","b","c","d","e","f"\r\n"\'=1+1",-5,"\' -x","say ""hi"",\nå",,"{l: [1, 2.0]}"\r\n')
  await tab.form('JSON')
  assert.deepEqual(JSON.parse(await tab.result.locator('pre').innerText()), [{ '@a': '=1+1', b: -5, c: ' -x', d: 'say "hi",\nå', e: null, f: { l: [1, 2] } }])
  await tab.run('RETURN 1 AS a, \'x;=1;"+2\\n @3\\t-4; y-z\' AS b')
  await tab.form('Table')
  assert.equal(await tab.save('CSV'), '\ufeff"a","b"\r\n1,"x;\'=1;\'""+2\n\' @3\t\'-4; y-z"\r\n')
  await tab.run("MATCH p = (:Station {name: 'Dunes'})<-[:NEAR]-() RETURN p")
  await tab.form('Table')
  assert.match((await tab.cells())[0], /^\(:Station .*point\(\{x: 1.0, y: -4.5\}\).*\)<-\[:NEAR \{walkMinutes: 9\}\]-\(:Place /)
})

scenario('vectors and UUIDs are shown', {}, async tab => {
  await tab.run('RETURN vector([0.1, 2], 2, FLOAT32) AS v, uuid(1, 2) AS u')
  assert.deepEqual(await tab.cells(), ['vector([0.1, 2.0], 2, FLOAT32)', '00000000-0000-0001-0000-000000000002'])
  await tab.form('JSON')
  assert.deepEqual(JSON.parse(await tab.result.locator('pre').innerText()), [{ v: [0.1, 2], u: '00000000-0000-0001-0000-000000000002' }])
})

scenario('a long read is cut off, and a long write still commits', {}, async (tab, server) => {
  await tab.run('UNWIND range(1, 10000000000) AS i RETURN i, \'"]}\\\\\' AS brackets')
  await tab.shows(tab.result, /Only the first 10,000 rows were read/)
  await tab.run('UNWIND range(1, 10000) AS i RETURN i')
  await tab.shows(tab.result.getByRole('status'), /^10,000 rows/)
  await tab.press(/Show more/)
  assert.equal((await tab.cells()).at(-1), '400')
  await tab.run('UNWIND range(1, 30000) AS i CREATE (:Many) RETURN i')
  await tab.shows(tab.result, /first 10,000 of 30,000 rows were kept · 30,000 nodes created/)
  assert.deepEqual(await server.rows('MATCH (n:Many) RETURN count(*)'), [[30000]])
})

// Reads the picture from the SVG that it saves.
async function drawn (tab) {
  await tab.atRest()
  const file = await tab.save('Save as SVG')
  const all = pattern => [...file.matchAll(pattern)].map(match => match.slice(1))
  return {
    discs: all(/<circle cx="(.*?)" cy="(.*?)" r=".*?" fill="(.*?)"/g).map(([x, y, colour]) => ({ x: Number(x), y: Number(y), colour })),
    curves: all(/(M[^MC"]*C[^M"]*)/g).flat(),
    words: all(/>([^<]+)<\/text>/g).flat().sort()
  }
}

scenario('the graph draws colours, captions, parallel relationships and loops, and can be moved', {}, async tab => {
  await tab.run("CREATE p = (a:A {name: 'Ann', age: 41})-[:X]->(b:B {title: 'Book'})-[:Y]->(a)-[:Z]->(b)-[:LOOP]->(b) RETURN p")
  const first = await drawn(tab)
  assert.deepEqual(first.words, ['Ann', 'Book', 'LOOP', 'X', 'Y', 'Z'])
  assert.equal(new Set(first.curves).size, 4)
  assert.notEqual(first.discs[0].colour, first.discs[1].colour)

  const { mouse } = tab.page
  const box = await tab.canvas.boundingBox()
  const drag = async ({ x, y }, dx, dy) => {
    await mouse.move(box.x + x, box.y + y)
    await mouse.down()
    await mouse.move(box.x + x + dx, box.y + y + dy, { steps: 3 })
    await mouse.up()
    const [moved] = (await drawn(tab)).discs
    return moved
  }
  const near = (got, x, y) => assert.ok(Math.hypot(got.x - x, got.y - y) < 3, `${JSON.stringify(got)} is not at ${x}, ${y}`)
  const [ann] = first.discs
  const panned = await drag({ x: 10, y: 10 }, 40, 30)
  near(panned, ann.x + 40, ann.y + 30)
  near(await drag(panned, 0, 90), ann.x + 40, ann.y + 120)

  const gap = ({ discs: [a, b] }) => Math.hypot(a.x - b.x, a.y - b.y)
  const wide = gap(await drawn(tab))
  await mouse.move(box.x + 300, box.y + 300)
  await mouse.wheel(0, 300)
  await eventually(async () => gap(await drawn(tab)) < 0.8 * wide, true)

  await mouse.click(box.x + 5, box.y + 5)
  const [{ x, y }] = (await drawn(tab)).discs
  await mouse.click(box.x + x, box.y + y)
  await tab.shows(tab.inspector, /name\s+Ann[^]*3 relationships/)
  await tab.press('age')
  assert.ok((await drawn(tab)).words.includes('41'))
})

scenario('a double click expands a hub by pages', {
  setup: ["CREATE (hub:Hub {name: 'hub'}) WITH hub UNWIND range(1, 120) AS i CREATE (hub)-[:HAS]->(:Leaf {i: i})"],
  page: { reducedMotion: 'reduce' }
}, async tab => {
  await tab.run('MATCH (n:Hub) RETURN n')
  for (const shown of [/\n50 of 120 relationships/, /\n100 of 120 relationships/, /\n120 relationships/]) {
    await tab.page.mouse.dblclick(...await tab.find('hub'))
    await tab.shows(tab.inspector, shown)
  }
  await tab.press('Close')
  await tab.shows(tab.inspector, /121 nodes/)
})

scenario('the graph completes a result, and says when it shows only part', { setup: ['UNWIND range(1, 2100) AS i CREATE (:Many)'] }, async tab => {
  await tab.run('MATCH (s:Station) RETURN s')
  await tab.shows(tab.inspector, /14 nodes[^]*14 relationships/)
  await tab.run('MATCH ()-[r:NEAR]->() RETURN r')
  await tab.shows(tab.inspector, /12 nodes[^]*6 relationships/)
  await tab.run('MATCH (n:Many) RETURN n')
  await tab.shows(tab.result, /Only part is shown: 2,000 of 2,100 nodes/)
})

scenario('the schema has counts and indexes, and only the links that exist', {
  setup: ['CREATE (:Line)-[:NEAR]->(:Depot)']
}, async tab => {
  await tab.go('Schema')
  await tab.shows(tab.region('Indexes'), /station_name\s+range\s+Station\s+name/)
  await tab.shows(tab.region('Constraints'), /line_name\s+uniqueness/)
  const { words, curves } = await drawn(tab)
  assert.equal(curves.length, 4)
  for (const word of ['Station', '14', 'NEXT (14)', 'STOPS_AT (17)', 'NEAR (6)', 'NEAR (1)']) assert.ok(words.includes(word), `${word} is not in ${words}`)
  await tab.inspector.getByRole('button', { name: 'Place' }).click()
  await tab.shows(tab.inspector, /tags\s+list<string>/)
  await tab.press('Show some')
  await tab.shows(tab.result, /6 rows/)
})

scenario('a plan marks its costliest step, and advice creates the index', { setup: ['UNWIND range(1, 500) AS i CREATE (:`Big one` {k: i, j: i})'] }, async (tab, server) => {
  const query = 'MATCH (n:`Big one` {k: 7}) RETURN n.k'
  await tab.run(query, 'Profile')
  await tab.shows(tab.result.locator('.costliest'), /^NodeByLabelScan/)
  await tab.press('Create index')
  await tab.shows(tab.result, /Created/)
  await tab.run(query, 'Explain')
  await tab.shows(tab.result, /NodeIndexSeek/)
  assert.equal(await tab.button('Create index').count(), 0)

  await tab.run('UNWIND [1, 2] AS j MATCH (n:`Big one` {j: j}) RETURN count(*)')
  await tab.press('Create index')
  await eventually(() => server.rows("SHOW INDEXES YIELD labelsOrTypes AS l, properties AS p WHERE l = ['Big one'] RETURN p ORDER BY p"), [[['j']], [['k']]])
})

scenario('the server view shows the load, and ends a query', { flags: ['--max-memory', '256MiB'] }, async (tab, server) => {
  await tab.go('Server')
  await tab.shows(tab.region('Memory'), /\d [KM]iB\s*of 256 MiB/)
  await tab.shows(tab.region('Running queries'), /Nothing is running/)
  await eventually(async () => {
    for (let i = 0; i < 20; i++) await server.rows('RETURN 1')
    return tab.region('Queries a second').locator('strong').innerText()
  }, /^[1-9]/)
  const reply = server.post(ENDLESS)
  await tab.shows(tab.region('Running queries'), /sum\(a % b\)/)
  await tab.region('Running queries').getByRole('row', { name: 'sum(a % b)' }).getByRole('button', { name: 'End' }).click()
  assert.match((await reply).errors[0].code, /Terminated/)
})

scenario('the server view lists the members of a cluster', {
  flags: ['--data', join(folder, 'data'), '--cluster', member, '--cluster-secret-file', join(folder, 'secret')],
  setup: ['CREATE ()']
}, async tab => {
  await tab.go('Server')
  await tab.shows(tab.region('Members'), new RegExp(`Lag[^]*${member}\\s+leader\\s+0\\s+ok`))
})

scenario('another database can be made, branched and chosen', {}, async tab => {
  await tab.idle()
  await tab.go('Server')
  await tab.press('Branch')
  await tab.editor.press('Control+Enter')
  await tab.shows(tab.result, /Done/)
  await tab.page.getByRole('combobox').selectOption('neo4j-branch')
  await tab.shows(tab.inspector, /23 nodes/)

  await tab.run('CREATE DATABASE other')
  await tab.page.getByRole('combobox').selectOption('other')
  await tab.shows(tab.result, /This database is empty/)
  await tab.run('CALL db.info() YIELD name')
  assert.deepEqual(await tab.cells(), ['other'])
  await tab.run('DROP DATABASE other')
  await tab.shows(tab.region('Contents'), /23 nodes/)
  await tab.page.getByRole('combobox').selectOption('system')
  await tab.shows(tab.result, /has no graph/)
})

scenario('a login is asked for, and its password is kept nowhere', { auth: true }, async tab => {
  await tab.logIn('neo4j', 'wrong-password')
  await tab.shows(tab.page.getByRole('dialog'), /unauthorized|authentication failure/i)
  await tab.logIn('neo4j', PASSWORD)
  await tab.shows(tab.inspector, /23 nodes/)
  assert.equal(await tab.page.evaluate('localStorage.length + sessionStorage.length + document.cookie.length'), 1) // the database's name
  await tab.press('Log out')
  await tab.page.getByRole('dialog').waitFor()
})

scenario('a new reader changes the password, and may look but not write', {
  auth: true, setup: ["CREATE USER ann SET PASSWORD 'first-password'", 'GRANT ROLE reader TO ann']
}, async (tab, server) => {
  await tab.logIn('ann', 'first-password')
  await tab.page.getByLabel('New password').fill('second-password')
  await tab.press('Log in')
  await tab.shows(tab.page.getByRole('banner').first(), /ann reader/)
  await tab.run('CREATE (:Station)')
  await tab.shows(tab.result, /Forbidden[^]*not allowed/)
  await tab.run("MATCH (p:Place {name: 'Palm House'}) RETURN p", 'Explain')
  await tab.press('Create index')
  await tab.shows(tab.result, /Schema operations are not allowed/)
  await tab.go('Schema')
  await tab.shows(tab.region('Indexes'), /station_name/)

  server.post(ENDLESS).catch(() => {}) // it ends with the server
  await eventually(() => running(server), [[1]])
  await tab.go('Server')
  await tab.shows(tab.region('Databases'), /neo4j\s+23\s+37/)
  await tab.shows(tab.region('Running queries'), /Nothing is running/)
  await server.rows('DROP USER ann')
  await tab.page.getByRole('dialog').waitFor()
})

scenario('a lost connection is reported, and found again', {}, async (tab, server) => {
  await tab.start(ENDLESS)
  await eventually(() => running(server), [[1]])
  await server.kill()
  await tab.shows(tab.result, /connection to the server was lost/)
  await tab.shows(tab.page.locator('.banner'), /Trying again/)
  await server.start()
  await tab.page.locator('.banner').waitFor({ state: 'hidden' })
  assert.equal(await tab.editor.inputValue(), ENDLESS)
  await tab.run('RETURN 1')
  assert.deepEqual(await tab.cells(), ['1'])
})

const HTML = '<img src=x onerror=alert(1)><b id=planted>'
const ODD = 'a`) \\u0060 b'

scenario('stored text is never markup or Cypher', {
  flags: [], setup: [[`CREATE (n:\`${HTML}\`:\`a\`\`) \\u005Cu0060 b\` {name: $html, \`${HTML}\`: [$html]})-[:\`${HTML}\`]->(n)`, { html: HTML }]]
}, async (tab, server) => {
  assert.deepEqual(await server.rows('MATCH (n) RETURN labels(n)'), [[[HTML, ODD]]])
  const staysText = async locator => {
    await eventually(async () => (await locator.innerText()).includes(HTML), true)
    assert.equal(await tab.page.locator('#planted, img[src=x]').count(), 0)
  }
  await staysText(tab.region('Contents'))
  await tab.idle()
  await tab.region('Contents').getByRole('button', { name: ODD }).click()
  await tab.shows(tab.result, /1 row/)
  await tab.idle()
  await tab.find('onerror')
  await staysText(tab.inspector)
  assert.doesNotMatch(await tab.save('Save as SVG'), /<img/)
  for (const form of ['Table', 'JSON']) {
    await tab.form(form)
    await staysText(tab.result)
  }
  await tab.run(`RETURN '${HTML}' + nobody`)
  await staysText(tab.result)
  await tab.go('Schema')
  await staysText(tab.inspector)

  assert.deepEqual(tab.faults, [])
  await assert.rejects(tab.page.evaluate('document.body.innerHTML = "<b>"'), /TrustedHTML/)
  await eventually(() => tab.faults.splice(0).length > 0, true) // the policy reports its refusal
})

scenario('the keyboard reaches a node, and the theme follows the system until it is chosen', { page: { colorScheme: 'dark' } }, async tab => {
  const { keyboard } = tab.page
  await tab.run("MATCH (s:Station {name: 'Central'}) RETURN s")
  await tab.editor.focus()
  for (let i = 0; i < 10 && !await tab.canvas.evaluate(canvas => canvas.matches(':focus')); i++) await keyboard.press('Tab')
  await keyboard.press('n')
  await tab.shows(tab.inspector, /0 of 6 relationships/)
  await keyboard.press('Enter')
  await tab.shows(tab.inspector, /\n6 relationships/)

  const background = async () => /<rect .*?fill="(.*?)"/.exec(await tab.save('Save as SVG'))[1]
  assert.equal(await background(), '#181c25')
  await tab.button('Light or dark').press('Enter')
  await tab.page.reload()
  await tab.atRest()
  assert.equal(await background(), '#ffffff')
})
