import type { Precompile } from '../../engine/catalogue.js'
import type { Departures, Terms } from '../../engine/chains/chain.js'
import {
  allowsCap,
  changedTerms,
  MODEXP_RULES,
  nearestRule,
  type Present,
  type Profile,
  priceText,
} from './profile.js'

/** JSON has no bigints, and every gas that a node can charge is a safe integer. */
const plain = (gas: bigint | undefined): number => Number(gas ?? 0n)

/** The first fork that has every precompile but P256VERIFY, and no cap. */
const UNCAPPED_FORK = 'prague'

function modexpTerms({ tariff, cap, triedUpTo = 0 }: Present): Terms {
  const modexp = tariff.modexp as NonNullable<typeof tariff.modexp>
  const nearest = nearestRule(modexp)
  // Osaka's rule brings its cap of 1024 bytes with it, and a record cannot remove a cap.
  const { fork, pricing } = nearest.fork === 'osaka' && triedUpTo > 1024 ? MODEXP_RULES[1] : nearest
  const hasOwnCap = Number.isFinite(cap) && !(fork === 'osaka' && cap === 1024)
  return {
    like: fork,
    ...Object.fromEntries(changedTerms(modexp, pricing).map((term) => [term, plain(modexp[term])])),
    ...(hasOwnCap && { maxOperandBytes: cap }),
  }
}

/** Returns what a record must say to turn the precompile of its base fork into the measured one. */
export function departureOf(
  precompile: Precompile,
  measured: Profile,
  base: Profile,
): Departures[keyof Departures] {
  if (measured.status !== 'present') {
    const status = measured.status === 'other-function' ? 'absent' : measured.status
    return status === base.status || status === 'unknown' ? undefined : status
  }
  const { tariff, cap } = measured
  const hasPrice =
    base.status === 'present' && priceText(precompile, tariff) === priceText(precompile, base.tariff)
  const baseCap = base.status === 'present' ? base.cap : Number.POSITIVE_INFINITY
  const hasCap = allowsCap(precompile, measured, baseCap)
  if (hasPrice && hasCap) return undefined
  if (tariff.modexp) return modexpTerms(measured)
  const losesCap = !hasCap && !Number.isFinite(cap)
  return {
    ...(losesCap && { like: UNCAPPED_FORK }),
    ...((!hasPrice || losesCap) && {
      gas: plain(tariff.base),
      ...(precompile.count && { gasEach: plain(tariff.each) }),
    }),
    ...(!hasCap && !losesCap && { maxInputBytes: cap }),
  }
}
