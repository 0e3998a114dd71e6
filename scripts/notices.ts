// The licences of the libraries whose code the build copies into the package.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'

function notice(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'))
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice)/i.test(file))
    .map((file) => readFileSync(`${folder}/${file}`, 'utf8'))
  const heading = `## ${name} ${version}\n\nUnder ${license}. Its source is the npm package of that name and version.\n`
  return [heading, ...texts].join('\n')
}

export function writeNotices(moduleIds: readonly string[]): void {
  const folders = moduleIds.flatMap(
    (id) => /^[^\0]*\/node_modules\/(?:@[^/]+\/)?[^/]+/.exec(id.replaceAll('\\', '/'))?.[0] ?? [],
  )
  const notices = [...new Set([...new Set(folders)].map(notice))].sort()
  writeFileSync('dist/NOTICES.md', ['# Third-party code in this package\n', ...notices].join('\n'))
}
