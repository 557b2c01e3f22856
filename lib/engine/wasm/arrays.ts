// Copies the arrays of a call into the module's memory and back: see native/hosts/wasm/stage.h.
import type { Memory, TypedArray } from './memory';

/** The words of a js::Array. */
const BYTES = 0;
const IS_READ = 1;
const IS_WRITTEN = 2;
const OFFSET = 3;
const WORDS = 4;

const CACHE_LINE = 64;
/** An array that is at most so much too long is copied whole, since a subarray would be garbage. */
const SLACK_BYTES = 65536;
/** More than the memory holds. */
const TOO_LARGE = 2 ** 31;

/** The arrays of the current call. Whoever sets them clears them afterwards. */
export const given: (ArrayBufferView | undefined)[] = Array.from({ length: 5 });

export function arrayImports(memory: Memory): Record<string, (...numbers: number[]) => unknown> {
  const arrays = given as TypedArray[];
  /** The bytes of each array that have a place in the area. */
  const placed = new Uint32Array(given.length);
  let table = 0;
  let count = 0;

  function layOut(address: number, length: number): number {
    const { words } = memory;
    table = address >>> 2;
    count = length;
    let end = 0;
    let tangled = false;
    for (let i = 0, at = table; i < count; i++, at += WORDS) {
      const wanted = words[at + BYTES];
      const has = wanted > 0 ? (arrays[i]?.byteLength ?? 0) : 0;
      const bytes = has <= wanted + SLACK_BYTES ? has : wanted;
      words[at + BYTES] = Math.min(has, wanted);
      words[at + OFFSET] = end;
      placed[i] = bytes;
      end += bytes + (-bytes & (CACHE_LINE - 1));
      for (let j = 0; j < i; j++) {
        tangled ||= bytes > 0 && placed[j] > 0 && arrays[i].buffer === arrays[j].buffer;
      }
    }
    return Math.min(tangled ? layOutTangled() : end, TOO_LARGE);
  }

  /** Arrays on one buffer may overlap. They then do so in the area too, where C++ judges it. */
  function layOutTangled(): number {
    const { words } = memory;
    let end = 0;
    for (let done = 0, first = 0; first < count; first++) {
      if (placed[first] === 0 || done & (1 << first)) continue;
      // Each run of overlapping arrays on this buffer, in their order there.
      const { buffer } = arrays[first];
      let shift = 0;
      let reach = -1;
      for (let i = earliest(buffer, done); i >= 0; i = earliest(buffer, (done |= 1 << i))) {
        const start = arrays[i].byteOffset;
        if (start >= reach) shift = end + (-end & (CACHE_LINE - 1)) + (start % 8) - start;
        reach = Math.max(reach, start + placed[i]);
        words[table + i * WORDS + OFFSET] = start + shift;
        end = reach + shift;
      }
    }
    return end + (-end & (CACHE_LINE - 1));
  }

  /** The first array on a buffer of those whose bit is not set in `done`, or -1. */
  function earliest(buffer: ArrayBufferLike, done: number): number {
    let found = -1;
    for (let i = 0; i < count; i++) {
      if (placed[i] === 0 || done & (1 << i) || arrays[i].buffer !== buffer) continue;
      if (found < 0 || arrays[i].byteOffset < arrays[found].byteOffset) found = i;
    }
    return found;
  }

  function copyIn(area: number): void {
    const { words } = memory;
    for (let i = 0, at = table; i < count; i++, at += WORDS) {
      if (placed[i] === 0 || !words[at + IS_READ]) continue;
      const array = arrays[i];
      const view = memory.view(array, area + words[at + OFFSET], placed[i]);
      view.set(array.length === view.length ? array : array.subarray(0, view.length));
    }
  }

  function copyOut(area: number): void {
    const { words } = memory;
    for (let i = 0, at = table; i < count; i++, at += WORDS) {
      if (placed[i] === 0 || !words[at + IS_WRITTEN]) continue;
      arrays[i].set(memory.view(arrays[i], area + words[at + OFFSET], words[at + BYTES]));
    }
  }

  return { layOut, copyIn, copyOut };
}
