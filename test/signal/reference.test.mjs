// The answers of SciPy, librosa and transformers: see make-reference-cases.py.
import assert from 'node:assert/strict';
import * as omnifft from 'omnifft';
import * as audio from 'omnifft/audio';
import * as promises from 'omnifft/promises';
import * as signal from 'omnifft/signal';
import { test } from 'vitest';
import { assertClose } from '../support/assertions.mjs';
import cases from './reference-cases.json';

const functions = { ...omnifft, ...signal, ...audio };
const KEPT = 24;

function samples({ shape, seed, complex, levels, tone }, Type) {
  const data = new Type(shape.reduce((a, b) => a * b) * (complex ? 2 : 1)).map((_, i) => {
    const x = (((i % 65521) ** 2 * (7919 + 104 * seed) + i) % 65521) / 32768 - 1;
    return levels ? Math.floor(x * levels) : tone ? 0.9 * Math.sin(tone * i) + x / 1e5 : x;
  });
  return (complex ? omnifft.complex : omnifft.array)(data, { shape });
}

function check(result, expected, tolerance) {
  const fields =
    '' in expected ? { '': typeof result === 'number' ? omnifft.array([result]) : result } : result;
  assert.deepEqual(Object.keys(fields).sort(), Object.keys(expected).sort());
  for (const [field, [shape, values]] of Object.entries(expected)) {
    const { data } = fields[field];
    assert.deepEqual(fields[field].shape, shape, field);
    const step = Math.floor(data.length / KEPT) | 1;
    assertClose(
      values.map((_, i) => data[i * step]),
      values,
      tolerance,
      field,
    );
  }
}

test.each(cases)('%s of %j with %j', async (name, args, options, expected) => {
  const isNoise = (arg) => arg?.seed !== undefined;
  const given = (Type) => [
    ...args.map((arg) => (isNoise(arg) ? samples(arg, Type) : arg)),
    options,
  ];
  const result = functions[name](...given(Float64Array));
  check(result, expected, result.dtype === 'float32' ? 1e-5 : 1e-11);

  const twin = promises[name] ?? functions[`${name}Async`];
  if (twin) assert.deepEqual(await twin(...given(Float64Array)), result);
  if (!args.some(isNoise)) return;
  const single = functions[name](...given(Float32Array));
  check(single, expected, 1e-5);
  const { data } = single.data ? single : (single.power ?? single.coherence ?? {});
  const hasDoubleTaps = typeof options.window?.[0] === 'number';
  assert.ok(!data || data instanceof (hasDoubleTaps ? Float64Array : Float32Array));
});
