/** Every precompile that some fork has: its function's name, its name in EIP-7910, and its address. */
export const CATALOGUE = [
  { name: 'ecrecover', standardName: 'ECREC', address: 0x01 },
  { name: 'sha256', standardName: 'SHA256', address: 0x02 },
  { name: 'ripemd160', standardName: 'RIPEMD160', address: 0x03 },
  { name: 'identity', standardName: 'ID', address: 0x04 },
  { name: 'modexp', standardName: 'MODEXP', address: 0x05 },
  { name: 'bn254Add', standardName: 'BN254_ADD', address: 0x06 },
  { name: 'bn254Mul', standardName: 'BN254_MUL', address: 0x07 },
  { name: 'bn254Pairing', standardName: 'BN254_PAIRING', address: 0x08 },
  { name: 'blake2f', standardName: 'BLAKE2F', address: 0x09 },
  { name: 'kzgPointEvaluation', standardName: 'KZG_POINT_EVALUATION', address: 0x0a },
  { name: 'bls12G1Add', standardName: 'BLS12_G1ADD', address: 0x0b },
  { name: 'bls12G1Msm', standardName: 'BLS12_G1MSM', address: 0x0c },
  { name: 'bls12G2Add', standardName: 'BLS12_G2ADD', address: 0x0d },
  { name: 'bls12G2Msm', standardName: 'BLS12_G2MSM', address: 0x0e },
  { name: 'bls12Pairing', standardName: 'BLS12_PAIRING_CHECK', address: 0x0f },
  { name: 'bls12MapFpToG1', standardName: 'BLS12_MAP_FP_TO_G1', address: 0x10 },
  { name: 'bls12MapFp2ToG2', standardName: 'BLS12_MAP_FP2_TO_G2', address: 0x11 },
  { name: 'p256Verify', standardName: 'P256VERIFY', address: 0x100 },
] as const

export type CatalogueEntry = (typeof CATALOGUE)[number]
export type PrecompileName = CatalogueEntry['name']
