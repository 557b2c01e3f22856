// Turns samples, as they come, into columns of levels on a logarithmic scale of frequency.
import { amplitudeToDb } from 'omnifft/audio';
import { spectrogram } from 'omnifft/signal';

export const SECONDS = 10;
export const COLUMNS = 1200;
export const ROWS = 720;
/** The level of silence, in dB. */
export const FLOOR = -140;

const LOWEST = 60;
const HIGHEST = 18000;
/** Long enough to part low notes, and short enough to follow a vibrato. */
const FRAME_SECONDS = 0.05;

export class Analyser {
  /** The last COLUMNS columns, newest last. Each has ROWS levels in dB, from the lowest frequency up. */
  history = Array(COLUMNS).fill(new Float32Array(ROWS).fill(FLOOR));
  #pending = new Float32Array(0);
  #octaves;
  #edges;

  constructor(sampleRate) {
    const frameLength = Math.round(sampleRate * FRAME_SECONDS);
    // With so much padding, a tone between two bins reads at most 0.4 dB low.
    const fftLength = 2 ** Math.ceil(Math.log2(2 * frameLength));
    this.framing = { frameLength, fftLength, hop: Math.round((sampleRate * SECONDS) / COLUMNS) };
    this.#octaves = Math.log2(Math.min(HIGHEST, 0.49 * sampleRate) / LOWEST);
    this.#edges = Float64Array.from(
      { length: ROWS + 1 },
      (_, row) => (this.frequencyAt(row / ROWS) * fftLength) / sampleRate,
    );
  }

  /** A position on the scale runs from 0 to 1. */
  frequencyAt(position) {
    return LOWEST * 2 ** (position * this.#octaves);
  }

  positionOf(frequency) {
    return Math.log2(frequency / LOWEST) / this.#octaves;
  }

  /** Returns the columns that these samples complete. */
  push(samples) {
    const signal = new Float32Array(this.#pending.length + samples.length);
    signal.set(this.#pending);
    signal.set(samples, this.#pending.length);
    const columns = signal.length < this.framing.fftLength ? [] : this.#analyse(signal);
    this.#pending = signal.subarray(columns.length * this.framing.hop);
    this.history = this.history.concat(columns).slice(-COLUMNS);
    return columns;
  }

  #analyse(signal) {
    const magnitudes = spectrogram(signal, { ...this.framing, center: false, power: 1 });
    // What a sine of amplitude 1 gives under a Hann window.
    const reference = this.framing.frameLength / 4;
    const floor = reference * 10 ** (FLOOR / 20);
    const levels = amplitudeToDb(magnitudes, { reference, floor, range: null });
    return Array.from(levels, (frame) => this.#toRows(frame.data));
  }

  /** A low row lies between two bins. A high one spans many, and takes the greatest. */
  #toRows(bins) {
    const column = new Float32Array(ROWS);
    for (let row = 0; row < ROWS; row++) {
      const from = this.#edges[row];
      const to = this.#edges[row + 1];
      const middle = (from + to) / 2;
      const below = Math.floor(middle);
      let level = bins[below] + (middle - below) * (bins[below + 1] - bins[below]);
      for (let bin = Math.ceil(from); bin < to; bin++) level = Math.max(level, bins[bin]);
      column[row] = level;
    }
    return column;
  }
}
