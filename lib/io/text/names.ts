// What a column's name says of time.

export const DAY = 86_400;
export const YEAR = 365.25 * DAY;

export type TimeUnit = 'ns' | 'us' | 'ms' | 's' | 'min' | 'h' | 'd' | 'y';

/** Seconds in each unit, and its spellings in a column's name. */
export const TIME_UNITS: Record<TimeUnit, [seconds: number, spelling: RegExp]> = {
  ns: [1e-9, /^(ns(ecs?)?|nano(s|secs?|seconds?|sekunden?)?)$/],
  us: [1e-6, /^([uμ]s(ecs?)?|mi[ck]ro(s|secs?|seconds?|sekunden?)?)$/],
  ms: [1e-3, /^(ms(ecs?)?|milli(s|secs?|seconds?|sekunden?)?)$/],
  s: [1, /^(s|se[ck]s?|seconds?|sekunden?)$/],
  min: [60, /^(mins?|minute[ns]?)$/],
  h: [3600, /^(h|hrs?|hours?|stunden?)$/],
  d: [DAY, /^(d|days?)$/],
  y: [YEAR, /^(yrs?|years?)$/],
};

const TIME_WORD =
  /^(t|ts|.*time|time(stamp|s)?|date|epoch|unix|elapsed|since|zeit(stempel)?|datum|temps|tiempo|tempo|tijd|tid|czas|время|时间|時間|시간)$/;

/** A simulator's probe such as 'I(D1)' or 'V(s)', or a function of time such as 'x(t)'. */
const PROBE = /^([VI][a-z]?\([^)]*\)|\p{L}{1,3}\(t\))/u;

/** A longer name is prose, and its start says all there is. */
const MAX_NAME_LENGTH = 200;

/** A letter with a number, as in 'D1' or 'S2', labels a part. It is no word, but for 't0'. */
function wordsOf(name: string): string[] {
  const spaced = name
    .slice(0, MAX_NAME_LENGTH)
    .normalize('NFKC')
    .replace(PROBE, 'probe')
    .replace(/(?<!\p{L})(?![tT])\p{L}\d+/gu, ' part ')
    .replace(/(?<!\p{L})[munμ]S(?!\p{Ll})/gu, (unit) => unit.toLowerCase())
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2');
  return spaced.toLowerCase().match(/\p{L}+/gu) ?? [];
}

export function namesTime(name: string): boolean {
  return wordsOf(name).some((word) => TIME_WORD.test(word));
}

/** The seconds in the unit that a word spells. */
function secondsIn(word = ''): number | undefined {
  return Object.values(TIME_UNITS).find(([, spelling]) => spelling.test(word))?.[0];
}

/** Nothing but a unit of time, as in a row of units. */
export function isTimeUnit(cell: string): boolean {
  const words = wordsOf(cell);
  return words.length === 1 && secondsIn(words[0]) !== undefined;
}

/** The seconds in the unit of time that a name states. */
export function unitIn(name: string): number | undefined {
  // 'm/s' is a speed, but 't/ms' is a time in milliseconds.
  const divided = /^(.*)(?:\/ *|per[ _])\p{L}+\W*$/u.exec(name.slice(-MAX_NAME_LENGTH));
  if (divided && !TIME_WORD.test(wordsOf(divided[1]).at(-1) ?? '')) return undefined;
  const words = wordsOf(name.replace(/of[ _]?(day|year)/i, ''));
  const last = secondsIn(words.at(-1));
  if (last || !namesTime(name)) return last;
  const units = new Set(words.map((word) => secondsIn(word)).filter(Boolean));
  return units.size === 1 ? [...units][0] : undefined;
}

/** 's', 'd' and 'h' are also a distance, a diameter and a height. */
export function endsInLetter(name: string): boolean {
  return wordsOf(name).at(-1)?.length === 1;
}

/** Without a unit in brackets, and as one would type it. */
export function bareName(name: string): string {
  return name.split(/[([]/, 1)[0].normalize('NFKC').trim().toLowerCase();
}
