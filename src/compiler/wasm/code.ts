/** An instruction with its operands, in WebAssembly's folded text form. */
export type Code = string

export type ValueType = 'i32' | 'i64' | 'f64' | 'v128'

export function op(name: string, ...operands: Code[]): Code {
  return `(${[name, ...operands].join(' ')})`
}

export function i32(value: number | bigint): Code {
  return `(i32.const ${BigInt.asIntN(32, BigInt(value))})`
}

export function i64(value: number | bigint): Code {
  return `(i64.const ${BigInt.asIntN(64, BigInt(value))})`
}

/** A load or store at a constant distance from `pointer`. */
export function access(name: string, pointer: Code, offset: number, ...value: Code[]): Code {
  return op(`${name} offset=${offset}`, pointer, ...value)
}

export function call(name: string, ...operands: Code[]): Code {
  return op(`call $${name}`, ...operands)
}

/** 0, 1, … count - 1: what unrolled code is mapped over. */
export function range(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index)
}
