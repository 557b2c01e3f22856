// Dates and times of day. Date.parse will not do: it guesses at 01/02/2024, takes the local time
// zone, and drops what is finer than a millisecond.
import { MAX_VALUE_LENGTH, plain } from './numbers';

/** Which comes first in a date such as 01/02/2024. */
export type DateOrder = 'day' | 'month';

export interface Stamp {
  /** Days since 1970, unless it is only a time of day. */
  day?: number;
  /** Since that day began in UTC. Apart from the day, so that nanoseconds are not rounded away. */
  seconds: number;
}

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const CLOCK =
  /(?:^|[T_\s]|,\s)(\d+):(\d\d)(?::(\d\d))?([.,]\d+)?\s*(?:([ap])\.?m\.?)?\s*(?:Z|UTC|GMT)?\s*(?:([+-])(\d\d):?(\d\d)?)?$/i;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+/i;

export function isStamp(cell: string): boolean {
  return (parseStamp(cell, 'day') ?? parseStamp(cell, 'month')) !== undefined;
}

export function parseStamp(cell: string, order: DateOrder): Stamp | undefined {
  if (cell.length > MAX_VALUE_LENGTH || !/\p{N}/u.test(cell)) return undefined;
  const text = plain(cell);
  const clock = CLOCK.exec(text);
  const seconds = clock ? secondsOf(clock) : 0;
  if (Number.isNaN(seconds)) return undefined;
  if (clock?.index === 0) return { seconds };
  const date = fieldsOf(text.slice(0, clock?.index).replace(WEEKDAY, '').trim(), order);
  const day = date && dayOf(date[0], date[1], date[2]);
  return day === undefined ? undefined : { day, seconds };
}

function secondsOf(clock: RegExpExecArray): number {
  const [, first, second, third, decimals, half, sign, zoneHours = 0, zoneMinutes = 0] = clock;
  if (+second > 59 || +third > 60) return NaN;
  const fraction = decimals ? Number(`0.${decimals.slice(1)}`) : 0;
  if (decimals && !third) return 60 * +first + +second + fraction;
  const hours = half ? (+first % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : +first;
  const zone = (sign === '-' ? -1 : 1) * (60 * +zoneHours + +zoneMinutes);
  return 60 * (60 * hours + +second - zone) + Number(third ?? 0) + fraction;
}

/** Days since 1970, if there is such a date. */
export function dayOf(year: number, month: number, day: number): number | undefined {
  const date = new Date(Date.UTC(year < 69 ? year + 2000 : year, month - 1, day));
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists ? date.getTime() / 86_400_000 : undefined;
}

/** Year, month and day. */
function fieldsOf(text: string, order: DateOrder): number[] | undefined {
  let match = /^(\d{4})[-/.年](\d\d?)[-/.月](\d\d?)日?$/.exec(text);
  if ((match ??= /^(\d{4})[-/](\d\d)$/.exec(text))) return [+match[1], +match[2], +(match[3] ?? 1)];
  if ((match = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)$/.exec(text))) {
    const [, first, mark, second, year] = match;
    const dayFirst = order === 'day' || mark === '.';
    return dayFirst ? [+year, +second, +first] : [+year, +first, +second];
  }
  const named = /^(?:(\d\d?)\.?[- ]?([a-z]{3,9})|([a-z]{3,9})\.? (\d\d?)),?[- ]?(\d{4}|\d\d)$/i;
  if (!(match = named.exec(text))) return undefined;
  return [+match[5], monthNamed(match[2] ?? match[3]), +(match[1] ?? match[4])];
}

/** From 1, or 0 if it is none. */
export function monthNamed(name: string): number {
  return MONTHS.indexOf(name.slice(0, 3).toLowerCase()) + 1;
}
