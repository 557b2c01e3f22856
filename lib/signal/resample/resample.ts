import type { ArrayInput, Like } from '../../array/inputs';
import { checkFields } from '../../checks';
import { invalid } from '../../errors';
import type { AsyncOptions } from '../../native/async';
import { checkChannels, readThreads, type ThreadOptions, toRows } from '../inputs';
import { run, runAsync, type Work } from '../work';
import { designBytes, RATE_FIELDS, type RateOptions, readDesign } from './design';

export interface ResampleOptions extends RateOptions, ThreadOptions {}

const RESAMPLE_FIELDS = [...RATE_FIELDS, 'threads'] as const;

/** Along the last axis: n frames become ceil(n * to / from), with no delay. */
export function resample<X extends ArrayInput>(x: X, options: ResampleOptions): Like<X> {
  return run(prepare(x, checkFields('options', options, RESAMPLE_FIELDS))) as Like<X>;
}

export async function resampleAsync<X extends ArrayInput>(
  x: X,
  options: ResampleOptions & AsyncOptions,
): Promise<Like<X>> {
  const given = checkFields('options', options, [...RESAMPLE_FIELDS, 'signal']);
  return runAsync(prepare(x, given), given.signal, [x]) as Promise<Like<X>>;
}

function prepare(x: unknown, options: Partial<ResampleOptions>): Work {
  const design = readDesign(options);
  const interleaved = checkChannels(options.channels);
  const { x: signal, precision, width, batch, rows, length } = toRows('x', x);
  if (batch.length > 0 && interleaved > 1 && length === interleaved) {
    const cure = 'flatten [frames, channels], or transpose it and leave channels out';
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
  const [up, down] = [BigInt(design.up), BigInt(design.down)];
  const outFrames = Number((BigInt(inFrames) * up + down - 1n) / down);
  const channels = interleaved * width;
  const threads = readThreads(options);
  return {
    spec: { kind: 'resample', ...design, channels, precision, threads },
    workBytes: designBytes(design, channels),
    sizes: [rows, inFrames, outFrames],
    inputs: [signal],
    dtype: signal.dtype,
    shape: [...batch, outFrames * interleaved],
  };
}
