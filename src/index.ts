export { PrecompileError, type PrecompileErrorCode } from '../precompiles/errors.js'
export { type Backend, backend } from './core/kernel/wasm-loader.js'
