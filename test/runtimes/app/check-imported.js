import * as library from 'evm-precompiles'
import * as vectors from 'evm-precompiles/vectors'
import { check } from './check.js'

export const checkImported = () => check(library, vectors)
