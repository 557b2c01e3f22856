// A sound file as mono samples. omnifft reads WAV at its own rate; the browser decodes the rest.
import { decodeSignal } from 'omnifft/io';

/** A file is decoded whole, and a compressed one grows many times over. */
const MOST_MEGABYTES = 200;
/** What Web Audio can play. */
const [LEAST_RATE, MOST_RATE] = [3000, 768000];

/** Resolves to `{ samples, sampleRate, notes }`, or rejects with a reason for the user. */
export async function decode(file) {
  if (file.size === 0) throw new Error('it is empty');
  if (file.size > MOST_MEGABYTES * 1e6) throw new Error(`it is over ${MOST_MEGABYTES} MB`);
  const bytes = await file.arrayBuffer();
  const isWav = (await file.slice(8, 12).text()) === 'WAVE';
  const sound = isWav ? decodeWav(bytes) : await decodeOther(bytes);
  if (sound.sampleRate < LEAST_RATE || sound.sampleRate > MOST_RATE) {
    throw new Error(`its rate is ${sound.sampleRate} Hz, not from ${LEAST_RATE} to ${MOST_RATE}`);
  }
  if (sound.samples.length === 0) throw new Error('it has no samples');
  return sound;
}

function decodeWav(bytes) {
  const { samples, sampleRate, notes } = decodeSignal(bytes, { mono: true, precision: 'single' });
  return { samples: samples.data, sampleRate, notes };
}

async function decodeOther(bytes) {
  const audio = await new OfflineAudioContext(1, 1, 48000).decodeAudioData(bytes).catch((cause) => {
    throw new Error('it is not a WAV file, nor a sound that this browser can decode', { cause });
  });
  const samples = new Float32Array(audio.length);
  for (let channel = 0; channel < audio.numberOfChannels; channel++) {
    const values = audio.getChannelData(channel);
    for (let i = 0; i < samples.length; i++) samples[i] += values[i] / audio.numberOfChannels;
  }
  return { samples, sampleRate: audio.sampleRate, notes: [] };
}
