// The third step of reading text: which columns are the signal, and which could time it.
import { show } from '../../errors';
import { optionError } from '../errors';
import type { ReadOptions } from '../options';
import { type Clock, clockAt, findClocks, findSteppers } from './clocks';
import { bareName } from './names';
import { findSignals } from './signal-column';
import type { Statement } from './stated-rate';
import { type Column, label, list, type Table } from './table';

export interface Choice {
  signals: Column[];
  /** The likeliest first. */
  clocks: Clock[];
  notes: string[];
}

export function chooseColumns(table: Table, stated: Statement[], options: ReadOptions): Choice {
  const notes: string[] = [];
  const pick = (option: string, given: string | number): Column => {
    const column = lookUp(table.columns, option, given);
    notes.push(...otherReading(table.columns, option, given, column));
    return column;
  };
  const chosen = options.column === undefined ? undefined : [options.column].flat();
  const given = options.time === undefined ? undefined : clockAt(table, pick('time', options.time));
  // A lone column is the signal, unless it is named as a time and no rate is given.
  const isSignal = ({ column, evidence }: Clock): boolean =>
    table.columns.length === 1 &&
    column.kind === 'number' &&
    (options.rate !== undefined || evidence === 'letter');
  const named = given ? [given] : findClocks(table).filter((clock) => !isSignal(clock));
  const clocks = named.length > 0 ? named : findSteppers(table, stated);
  const { signals, notes: passedOver = [] } = chosen
    ? { signals: chosen.map((column) => pick('column', column)) }
    : findSignals(table, clocks, options.iq ? 2 : 1);
  const isFree = ({ column }: Clock): boolean => !signals.includes(column);
  return {
    signals,
    clocks: given ? clocks : clocks.filter(isFree),
    notes: [...notes, ...passedOver],
  };
}

/** A number is a position. A string is tried as a name, a position, a loose name and a unit. */
function matching(columns: Column[], given: string | number): Column[] {
  if (typeof given === 'number') return columns.slice(given - 1, given);
  const loose = (name: string): string => name.normalize('NFKC').trim().toLowerCase();
  const wanted = loose(given);
  const tests: ((column: Column) => boolean)[] = [
    ({ name }) => name === given,
    ({ index }) => String(index + 1) === given,
    ({ name }) => loose(name) === wanted,
    ({ name }) => bareName(name) === wanted || loose(name).startsWith(`${wanted} (`),
    ({ name }) => loose(name).endsWith(` (${wanted})`),
  ];
  return tests.map((test) => columns.filter(test)).find(({ length }) => length > 0) ?? [];
}

function lookUp(columns: Column[], option: string, given: string | number): Column {
  const matches = matching(columns, given);
  if (matches.length === 1) return matches[0];
  const problem =
    matches.length > 1
      ? `the file has that name more than once; give a number: ${list(matches)}`
      : `the file has no such column, only ${list(columns)}`;
  throw optionError(`\`${option}\` ${show(given)}: ${problem}`);
}

/** Where channels are named by number, '2' is both a position and the name of another column. */
function otherReading(
  columns: Column[],
  option: string,
  given: string | number,
  chosen: Column,
): string[] {
  const text = String(given);
  if (!/^\d+$/.test(text)) return [];
  const isMeant = ({ index, name }: Column): boolean =>
    index + 1 === +text || bareName(name) === text;
  const other = columns.find((column) => column !== chosen && isMeant(column));
  if (!other) return [];
  const finds = (spelling: string): boolean => {
    const matches = matching(columns, spelling);
    return matches.length === 1 && matches[0] === other;
  };
  const spelling = [String(other.index + 1), other.name].find(finds);
  const taken = chosen.index + 1 === +text ? `the position of ${label(chosen)}` : 'a name';
  const cure = spelling ? `; for ${label(other)}, pass \`${option}: '${spelling}'\`` : '';
  return [`\`${option}: '${text}'\` was taken for ${taken}${cure}`];
}
