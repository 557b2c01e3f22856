// Doubles to little-endian binary samples.
import type { Samples } from '../array/dtype';
import type { SampleFormat } from './recording';

export const OUTPUT_FORMATS = {
  u8: { kind: 'unsigned', bytes: 1 },
  s16: { kind: 'signed', bytes: 2 },
  s24: { kind: 'signed', bytes: 3 },
  s32: { kind: 'signed', bytes: 4 },
  f32: { kind: 'float', bytes: 4 },
  f64: { kind: 'float', bytes: 8 },
} as const satisfies Record<string, SampleFormat>;

export type OutputFormatName = keyof typeof OUTPUT_FORMATS;

/** The smallest of a WAV's formats that holds every value of the input's. */
export function matchingWavFormat(input?: SampleFormat): SampleFormat {
  if (!input || input.bytes > 4) return OUTPUT_FORMATS.f64;
  if (input.kind === 'float' || input.kind === 'centred') return OUTPUT_FORMATS.f32;
  if (input.kind === 'mu-law' || input.kind === 'a-law') return OUTPUT_FORMATS.s16;
  return { kind: input.bytes === 1 ? 'unsigned' : 'signed', bytes: input.bytes };
}

/** Integers keep their signedness: an array holds numbers, which the other would shift. */
export function matchingNpyFormat(input?: SampleFormat): SampleFormat {
  const { kind, bytes } = matchingWavFormat(input);
  if (kind === 'float') return { kind, bytes };
  return {
    kind: input?.kind === 'unsigned' ? 'unsigned' : 'signed',
    bytes: bytes === 3 ? 4 : bytes,
  };
}

/** As `sampleFormat` spells it. */
export function formatName({ kind, bytes }: SampleFormat): string {
  return `${kind[0]}${8 * bytes}`;
}

export class SampleEncoder {
  /** Samples that lay outside what an integer format holds. */
  clipped = 0;
  private buffer = new ArrayBuffer(0);

  constructor(private readonly format: SampleFormat) {}

  /** The result is valid until the next call. */
  encode(samples: Float64Array): Uint8Array {
    const { kind, bytes } = this.format;
    const length = samples.length * bytes;
    // Integers are stored four bytes at a time, each over the spare bytes of the one before.
    if (this.buffer.byteLength < length + 4) this.buffer = new ArrayBuffer(2 * length + 4);
    const view = new DataView(this.buffer);
    if (kind === 'float') storeFloats(samples, view, bytes);
    else this.quantize(samples, view);
    return new Uint8Array(this.buffer, 0, length);
  }

  private quantize(samples: Float64Array, view: DataView): void {
    const { kind, bytes } = this.format;
    const scale = 2 ** (8 * bytes - 1);
    const offset = kind === 'unsigned' ? scale : 0;
    for (let i = 0; i < samples.length; i++) {
      let value = Math.floor(samples[i] * scale + 0.5);
      if (value >= scale || value < -scale) {
        value = value < 0 ? -scale : scale - 1;
        this.clipped++;
      }
      view.setInt32(i * bytes, value + offset, true);
    }
  }
}

export function storeFloats(samples: Samples, view: DataView, bytes: number): void {
  for (let i = 0; i < samples.length; i++) {
    if (bytes === 4) view.setFloat32(4 * i, samples[i], true);
    else view.setFloat64(8 * i, samples[i], true);
  }
}
