// Spoils arguments: one value somewhere inside them becomes a near miss or something else entirely.
import { THROWN } from './harness.mjs';

const EDGES = [31, 32, 33, 40, 53, 63, 64].flatMap((bits) => [2 ** bits - 1, 2 ** bits]);
const NUMBERS = [0, -0, 1, 2, 3, 8, 9, 0.5, 1024, 1025, 65537, NaN, Infinity, 5e-324, ...EDGES];

/** Names that are right in some other place. None is a path, since a string may reach dlopen. */
const FAMILIES = [
  ['input', 'output', 'workspace', 'inputIm', 'outputIm'],
  ['forward', 'backward', 'r2c', 'c2r', 'dct1', 'dct2', 'dct3', 'dct4', 'dst1', 'dst2', 'dst4'],
  ['transform', 'copy', 'zero', 'twiddle'],
  ['single', 'double'],
  ['stft', 'istft', 'welch', 'convolve', 'resample', 'resampler', 'convolver'],
];

export function detach(view) {
  if (view.buffer instanceof ArrayBuffer) structuredClone(view.buffer, { transfer: [view.buffer] });
  return view;
}

function outOfBounds() {
  const view = new Float64Array(new ArrayBuffer(1 << 16, { maxByteLength: 1 << 16 }), 8, 4096);
  view.buffer.resize(16);
  return view;
}

function throwing() {
  throw THROWN;
}

/** Makers of one value of every type. */
export const STRANGERS = [
  ...[undefined, null, true, false, '', 'builtin', '\0\ud800', 7n, Symbol.iterator].map(
    (value) => () => value,
  ),
  ...[-1, 0, 1, 2 ** 31, 2 ** 53, NaN].map((value) => () => value),
  () => 'x'.repeat(5000),
  () => () => {},
  () => ({}),
  () => [],
  () => Array(2 ** 32 - 1),
  () => Object.create(Float64Array.prototype),
  () => new Proxy({}, { get: throwing }),
  () => new Proxy([], {}),
  () => new ArrayBuffer(64),
  () => new SharedArrayBuffer(64),
  () => new DataView(new ArrayBuffer(64)),
  () => new Float64Array(0),
  () => new Float32Array(3),
  () => new BigInt64Array(1024),
  () => new Uint8Array(new SharedArrayBuffer(8193), 1),
  () => detach(new Float64Array(1024)),
  outOfBounds,
];

const isContainer = (value) => Array.isArray(value) || value?.constructor === Object;

/** Copies what is plain data, and each typed array into memory of exactly its own size. */
export function clone(value, depth = 0) {
  if (ArrayBuffer.isView(value)) return resize(value, value.length);
  if (!isContainer(value) || depth > 8) return value;
  const copy = Array.isArray(value) ? [] : {};
  for (const key of Object.keys(value)) copy[key] = clone(value[key], depth + 1);
  return copy;
}

function resize(view, length, shared = view.buffer instanceof SharedArrayBuffer) {
  const Memory = shared ? SharedArrayBuffer : ArrayBuffer;
  const copy = new view.constructor(new Memory(length * view.BYTES_PER_ELEMENT));
  if (view.length > 0) copy.set(view.subarray(0, length));
  return copy;
}

/** Every [container, key] under `root`. */
export function placesIn(root, depth = 0) {
  if (!isContainer(root) || depth > 8) return [];
  return Object.keys(root).flatMap((key) => [[root, key], ...placesIn(root[key], depth + 1)]);
}

function nearMiss(harness, value, siblings) {
  if (typeof value === 'boolean') return !value;
  if (typeof value === 'number') {
    const near = [value + 1, value - 1, -value, 2 * value, value >> 1, harness.below(40)];
    return harness.oneIn(3) ? harness.pick(NUMBERS) * harness.pick([1, 1, -1]) : harness.pick(near);
  }
  if (typeof value === 'string') {
    const family = FAMILIES.find((names) => names.includes(value));
    return family ? harness.pick(family) : value.slice(0, harness.below(value.length));
  }
  if (Array.isArray(value)) {
    const at = harness.below(value.length);
    const repeats = Array.from({ length: harness.pick([0, 1, 2, 9]) }, () => clone(value[at]));
    return value.toSpliced(at, harness.below(2), ...repeats);
  }
  if (ArrayBuffer.isView(value)) {
    const { length } = value;
    // The sizes of a call come as the first few numbers of an array.
    if (length > 0 && value instanceof Float64Array && harness.oneIn(2)) {
      const at = harness.below(Math.min(length, 16));
      return value.with(at, nearMiss(harness, value[at]));
    }
    return harness.pick([
      () => resize(value, Math.max(length - 1, 0)),
      () => resize(value, harness.below(2 * length), harness.oneIn(2)),
      () => new Float32Array(length),
      () => new Uint8Array(value.byteLength + 1).subarray(1),
      () => detach(clone(value)),
      () => harness.pick(siblings), // so that two arguments overlap
    ])();
  }
  return clone(harness.pick(siblings));
}

/**
 * Changes one to three of `places`. Some become getters, which throw or call `meddle` while the
 * addon reads them.
 */
export function mutate(harness, places, meddle = () => {}) {
  if (places.length === 0) return;
  const changes = Array.from({ length: harness.pick([1, 1, 1, 2, 3]) }, () => {
    const [container, key] = harness.pick(places);
    const value = container[key];
    const makeProperty = harness.pick([
      ...Array(8).fill(() => ({ value: nearMiss(harness, value, Object.values(container)) })),
      () => ({ value: harness.pick(STRANGERS)() }),
      () => ({ get: harness.oneIn(3) ? throwing : () => (meddle(), value) }),
    ]);
    return [container, key, makeProperty()];
  });
  for (const change of changes) Object.defineProperty(...change);
}
