// Parsers for the values of flags, in the form that commander takes.
import { InvalidArgumentError } from 'commander';

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** NaN for anything but a decimal number. `Number` alone reads '' as 0. */
export function toNumber(text: string): number {
  return NUMBER.test(text) ? Number(text) : NaN;
}

export function integer(min: number, max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
  return (text) => {
    const value = toNumber(text);
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    throw new InvalidArgumentError(`Expected an integer ${range}.`);
  };
}

export function positive(text: string): number {
  const value = toNumber(text);
  if (value > 0 && value < Infinity) return value;
  throw new InvalidArgumentError('Expected a positive number.');
}

const PREFIXES: Record<string, number | undefined> = { k: 1e3, K: 1e3, M: 1e6, G: 1e9, g: 1e9 };

/** `44100`, `44.1k`, `2.4MHz` or `1.09G`; or a fraction, for slow signals: `1/60`. */
export function hertz(text: string): number {
  return positive(String(toHertz(text)));
}

/** As `hertz`, but it may be zero or negative, as the frequencies of I/Q are. */
export function signedHertz(text: string): number {
  const value = toHertz(text);
  if (Number.isFinite(value)) return value;
  throw new InvalidArgumentError('Expected a frequency, such as 440, -30k or 2.4M.');
}

/** As `hertz`, but it may be zero. */
export function distance(text: string): number {
  return toHertz(text) === 0 ? 0 : hertz(text);
}

function toHertz(text: string): number {
  const [, count, prefix = '', period = '1'] =
    /^(.*?)([kmg])?(?:Hz)?(?:\/(.+))?$/is.exec(text) ?? [];
  if (prefix === 'm')
    throw new InvalidArgumentError('Write M for millions, and 1e-3 for thousandths.');
  const factor = PREFIXES[prefix];
  const value = factor ? Number((factor * toNumber(count)).toPrecision(15)) : toNumber(count);
  return value / positive(period);
}

/** A flag that lacks its value takes the next flag for it. */
export function outputPath(path: string): string {
  if (!/^-./.test(path)) return path;
  throw new InvalidArgumentError(`Expected a file, not a flag; ./${path} names such a file.`);
}

/** What several files' names start with. */
export function outputStem(path: string): string {
  if (!/(^|[/\\])\.{0,2}$/.test(path)) return outputPath(path);
  throw new InvalidArgumentError('Expected a name for the files, such as results/run1.');
}

/** SVG under the name of another kind of picture would open in nothing. */
export function svgPath(path: string): string {
  if (path !== '' && !/\.(png|jpe?g|gif|webp|pdf|eps)$/i.test(path)) return outputPath(path);
  throw new InvalidArgumentError('Plots are SVG: give a name such as plot.svg.');
}
