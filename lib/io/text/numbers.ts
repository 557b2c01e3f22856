// Numbers as people and spreadsheets write them.

export type DecimalMark = '.' | ',';

/** Digits may be grouped in threes, by the other mark, a space or an apostrophe. */
function pattern(mark: string, group: string): RegExp {
  const whole = `\\d+|[1-9]\\d{0,2}(?:[${group} '’]\\d{3})+`;
  return new RegExp(
    `^[+-]?(?:(?:${whole})(?:[${mark}]\\d*)?|[${mark}]\\d+)(?:[ed][+-]?\\d+)?$`,
    'i',
  );
}

const PATTERNS = { '.': pattern('.', ','), ',': pattern(',', '.') };
const PLAIN = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/;

/** 'mV'; or 'm/s2', 'kg/m^3' and 'm3/h', where a digit is a power and never an exponent. */
const SIMPLE_UNIT = /(?![eE]$)[\p{L}\p{Sc}°%][\p{L}/]{0,3}/u;
const COMPOUND_UNIT =
  /(?![deDE]\d)[\p{L}°]{1,4}(\^?[23])?(\/\p{L}{1,4}(\^?[23])?)+|[cmk]?m\^?[23]/u;
const UNIT = new RegExp(
  `(?<=^[+-]?)\\p{Sc} ?|(?<=\\d) ?(${COMPOUND_UNIT.source}|${SIMPLE_UNIT.source})$`,
  'u',
);
const OVER_RANGE =
  /^[+-]?(∞|inf(inity)?|o\.?l\.?|(over|under)([ _-]?(range|load|flow))?|ovld|ovf)$/i;
const MISSING = /^(|[+-]?nan|n\/?a|n\.a\.|null|none|nil|missing|[-–—?.]+|#\S+)$/i;

/** Nothing longer is a value, but for plain digits. It keeps the patterns' backtracking short. */
export const MAX_VALUE_LENGTH = 100;

/** Folds typographic minus signs, unusual spaces and full-width digits into ASCII. */
export function plain(cell: string): string {
  return /^[ -~]*$/.test(cell) ? cell : cell.normalize('NFKC').replace(/[−–]/g, '-');
}

/** NaN unless the cell is a number when `mark` is the decimal mark. */
export function parseNumber(cell: string, mark: DecimalMark): number {
  if (mark === '.' && PLAIN.test(cell)) return Number(cell);
  if (cell.length > MAX_VALUE_LENGTH) return NaN;
  // Accountants write -5 as (5) or 5-.
  const text = plain(cell)
    .replace(/^\((.+)\)$|^(.+)-$/, '-$1$2')
    .replace(UNIT, '');
  if (!PATTERNS[mark].test(text)) return NaN;
  const digits = text.replace(mark === '.' ? /[, '’]/g : /[. '’]/g, '');
  return Number(digits.replace(',', '.').replace(/d/i, 'e'));
}

/** The unit written with a number, as in '5 mV' or '$5'; parseNumber ignores it. */
export function unitOf(cell: string): string {
  if (cell.length > MAX_VALUE_LENGTH || PLAIN.test(cell)) return '';
  return UNIT.exec(plain(cell).replace(/[()]|-$/g, ''))?.[0].trim() ?? '';
}

export function isNumber(cell: string): boolean {
  if (!/\p{N}/u.test(cell)) return false;
  return !Number.isNaN(parseNumber(cell, '.')) || !Number.isNaN(parseNumber(cell, ','));
}

/** An empty cell, or one of the words that programs write in place of a value. */
export function isMissing(cell: string): boolean {
  return MISSING.test(cell) || isOverRange(cell);
}

/** What instruments write for a reading beyond their range. */
export function isOverRange(cell: string): boolean {
  return cell.length <= MAX_VALUE_LENGTH && OVER_RANGE.test(plain(cell));
}

/** SCPI has no words for these: it writes 9.9e37 for infinity, and 9.91e37 for NaN. */
export function isStandIn(value: number): boolean {
  return Math.abs(value) === 9.9e37 || value === 9.91e37;
}

/** The mark that the first telling cell has: '0,5' tells, but '7' and '1,234' do not. */
export function evidentMark(cells: Iterable<string>): DecimalMark | undefined {
  for (const cell of cells) {
    if (!/[^\d-]/.test(cell)) continue;
    const [point, comma] = [parseNumber(cell, '.'), parseNumber(cell, ',')].map(Number.isNaN);
    if (point !== comma) return comma ? '.' : ',';
  }
  return undefined;
}
