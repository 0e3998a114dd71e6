import { BLS12_G2, bls12Codecs, G2_BYTES } from './wire/bls12.js'
import { sumMultiples } from './wire/curve-operations.js'
import type { Description } from './wire/description.js'
import { requireItems, WORD_BYTES } from './wire/input.js'
import { WORD } from './wire/layout.js'
import { wholeItems } from './wire/price.js'

const ITEM_BYTES = G2_BYTES + WORD_BYTES

/**
 * BLS12_G2MSM (0x0e, EIP-2537) sums points of G2, each multiplied by any 256-bit scalar. It charges no gas.
 *
 * @param input One or more items, each a point of 256 bytes and a word.
 * @returns The sum, in 256 bytes.
 * @throws {PrecompileError} If the length or padding is wrong, a coordinate is out of range, or a point is not on the
 * curve or not in the subgroup.
 */
export function bls12G2Msm(input: Uint8Array): Uint8Array {
  const items = requireItems(input, ITEM_BYTES, 1)
  return sumMultiples(bls12Codecs().g2, input, items, 'G2 point')
}

const DISCOUNTS: readonly number[] = [
  1000, 1000, 923, 884, 855, 832, 812, 796, 782, 770, 759, 749, 740, 732, 724, 717, 711, 704, 699, 693, 688,
  683, 679, 674, 670, 666, 663, 659, 655, 652, 649, 646, 643, 640, 637, 634, 632, 629, 627, 624, 622, 620,
  618, 615, 613, 611, 609, 607, 606, 604, 602, 600, 598, 597, 595, 593, 592, 590, 589, 587, 586, 584, 583,
  582, 580, 579, 578, 576, 575, 574, 573, 571, 570, 569, 568, 567, 566, 565, 563, 562, 561, 560, 559, 558,
  557, 556, 555, 554, 553, 552, 552, 551, 550, 549, 548, 547, 546, 545, 545, 544, 543, 542, 541, 541, 540,
  539, 538, 537, 537, 536, 535, 535, 534, 533, 532, 532, 531, 530, 530, 529, 528, 528, 527, 526, 526, 525,
  524, 524,
]

export const BLS12_G2_MSM = {
  name: 'bls12G2Msm',
  standardName: 'BLS12_G2MSM',
  vectorFiles: [
    'blsG2Mul',
    'blsG2MultiExp',
    'mul_G2_bls',
    'msm_G2_bls',
    'multiexp_G2_bls',
    'blsG2Msm',
    'g2_mul',
    'g2_multiexp',
    'g2_msm',
    'g2_not_on_curve',
  ],
  address: 0x0e,
  eip: 2537,
  input: {
    item: 'item',
    parts: [
      { name: 'G2 point', key: 'point', format: BLS12_G2 },
      { name: 'scalar', key: 'scalar', format: WORD },
    ],
  },
  output: { parts: [{ name: 'sum', format: BLS12_G2 }] },
  count: (input: Uint8Array): number => wholeItems(input, ITEM_BYTES),
  discounts: DISCOUNTS,
  run: bls12G2Msm,
} as const satisfies Description
