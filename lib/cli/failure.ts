// How a run ends: each kind of failure has one exit code and a message without a stack.
import { getSystemErrorMap } from 'node:util';
import { CommanderError } from 'commander';
import { type ErrorCode, isFftError } from '../errors';
import { ForeignFormat } from '../io/errors';
import { withFlags } from './flags';
import { printable } from './terminal';

const EXIT_CODES = { other: 1, usage: 2, input: 3, output: 4, backend: 5 } as const;

type FailureKind = keyof typeof EXIT_CODES;

const LIBRARY_KINDS: Partial<Record<ErrorCode, FailureKind>> = {
  ERR_FFT_INVALID: 'usage',
  ERR_FFT_FORMAT: 'input',
  ERR_FFT_UNSUPPORTED: 'backend',
  ERR_FFT_BACKEND_UNAVAILABLE: 'backend',
  ERR_FFT_BACKEND: 'backend',
};

export class Failure extends Error {
  constructor(
    readonly kind: FailureKind,
    message: string,
  ) {
    super(message);
  }
}

/** Words a system error as `FILE: no such file or directory`. Other errors pass unchanged. */
export function fileFailure(kind: 'input' | 'output', file: string, error: unknown): unknown {
  const { errno = 0 } = error as NodeJS.ErrnoException;
  const reason = getSystemErrorMap().get(errno)?.[1];
  const verb = kind === 'input' ? 'read' : 'write';
  return reason ? new Failure(kind, `cannot ${verb} ${file}: ${reason}`) : error;
}

const CONVERSIONS: Partial<Record<ForeignFormat['kind'], string>> = {
  audio: 'convert it with `ffmpeg -i FILE -f wav - | omnifft COMMAND -`',
  gzip: 'pipe it in with `gunzip -c FILE | omnifft COMMAND -`',
};

/** Words what a reader has thrown for the command line, with the name of its file. */
export function inputFailure(file: string, error: unknown): unknown {
  if (!isFftError(error)) return fileFailure('input', file, error);
  const conversion = error instanceof ForeignFormat && CONVERSIONS[error.kind];
  const problem = conversion ? `${error.problem}; ${conversion}` : withFlags(error.message);
  return new Failure(LIBRARY_KINDS[error.code] ?? 'other', `${file}: ${problem}`);
}

/** Tells the user what went wrong, and returns the exit code. */
export function explainFailure(error: unknown): number {
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode && EXIT_CODES.usage;
  if (!(error instanceof Failure) && !isFftError(error)) {
    console.error('omnifft:', error);
    return EXIT_CODES.other;
  }
  const message = error instanceof Failure ? error.message : withFlags(error.message);
  console.error(`omnifft: ${message.split('\n').map(printable).join('\n')}`);
  const kind = error instanceof Failure ? error.kind : LIBRARY_KINDS[error.code];
  return EXIT_CODES[kind ?? 'other'];
}
