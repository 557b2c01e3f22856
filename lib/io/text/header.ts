// What a table's columns are called, from the rows or the comments above its data.
import { isHeader, type Layout } from './layout';
import { endsInLetter, isTimeUnit, namesTime, unitIn } from './names';
import type { Row } from './rows';
import { findStatements } from './stated-rate';

export interface Header {
  names: Row;
  units?: Row;
}

const BRACKETED = /^[([].*[)\]]$/;

/** Over one column, any line fits as a header, but 'Points: 500' and 'Data:' name nothing. */
const REMARK = /:\s?([+-]?\d|$)/;

/** Units that no one names a column after. */
const SURE_UNIT =
  /^(deg ?[CF]|°[CF]|celsius|[cmk]?m\/s(\^?2|²)?|rad\/s|[munµμk][VA]|[hkM]?Pa|[kM]?Hz|dB[mVA]?)$/i;
const SHORT_TIME_UNIT = /^([munµμ]?s|sec(ond)?s?|min|h)$/i;

/** These may as well be names. */
const UNIT_WORD = /^(volts?|amp(ere)?s?|watts?|ohms?|counts?|sequence|index|samples?|points?)$/i;
const SHORT = /^\D{0,3}$/;

export function findHeader(rows: Row[], layout: Layout): Header | undefined {
  const at = rows.findLastIndex((row) => isHeader(row, layout));
  if (at < 0) {
    const last = rows.at(-1);
    return last && isNumbered(last, layout) ? { names: last } : undefined;
  }
  const [above, last, under] = [rows[at - 1] as Row | undefined, rows[at], rows.at(at + 1)];
  if (last.cells.length === 1 && (REMARK.test(last.cells[0]) || statesRate(last))) return undefined;
  // A row of units may itself pass for the header.
  if (above && couldName(above, layout) && isUnits(last, above, layout))
    return { names: above, units: last };
  if (under && isUnits(under, last, layout)) return { names: last, units: under };

  // In a block of settings, the first cell of each row says what the row holds.
  const labelled = (label: RegExp): Row | undefined =>
    rows.findLast((row) => label.test(row.cells[0]) && isHeader(row, layout));
  const names = layout.kinds[0] === 'aside' && labelled(/^(trace|channel|signal)?[ _]?names?:?$/i);
  return names ? { names, units: labelled(/^[vy]?[ _]?units?([ _]label)?:?$/i) } : { names: last };
}

/** Prose may have as many words as the table has columns, so all but the last comment need proof. */
export function findCommentedHeader(
  comments: Row[],
  layout: Layout,
  asked: readonly unknown[],
): Header | undefined {
  const width = layout.kinds.length;
  const fitting = comments.filter(
    (row) => row.cells.length === width && isHeader(row, layout) && !statesRate(row),
  );
  const proofs: ((cell: string, row: Row) => unknown)[] = [
    (cell) => asked.includes(cell),
    (cell) => namesTime(cell) && unitIn(cell),
    (cell) => namesTime(cell) && width > 1,
    (_, row) => row === comments.at(-1),
    (cell) => unitIn(cell) && !endsInLetter(cell),
  ];
  for (const proves of proofs) {
    const at = fitting.findLastIndex((row) => row.cells.some((cell) => proves(cell, row)));
    if (at < 0) continue;
    const follows = (names?: Row, units?: Row): boolean =>
      !!names && !!units && units.at - names.end <= 3 && isUnits(units, names, layout);
    const top = follows(fitting[at - 1], fitting[at]) ? at - 1 : at;
    const [names, units] = fitting.slice(top);
    return follows(names, units) ? { names, units } : { names };
  }
  return undefined;
}

/** Each with its unit in brackets. */
export function namesOf({ names, units }: Header): string[] {
  return names.cells.map((cell, i) => {
    const unit = units?.cells[i]?.replace(/^[([](.*)[)\]]$|^-+$/, '$1');
    return (unit ? `${cell} (${unit})` : cell).replace(/\s+/g, ' ').normalize();
  });
}

function statesRate({ cells }: Row): boolean {
  return findStatements(cells.slice(0, 2).join('\t')).length > 0;
}

function couldName(row: Row, layout: Layout): boolean {
  const { kinds } = layout;
  if (row.cells.length <= kinds.findLastIndex((kind) => kind !== 'aside')) return false;
  // 'x,2' names one of a scope's four channels, but 'Gain,10' is a setting.
  const isChannel = (cell: string): boolean => !(Number(cell) > Math.max(4, kinds.length));
  return isHeader(row, layout) || (isNumbered(row, layout) && row.cells.every(isChannel));
}

/** Channels may be named by number: 'time,1,2'. */
function isNumbered(row: Row, { valued }: Layout): boolean {
  return valued.every((i) => /^\d\d?$|\p{L}/u.test(row.cells[i] ?? '')) && !statesRate(row);
}

/** Only the columns of values count: settings may lie beside them. */
function isUnits(row: Row, names: Row, { valued }: Layout): boolean {
  if (!valued.some((i) => i < row.cells.length)) return false;
  const cells = valued.map((i) => row.cells[i] ?? '');
  const isUnderTime = (i: number): boolean => namesTime(names.cells[valued[i]] ?? '');
  // A unit of time under a time's name settles it, whatever the others are.
  const isTimed = (cell: string, i: number): boolean =>
    (isTimeUnit(cell) || BRACKETED.test(cell)) && isUnderTime(i);
  if (row.cells.length <= names.cells.length && cells.some(isTimed)) return true;

  const isSure = (cell: string): boolean =>
    [BRACKETED, SURE_UNIT, SHORT_TIME_UNIT].some((unit) => unit.test(cell));
  const isLikely = (cell: string, i: number): boolean =>
    isSure(cell) ||
    SHORT.test(cell) ||
    UNIT_WORD.test(cell) ||
    (isUnderTime(i) && /yy|hh|^time$/i.test(cell));
  if (!cells.every(isLikely)) return false;
  // Names do not repeat, are not all units, and do not stand under a time's name.
  const words = cells.filter((cell) => UNIT_WORD.test(cell)).length;
  const isUnlikeNames =
    new Set(cells).size < cells.length ||
    words === Math.max(cells.length, 2) ||
    (words > 0 && cells.some((_, i) => isUnderTime(i)));
  return cells.some(isSure) || isUnlikeNames || !row.cells[0];
}
