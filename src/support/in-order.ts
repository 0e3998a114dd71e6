/** Runs up to `concurrency` tasks ahead, and yields their results in order. At most that many results are held. */
export async function* inOrder<T>(
  count: number,
  concurrency: number,
  task: (index: number) => Promise<T>,
): AsyncGenerator<T> {
  const running: Promise<T>[] = []
  for (let next = 0; next < count || running.length; ) {
    while (next < count && running.length < concurrency) {
      const result = task(next++)
      // A failure is thrown when its turn comes, or dropped if the consumer has stopped.
      result.catch(() => undefined)
      running.push(result)
    }
    yield await (running.shift() as Promise<T>)
  }
}
