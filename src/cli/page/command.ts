import { readFile } from 'node:fs/promises'
import type { Command } from 'commander'
import { packagePath, writeUserFile } from '../shared/files.js'
import { examples } from '../shared/options.js'
import { print, printable } from '../shared/terminal.js'

const EMPTY_SLOT = '<script type="application/json" id="saved"></script>'

export function addPageCommand(program: Command): void {
  program
    .command('page')
    .description('write a web page that explains inputs and traces, as one file that needs no network')
    .argument('[file]', 'where to write it, or - for standard output', 'evm-precompiles.html')
    .addHelpText('after', examples('page', 'page debugger.html'))
    .action((path: string) => writePage(path))
}

/** `saved` is a trace for the page to open with. */
export async function writePage(path: string, saved = ''): Promise<void> {
  const empty = await readFile(packagePath('dist', 'bundle', 'web', 'page.html'), 'utf8')
  const page = empty.replace(EMPTY_SLOT, () => EMPTY_SLOT.replace('><', () => `>${saved}<`))
  if (path === '-') return print(page)
  await writeUserFile(path, page)
  process.stderr.write(`wrote ${printable(path)}; open it in a browser\n`)
}
