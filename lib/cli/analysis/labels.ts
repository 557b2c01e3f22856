// The words and units on a plot or above a table.
import { basename } from 'node:path';
import { DAY, YEAR } from '../../io/text/names';
import type { Input } from '../input';
import { type Axis, formatTick } from '../plot/scale';
import { formatNumber } from '../terminal';

/** The largest first. Each serves from `least` of it on. */
type Units = readonly (readonly [size: number, name: string, least: number])[];

const HERTZ: Units = [
  [1e9, 'GHz', 3],
  [1e6, 'MHz', 3],
  [1e3, 'kHz', 3],
  [1, 'Hz', 0.05],
];

const FREQUENCY_UNITS: Units = [
  ...HERTZ,
  [1 / 3600, 'cycles per hour', 3],
  [1 / DAY, 'cycles per day', 0.3],
  [1 / YEAR, 'cycles per year', 0],
];

const TIME_UNITS: Units = [
  [YEAR, 'years', 2],
  [DAY, 'days', 2],
  [3600, 'h', 2],
  [60, 'min', 2],
  [1, 's', 1],
  [1e-3, 'ms', 1],
  [1e-6, 'µs', 1],
  [1e-9, 'ns', 0],
];

function unitFor(units: Units, value: number): Units[number] {
  return (
    units.find(([size, , least]) => Math.abs(value) >= least * size) ?? units[units.length - 1]
  );
}

/** Values are divided by `unit` to plot. */
type UnitAxis = Axis & { unit: number };

function axisIn(units: Units, quantity: string, min: number, max: number): UnitAxis {
  const [unit, name] = unitFor(units, Math.max(-min, max));
  return { label: `${quantity} (${name})`, min: min / unit, max: max / unit, unit };
}

/** A logarithmic one spans several prefixes, so it is in plain hertz: 50, 100, 1k. */
export function frequencyAxis(min: number, max: number, log = false): UnitAxis {
  const axis = axisIn(FREQUENCY_UNITS, 'Frequency', min, max);
  if (!log || axis.unit < 1) return { ...axis, log };
  return { label: 'Frequency (Hz)', min, max, unit: 1, log, format: withPrefix };
}

function withPrefix(hertz: number): string {
  const [unit, name] = HERTZ.find(([size]) => hertz >= size * (1 - 1e-9)) ?? [1, 'Hz'];
  return formatTick(hertz / unit) + name.slice(0, -2);
}

export function timeAxis(min: number, max: number): Axis {
  return axisIn(TIME_UNITS, 'Time', min, max);
}

/** Four digits, or enough to show a thousandth of `span`: a radio's band is far from 0 Hz. */
export function formatFrequency(hertz: number, span = Infinity): string {
  const size = Math.abs(hertz);
  const digits = Math.min(Math.max(4, Math.ceil(Math.log10(size / span)) + 3), 15);
  const [unit, name] = HERTZ.find(([prefix]) => size >= (digits > 4 ? 3 : 1) * prefix) ?? [1, 'Hz'];
  return `${formatTick(Number((hertz / unit).toPrecision(digits)))} ${name}`;
}

export function formatDuration(seconds: number): string {
  const [unit, name] = unitFor(TIME_UNITS, seconds);
  return `${Number((seconds / unit).toPrecision(4))} ${name}`;
}

/** Whether a frequency is better told by its period. */
export function isSlow(hertz: number): boolean {
  return hertz > 0 && hertz < 1;
}

/** Decibels of amplitude: against full scale, or else against 1 of the file's own unit. */
export function levelLabel({ fullScale, columns }: Input): string {
  if (fullScale) return 'Amplitude (dBFS)';
  // What clings to a single letter is a simulator's node, as in V(out).
  const unit = /(?<!^[VI])[([]([^)\]]{1,12})[)\]]$/.exec(columns?.[0] ?? '')?.[1];
  return `Amplitude (dB re 1${unit ? ` ${unit}` : ''})`;
}

export function plotTitle(kind: string, { name, columns }: Input): string {
  return `${kind} of ${basename(name)}${columns ? `: ${columns.join(', ')}` : ''}`;
}

/** Such as '48000 samples at 48000 Hz (1 s), 2 channels mixed'. */
export function describeSignal(input: Input, frames: number): string {
  const { sampleRate, channel, channels, isComplex } = input;
  const pace = isSlow(sampleRate)
    ? `, one every ${formatDuration(1 / sampleRate)} (${formatDuration(frames / sampleRate)})`
    : ` at ${formatNumber(sampleRate, 1)} Hz (${formatNumber(frames / sampleRate)} s)`;
  const length = `${frames} ${isComplex ? 'I/Q ' : ''}samples${pace}`;
  if (channels === 1) return length;
  return `${length}, ${channel ? `channel ${channel} of ${channels}` : `${channels} channels mixed`}`;
}
