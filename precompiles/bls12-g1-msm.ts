import { BLS12_G1, bls12Codecs, G1_BYTES } from './wire/bls12.js'
import { sumMultiples } from './wire/curve-operations.js'
import type { Description } from './wire/description.js'
import { requireItems, WORD_BYTES } from './wire/input.js'
import { WORD } from './wire/layout.js'
import { wholeItems } from './wire/price.js'

const ITEM_BYTES = G1_BYTES + WORD_BYTES

/**
 * BLS12_G1MSM (0x0c, EIP-2537) sums points of G1, each multiplied by any 256-bit scalar. It charges no gas.
 *
 * @param input One or more items, each a point of 128 bytes and a word.
 * @returns The sum, in 128 bytes.
 * @throws {PrecompileError} If the length or padding is wrong, a coordinate is out of range, or a point is not on the
 * curve or not in the subgroup.
 */
export function bls12G1Msm(input: Uint8Array): Uint8Array {
  const items = requireItems(input, ITEM_BYTES, 1)
  return sumMultiples(bls12Codecs().g1, input, items, 'G1 point')
}

const DISCOUNTS: readonly number[] = [
  1000, 949, 848, 797, 764, 750, 738, 728, 719, 712, 705, 698, 692, 687, 682, 677, 673, 669, 665, 661, 658,
  654, 651, 648, 645, 642, 640, 637, 635, 632, 630, 627, 625, 623, 621, 619, 617, 615, 613, 611, 609, 608,
  606, 604, 603, 601, 599, 598, 596, 595, 593, 592, 591, 589, 588, 586, 585, 584, 582, 581, 580, 579, 577,
  576, 575, 574, 573, 572, 570, 569, 568, 567, 566, 565, 564, 563, 562, 561, 560, 559, 558, 557, 556, 555,
  554, 553, 552, 551, 550, 549, 548, 547, 547, 546, 545, 544, 543, 542, 541, 540, 540, 539, 538, 537, 536,
  536, 535, 534, 533, 532, 532, 531, 530, 529, 528, 528, 527, 526, 525, 525, 524, 523, 522, 522, 521, 520,
  520, 519,
]

export const BLS12_G1_MSM = {
  name: 'bls12G1Msm',
  standardName: 'BLS12_G1MSM',
  vectorFiles: [
    'blsG1Mul',
    'blsG1MultiExp',
    'mul_G1_bls',
    'msm_G1_bls',
    'multiexp_G1_bls',
    'blsG1Msm',
    'g1_mul',
    'g1_multiexp',
    'g1_msm',
    'g1_not_on_curve',
  ],
  address: 0x0c,
  eip: 2537,
  input: {
    item: 'item',
    parts: [
      { name: 'G1 point', key: 'point', format: BLS12_G1 },
      { name: 'scalar', key: 'scalar', format: WORD },
    ],
  },
  output: { parts: [{ name: 'sum', format: BLS12_G1 }] },
  count: (input: Uint8Array): number => wholeItems(input, ITEM_BYTES),
  discounts: DISCOUNTS,
  run: bls12G1Msm,
} as const satisfies Description
