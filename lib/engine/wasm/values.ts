// Lets the module read a spec: see native/hosts/wasm/object_spec.h.
import type { Memory } from './memory';

/** The spec of the current call, then each value that was reached from it. */
export const values: unknown[] = [];

/** In the order of js::Type. */
function typeOf(value: unknown): number {
  const primitive = ['undefined', 'boolean', 'number', 'string'].indexOf(typeof value);
  if (primitive >= 0) return primitive;
  if (value === null) return 0;
  return Array.isArray(value) ? 4 : ArrayBuffer.isView(value) ? 5 : 6;
}

export function valueImports(memory: Memory): Record<string, (...numbers: number[]) => unknown> {
  const reach = (from: number, key: string | number): number =>
    values.push((values[from] as Record<string, unknown>)[key]) - 1;
  return {
    field: (record, name) => reach(record, memory.text(name)),
    item: reach,
    typeOf: (value) => typeOf(values[value]),
    toNumber: (value) => Number(values[value]),
    lengthOf: (value) => (values[value] as ArrayLike<unknown>).length,
    readText: (value, to) => {
      const text = values[value] as string;
      for (let i = 0; i < text.length; i++) memory.bytes[to + i] = text.charCodeAt(i);
    },
    readDoubles: (value, to) => memory.doubles.set(values[value] as Float64Array, to / 8),
  };
}
