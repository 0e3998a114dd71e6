// Times one prover in a fresh process or page. It runs on every runtime.

const WARM_UP_PROOFS = 2
const TIMED_PROOFS = 3

/** Returns milliseconds: from the import to the first proof, for a later proof, and the longest pause of this thread. It also returns the share of our proof that only one thread can do. */
export async function timeProver(load, zkey, wtns, threads) {
  const start = performance.now()
  const { prove } = await load()
  let [tick, pause] = [performance.now(), 0]
  const ticker = setInterval(() => {
    pause = Math.max(pause, performance.now() - tick)
    tick = performance.now()
  }, 4)
  const ends = []
  let serial = 0
  while (ends.length < 1 + WARM_UP_PROOFS + TIMED_PROOFS) {
    const [begun, reports] = [performance.now(), []]
    const onProgress = () => reports.push(performance.now())
    await (threads ? prove(zkey, wtns, { threads, onProgress }) : prove(zkey, wtns))
    ends.push(performance.now())
    // Only the tasks can be shared. They lie between the first report and the last but one.
    serial = 1 - (reports.at(-2) - reports[0]) / (ends.at(-1) - begun)
  }
  clearInterval(ticker)
  const later = ends.slice(-TIMED_PROOFS).map((end, i) => end - ends[WARM_UP_PROOFS + i])
  return { fresh: ends[0] - start, warm: later.sort((a, b) => a - b)[TIMED_PROOFS >> 1], pause, serial }
}
