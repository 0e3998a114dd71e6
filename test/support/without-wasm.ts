Reflect.deleteProperty(globalThis, 'WebAssembly')
