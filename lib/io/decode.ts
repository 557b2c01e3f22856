import type { NdArray } from '../array/ndarray';
import { type Bytes, toBytes } from './bytes';
import { readRecording } from './formats';
import { checkReadOptions, type ReadOptions } from './options';
import type { Recording } from './recording';
import { Selection } from './selection';
import { atOnce, type Reading, Source } from './source';

export interface Signal {
  /** [channels, frames], or [frames] with `mono`. Complex for I/Q. */
  samples: NdArray;
  /** In hertz, unless neither the file nor the options give it. */
  sampleRate: number | undefined;
  channelNames: string[];
  /** What was assumed, mended or left out, in words for the file's owner. */
  notes: string[];
}

/** Reads WAV, .npy, text or raw I/Q. Any bytes give a signal, or throw ERR_FFT_FORMAT. */
export function decodeSignal(bytes: Bytes, options?: ReadOptions): Signal {
  const source = Source.of(toBytes('bytes', bytes, 'readSignal takes a path'));
  const checked = checkReadOptions(options);
  const recording = atOnce(readRecording(source, checked));
  return atOnce(collect(recording, new Selection(recording, checked)));
}

/** Reads a recording whose source has a known size, which has vouched for its length. */
export function* collect(recording: Recording, selection: Selection): Reading<Signal> {
  let samples = selection.ready();
  if (!samples) {
    samples = selection.allocate(recording.frames as number);
    let filled = 0;
    for (const item of recording.blocks) {
      if (typeof item === 'number') {
        yield item;
      } else {
        selection.fill(item, samples, filled);
        filled += item.frames;
      }
    }
    selection.finish();
  }
  const { sampleRate, notes } = recording;
  return { samples, sampleRate, channelNames: selection.names, notes };
}
