// Prints the milliseconds that a fresh process takes to import a library and check two BN254 pairs, and the answer:
// node startup-probe.js LIBRARY HEX
const [library, hex] = process.argv.slice(2)
const input = Uint8Array.from(Buffer.from(hex, 'hex'))

const LIBRARIES = {
  async 'evm-precompiles'() {
    const { bn254Pairing } = await import('../dist/bundle/index.js')
    imported = performance.now()
    return bn254Pairing(input)[31] === 1
  },
  async '@noble/curves'() {
    const { bn254 } = await import('@noble/curves/bn254.js')
    imported = performance.now()
    const { Fp12 } = bn254.fields
    // The pairing validates its points, as the precompile does.
    const pairs = hex.match(/.{384}/g).map((pair) => {
      const [x, y, x1, x0, y1, y0] = pair.match(/.{64}/g).map((word) => BigInt(`0x${word}`))
      const g2 = bn254.G2.Point.fromAffine({ x: { c0: x0, c1: x1 }, y: { c0: y0, c1: y1 } })
      return { g1: bn254.G1.Point.fromAffine({ x, y }), g2 }
    })
    return Fp12.eql(bn254.pairingBatch(pairs), Fp12.ONE)
  },
}

let imported
const start = performance.now()
const isOne = await LIBRARIES[library]()
console.log(JSON.stringify({ isOne, importing: imported - start, total: performance.now() - start }))
