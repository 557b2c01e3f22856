// Validation of arguments. Each check returns its value, narrowed, or throws ERR_FFT_INVALID.
import { fftError, invalid, show } from './errors';

export function checkInteger(field: string, value: unknown, min: number, max = Infinity): number {
  if (Number.isInteger(value) && (value as number) >= min && (value as number) <= max) {
    return value as number;
  }
  const range = max === Infinity ? `of at least ${min}` : `from ${min} to ${max}`;
  throw invalid(field, `an integer ${range}`, value);
}

/** A list of integers, for which a single number may stand. */
export function checkIntegers(field: string, value: unknown, min: number, max?: number): number[] {
  if (typeof value === 'number') return [checkInteger(field, value, min, max)];
  if (!Array.isArray(value)) throw invalid(field, 'an integer or an array of integers', value);
  return Array.from(value, (item, i) => checkInteger(`${field}[${i}]`, item, min, max));
}

export function checkFinite(field: string, value: unknown): number {
  if (Number.isFinite(value)) return value as number;
  throw invalid(field, 'a finite number', value);
}

export function checkPositive(field: string, value: unknown): number {
  if (typeof value === 'number' && value > 0 && value < Infinity) return value;
  throw invalid(field, 'a positive number', value);
}

export function checkBoolean(field: string, value: unknown, fallback = false): boolean {
  if (value === undefined) return fallback;
  if (typeof value === 'boolean') return value;
  throw invalid(field, 'true or false', value);
}

/** The first choice is the default. */
export function checkChoice<T>(field: string, value: unknown, choices: readonly T[]): T {
  if (value === undefined) return choices[0];
  if (choices.includes(value as T)) return value as T;
  const expected = `one of ${choices.map((choice) => show(choice)).join(', ')}`;
  throw invalid(field, expected, value, suggest(value, choices));
}

/** An object with no fields but the known ones, so that a misspelling is never ignored. */
export function checkFields<T extends object>(
  name: string,
  value: T | undefined,
  known: readonly (keyof T & string)[],
): Partial<T> {
  if (value === undefined) return {};
  if (typeof value !== 'object' || !value || Array.isArray(value) || ArrayBuffer.isView(value)) {
    throw invalid(name, `an object such as { ${known[0]}: … }`, value);
  }
  for (const field in value) {
    if (known.includes(field)) continue;
    const cure = suggest(field, known) ?? `the fields are ${known.join(', ')}`;
    throw fftError('ERR_FFT_INVALID', `${name}: unknown field ${show(field)}; ${cure}`);
  }
  return value;
}

function suggest(word: unknown, choices: readonly unknown[]): string | undefined {
  if (typeof word !== 'string' || word.length > 40) return undefined;
  const distances = choices.map((c) => editDistance(word.toLowerCase(), String(c).toLowerCase()));
  const least = Math.min(...distances);
  if (least > Math.min(2, word.length / 3)) return undefined;
  return `did you mean ${show(choices[distances.indexOf(least)])}?`;
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min(row[j] + Number(a[i] !== b[j]), row[j + 1] + 1, next[j] + 1));
    }
    row = next;
  }
  return row[b.length];
}
