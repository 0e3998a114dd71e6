import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { readVectors } from '../../tools/vectors/read.js'
import { type FileKind, ifMissing, Outputs, OWN_FILE } from '../shared/output.js'
import type { Fetcher } from './fetcher.js'
import { fetchKzgCases } from './kzg-cases.js'
import { type OfficialFile, type OfficialSource, sha256Hex } from './official-files.js'

/** A list of cases, or the trusted setup, which begins with its number of points. It may have been cut short. */
const OFFICIAL_FILE: FileKind = {
  name: 'an earlier download',
  pattern: /^\s*(\[\s*(\{\s*("(Input|Name|Expected)|$)|\]?\s*$)|4096\s)/,
}

/** One official file's place in the folder that `download` fills. */
export class Destination {
  readonly path: string
  /** Hidden, so that `vectors` passes over it. It holds the hash of a file that the manifest has none for, or its parts. */
  private readonly notePath: string

  constructor(
    folder: string,
    private readonly source: OfficialSource,
    private readonly file: OfficialFile,
  ) {
    this.path = join(folder, source.folder, file.name)
    this.notePath = join(
      folder,
      '.download',
      source.commit,
      `${file.name}.${file.fromKzgCases ? 'parts' : 'sha256'}`,
    )
  }

  async isRight(): Promise<boolean> {
    const content = await readFile(this.path).catch(ifMissing)
    if (content === undefined) return false
    return (
      sha256Hex(content) === (this.file.sha256 ?? (await readFile(this.notePath, 'utf8').catch(ifMissing)))
    )
  }

  /** `host` serves `/repository/commit/path`. Throws, and saves nothing, unless the file is what the manifest says. */
  async fill(fetcher: Fetcher, host: string): Promise<void> {
    const { source, file } = this
    const outputs = new Outputs()
    const write = await outputs.claim(this.path, OFFICIAL_FILE)
    const writeHash = await outputs.claim(file.sha256 ? undefined : this.notePath, OWN_FILE)
    const base = [host.replace(/\/+$/, ''), source.repository, source.commit, source.path].join('/')
    const content = file.fromKzgCases
      ? await fetchKzgCases(fetcher, base, file.fromKzgCases, this.notePath)
      : await fetcher.get(`${base}/${file.name}`)
    const hash = sha256Hex(content)
    if (file.sha256 && hash !== file.sha256)
      throw new Error(`its SHA-256 is ${hash}, the manifest has ${file.sha256}`)
    // Without a hash, this keeps a proxy's error page from being saved as vectors.
    if (!file.sha256) readVectors(content, { file: file.name })
    await write(content)
    await writeHash?.(hash)
  }
}
