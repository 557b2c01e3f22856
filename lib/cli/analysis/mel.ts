// The mel bands of `spectrogram --mel`.
import { createMelStream } from '../../audio';
import { getWindow } from '../../signal';
import { Failure } from '../failure';
import type { Input } from '../input';
import { type Axis, logTicks } from '../plot/scale';
import type { BandOptions } from './band';
import { frequencyAxis } from './labels';
import type { Bins, Framing } from './spectrogram';

/** HTK's mels are even steps in the logarithm of a frequency plus this many hertz. */
const KNEE = 700;
const USUAL_BANDS = 128;

/** The lowest tick that stands clear of 0 Hz. */
const FIRST_TICK = 200;

const warp = (hertz: number): number => Math.log1p(hertz / KNEE);

export function melBins(
  { name, sampleRate, isComplex }: Input,
  framing: Framing,
  options: BandOptions & { mels?: number },
): Bins {
  if (isComplex) throw new Failure('usage', `--mel is for real signals, but ${name} is I/Q`);
  const minFrequency = Math.max(options.minFrequency ?? 0, 0);
  const maxFrequency = Math.min(options.maxFrequency ?? Infinity, sampleRate / 2);
  const [low, span] = [warp(minFrequency), warp(maxFrequency) - warp(minFrequency)];
  const spacing = sampleRate / framing.frameLength;
  // How many steps the axis has, if the lowest is one bin wide. A band spans two.
  const steps = span / (warp(minFrequency + spacing) - low);
  const { mels = Math.min(Math.max(Math.floor(steps) - 1, 1), USUAL_BANDS) } = options;
  const most = Math.max(Math.ceil(2 * steps - 1e-9) - 2, 1);
  if (mels > most) {
    const cure = `pass --mels ${most} or less, or a longer --frame-length`;
    throw new Failure('usage', `--mels ${mels}: a band would be narrower than a bin; ${cure}`);
  }
  const step = span / (mels + 1);

  // By Parseval's theorem, this makes the bins of a sine add up to its squared amplitude.
  const window = getWindow(framing.window, framing.frameLength).data;
  const gain = 4 / (window.length * window.reduce((sum, weight) => sum + weight * weight, 0));
  const bank = {
    sampleRate,
    mels,
    minFrequency,
    maxFrequency,
    scale: 'htk',
    norm: 'none',
  } as const;
  return {
    frequencies: Array.from({ length: mels }, (_, i) => KNEE * Math.expm1(low + (i + 1) * step)),
    axis: melAxis(minFrequency, maxFrequency),
    at: (part) => Math.min(Math.max(part * (mels + 1) - 1, 0), mels - 1),
    offsetEnd: Math.min(Math.ceil((warp(spacing) - low) / step), mels - 1),
    stream: createMelStream({ ...framing, ...bank, padMode: 'reflect', power: 2, format: 'f64le' }),
    measure: ({ data }) => (data as Float64Array).map((power) => gain * power),
  };
}

function melAxis(min: number, max: number): Axis {
  const first = Math.max(min, FIRST_TICK);
  const isWide = max >= 10 * first;
  const axis = frequencyAxis(min, max, isWide);
  const ticks = isWide ? [...(min === 0 ? [0] : []), ...logTicks(first, max, 9)] : undefined;
  return { ...axis, ticks, warp: (value) => warp(value * axis.unit) };
}
