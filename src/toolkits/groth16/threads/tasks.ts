import { type MsmTask, runMsmTask } from '../msm-task.js'
import {
  type CosetTask,
  type QuotientTask,
  type RowsTask,
  runCosetTask,
  runQuotientTask,
  runRowsTask,
} from '../quotient.js'

const RUNNERS = { msm: runMsmTask, rows: runRowsTask, coset: runCosetTask, quotient: runQuotientTask }

/** A piece of a proof that any thread can compute. */
export type Task = MsmTask | RowsTask | CosetTask | QuotientTask
export type Result<Of extends Task = Task> = ReturnType<(typeof RUNNERS)[Of['kind']]>

export function runTask(task: Task): Result {
  return (RUNNERS[task.kind] as (task: Task) => Result)(task)
}

/** A task as a worker gets it. */
export interface Offer {
  readonly task: Task
  /** One word of shared memory, if the calling thread may start the task too. The first to claim it does. */
  readonly flag?: Int32Array
}

/** Returns whether this thread is the first to claim the task. */
export function claim(flag: Int32Array | undefined): boolean {
  return !flag || Atomics.exchange(flag, 0, 1) === 0
}
