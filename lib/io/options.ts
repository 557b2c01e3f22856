import type { Precision } from '../array/dtype';
import { checkBoolean, checkChoice, checkFields, checkInteger, checkPositive } from '../checks';
import { invalid } from '../errors';
import { RAW_FORMATS, type RawFormat } from './raw';
import { TIME_UNITS, type TimeUnit } from './text/names';

/** The command line's reading flags. Channels, columns and lines count from 1. */
export interface ReadOptions {
  /** The sample rate in hertz, if the file gives none or a wrong one. */
  rate?: number;
  /** Reads this channel alone. */
  channel?: number;
  /** Mixes the channels to their mean, so that `samples` is [frames]. */
  mono?: boolean;
  /** Default: 'double'. */
  precision?: Precision;
  /** Takes two channels or columns for the parts of one complex signal. */
  iq?: boolean;
  /** The bytes are I/Q samples of this format, with no header. */
  raw?: RawFormat;
  /** Reads a WAV to its end, whatever length its header gives. */
  ignoreLength?: boolean;
  /** The columns of text that hold the signal, by name or by position. */
  column?: string | number | readonly (string | number)[];
  /** The column of times or dates that gives the rate. */
  time?: string | number;
  timeUnit?: TimeUnit;
  /** Puts uneven rows of text on an even grid, and fills missing and over-range cells. */
  interpolate?: boolean;
  /** A character, 'tab' or 'space'. */
  delimiter?: string;
  decimal?: '.' | ',';
  /** Lines to ignore at the top. */
  skip?: number;
  /** The character set, such as 'windows-1251'. */
  encoding?: string;
}

type Check = (field: string, value: unknown) => unknown;

function oneOf(choices: readonly string[]): Check {
  return (field, value) => checkChoice(field, value, choices);
}

const CHECKS: Record<keyof ReadOptions, Check> = {
  rate: checkPositive,
  channel: (field, value) => checkInteger(field, value, 1),
  mono: checkBoolean,
  precision: oneOf(['double', 'single']),
  iq: checkBoolean,
  raw: oneOf(Object.keys(RAW_FORMATS)),
  ignoreLength: checkBoolean,
  column: (field, value) =>
    Array.isArray(value) && value.length > 0
      ? Array.from(value, (item, i) => checkColumn(`${field}[${i}]`, item))
      : checkColumn(field, value),
  time: checkColumn,
  timeUnit: oneOf(Object.keys(TIME_UNITS)),
  interpolate: checkBoolean,
  delimiter: checkDelimiter,
  decimal: oneOf(['.', ',']),
  skip: (field, value) => checkInteger(field, value, 0),
  encoding: checkEncoding,
};

export const READ_FIELDS = Object.keys(CHECKS) as (keyof ReadOptions)[];

/** A checked copy, in which the delimiter is a character. */
export function checkReadOptions(options: ReadOptions | undefined): ReadOptions {
  const given = checkFields('options', options, READ_FIELDS);
  const stated = READ_FIELDS.filter((field) => given[field] !== undefined);
  return Object.fromEntries(stated.map((field) => [field, CHECKS[field](field, given[field])]));
}

function checkColumn(field: string, value: unknown): string | number {
  if (typeof value === 'string') return value;
  if (Number.isInteger(value) && (value as number) >= 1) return value as number;
  throw invalid(field, 'a name, or a position from 1', value);
}

/** The character that `text` stands for, if it can part columns. */
export function toDelimiter(text: string): string | undefined {
  if (text === 'tab' || text === '\\t') return '\t';
  if (text === 'space') return ' ';
  return /^[^\p{L}\p{N}".+\n\r-]$/u.test(text) ? text : undefined;
}

function checkDelimiter(field: string, value: unknown): string {
  const delimiter = typeof value === 'string' && toDelimiter(value);
  if (delimiter) return delimiter;
  throw invalid(field, "'tab', 'space' or a character such as ';'", value);
}

function checkEncoding(field: string, value: unknown): string {
  try {
    return new TextDecoder(value as string).encoding;
  } catch {
    throw invalid(field, "a character set such as 'utf-8' or 'windows-1251'", value);
  }
}
