import { checkModexpSizeCap } from '../../../precompiles/modexp.js'
import {
  EIP_198_PRICING,
  EIP_2565_PRICING,
  EIP_7883_PRICING,
  type ModexpPricing,
  modexpGas,
} from '../../../precompiles/wire/modexp-gas.js'
import { type Price, priceOf } from '../../../precompiles/wire/price.js'
import { CATALOGUE, type PrecompileName } from '../../engine/catalogue.js'
import { applyChanges, type Definitions } from '../../engine/definition.js'
import { forkDefinitions } from '../../engine/forks.js'
import { activeAddresses, type Common, isBeforeVersion10 } from '../common.js'

/** The names under which a Common holds the numbers of each price. */
const PARAMETERS: { readonly [Name in PrecompileName]?: { readonly base?: string; readonly each?: string } } =
  {
    ecrecover: { base: 'ecRecoverGas' },
    sha256: { base: 'sha256Gas', each: 'sha256WordGas' },
    ripemd160: { base: 'ripemd160Gas', each: 'ripemd160WordGas' },
    identity: { base: 'identityGas', each: 'identityWordGas' },
    bn254Add: { base: 'bn254AddGas' },
    bn254Mul: { base: 'bn254MulGas' },
    bn254Pairing: { base: 'bn254PairingGas', each: 'bn254PairingWordGas' },
    blake2f: { each: 'blake2RoundGas' },
    kzgPointEvaluation: { base: 'kzgPointEvaluationPrecompileGas' },
    bls12G1Add: { base: 'bls12381G1AddGas' },
    bls12G1Msm: { each: 'bls12381G1MulGas' },
    bls12G2Add: { base: 'bls12381G2AddGas' },
    bls12G2Msm: { each: 'bls12381G2MulGas' },
    bls12Pairing: { base: 'bls12381PairingBaseGas', each: 'bls12381PairingPerPairGas' },
    bls12MapFpToG1: { base: 'bls12381MapG1Gas' },
    bls12MapFp2ToG2: { base: 'bls12381MapG2Gas' },
  }

/** Before version 10 a name lacked the ending "Gas", and these were others. */
const EARLIER_NAMES: Readonly<Record<string, string>> = {
  bn254AddGas: 'ecAdd',
  bn254MulGas: 'ecMul',
  bn254PairingGas: 'ecPairing',
  bn254PairingWordGas: 'ecPairingWord',
  kzgPointEvaluationPrecompileGas: 'kzgPointEvaluationGasPrecompilePrice',
}

function parameter(common: Common, name: string | undefined): bigint {
  if (name === undefined) return 0n
  if (!isBeforeVersion10(common)) return common.param(name)
  return common.param('gasPrices', EARLIER_NAMES[name] ?? name.replace(/Gas$/, ''))
}

const MODEXP_EIPS = [2565, 7823, 7883]

/** Whether both have the same precompiles under the same EIPs. */
export function haveSameRules(a: Common, b: Common): boolean {
  return (
    activeAddresses(a).join() === activeAddresses(b).join() &&
    MODEXP_EIPS.every((eip) => a.isActivatedEIP(eip) === b.isActivatedEIP(eip))
  )
}

/**
 * Every precompile, active or not, under the rules of `common`. Like the built-ins, they ask it for its EIPs and
 * gas parameters at each call, since it tells nobody when those change, and a chain may have set its own.
 */
export function commonDefinitions(common: Common): Definitions {
  const definitions = forkDefinitions('osaka')
  for (const { name, eip, count, discounts } of CATALOGUE) {
    const names = PARAMETERS[name]
    // Before version 10, a Common has the prices of a draft of EIP-2537.
    if (!names || (eip === 2537 && isBeforeVersion10(common))) continue
    const read = (part: 'base' | 'each'): bigint => parameter(common, names[part])
    const price: Price = (input) =>
      priceOf({ base: read('base'), each: read('each'), count, discounts })(input)
    applyChanges(definitions, { [name]: { price } })
  }
  applyChanges(definitions, {
    modexp: {
      price: (input) => modexpGas(modexpPricing(common), input),
      checkDeclaredSizes(input) {
        if (common.isActivatedEIP(7823)) checkModexpSizeCap(input)
      },
    },
  })
  return definitions
}

function modexpPricing(common: Common): ModexpPricing {
  // EIP-7883 has no divisor, although the parameter stays set.
  if (common.isActivatedEIP(7883)) return EIP_7883_PRICING
  const berlin = common.isActivatedEIP(2565)
  const divisor = parameter(common, 'modexpGquaddivisorGas')
  if (divisor !== (berlin ? 3n : 20n)) {
    throw new RangeError(
      `modexpGquaddivisorGas is ${divisor}, which no fork has; set the price with overrides.modexp.gas`,
    )
  }
  return berlin ? EIP_2565_PRICING : EIP_198_PRICING
}
