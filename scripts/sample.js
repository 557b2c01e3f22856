// A signal with something to see in it, as a WAV file: `node scripts/sample.js > sample.wav`.
const { encodeSignal } = require('../dist/io');

const SAMPLE_RATE = 16000;
const SECONDS = 6;

const sine = (cycles) => Math.sin(2 * Math.PI * cycles);

/** A plucked string, whose higher partials die sooner. */
function pluck(t, pitch) {
  if (t < 0) return 0;
  let sum = 0;
  for (let k = 1; k <= 12 && k * pitch < SAMPLE_RATE / 2; k++) {
    sum += (sine(k * pitch * t) * Math.exp(-t * (1.2 + 1.1 * k))) / k ** 1.5;
  }
  return sum * (1 - Math.exp(-t / 0.004));
}

/** A whistle that glides from 1.5 to 7 kHz with a widening vibrato. */
function whistle(t) {
  const growth = Math.log(7000 / 1500) / SECONDS;
  const glide = (1500 * Math.expm1(growth * t)) / growth;
  return Math.sqrt(Math.abs(sine(t / SECONDS / 2))) * sine(glide + 4 * t * sine(2.5 * t));
}

/** An A major arpeggio under the whistle, in 16-bit mono. */
function sampleWav() {
  const notes = [220, 277.18, 329.63, 440, 554.37, 659.26];
  const samples = Float64Array.from({ length: SECONDS * SAMPLE_RATE }, (_, i) => {
    const t = i / SAMPLE_RATE;
    const strings = notes.reduce((sum, pitch, n) => sum + pluck(t - 0.2 - 0.85 * n, pitch), 0);
    return (0.3 * strings + 0.08 * whistle(t)) * Math.tanh(10 * (SECONDS - t));
  });
  return encodeSignal({ samples, sampleRate: SAMPLE_RATE }, { sampleFormat: 's16' });
}

module.exports = { sampleWav };

if (require.main === module) process.stdout.write(sampleWav());
