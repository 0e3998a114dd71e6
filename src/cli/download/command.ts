import { join } from 'node:path'
import type { Command } from 'commander'
import { counted } from '../../support/words.js'
import { UsageError } from '../shared/exit.js'
import { onFile } from '../shared/files.js'
import { examples, jsonOption } from '../shared/options.js'
import { print, printable, printJson, showProgress } from '../shared/terminal.js'
import { Fetcher, HostUnreachable } from './fetcher.js'
import { officialSources } from './official-files.js'
import { Destination } from './official-folder.js'

interface Options {
  readonly host: string
  readonly json?: boolean
}

export function addDownloadCommand(program: Command): void {
  program
    .command('download')
    .description('fetch the official vector files, each at its pinned commit')
    .argument('[folder]', 'where to put them', join('eip-vectors', 'official'))
    .option('--host <url>', 'a server of /repository/commit/path', 'https://raw.githubusercontent.com')
    .addOption(jsonOption())
    .addHelpText('after', examples('download', 'download ~/official-vectors'))
    .action(download)
}

interface Outcome {
  readonly downloaded: string[]
  readonly present: string[]
  readonly failed: { file: string; reason: string }[]
}

async function fillFolder(folder: string, host: string, fetcher: Fetcher): Promise<Outcome> {
  const outcome: Outcome = { downloaded: [], present: [], failed: [] }
  for (const source of officialSources()) {
    for (const file of source.files) {
      const destination = new Destination(folder, source, file)
      const { path } = destination
      if (await onFile(path, () => destination.isRight())) {
        outcome.present.push(path)
        continue
      }
      showProgress(path)
      try {
        await destination.fill(fetcher, host)
        outcome.downloaded.push(path)
      } catch (error) {
        if (error instanceof UsageError) throw error
        const done = outcome.downloaded.length + outcome.present.length
        const progress = done > 0 ? `; the next run goes on after ${counted(done, 'file')}` : ''
        if (error instanceof HostUnreachable) throw new UsageError(error.message + progress)
        outcome.failed.push({ file: path, reason: (error as Error).message })
      }
    }
  }
  return outcome
}

async function download(folder: string, { host, json }: Options): Promise<void> {
  if (!/^https?:\/\//i.test(host) || !URL.canParse(host)) {
    throw new UsageError(`--host must be an http or https URL, not "${host}"`)
  }
  const outcome = await fillFolder(folder, host, new Fetcher())
  const { downloaded, present, failed } = outcome
  showProgress()
  if (json) printJson(outcome)
  else {
    print(...failed.map(({ file, reason }) => printable(`${file}: ${reason}`)))
    print(
      `${counted(downloaded.length, 'file')} downloaded, ${present.length} already in ${printable(folder)}`,
    )
  }
  if (failed.length) throw new UsageError(`${counted(failed.length, 'file')} could not be downloaded`)
}
