import assert from 'node:assert/strict'
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { type Browser, chromium, type Page } from 'playwright-core'
import { build, preview } from 'vite'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe']

function findChromium(): string {
  const folders = (process.env.PATH ?? '').split(delimiter)
  const found =
    process.env.EVM_PRECOMPILES_CHROMIUM ||
    NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync)
  assert(found, 'no Chromium on PATH: install it, or set EVM_PRECOMPILES_CHROMIUM to its executable')
  return found
}

/** With Vite's defaults: the package must need no plug-in and no setting. */
export async function buildPage(root: string): Promise<void> {
  await build({ root, configFile: false, logLevel: 'error' })
}

/** Serves the built page on loopback, under a Content-Security-Policy if one is given, and opens it. */
export async function withPage<T>(
  root: string,
  policy: string | undefined,
  use: (page: Page) => Promise<T>,
): Promise<T> {
  const headers = policy ? { 'Content-Security-Policy': policy } : {}
  const options = { host: '127.0.0.1', port: 0, headers }
  const server = await preview({ root, configFile: false, logLevel: 'error', preview: options })
  let browser: Browser | undefined
  try {
    browser = await chromium.launch({
      executablePath: findChromium(),
      args: ['--disable-gpu', '--disable-quic'],
    })
    const page = await browser.newPage()
    page.on('pageerror', (error) => console.error(error))
    await page.goto(server.resolvedUrls.local[0])
    return await use(page)
  } finally {
    await browser?.close()
    await server.close()
  }
}
