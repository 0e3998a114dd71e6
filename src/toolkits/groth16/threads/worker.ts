import { bls12381Binary, bn254Binary, probeBinary } from '#kernels/engine'
import { bls12381ScalarsBinary, bn254ScalarsBinary } from '#kernels/toolkits'
import type { Binary } from '../../../core/kernel/wasm-loader.js'
import type { CurveName } from '../curves.js'
import { Groth16Error } from '../errors.js'
import { formOf } from '../quotient.js'
import { buffersOf, discard, type Parcel, pack, unpack } from './parcel.js'
import { claim, type Offer, type Result, runTask, type Task } from './tasks.js'

/** The kernels that a proof on this curve needs. */
export function binariesOf(curve: CurveName): Binary[] {
  return curve === 'bn128'
    ? [probeBinary, bn254Binary, bn254ScalarsBinary]
    : [probeBinary, bls12381Binary, bls12381ScalarsBinary]
}

export type Request =
  | { readonly id: number; readonly task: Parcel<Task>; readonly flag?: Offer['flag'] }
  | { readonly curve: CurveName; readonly binaries: readonly Binary[] }

/** A reply without a result leaves the task to the calling thread. */
export interface Reply {
  readonly id: number
  readonly result: Parcel<Result | undefined>
}

export function takeOffer({ task, flag }: Offer): Result | undefined {
  try {
    return (task.kind === 'msm' || task.form === formOf(task.curve)) && claim(flag)
      ? runTask(task)
      : undefined
  } catch (error) {
    // An error loses its class between threads, so the calling thread is left to meet the bad point itself.
    if (error instanceof Groth16Error) return undefined
    throw error
  }
}

/** Each platform's start-up code calls this with every message. */
export function handle(request: Request, reply: (reply: Reply, transfer: ArrayBuffer[]) => void): void {
  if ('task' in request) {
    const result = pack(takeOffer({ ...request, task: unpack(request.task) }), true)
    discard(request.task)
    reply({ id: request.id, result }, buffersOf(result))
  } else {
    for (const [i, binary] of binariesOf(request.curve).entries()) Object.assign(binary, request.binaries[i])
    // This reply shows that the worker has started.
    reply({ id: -1, result: pack(undefined) }, [])
  }
}
