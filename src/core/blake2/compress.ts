import { type Compress, portableCompress } from './portable.js'

let loaded: Compress | undefined

/** BLAKE2b's compression function F, with any number of rounds. */
export const compress: Compress = (rounds, operands, isFinal) => {
  loaded ??= portableCompress()
  return loaded(rounds, operands, isFinal)
}
