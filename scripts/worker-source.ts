// The prover's worker, as one string. A worker that starts from a string needs no file of its own, so it works through
// any bundler without configuration. It holds no kernel, because the thread that starts it sends its compiled modules.
import { writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { build } from 'rolldown'

const THREADS = 'dist/src/toolkits/groth16/threads'

export async function writeWorkerSource(): Promise<void> {
  const kernels = resolve(THREADS, 'sent-kernels.js')
  const { output } = await build({
    input: `${THREADS}/worker.js`,
    platform: 'neutral',
    resolve: { alias: { '#kernels/engine': kernels, '#kernels/toolkits': kernels } },
    write: false,
    output: { format: 'iife', name: 'worker', strict: true, minify: true, comments: false },
  })
  writeFileSync('dist/worker-source.js', `export const workerSource = ${JSON.stringify(output[0].code)}\n`)
}
