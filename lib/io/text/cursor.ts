// Reads the cells of millions of rows from their bytes. A row with anything unusual in it is left
// to `splitLine`, and a number to `parseNumber`; these only take a shorter way to the same result.
import { ascii, parseDecimal } from './decimal';
import type { DecimalMark } from './numbers';
import type { Rows } from './rows';
import { SPACES } from './split';
import { ASCII } from './text';

const { CR, LF, QUOTE } = ASCII;

/** What a byte does in a row. */
const [TEXT, DELIMITER, END, UNUSUAL] = [0, 1, 2, 3];

/** Rows with more cells than this are unusual. */
const MAX_CELLS = 1024;

export class Cursor {
  /** The number of cells in the current row. */
  width = 0;
  private readonly bytes: Uint8Array;
  private readonly roles = new Uint8Array(256);
  private readonly mergesDelimiters: boolean;
  /** Where each cell starts and ends. */
  private readonly bounds = new Int32Array(2 * MAX_CELLS);
  /** The cells of an unusual row. */
  private cells: string[] | undefined = undefined;

  constructor(private readonly rows: Rows) {
    const { roles } = this;
    this.bytes = rows.text.bytes;
    this.mergesDelimiters = rows.delimiter === SPACES;
    const assign = (characters: string, role: number): void => {
      for (const character of characters) roles[character.charCodeAt(0)] = role;
    };
    if (this.mergesDelimiters) assign('([:\v\f', UNUSUAL);
    assign(this.mergesDelimiters ? ' \t' : rows.delimiter, DELIMITER);
    assign('\n\r', END);
    assign(`"'`, UNUSUAL);
    roles.fill(UNUSUAL, 128);
  }

  moveTo(row: number): void {
    this.cells = this.findBounds(this.rows.starts[row]) ? undefined : this.rows.get(row).cells;
    if (this.cells) this.width = this.cells.length;
  }

  cell(index: number): string {
    if (index >= this.width) return '';
    if (this.cells) return this.cells[index];
    return ascii(this.bytes, this.bounds[2 * index], this.bounds[2 * index + 1]).trim();
  }

  isEmpty(index: number): boolean {
    if (!this.cells && this.bounds[2 * index] === this.bounds[2 * index + 1]) return true;
    return this.cell(index) === '';
  }

  /** NaN unless the cell has only a sign, digits, this mark and an exponent. */
  plainNumber(index: number, mark?: DecimalMark): number {
    if (this.cells || index >= this.width) return NaN;
    const point = mark ? mark.charCodeAt(0) : -1;
    return parseDecimal(this.bytes, this.bounds[2 * index], this.bounds[2 * index + 1], point);
  }

  /** Tells whether the row is a usual one. */
  private findBounds(at: number): boolean {
    const { bytes, roles, bounds, mergesDelimiters } = this;
    const { length } = bytes;
    for (let count = 0; count < MAX_CELLS; at++) {
      const isQuoted = bytes[at] === QUOTE && !mergesDelimiters;
      const start = isQuoted ? ++at : at;
      if (isQuoted) {
        while (at < length && roles[bytes[at]] <= DELIMITER) at++;
        if (bytes[at] !== QUOTE) return false;
      } else {
        while (at < length && roles[bytes[at]] === TEXT) at++;
      }
      if (at > start || !mergesDelimiters) {
        bounds[2 * count] = start;
        bounds[2 * count++ + 1] = at;
      }
      if (isQuoted) at++;
      this.width = count;
      if (at >= length || bytes[at] === LF || bytes[at] === CR) return true;
      if (roles[bytes[at]] !== DELIMITER) return false;
    }
    return false;
  }
}
