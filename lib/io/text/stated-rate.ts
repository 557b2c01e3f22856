// The second step of reading text: a rate or a step that the file states in words.
import { show } from '../../errors';
import { isTimeUnit, unitIn } from './names';
import { type DecimalMark, evidentMark, parseNumber } from './numbers';
import type { Row } from './rows';
import { parseStamp } from './stamps';
import type { Table } from './table';

const RATE =
  '(sampl(e|ing)|scan|acquisition|logging|data)[ _-]?(rate|freq(uency)?)|samples[ _]per[ _]sec(ond)?|' +
  'sampled[ _]at|abtast(rate|frequenz)|fs(?= *[=:([])';
const STEP =
  '(sampl(e|ing)|scan|logging|time|x|h(orizontal)?)[ _-]?(interval|period|step|inc(r(ement)?)?|resolution)|' +
  'delta[ _-]?[xt]|t_?inc|[dΔ]t(?= *[=:([])|abtastintervall';

/** After another word, as in 'baud rate' or 'Y increment', these say nothing of time. */
const ALONE = '(?<![\\p{L}_][ _-]?)(?:(?<lone>rate|fs)|increment|interval|dt)';
const KEY = new RegExp(
  `(?:(?<!\\p{L})(?:(?<rate>${RATE})|${STEP})|${ALONE})(?=Hz|\\P{L}|$)`,
  'giu',
);

/** Such as '0.5 ms/sample', which has its key at the end. */
const PER_SAMPLE = /(?<![\d.,])(\d[\d.,]{0,20} ?\p{L}{1,12}) ?(?:\/|per )sample\b/giu;

/** After the key: perhaps a unit, then a separator, perhaps a channel's name, and the number. */
const LEAD = /^(?<unit>[^\d:=,;|\t"]{0,16}?)(?<gap>[\s:=,;|"]+)(?:CH\d:)?(?=\+?\.?\d)/;
const NUMBER = /^\+?(\d+(:\d\d){2}|\d{1,3}( \d{3})+\b|\.?\d+([.,]\d+)*(e[+-]?\d+)?)/i;
const HERTZ = /^([kKMGm]?)([Hh][Zz]|Sa?\/s|[Ss][Pp][Ss]|[Ss]amples\/s(ec(ond)?)?|(?<=[kKMG]))$/;
const PREFIXES: Record<string, number> = { '': 1, m: 1e-3, k: 1e3, K: 1e3, M: 1e6, G: 1e9 };

/** Settings beside the data are at its top. */
const ROWS_BESIDE = 100;
const MAX_LENGTH = 1000;

export interface Statement {
  /** As the file words it. */
  words: string;
  /** In hertz. */
  rate: number;
  /** A step with no unit was taken for seconds. */
  lacksUnit: boolean;
}

export interface StatedRate extends Statement {
  /** Where its line starts. */
  at: number;
}

/** All that the comments, the rows around the data and the cells beside it state. */
export function findStatedRates({ rows, head, columns, above, around, mark }: Table): StatedRate[] {
  const isAside = (index: number): boolean => (columns.at(index)?.kind ?? 'aside') === 'aside';
  const beside = head
    .slice(0, ROWS_BESIDE)
    .filter(({ cells }) => cells.some((cell, i) => cell && isAside(i)));
  const inLine = ({ at, end }: Row): StatedRate[] =>
    findStatements(rows.text.slice(at, Math.min(end, at + MAX_LENGTH)), mark).map((s) => ({
      ...s,
      at,
    }));

  // A label may also stand over its value, but not over a column of data.
  const overValues = ({ cells }: Row, i: number): StatedRate[] => {
    const under = above.at(i + 1) ?? head[0];
    // A constant counts only under a key of several words: a plain 'rate' may be any.
    const isSingle = (index: number): boolean => {
      const repeat = /^(rate|interval|increment|dt|fs)$/i.test(cells[index])
        ? ''
        : under.cells[index];
      const isSame = (row: Row): boolean => !row.cells[index] || row.cells[index] === repeat;
      return under !== head[0] || head.slice(1).every(isSame);
    };
    return cells.flatMap((key, index) => {
      const statements = /^\D+$/.test(key)
        ? findStatements(`${key} = ${under.cells[index]}`, mark)
        : [];
      return statements.filter(() => isSingle(index)).map((s) => ({ ...s, at: under.at }));
    });
  };
  return [...[...above, ...beside, ...around].flatMap(inLine), ...above.flatMap(overValues)];
}

/** `mark` is the table's, and settles a number such as '44,100'. */
export function findStatements(text: string, mark: DecimalMark = '.'): Statement[] {
  const line = text.slice(0, MAX_LENGTH).replace(PER_SAMPLE, ' sample interval $1 ');
  return [...line.matchAll(KEY)].flatMap((key) => {
    const afterKey = line.slice(key.index + key[0].length, key.index + key[0].length + 100);
    const lead = LEAD.exec(afterKey);
    if (!lead?.groups || key[0] === 'FS') return []; // that is a full scale
    const rest = afterKey.slice(lead[0].length);
    // Where commas part cells, only a quoted number can hold one.
    const isCell = /,\s*$/.test(lead.groups.gap);
    const [number] = NUMBER.exec(isCell ? rest.split(',')[0] : rest) ?? [''];
    const tail = rest.slice(number.length);
    const unit =
      unitAfter(tail) ?? lead.groups.unit.replace(/^[ _/]*(in |of$|is$)?|[()[\]]/g, '').trim();
    const isRate = (key.groups?.rate ?? key.groups?.lone) !== undefined;
    const rate = toRate(number, unit, isRate, mark);
    if (!(rate > 0 && rate < Infinity)) return [];
    const lacksUnit = !isRate && !unit && !number.includes(':');
    return [{ words: show(`${key[0]} ${number}${unit && ` ${unit}`}`), rate, lacksUnit }];
  });
}

/** Whatever clings to the number, or else a known unit in the next cell. A new key is neither. */
function unitAfter(tail: string): string | undefined {
  const own = /^ ?[([]?([^\s,;|"()[\]]+)/.exec(tail)?.[1].replace(/\.$/, '');
  if (own && !/^[\p{L}_]+[=:]|^[-#*]/u.test(own)) return own;
  const next = /^"?\s*[,;|\t]\s*"?[([]?([^\s,;|"()[\]]+)/.exec(tail)?.[1] ?? '';
  return HERTZ.test(next) || isTimeUnit(next) ? next : undefined;
}

/** NaN if the unit is neither a frequency nor a time. People also call a step a rate. */
function toRate(number: string, unit: string, isRate: boolean, mark: DecimalMark): number {
  const value = parseNumber(number, evidentMark([number]) ?? mark);
  const prefix = HERTZ.exec(unit)?.[1];
  // Rounded, because 44.1 × 1000 and 1 / 5e-6 are not the round numbers that they stand for.
  const round = (x: number): number => Number(x.toPrecision(15));
  if (prefix !== undefined) return round(value * PREFIXES[prefix]);
  if (isRate && !unit) return value;
  const seconds = isTimeUnit(unit) ? (unitIn(unit) as number) : unit ? NaN : 1;
  const step = number.includes(':') ? (parseStamp(number, 'day')?.seconds ?? NaN) : value * seconds;
  const rate = 1 / round(step);
  return Number(rate.toPrecision(10)) === round(rate) ? round(rate) : rate;
}
