import type { Common } from './common.js'

/** Shared by a Common and its copies: the one whose EVM is about to read its `customPrecompiles`. */
interface Cursor {
  /** A new record each time, since the same Common may come back with other rules. */
  turn?: { readonly reader: Common }
}

export type Conflict = (caller: Common) => string | false

export const FORK_EVENT = 'hardforkChanged'

const cursors = /* @__PURE__ */ new WeakMap<Common, Cursor>()

/**
 * An array that holds `itemsFor` whichever EVM reads it, on `common` or on a later copy of it, and then what was pushed.
 *
 * An EVM reads its `customPrecompiles` when it is built, right after it subscribes to fork changes, and again at
 * each change. `shallowCopy` gives the new EVM the same array and a copy of the Common, which has no listeners
 * and may move to another fork. A listener on the original alone would leave that EVM with the original's
 * addresses, so `copy` and `events.on` are wrapped, on these instances only.
 *
 * The array is refilled when read, not when told: the Common holds no reference to it, however many are made.
 */
export function followingArray<Item>(common: Common, itemsFor: (reader: Common) => readonly Item[]): Item[] {
  const cursor = cursors.get(common) ?? {}
  if (!cursors.has(common)) {
    watch(common, cursor)
    // Copies count only once an EVM subscribes, as every transaction and block makes one. The original counts from now.
    common.events.on(FORK_EVENT, () => {})
  }
  let filledFor = cursor.turn
  let ours = itemsFor(common)
  const items = [...ours]
  return new Proxy(items, {
    get(_, key) {
      if (cursor.turn && cursor.turn !== filledFor) {
        filledFor = cursor.turn
        const pushed = items.filter((item) => !ours.includes(item))
        ours = itemsFor(filledFor.reader)
        items.splice(0, items.length, ...ours, ...pushed)
      }
      return Reflect.get(items, key)
    },
  })
}

/**
 * Throws if the calling EVM runs on a Common that the list does not follow and `conflict` names a difference.
 * Tevm gives its EVM a Common of its own making, so another Common is accepted for as long as it agrees.
 */
export function checkCaller(
  adapter: string,
  common: Common,
  caller: Common | undefined,
  conflict: Conflict,
): void {
  const difference = caller && cursors.get(caller) !== cursors.get(common) && conflict(caller)
  if (!difference) return
  throw new Error(
    `${adapter} was given a Common at ${common.hardfork()}, but the EVM runs on another, at ${caller.hardfork()}, ${difference}; give both the same Common`,
  )
}

function watch(common: Common, cursor: Cursor): void {
  cursors.set(common, cursor)
  const { events, copy } = common
  const { on } = events
  const takeTurn = (): void => {
    cursor.turn = { reader: common }
  }

  let listening = false
  defineMethod(events, 'on', (...subscription) => {
    if (subscription[0] === FORK_EVENT) {
      // Listeners run in order, so ours goes in ahead of the EVM's; again if someone has removed them all.
      if (!listening || events.listenerCount(FORK_EVENT) === 0) on.call(events, FORK_EVENT, takeTurn)
      listening = true
      takeTurn()
    }
    return on.apply(events, subscription)
  })

  defineMethod(common, 'copy', () => {
    const duplicate = copy.call(common)
    watch(duplicate, cursor)
    return duplicate
  })
}

/** Not enumerable, like the method it hides: `copy` does not carry it over, and comparisons do not see it. */
function defineMethod<Target, Key extends keyof Target>(target: Target, key: Key, value: Target[Key]): void {
  Object.defineProperty(target, key, { value, configurable: true, writable: true, enumerable: false })
}
