import type { Transform } from 'node:stream';
import { toRows } from '../array/rows';
import { checkFields } from '../checks';
import { run } from '../plan/work';
import { STREAM_FIELDS } from '../signal/streams/sample-transform';
import { frameStream, type StftStreamOptions } from '../signal/streams/stft-stream';
import type { MelOptions } from './filters';
import { MEL_FRAME_FIELDS, melWork, readAnalysis } from './mel';

export interface MelStreamOptions extends StftStreamOptions, MelOptions {}

/** Bytes in, and an NdArray out for each frame of `melSpectrogram`: [mels], or [channels, mels]. */
export function createMelStream(options: MelStreamOptions): Transform {
  const given = checkFields('options', options, [...MEL_FRAME_FIELDS, ...STREAM_FIELDS]);
  const analysis = readAnalysis(given);
  return frameStream(given, analysis.framing, (samples, framing, frames) =>
    run(melWork(toRows('input', samples), { ...analysis, framing }, frames)),
  );
}
