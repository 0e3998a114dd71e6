import { readFile } from 'node:fs/promises'
import type { Command } from 'commander'
import { packagePath } from '../shared/files.js'
import { examples } from '../shared/options.js'
import { type FileKind, Outputs } from '../shared/output.js'
import { print, printable } from '../shared/terminal.js'

const EMPTY_SLOT = '<script type="application/json" id="saved"></script>'
const PAGE: FileKind = {
  name: 'a page of evm-precompiles',
  pattern: /^<!doctype html>.*?<title>evm-precompiles<\/title>/s,
}

export function addPageCommand(program: Command): void {
  program
    .command('page')
    .description('write a web page that explains inputs and traces, as one file that needs no network')
    .argument('[file]', 'where to write the page, or - for standard output', 'evm-precompiles.html')
    .addHelpText('after', examples('page', 'page debugger.html', 'trace my-trace.json --html report.html'))
    .action(async (path: string) => {
      if (path === '-') return print(await pageText())
      const writePage = await claimPage(new Outputs(), path)
      await writePage()
    })
}

async function pageText(saved = ''): Promise<string> {
  const empty = await readFile(packagePath('dist', 'bundle', 'web', 'page.html'), 'utf8')
  return empty.replace(EMPTY_SLOT, () => EMPTY_SLOT.replace('><', () => `>${saved}<`))
}

/** Returns the function that writes the page. Its argument is a saved trace for the page to open with. */
export async function claimPage(outputs: Outputs, path: string): Promise<(saved?: string) => Promise<void>> {
  const write = await outputs.claim(path, PAGE)
  return async (saved) => {
    await write(await pageText(saved))
    process.stderr.write(`wrote ${printable(path)}; open it in a browser\n`)
  }
}
