import type { WebUrl } from '../../../support/web-types.js'
import { createHttpProvider, type HttpProvider } from '../../rpc/provider.js'
import { streamChunks } from '../read/text-chunks.js'
import { throwAsTraceError } from './failures.js'

/** A provider on `fetch`, through which struct logs of any size are streamed. No error of it holds the URL. */
export function httpProvider(address: string | WebUrl): HttpProvider {
  const provider = createHttpProvider(address, async (url, request) => {
    const { status, headers, body } = await fetch(url, request)
    return { status, headers, body: streamChunks(body ?? new Blob([]).stream()) }
  })
  return { ...provider, request: (...args) => provider.request(...args).catch(throwAsTraceError) }
}
