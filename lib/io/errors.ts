// Messages put an option between backticks, as `rate` or `decimal: ','`, and nothing else that
// looks like one. The command line relies on that to spell it as a flag.
import { type FftError, fftError, isFftError } from '../errors';

/** The file is broken, or could be read in two ways. */
export function formatError(problem: string): FftError {
  return fftError('ERR_FFT_FORMAT', problem);
}

/** An option asks for what this file does not have. */
export function optionError(problem: string): FftError {
  return fftError('ERR_FFT_INVALID', problem);
}

function isFormatError(error: unknown): error is FftError {
  return isFftError(error) && error.code === 'ERR_FFT_FORMAT';
}

/** What `work` returns, or the ERR_FFT_FORMAT that it throws. */
export function attempt<T>(work: () => T): T | FftError {
  try {
    return work();
  } catch (error) {
    if (isFormatError(error)) return error;
    throw error;
  }
}

export const CURES = {
  audio: 'convert it with `ffmpeg -i FILE out.wav`',
  gzip: 'unpack it first',
  zip: 'save the data as CSV or .npy',
  workbook: 'save the sheet as CSV',
};

/** An intact file, of a kind that another program must convert. */
export class ForeignFormat extends Error implements FftError {
  readonly code = 'ERR_FFT_FORMAT';

  constructor(
    /** Such as 'FLAC'. */
    readonly format: string,
    readonly problem: string,
    readonly kind: keyof typeof CURES,
  ) {
    super(`${problem}; ${CURES[kind]}`);
  }
}

/** Such as '1 sample' or '2 samples'. */
export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
