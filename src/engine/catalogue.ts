import type { Description } from '../../precompiles/wire/description.js'
import { byAddress } from './address.js'
import { FORKS, type Fork } from './forks.js'

/** The exact type of each description, from which the codec derives its own. */
export type Described = Extract<(typeof FORKS)[keyof typeof FORKS], { adds: unknown }>['adds'][number][0]

/** The name of a standard precompile, such as `bn254Pairing`. It is also the name of the exported function. */
export type PrecompileName = Described['name']

export interface Precompile extends Description {
  readonly name: PrecompileName
}

function everyAdded(): Precompile[] {
  const added = Object.values<Fork>(FORKS).flatMap(({ adds = [] }) =>
    adds.map(([description]) => description),
  )
  return [...new Set(added as Precompile[])].sort(byAddress)
}

/** Every precompile that some fork has, in order of address. */
export const CATALOGUE: readonly Precompile[] = /* @__PURE__ */ everyAdded()
