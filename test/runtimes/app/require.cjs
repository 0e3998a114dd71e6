const { check } = require('./check.js')

check(require('evm-precompiles'), require('evm-precompiles/vectors')).then((report) =>
  console.log(JSON.stringify(report)),
)
