import { type ReplyReader, RpcClient } from '../../rpc/client.js'
import { TraceError } from '../errors.js'
import { JsonReader } from '../read/json.js'
import { textChunks } from '../read/text-chunks.js'
import { type Entry, isTransaction } from '../record.js'
import { throwAsTraceError } from './failures.js'

const TRACE_READER: ReplyReader<Entry[]> = {
  fromResult: (result) => [...new JsonReader().read(result)],
  async fromStream(chunks) {
    const entries: Entry[] = []
    for await (const entry of new JsonReader().stream(textChunks(chunks))) entries.push(entry)
    return entries
  },
}

/** An RPC client that also reads traces, and whose failures are `TraceError`s. */
export class Client extends RpcClient {
  override request(method: string, ...params: unknown[]): Promise<unknown> {
    return super.request(method, ...params).catch(throwAsTraceError)
  }

  async trace(method: string, ...params: unknown[]): Promise<Entry[]> {
    const entries = await this.read(TRACE_READER, method, ...params).catch((error) => {
      if (!(error instanceof TraceError)) throwAsTraceError(error)
      throw new TraceError(error.code, `${method}: ${this.redact(error.message)}`)
    })
    return entries.map((entry) =>
      isTransaction(entry) ? entry : { ...entry, message: this.redact(entry.message) },
    )
  }
}
