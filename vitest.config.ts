import { defineConfig } from 'vitest/config'

const timeouts = { testTimeout: 300_000, hookTimeout: 300_000 }

export default defineConfig({
  test: {
    // Vitest would leave a core idle, which on a small machine is half of them.
    maxWorkers: '100%',
    projects: [
      { test: { name: 'wasm', include: ['test/**/*.test.ts'], ...timeouts } },
      // Files named *.both.test.ts run a second time, on a host without WebAssembly.
      {
        test: {
          name: 'bigint',
          include: ['test/**/*.both.test.ts'],
          setupFiles: ['test/support/without-wasm.ts'],
          ...timeouts,
        },
      },
    ],
  },
})
