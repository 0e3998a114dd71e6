// Takes OpenSSL's DER signatures and PEM keys, as a key service hands them out, to P256VERIFY and ECRECOVER.
import { generateKeyPairSync, sign } from 'node:crypto'
import { createEngine } from 'evm-precompiles'
import { ecrecoverInput, encodePublicKey, p256VerifyInput } from 'evm-precompiles/ecdsa'

const engine = createEngine()
const hex = (bytes) => `0x${Buffer.from(bytes).toString('hex')}`

function signWithOpenSsl(namedCurve, message) {
  const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve })
  return {
    hash: 'sha256',
    message,
    signature: sign('sha256', message, privateKey),
    publicKey: publicKey.export({ type: 'spki', format: 'pem' }),
  }
}

const passkey = signWithOpenSsl('prime256v1', Buffer.from('log me in'))
console.log(`0x100 answers ${hex(engine.call(0x100, p256VerifyInput(passkey), 6900n).output)}`)

// DER has no v, so it is found from the public key.
const wallet = signWithOpenSsl('secp256k1', Buffer.from('pay 1 ether'))
const { output } = engine.call(0x01, ecrecoverInput(wallet), 3000n)
console.log(`0x01 recovers ${hex(output.subarray(12))}`)
console.log(`the key's is  ${encodePublicKey('secp256k1', wallet.publicKey, 'address').toLowerCase()}`)
