import assert from 'node:assert/strict';
import { writeSync } from 'node:fs';
import { inspect } from 'node:util';
import { addon } from '../../../dist/engine/index.js';
import { randomStream } from '../../support/random.mjs';

/** Small, so that a size which passes every check is refused before it takes long. */
const BUDGET = 2 ** 26;

/** What the fuzzer's own getters throw. */
export const THROWN = new Error('thrown by a getter');

/** Seeded choices, and calls of the addon that are counted and judged. */
export class Harness {
  addon = addon();
  tally = Object.fromEntries(Object.keys(addon()).map((key) => [key, { returned: 0, refused: 0 }]));
  #next;
  #trace;

  constructor(seed, trace) {
    this.seed = seed;
    this.#next = randomStream(seed);
    this.#trace = trace;
  }

  below(count) {
    return Math.floor(((this.#next() + 1) / 2) * count);
  }

  oneIn(count) {
    return this.below(count) === 0;
  }

  pick(choices) {
    return choices[this.below(choices.length)];
  }

  /** The last call may have set them to anything. */
  resetLimits() {
    this.addon.describeMachine(BUDGET, 2);
  }

  /** Returns { value } or { error }. */
  call(name, ...args) {
    if (this.#trace) {
      const shown = inspect(args, { depth: 7, maxArrayLength: 12, breakLength: Infinity });
      writeSync(2, `${name} ${shown}\n`);
    }
    this.resetLimits();
    try {
      const value = this.addon[name](...args);
      this.tally[name].returned++;
      return { value };
    } catch (error) {
      this.judge(name, error);
      this.tally[name].refused++;
      return { error };
    }
  }

  /** Calls a function that takes a callback first, runs `meanwhile(ticket)`, and awaits the end. */
  callAsync(name, args, meanwhile = () => {}) {
    return new Promise((resolve) => {
      const done = (error, value) => {
        if (error) this.judge(name, error);
        resolve(error ? { error } : { value });
      };
      const started = this.call(name, done, ...args);
      if (started.error) return resolve(started);
      meanwhile(started.value);
    });
  }

  judge(name, error) {
    if (error === THROWN) return;
    assert.match(String(error?.code), /^ERR_FFT_/, `${name} threw ${inspect(error)}`);
  }
}
