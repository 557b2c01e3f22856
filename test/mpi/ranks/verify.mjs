import assert from 'node:assert/strict';
import { createPlan } from 'omnifft';
import { createDistributedPlan } from 'omnifft/mpi';
import { relativeError, TOLERANCE } from '../../support/assertions.mjs';
import { noise } from '../../support/random.mjs';

export const KINDS = ['complex', 'real'];

/** A box of a whole array, by a way of its own. */
export function cut(global, shape, { start, end }) {
  const width = global.length / shape.reduce((a, b) => a * b);
  const local = new global.constructor(end.reduce((n, e, axis) => n * (e - start[axis]), width));
  let next = 0;
  const visit = (axis, outer) => {
    const row = outer * shape[axis];
    if (axis < shape.length - 1) {
      for (let i = start[axis]; i < end[axis]; i++) visit(axis + 1, row + i);
      return;
    }
    local.set(global.subarray((row + start[axis]) * width, (row + end[axis]) * width), next);
    next += (end[axis] - start[axis]) * width;
  };
  visit(0, 0);
  return local;
}

export function spectrumShape({ shape, axes = [-1], kind }) {
  const halved = axes.at(-1);
  return kind === 'real' ? shape.with(halved, Math.floor(shape.at(halved) / 2) + 1) : shape;
}

/** This rank's input for one direction, and its part of what a single process computes. */
export function problem(plan, direction, seed = 1) {
  const { shape, axes, kind, precision, norm } = plan.descriptor;
  const single = createPlan({ shape, axes, kind, precision, norm, direction });
  const sides = [
    [single.createSignal(), shape, plan.signalBox],
    [single.createSpectrum(), spectrumShape(plan.descriptor), plan.spectrumBox],
  ];
  const [from, to] = direction === 'forward' ? sides : sides.reverse();
  from[0].set(noise(from[0].length, { precision, seed }));
  single[direction](from[0], to[0]);
  single.dispose();
  return { input: cut(...from), expected: cut(...to) };
}

/** By the relative L2 error over all ranks. */
export function assertAgrees(world, actual, expected, label) {
  const energy = expected.reduce((sum, value) => sum + value * value, 0);
  const squares = relativeError(actual, expected) ** 2 * (energy || 1);
  const [error, norm] = world.allReduce([squares, energy]);
  const tolerance = TOLERANCE[expected instanceof Float32Array ? 'single' : 'double'];
  assert.ok(Math.sqrt(error / norm) <= tolerance, `${label}: error ${Math.sqrt(error / norm)}`);
}

/** Each direction alone, on output that starts as NaN, and with the input kept. */
export async function verify(world, plan, suffix = '') {
  const label = JSON.stringify([plan.descriptor, plan.signalBox, plan.spectrumBox]);
  for (const direction of ['forward', 'backward']) {
    const { input, expected } = problem(plan, direction);
    const [before, output] = [input.slice(), expected.slice().fill(NaN)];
    assert.equal(await plan[direction + suffix](input, output), output);
    assertAgrees(world, output, expected, `${direction} ${label}`);
    assert.deepEqual(input, before);
  }
}

export async function check(world, descriptor) {
  const plan = createDistributedPlan(world, descriptor);
  await verify(world, plan);
  plan.dispose();
  return plan;
}

/** Asserts that `call` throws, and that every rank got the very same error. */
export async function assertAllThrow(world, call, expected) {
  let text;
  await assert.rejects(async () => {
    try {
      await call();
    } catch (error) {
      text = Buffer.from(`${error.code} ${error.message}`);
      throw error;
    }
  }, expected);
  assert.deepEqual(world.allReduce(text, 'min'), world.allReduce(text, 'max'));
}
