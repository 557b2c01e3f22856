// Text as a recording, in steps that are each a pure function: find the table, read what is stated
// around it, choose the columns, and then read and time them.
import { allocateResult } from '../../array/allocate';
import { formatError, plural } from '../errors';
import type { ReadOptions } from '../options';
import { findNonFinite } from '../read-samples';
import { cut, type Recording } from '../recording';
import type { Reading, Source } from '../source';
import { describeClock, isCounter, isMonotonic } from './clocks';
import { chooseColumns } from './columns';
import { decodeText, readTextBytes } from './decode';
import { fillGaps, gridLength, regrid } from './interpolate';
import { showRate } from './measure';
import { unitOf } from './numbers';
import { findStatedRates } from './stated-rate';
import { type Column, findTable, label, type Table } from './table';
import { findTiming, type Timing } from './timing';
import { firstNumber, preview, readNumbers, unreadable } from './values';

export function* readText(source: Source, options: ReadOptions): Reading<Recording> {
  const { text, notes } = decodeText(yield* readTextBytes(source), options.encoding);
  const table = findTable(text, options);
  const stated = findStatedRates(table);
  const { signals, clocks, notes: choices } = chooseColumns(table, stated, options);
  const cells = readNumbers(table, signals, options);
  checkGaps(table, signals, cells, options);
  const timing = findTiming(table, clocks, stated, options);
  const { samples, notes: mendings } = arrange(cells, signals, timing);

  notes.push(...table.notes, ...choices, ...timing.notes, ...mendings);
  if (table.gap !== undefined && !timing.clock) {
    const line = table.rows.text.lineNumber(table.gap);
    notes.push(`blank lines, from line ${line}, were skipped, not taken for missing samples`);
  }
  const frames = samples.length / signals.length;
  return {
    description:
      signals.map(label).join(', ') +
      (timing.clock ? `, timed by ${describeClock(timing.clock)}` : ''),
    container: 'text',
    sampleRate: timing.rate,
    rateAdvice: timing.rate ? undefined : adviseRate(table, signals),
    channels: signals.length,
    frames,
    fullScale: false,
    names: signals.map((column) => nameOf(table, column)),
    notes,
    whole: samples,
    blocks: cut(frames, signals.length, (first, count) => ({
      frames: count,
      read(channel, out) {
        const start = channel * frames + first;
        out.set(samples.subarray(start, start + count));
        if (findNonFinite(out) < 0) return;
        throw formatError(
          `${label(signals[channel])} has values that need \`precision: 'double'\``,
        );
      },
    })),
  };
}

/** One array for each column of what `readNumbers` gave. */
function columnsOf(cells: Float64Array, count: number): Float64Array[] {
  const length = cells.length / count;
  return Array.from({ length: count }, (_, i) => cells.subarray(i * length, (i + 1) * length));
}

/** Refuses cells with no reading, unless they can be filled and that is asked for. */
function checkGaps(
  table: Table,
  signals: Column[],
  cells: Float64Array,
  options: ReadOptions,
): void {
  columnsOf(cells, signals.length).forEach((values, i) => {
    const row = findNonFinite(values);
    if (row < 0) return;
    const canFill = values.findIndex(Number.isFinite) < values.findLastIndex(Number.isFinite);
    if (!canFill || !options.interpolate)
      throw unreadable(table, row, signals[i], 'a number', canFill);
  });
}

/** Puts the cells in the order of time, and on an even grid with no gaps. */
function arrange(
  cells: Float64Array,
  signals: Column[],
  { reversed, uneven, rate = NaN }: Timing,
): { samples: Float64Array; notes: string[] } {
  const columns = columnsOf(cells, signals.length);
  const notes = columns.flatMap((values, i) => {
    if (reversed) values.reverse();
    const filled = fillGaps(values, uneven?.times);
    return filled
      ? `filled ${plural(filled, 'missing or over-range cell')} of ${label(signals[i])}`
      : [];
  });
  if (!uneven) return { samples: cells, notes };
  const { times, step } = uneven;
  const frames = gridLength(times, step);
  const samples = allocateResult('double', frames * signals.length);
  const [made] = columnsOf(samples, signals.length).map((out, i) =>
    regrid(columns[i], times, step, out),
  );
  const grid = `an even grid of ${plural(frames, 'sample')} at ${showRate(rate)}`;
  return {
    samples,
    notes: [...notes, `put ${times.length} uneven rows on ${grid}, and filled ${made} of those`],
  };
}

function nameOf(table: Table, column: Column): string {
  const { name, index } = column;
  const unit = unitOf(firstNumber(table, column));
  return (name || `column ${index + 1}`) + (unit && !/[)\]]$/.test(name) ? ` (${unit})` : '');
}

/** `time` is a cure only if some column rises, and is more than the number of the row. */
function adviseRate(table: Table, signals: Column[]): string {
  const rising = table.columns.find((column) => {
    const values =
      column.kind === 'number' && !signals.includes(column) ? preview(table, column) : [];
    return isMonotonic(values) && !isCounter(values);
  });
  const other = rising ? `, or \`time: ${rising.index + 1}\` if ${label(rising)} is the time` : '';
  return `no column gives the time; pass \`rate\`${other}`;
}
