import { isSetting, type Layout, someValued } from './layout';
import { type Row, Rows } from './rows';

/**
 * Loggers write their header again for each segment. Leaves out every copy of the row of `names`,
 * with the settings and units around it.
 */
export function withoutRepeats(
  data: Rows,
  names: Row,
  layout: Layout,
): { data: Rows; notes: string[] } {
  const { text, starts } = data;
  const { bytes } = text;
  const length = names.end - names.at;
  const repeats = (at: number): boolean => {
    for (let i = 0; i < length; i++) if (bytes[at + i] !== bytes[names.at + i]) return false;
    return text.endOfLine(at + length) === at + length;
  };
  const first = starts.findIndex(repeats);
  if (first < 0) return { data, notes: [] };

  const isData = (row: Row): boolean => someValued(row, layout) && !isSetting(row, layout);
  const kept = new Rows(text, data.delimiter, new Uint32Array(starts.length));
  let [count, parts] = [0, 1];
  for (let i = 0; i < starts.length; i++) {
    if (!repeats(starts[i])) {
      kept.starts[count++] = starts[i];
      continue;
    }
    count = kept.findLastIndex(isData, count) + 1;
    const next = data.findIndex((row) => isData(row) && !repeats(row.at), i + 1);
    if (next < 0) break;
    i = next - 1;
    parts++;
  }
  const note = `the header comes again at line ${data.line(first)}; its ${parts} parts were joined`;
  return count > 0 ? { data: kept.slice(0, count), notes: [note] } : { data, notes: [] };
}
