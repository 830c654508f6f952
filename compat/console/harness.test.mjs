// Starts bin/graphd and a headless Chromium for the console's tests. It holds no test itself.
import assert from 'node:assert/strict'
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFile } from 'node:fs/promises'
import { fileURLToPath } from 'node:url'
import { chromium } from 'playwright-core'

export const inProject = path => fileURLToPath(new URL('../../' + path, import.meta.url))
export const METRO = ['--init', inProject('examples/metro.cypher')]
export const PASSWORD = 'compat-pässword'

// The browser can reach nothing but loopback.
export const launch = () => chromium.launch({
  executablePath: execFileSync('which', [process.env.CHROMIUM ?? 'chromium'], { encoding: 'utf8' }).trim(),
  args: ['--no-proxy-server', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1']
})

export class Server {
  address = '127.0.0.1:0'

  constructor (flags, auth) { Object.assign(this, { flags, auth }) }

  async start () {
    this.process = spawn(inProject('bin/graphd'), [...this.flags.includes('--data') ? [] : ['--ephemeral'], '--bolt', '127.0.0.1:0', '--http', this.address, ...this.flags],
      { env: { ...process.env, NEO4J_AUTH: this.auth ? `neo4j/${PASSWORD}` : 'none' } })
    this.exited = once(this.process, 'exit')
    this.address = await new Promise((resolve, reject) => {
      let log = ''
      for (const stream of [this.process.stdout, this.process.stderr]) {
        stream.on('data', text => {
          const [, address] = /available at http:\/\/(\S+)\//.exec(log += text) ?? []
          if (address) resolve(address)
        })
      }
      this.exited.then(() => reject(new Error(log)), reject)
    })
    return this
  }

  async kill () {
    this.process.kill('SIGKILL')
    await this.exited
  }

  // Returns the whole reply.
  async post (statement, parameters) {
    const response = await fetch(`http://${this.address}/db/neo4j/query/v2`, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json', Authorization: 'Basic ' + Buffer.from(`neo4j:${PASSWORD}`).toString('base64') },
      body: JSON.stringify({ statement, parameters })
    })
    return response.json()
  }

  async rows (statement, parameters) {
    const { data, errors } = await this.post(statement, parameters)
    assert.equal(errors, undefined)
    return data.values
  }
}

export async function eventually (read, want) {
  const matches = got => want instanceof RegExp ? want.test(got) : JSON.stringify(got) === JSON.stringify(want)
  let got = await read()
  for (const end = Date.now() + 60_000; !matches(got) && Date.now() < end; got = await read()) await new Promise(resolve => setTimeout(resolve, 50))
  assert.ok(matches(got), `got ${JSON.stringify(got)}, want ${want}`)
}

// Tab is the console as a user meets it.
export class Tab {
  // What no test expects: uncaught errors, breaches of the policy, dialogs and requests to other hosts.
  faults = []

  static async open (browser, server, options = {}) {
    const tab = new Tab()
    const page = tab.page = await browser.newPage({ viewport: { width: 1366, height: 768 }, ...options })
    page.setDefaultTimeout(60_000)
    page.on('pageerror', error => tab.faults.push(error.stack))
    page.on('console', message => /Content Security Policy|Trusted/.test(message.text()) && tab.faults.push(message.text()))
    page.on('dialog', dialog => tab.faults.push(dialog.message()))
    page.on('request', request => request.url().includes(`//${server.address}/`) || tab.faults.push(request.url()))
    await page.goto(`http://${server.address}/`)
    return tab
  }

  get editor () { return this.page.getByRole('textbox', { name: 'Query' }) }
  get result () { return this.region('Result') }
  get inspector () { return this.page.getByRole('complementary', { name: 'Inspector' }) }
  get canvas () { return this.page.getByRole('application') }
  region (name) { return this.page.getByRole('region', { name, exact: true }) }
  button (name) { return this.page.getByRole('button', { name, exact: typeof name === 'string' }) }
  press (name) { return this.button(name).first().click() }
  form (name) { return this.page.getByRole('tab', { name }).click() }
  go (name) { return this.page.getByRole('link', { name }).click() }
  shows (locator, pattern) { return eventually(() => locator.innerText(), pattern) }
  cells () { return this.result.locator('tbody td').allInnerTexts() }
  idle () { return this.page.locator('main:not([hidden]) .output:not([aria-busy=true]):not(:empty)').waitFor() }
  atRest () { return this.page.locator('canvas[aria-busy=false]:visible').waitFor() }

  async start (query, how = 'Run') {
    await this.idle()
    await this.editor.fill(query)
    await this.editor.press('Escape')
    await this.press(how)
  }

  async run (query, how) {
    await this.start(query, how)
    await this.idle()
  }

  async logIn (user, password) {
    await this.page.getByLabel('User').fill(user)
    await this.page.getByLabel('Password', { exact: true }).fill(password)
    await this.page.keyboard.press('Enter')
  }

  // Brings a node to the middle of the picture, and returns that pixel.
  async find (text) {
    await this.atRest()
    await this.page.getByRole('searchbox').fill(text)
    await this.page.keyboard.press('Enter')
    const { x, y, width, height } = await this.canvas.boundingBox()
    return [x + width / 2, y + height / 2]
  }

  async save (name) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), this.press(name)])
    return readFile(await download.path(), 'utf8')
  }
}
