import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { fetchOfficialFile, officialSources, sha256Hex } from '../../src/cli/official-files.js'
import { folderWith, run } from '../support/command.js'
import { NO_OFFICIAL_VECTORS, OFFICIAL_VECTORS } from '../support/vectors.js'

const SOME_VECTORS = '[{ "Input": "", "ExpectedError": "invalid input length" }]'

/** A loopback server of the files in a map from path to content. */
async function serve(files) {
  const requests = []
  const server = createServer(({ url }, response) => {
    requests.push(url)
    response.writeHead(files.has(url) ? 200 : 404).end(files.get(url))
  })
  const close = () => server.close().closeAllConnections()
  onTestFinished(close)
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return { host: `http://127.0.0.1:${server.address().port}`, requests, close }
}

const manifestEntries = () =>
  officialSources().flatMap((source) => {
    const base = `/${source.repository}/${source.commit}/${source.path}`
    return source.files.map((file) => ({
      ...file,
      base,
      url: `${base}/${file.name}`,
      path: join(source.folder, file.name),
    }))
  })

/** The layout of consensus-specs' verify_kzg_proof test format. */
function kzgYaml({ Name, Input, ExpectedError }) {
  const wrongPart = /invalid_(z|y|commitment|proof)/.exec(Name)?.[1]
  let at = 64
  const [z, y, commitment, proof] = Object.entries({ z: 64, y: 64, commitment: 96, proof: 96 }).map(
    ([part, digits]) => {
      const start = at
      at += digits + (part === wrongPart ? Input.length - 384 : 0)
      return Input.slice(start, at)
    },
  )
  const output = { undefined: true, 'invalid-proof': false, 'malformed input': null }[ExpectedError]
  return `input: {commitment: '0x${commitment}',\n  z: '0x${z}', y: '0x${y}',\n  proof: '0x${proof}'}\noutput: ${output}\n`
}

test('every file arrives from its pinned commit, and is not fetched twice', async ({ skip }) => {
  skip(!OFFICIAL_VECTORS, NO_OFFICIAL_VECTORS)
  const entries = manifestEntries()
  const content = ({ sha256, path }) =>
    sha256 ? readFileSync(join(OFFICIAL_VECTORS, path)) : Buffer.from(SOME_VECTORS)
  const served = entries.flatMap((entry) =>
    entry.fromKzgCases
      ? JSON.parse(content(entry)).map((vector) => [
          `${entry.base}/${vector.Name}/data.yaml`,
          kzgYaml(vector),
        ])
      : [[entry.url, content(entry)]],
  )
  const { host, requests } = await serve(new Map(served))
  const folder = folderWith()
  const first = await run(['download', folder, '--host', host])
  expect(first).toEqual({
    code: 0,
    stdout: `${entries.length} files downloaded, 0 already in ${folder}\n`,
    stderr: '',
  })
  for (const entry of entries)
    expect(readFileSync(join(folder, entry.path)).equals(content(entry)), entry.path).toBe(true)

  requests.length = 0
  expect((await run(['download', folder, '--host', host])).code).toBe(0)
  expect(requests).toEqual(entries.filter(({ sha256 }) => !sha256).map(({ url }) => url))
})

test('a file that is changed, missing or no vector file is reported and not saved', async () => {
  const entries = manifestEntries()
  const changed = entries.find(({ sha256 }) => sha256)
  const [sound, errorPage, missing] = entries.filter(({ sha256 }) => !sha256)
  const { host } = await serve(
    new Map([
      [changed.url, SOME_VECTORS],
      [sound.url, SOME_VECTORS],
      [errorPage.url, '<html>'],
    ]),
  )
  const folder = folderWith()
  const { code, stdout, stderr } = await run(['download', folder, '--host', host, '--json'])
  const { downloaded, failed } = JSON.parse(stdout)
  const reason = ({ path }) => failed.find(({ file }) => file === join(folder, path)).reason
  expect(reason(changed)).toContain(`the manifest has ${changed.sha256}`)
  expect(reason(errorPage)).toContain('not valid JSON')
  expect(reason(missing)).toContain('HTTP 404')
  expect(downloaded).toEqual([join(folder, sound.path)])
  expect(entries.filter(({ path }) => existsSync(join(folder, path)))).toEqual([sound])
  expect([code, stderr]).toEqual([2, `error: ${entries.length - 1} files could not be downloaded\n`])
})

test('a file with the pinned hash is accepted', async () => {
  const content = Buffer.from(SOME_VECTORS)
  const { host } = await serve(new Map([['/a/b/c0ffee/dir/x.json', content]]))
  const source = { repository: 'a/b', commit: 'c0ffee', path: 'dir' }
  const fetched = await fetchOfficialFile(`${host}/`, source, { name: 'x.json', sha256: sha256Hex(content) })
  expect(content.equals(fetched)).toBe(true)
})

test('a host that does not answer ends the command in one line', async () => {
  const { host, close } = await serve(new Map())
  close()
  const stderr = `error: cannot reach ${new URL(host).host}: ECONNREFUSED\n`
  expect(await run(['download', folderWith(), '--host', host])).toEqual({ code: 2, stdout: '', stderr })
})
