// Bytes travel between threads as bare buffers. Sending a view would copy the whole file behind it, and Deno visits
// every element of a view that it receives, which takes as long as the task.

declare const CONTENT: unique symbol

/** A task or a result with an `ArrayBuffer` in the place of each `Uint8Array`. */
export type Parcel<Content> = { readonly [CONTENT]: Content }

function convert<From>(value: unknown, change: (from: From) => unknown): unknown {
  if (typeof value !== 'object' || value === null) return value
  // `instanceof` would miss bytes from another realm, as under Jest.
  if ('byteLength' in value) return change(value as From)
  const inner = (member: unknown): unknown => convert(member, change)
  if (Array.isArray(value)) return value.map(inner)
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, inner(member)]))
}

/** Copies all bytes, and returns the new buffers too, so that they can be transferred. */
export function pack<Content>(content: Content): [Parcel<Content>, ArrayBuffer[]] {
  const buffers: ArrayBuffer[] = []
  const copy = (view: Uint8Array): ArrayBuffer => buffers[buffers.push(new Uint8Array(view).buffer) - 1]
  return [convert(content, copy) as Parcel<Content>, buffers]
}

export function unpack<Content>(parcel: Parcel<Content>): Content {
  return convert(parcel, (buffer: ArrayBuffer) => new Uint8Array(buffer)) as Content
}
