import type { ArrayInput, Like } from '../../array/inputs';
import { resultAlong, toRows } from '../../array/rows';
import { checkChoice } from '../../checks';
import { fftError, invalid } from '../../errors';
import type { AsyncOptions } from '../../engine/async';
import { readThreads, type Work } from '../../plan/work';
import { later, now } from '../define';
import { AXIS_FIELDS, type AxisOptions, checkChannels, PAD_MODES, type PadMode } from '../inputs';
import { convertedLength, designBytes, RATE_FIELDS, type RateOptions, readDesign } from './design';

export interface ResampleOptions extends RateOptions, AxisOptions {
  /** What lies beyond the signal, as in NumPy. Default: 'constant', which is silence. */
  padMode?: PadMode;
}

const FIELDS = [...RATE_FIELDS, ...AXIS_FIELDS, 'padMode'] as const;

/** Padding other than silence is read sample by sample: this much takes some seconds. */
const MAX_PADDING = 2 ** 27;

/** n frames become ceil(n * to / from), with no delay. */
export function resample<X extends ArrayInput>(x: X, options: ResampleOptions): Like<X> {
  return now(options, FIELDS, (given) => prepare(x, given));
}

export function resampleAsync<X extends ArrayInput>(
  x: X,
  options: ResampleOptions & AsyncOptions,
): Promise<Like<X>> {
  return later([x], options, FIELDS, (given) => prepare(x, given));
}

function prepare(x: unknown, options: Partial<ResampleOptions>): Work {
  const design = readDesign(options);
  const interleaved = checkChannels(options.channels);
  const padMode = checkChoice('padMode', options.padMode ?? 'constant', PAD_MODES);
  const signals = toRows('x', x, options.axis);
  const { precision, width, batch, rows, length } = signals;
  if (padMode !== 'constant' && (design.delay * design.down) / design.up > MAX_PADDING) {
    throw fftError(
      'ERR_FFT_LIMIT',
      `padMode: '${padMode}' reaches too far at this ratio; lower the rate in two steps`,
    );
  }
  if (batch.length > 0 && interleaved > 1 && length === interleaved) {
    const cure = 'flatten [frames, channels], or pass axis: 0 in place of channels';
    throw invalid(
      'x',
      `${interleaved} channels interleaved along the last axis`,
      x,
      `each row would be a signal of one frame, so ${cure}`,
    );
  }
  const inFrames = length / interleaved;
  if (!Number.isInteger(inFrames)) {
    throw invalid('x', `whole frames of ${interleaved} interleaved channels`, x);
  }
  const outFrames = convertedLength(inFrames, design.up, design.down);
  const channels = interleaved * width;
  const threads = readThreads(options);
  return {
    spec: { kind: 'resample', ...design, channels, precision, padMode, threads },
    workBytes: designBytes(design, channels),
    sizes: [rows, inFrames, outFrames],
    inputs: [signals.x],
    dtype: signals.x.dtype,
    ...resultAlong(signals, outFrames * interleaved),
  };
}
