// How signals are cut into frames: as in torch.stft.
import type { Rows } from '../array/rows';
import { checkBoolean, checkChoice, checkInteger } from '../checks';
import { invalid } from '../errors';
import { MAX_POINTS } from '../limits';
import type { Work } from '../plan/work';
import { transformBytes } from '../transforms/fast-length';
import { PAD_MODES, type PadMode } from './inputs';
import { resolveWindow, type Window } from './windows';

export interface FramingOptions {
  /** The samples under the window. */
  frameLength: number;
  /** From one frame to the next. Default: a quarter of `fftLength`. */
  hop?: number;
  /** Default: 'hann'. */
  window?: Window;
  /** The window is padded with zeros on both sides to this length. Default: `frameLength`. */
  fftLength?: number;
  /** Centres frame t on sample t * hop, padding the signal at its ends. Default: true. */
  center?: boolean;
  /** What it is padded with, as in NumPy. Default: 'reflect'. */
  padMode?: PadMode;
}

export const FRAMING_FIELDS = [
  'frameLength',
  'hop',
  'window',
  'fftLength',
  'center',
  'padMode',
] as const;

export interface Framing {
  window: Float64Array;
  fftLength: number;
  hop: number;
  padMode: PadMode;
  /** The samples that are added at each end of the signal. */
  pad: number;
  /** Where the first window starts in the signal. */
  start: number;
}

export function readFraming(
  options: Partial<FramingOptions>,
  padding: PadMode = 'reflect',
): Framing {
  const frameLength = checkInteger('frameLength', options.frameLength, 1, MAX_POINTS);
  const { fftLength = frameLength, hop = Math.max(fftLength >> 2, 1), window = 'hann' } = options;
  checkInteger('fftLength', fftLength, frameLength, MAX_POINTS);
  checkInteger('hop', hop, 1, MAX_POINTS);
  const padMode = checkChoice('padMode', options.padMode ?? padding, PAD_MODES);
  const pad = checkBoolean('center', options.center, true) ? fftLength >> 1 : 0;
  const start = ((fftLength - frameLength) >> 1) - pad;
  const { samples } = resolveWindow(window, frameLength);
  return { window: samples, fftLength, hop, padMode, pad, start };
}

/** Throws if a signal of this length is too short to have a frame. */
export function countFrames(field: string, framing: Framing, length: number): number {
  const { fftLength, hop, pad, padMode } = framing;
  const least = pad === 0 ? fftLength : padMode === 'reflect' ? pad + 1 : 1;
  if (length < least) {
    const cure = `use shorter frames, or ${pad > 0 ? "padMode: 'constant'" : 'pad the signal'}`;
    const expected = `at least ${least} samples for frames of ${fftLength}`;
    throw invalid(
      field,
      least > 1 ? expected : 'at least one sample',
      length,
      least > 1 ? cure : '',
    );
  }
  return 1 + Math.floor((length + 2 * pad - fftLength) / hop);
}

export function countBins(fftLength: number, width: 1 | 2): number {
  return width === 1 ? (fftLength >> 1) + 1 : fftLength;
}

/** What every operation of native/signal/stft.h is told. Samples outside the rows are padding. */
export function framedWork(
  own: Work['spec'],
  { precision, width, rows, length }: Pick<Rows, 'precision' | 'width' | 'rows' | 'length'>,
  { window, fftLength, hop, padMode, start }: Framing,
  frames: number,
): Pick<Work, 'spec' | 'workBytes' | 'sizes'> {
  return {
    spec: { ...own, precision, width, window, fftLength, hop, padMode },
    workBytes: transformBytes(fftLength),
    sizes: [rows, length, frames, start],
  };
}
