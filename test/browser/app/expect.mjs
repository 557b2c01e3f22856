// Assertions and references that need nothing but the language, since a worklet has little else.

export function equal(actual, expected) {
  const [got, wanted] = [JSON.stringify(actual), JSON.stringify(expected)];
  if (got !== wanted) throw new Error(`expected ${wanted}, got ${got}`);
}

export function matches(text, pattern) {
  if (!pattern.test(text)) throw new Error(`expected ${pattern}, got '${text}'`);
}

/** Bounds the relative error in the L2 norm. */
export function near(actual, expected, bound = 1e-14) {
  equal(actual.length, expected.length);
  let [error, size] = [0, 0];
  for (let i = 0; i < expected.length; i++) {
    error += (actual[i] - expected[i]) ** 2;
    size += expected[i] ** 2;
  }
  const relative = Math.sqrt(error / size);
  if (!(relative <= bound)) throw new Error(`the error is ${relative}, over ${bound}`);
}

/** `call` must throw or reject with an Error of this code and message. */
export async function fails(call, code, pattern) {
  try {
    await call();
  } catch (error) {
    equal([error instanceof Error, error.code, error.message], [true, code, error.message]);
    return matches(error.message, pattern);
  }
  throw new Error(`expected ${code}, got no error`);
}

/** The same values in [-1, 1) for the same seed, and exact in either precision. */
export function noise(length, Type = Float64Array, seed = 1) {
  return Type.from({ length }, () => {
    seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
    return (seed >> 8) / 2 ** 23;
  });
}

export function sine(length, frequency, sampleRate) {
  return Float64Array.from({ length }, (_, i) =>
    Math.sin((2 * Math.PI * ((frequency * i) % sampleRate)) / sampleRate),
  );
}

/** The DFT by its definition, of interleaved complex values. */
export function dft(x) {
  const n = x.length / 2;
  const angles = Array.from({ length: n }, (_, i) => (-2 * Math.PI * i) / n);
  const [cos, sin] = [angles.map(Math.cos), angles.map(Math.sin)];
  const spectrum = new Float64Array(2 * n);
  for (let k = 0; k < n; k++) {
    for (let j = 0, at = 0; j < n; j++, at = (at + k) % n) {
      spectrum[2 * k] += x[2 * j] * cos[at] - x[2 * j + 1] * sin[at];
      spectrum[2 * k + 1] += x[2 * j] * sin[at] + x[2 * j + 1] * cos[at];
    }
  }
  return spectrum;
}

export function realDft(x) {
  const pairs = Array.from(x).flatMap((value) => [value, 0]);
  return dft(pairs).subarray(0, 2 * (Math.floor(x.length / 2) + 1));
}

export function directConvolution(a, b) {
  const sums = new Float64Array(a.length + b.length - 1);
  a.forEach((x, i) => b.forEach((y, j) => (sums[i + j] += x * y)));
  return sums;
}
