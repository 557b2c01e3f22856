import { concat, fields, fromLatin1 } from '../bytes';
import type { SampleFormat } from '../recording';
import { GUID_SUFFIX, UNKNOWN_SIZE, WAV_TAGS } from './format';

export interface WavLayout {
  sampleRate: number;
  channels: number;
  channelMask?: number;
  format: SampleFormat;
}

/** The length of the ds64 chunk, which RF64 needs for its 64-bit sizes. */
const DS64_BYTES = 28;

/**
 * Everything before the samples: RF64 if they are too many for RIFF. Without `frames`, the sizes
 * are marked unknown. `reserve` makes a RIFF header as long as an RF64 one, so that either can
 * later be written over it.
 */
export function wavHeader(layout: WavLayout, frames?: number, reserve = false): Uint8Array {
  const { channels, format } = layout;
  const dataBytes = (frames ?? 0) * channels * format.bytes;
  const described = [chunk('fmt ', formatChunk(layout))];
  if (format.kind === 'float') {
    described.push(chunk('fact', fields([4, Math.min(frames ?? Infinity, UNKNOWN_SIZE)])));
  }
  const fmt = concat(described);
  const riffBytes = (padded: boolean): number =>
    4 + (padded ? 8 + DS64_BYTES : 0) + fmt.length + 8 + dataBytes + (dataBytes % 2);
  const isLong = riffBytes(reserve) >= UNKNOWN_SIZE;
  const size = (bytes: number): Uint8Array =>
    fields([4, isLong || frames === undefined ? UNKNOWN_SIZE : bytes]);

  const parts = [fromLatin1(isLong ? 'RF64' : 'RIFF'), size(riffBytes(reserve))];
  parts.push(fromLatin1('WAVE'));
  if (isLong) {
    parts.push(chunk('ds64', fields([8, riffBytes(true)], [8, dataBytes], [8, frames], [4, 0])));
  } else if (reserve) {
    parts.push(chunk('JUNK', new Uint8Array(DS64_BYTES)));
  }
  return concat([...parts, fmt, fromLatin1('data'), size(dataBytes)]);
}

function formatChunk({ sampleRate, channels, channelMask, format }: WavLayout): Uint8Array {
  const tag = format.kind === 'float' ? WAV_TAGS.float : WAV_TAGS.pcm;
  const extensible = channels > 2;
  const [frameBytes, bits] = [channels * format.bytes, 8 * format.bytes];
  const common = fields(
    [2, extensible ? WAV_TAGS.extensible : tag],
    [2, channels],
    [4, sampleRate],
    [4, Math.min(sampleRate * frameBytes, UNKNOWN_SIZE)],
    [2, frameBytes],
    [2, bits],
  );
  if (!extensible) return tag === WAV_TAGS.pcm ? common : concat([common, fields([2, 0])]);
  const extension = fields([2, 22], [2, bits], [4, channelMask], [2, tag]);
  return concat([common, extension, GUID_SUFFIX]);
}

function chunk(id: string, body: Uint8Array): Uint8Array {
  return concat([fromLatin1(id), fields([4, body.length]), body]);
}
