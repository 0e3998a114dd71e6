const { check } = require('./check.js')

check(
  require('evm-precompiles'),
  require('evm-precompiles/vectors'),
  require('evm-precompiles/groth16'),
).then((report) => console.log(JSON.stringify(report)))
