// A spectrum as a table, a plot or CSV.
import { csvLine } from '../io/csv';
import type { Band } from './analysis/band';
import * as labels from './analysis/labels';
import type { Input } from './input';
import type { Output } from './output';
import { lineChart } from './plot/line-chart';
import { formatNumber, formatTable, printable } from './terminal';

const PLOT_RANGE_DB = 120;
const PEAKS_MARKED = 5;
const CSV_ROWS_AT_ONCE = 8192;

export interface Peak {
  frequency: number;
  amplitude: number;
}

export interface Spectrum {
  input: Input;
  samples: number;
  /** Such as 'hann window'. */
  method: string;
  band: Band;
  /** One for each bin of the band. */
  amplitudes: Float64Array;
  /** The strongest first. */
  peaks: Peak[];
}

function decibels(amplitude: number): number {
  return 20 * Math.log10(amplitude);
}

function summary({ input, samples, method, band }: Spectrum): string {
  const bins = labels.isSlow(input.sampleRate)
    ? ''
    : `, bins ${labels.formatFrequency(band.spacing)} apart`;
  return `${labels.describeSignal(input, samples)}, ${method}${bins}`;
}

function hasPeriods({ input, peaks }: Spectrum): boolean {
  return !input.isComplex && peaks.length > 0 && labels.isSlow(peaks[0].frequency);
}

export function spectrumTable(spectrum: Spectrum): string {
  const { input, band, peaks } = spectrum;
  const rows = peaks.map(({ frequency, amplitude }) => [
    Math.abs(frequency) >= 1 && band.spacing >= 1e-3
      ? frequency.toFixed(3)
      : formatNumber(frequency, band.spacing),
    amplitude >= 1e-4 && amplitude < 1e9 ? amplitude.toFixed(6) : amplitude.toExponential(3),
    decibels(amplitude)
      .toFixed(1)
      .replace(/^-0\.0$/, '0.0'),
    labels.formatDuration(1 / frequency),
  ]);
  const header = ['Frequency (Hz)', 'Amplitude', input.fullScale ? 'dBFS' : 'dB', 'Period'];
  const table = [header, ...rows].map((row) => (hasPeriods(spectrum) ? row : row.slice(0, -1)));
  return [
    printable(`${input.name}: ${input.description}`),
    summary(spectrum),
    '',
    rows.length > 0 ? formatTable(table, 'rrrl') : 'No peaks.',
  ].join('\n');
}

export function spectrumChart(spectrum: Spectrum, log?: boolean): string {
  const { input, band, amplitudes } = spectrum;
  const peaks = spectrum.peaks.slice(0, PEAKS_MARKED);
  const [from, to] = band.extent(1, Math.min(...peaks.map(({ frequency }) => frequency)));
  const x = labels.frequencyAxis(from, to, log);
  const levels = amplitudes.map(decibels);
  const shown = levels.subarray(Math.max(Math.floor(band.binAt(from)) - band.first, 0));
  const highest = shown.reduce((a, b) => Math.max(a, b));
  const lowest = shown.subarray(1).reduce((a, b) => Math.min(a, b));
  const roomForLabels = Math.max(Math.min(highest - lowest, PLOT_RANGE_DB) / 8, 5);
  const max = Number.isFinite(highest) ? 10 * Math.ceil((highest + roomForLabels) / 10) : 0;
  const min = Math.max(10 * Math.floor(lowest / 10 - 1), max - PLOT_RANGE_DB);
  const name = (frequency: number): string => {
    const [hertz, period] = [
      labels.formatFrequency(frequency, to - from),
      labels.formatDuration(1 / frequency),
    ];
    if (!hasPeriods(spectrum) || !labels.isSlow(frequency)) return hertz;
    return x.unit < 1 ? period : `${hertz} (${period})`;
  };
  return lineChart({
    title: labels.plotTitle('Spectrum', input),
    subtitle: summary(spectrum),
    x,
    y: { label: labels.levelLabel(input), min, max },
    series: [{ x: amplitudes.map((_, i) => band.frequencyOf(band.first + i) / x.unit), y: levels }],
    markers: peaks.map(({ frequency, amplitude }) => ({
      x: frequency / x.unit,
      y: decibels(amplitude),
      label: name(frequency),
    })),
  });
}

export async function writeSpectrumCsv(csv: Output, spectrum: Spectrum): Promise<void> {
  const { input, band, amplitudes } = spectrum;
  const name = input.columns?.length === 1 ? `amplitude of ${input.columns[0]}` : 'amplitude';
  await csv.write(csvLine(['frequency (Hz)', name]));
  for (let start = 0; start < amplitudes.length; start += CSV_ROWS_AT_ONCE) {
    const lines = Array.from(amplitudes.subarray(start, start + CSV_ROWS_AT_ONCE), (value, i) =>
      csvLine([band.frequencyOf(band.first + start + i), value]),
    );
    await csv.write(lines.join(''));
  }
}
