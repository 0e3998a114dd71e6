// Prints the bytes by which one call grows a fresh process: node memory-probe.js ADDRESS ITEM_BYTES < input
import { readFileSync } from 'node:fs'
import { createEngine } from '../dist/src/index.js'

const [address, itemBytes] = process.argv.slice(2).map(Number)
const input = readFileSync(0)
const engine = createEngine()

function call(bytes) {
  const { error } = engine.call(address, bytes, engine.gas(address, bytes))
  if (error) throw error
}

// Loading and optimising the kernel is a cost of the process, not of the input.
for (const end = performance.now() + 300; performance.now() < end; ) call(input.subarray(0, 2 * itemBytes))

// A WebAssembly memory never shrinks and the heap does so only when idle, so what is held after is the peak.
const before = process.memoryUsage()
call(input)
const after = process.memoryUsage()
const reserved = ({ heapTotal, external }) => heapTotal + external
console.log(Math.max(0, after.rss - before.rss, reserved(after) - reserved(before)))
