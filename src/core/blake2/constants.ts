// BLAKE2b, RFC 7693. Words are 64 bits wide and little-endian.

export const STATE_BYTES = 64
export const BLOCK_BYTES = 128
export const COUNTER_BYTES = 16

export const IV = [
  0x6a09e667f3bcc908n,
  0xbb67ae8584caa73bn,
  0x3c6ef372fe94f82bn,
  0xa54ff53a5f1d36f1n,
  0x510e527fade682d1n,
  0x9b05688c2b3e6c1fn,
  0x1f83d9abfb41bd6bn,
  0x5be0cd19137e2179n,
]

const SIGMA = [
  '0123456789abcdef',
  'ea489fd61c02b753',
  'b8c052fdae367194',
  '7931dcbe265a40f8',
  '905724afe1bc683d',
  '2c6a0b834d75fe19',
  'c51fed4a0763928b',
  'db7ec13950f4862a',
  '6fe9b308c2d714a5',
  'a2847615fb9e3cd0',
]

/** The message schedule repeats after this many rounds. */
export const SCHEDULE_ROUNDS = 10

/** For each round, the order in which it takes the 16 words of the message. */
export function messageSchedule(): number[][] {
  return SIGMA.map((row) => Array.from(row, (digit) => Number.parseInt(digit, 16)))
}
