// Ten seconds of music that loop: a harp, a voice and a bird, in a hall.
import { convolve } from 'omnifft/signal';

const RATE = 40000;
const LENGTH = 10 * RATE;
const TURN = 2 * Math.PI;

/** Pitches are MIDI's note numbers. */
const CHORDS = [
  [45, 52, 57, 60],
  [41, 48, 53, 57],
  [48, 52, 55, 60],
  [43, 50, 55, 59],
];
/** Each phrase's start in seconds, and its pitches. */
const PHRASES = [
  [0.3, [69, 76, 74, 72, 72]],
  [3.7, [72, 77, 81, 79, 76]],
  [7.4, [79, 74, 71, 74, 74]],
];
const BIRD_CALLS = [2.85, 6.35];

const hertz = (pitch) => 440 * 2 ** ((pitch - 69) / 12);
const ease = (x) => (x <= 0 ? 0 : x >= 1 ? 1 : x * x * (3 - 2 * x));

/** Adds a tone whose frequency and gain are functions of time. Each harmonic is `decay` of the last. */
function addTone(mix, { start, seconds, frequency, gain, harmonics, decay }) {
  const first = Math.round(start * RATE);
  for (let i = 0, phase = 0; i < seconds * RATE; i++) {
    const t = i / RATE;
    phase += (TURN * frequency(t)) / RATE;
    // sin((k + 1) x) = 2 cos(x) sin(k x) - sin((k - 1) x)
    const twiceCosine = 2 * Math.cos(phase);
    let sum = 0;
    for (let k = 0, before = 0, sine = Math.sin(phase), weight = 1; k < harmonics; k++) {
      sum += weight * sine;
      weight *= decay;
      const next = twiceCosine * sine - before;
      before = sine;
      sine = next;
    }
    mix[(first + i) % LENGTH] += sum * gain(t) * ease(t / 0.02) * ease((seconds - t) / 0.05);
  }
}

function pluck(start, pitch) {
  const [f, gain] = [hertz(pitch), (t) => 0.09 * Math.exp(-6 * t)];
  return { start, seconds: 1.1, frequency: () => f, gain, harmonics: 3, decay: 0.12 };
}

function sing(start, pitches) {
  const NOTE = 0.48;
  const seconds = pitches.length * NOTE;
  function frequency(t) {
    const at = Math.floor(t / NOTE);
    const from = pitches[at - 1] ?? pitches[0] - 3;
    const glide = (pitches[at] - from) * ease((t - at * NOTE) / 0.16);
    return hertz(from + glide + 0.45 * ease(t / 1.6) * Math.sin(TURN * 5 * t));
  }
  const gain = (t) => 0.12 * ease(t / 0.3) * ease((seconds - t) / 0.5);
  return { start, seconds, frequency, gain, harmonics: 18, decay: 0.6 };
}

function chirp(start, from) {
  const frequency = (t) => from * 2 ** (-4.5 * t);
  return { start, seconds: 0.2, frequency, gain: () => 0.03, harmonics: 2, decay: 0.15 };
}

/** A hall's response is the sound itself, and then noise that dies away. */
function reverberate(dry) {
  const echo = (i) => 0.0012 * (Math.random() - 0.5) * Math.exp((-7 * i) / RATE);
  const response = Float32Array.from({ length: RATE }, (_, i) => (i === 0 ? 1 : echo(i)));
  const wet = convolve(dry, response).data;
  for (let i = LENGTH; i < wet.length; i++) wet[i - LENGTH] += wet[i];
  return wet.subarray(0, LENGTH);
}

export function synthesise() {
  const arpeggios = CHORDS.flatMap((chord) => [0, 1, 2, 3, 2, 1].map((i) => chord[i]));
  const tones = [
    ...arpeggios.map((pitch, i) => pluck((10 * i) / arpeggios.length, pitch)),
    ...PHRASES.map(([start, pitches]) => sing(start, pitches)),
    ...BIRD_CALLS.flatMap((start) => [0, 1, 2].map((i) => chirp(start + 0.24 * i, 7500 - 900 * i))),
  ];
  const mix = new Float32Array(LENGTH);
  for (const tone of tones) addTone(mix, tone);
  return { samples: reverberate(mix), sampleRate: RATE };
}
