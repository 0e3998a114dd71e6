import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { packagePath } from '../shared/files.js'

export interface OfficialFile {
  readonly name: string
  /** Absent for a file that only its commit pins. */
  readonly sha256?: string
  readonly cases?: number
  /** The tests run it if it is there, but do not miss it. */
  readonly optional?: boolean
  /** The file is no upstream file but these c-kzg cases, rewritten as precompile calls. */
  readonly fromKzgCases?: readonly string[]
}

export interface OfficialSource {
  /** The local folder for the files. */
  readonly folder: string
  readonly repository: string
  readonly commit: string
  readonly license: string
  /** The files' path in the repository. */
  readonly path: string
  readonly files: readonly OfficialFile[]
}

export function officialSources(): OfficialSource[] {
  return JSON.parse(readFileSync(packagePath('eip-vectors', 'manifest.json'), 'utf8')).sources
}

export function sha256Hex(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex')
}
