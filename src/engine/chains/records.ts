import { lazy } from '../../support/lazy.js'
import type { Chain } from './chain.js'
import { arbitrum } from './records/arbitrum.js'
import { avalanche } from './records/avalanche.js'
import { bsc } from './records/bsc.js'
import { ethereum, gnosis, linea } from './records/ethereum.js'
import { monad } from './records/monad.js'
import { base, megaeth, superchain } from './records/op-stack.js'
import { polygon } from './records/polygon.js'
import { scroll } from './records/scroll.js'

/** The built-in records. A fork with neither a start nor rules is only a name: it changes no precompile. */
export const knownChains: () => readonly Chain[] = /* @__PURE__ */ lazy(() => [
  ...ethereum(),
  ...superchain(),
  ...base(),
  megaeth(),
  ...arbitrum(),
  ...polygon(),
  ...bsc(),
  ...avalanche(),
  ...monad(),
  scroll(),
  gnosis(),
  linea(),
])
