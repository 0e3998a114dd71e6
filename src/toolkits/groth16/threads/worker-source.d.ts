/** The bundle of worker.ts, which scripts/worker-source.ts makes. It defines the variable `worker`. */
export declare const workerSource: string
