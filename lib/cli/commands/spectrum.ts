import type { Command } from 'commander';
import { showBytes } from '../../errors';
import { type Descriptor, limits } from '../../index';
import { plural } from '../../io/errors';
import type { ReadOptions } from '../../io/options';
import type { WindowName } from '../../signal';
import { Band, type BandOptions } from '../analysis/band';
import { lookAhead, readAll, widthOf } from '../analysis/mono';
import { addBandOptions, backendOption, describeWindow, windowOption } from '../analysis/options';
import { findPeaks, type Separation } from '../analysis/peaks';
import { amplitudeMeter, type Amplitudes, averageAmplitudes } from '../analysis/spectrum';
import { isStandardOutput } from '../destination';
import { Failure } from '../failure';
import { addInputOptions, FILE_ARGUMENT, type Input, withInput } from '../input';
import { distance, integer, outputPath, svgPath } from '../options';
import { withOutputs } from '../output';
import { type Peak, spectrumChart, spectrumTable, writeSpectrumCsv } from '../spectrum-report';
import { formatNumber, printJson, warn } from '../terminal';

/** The samples, the window, the spectrum, and the tables of a transform of prime length. */
const BYTES_PER_SAMPLE = 64;

interface Options extends ReadOptions, BandOptions {
  json?: boolean;
  window: WindowName;
  average?: number;
  peaks: number;
  minDistance?: number;
  backend?: Descriptor['backend'];
  plot?: string;
  csv?: string;
}

interface Measured extends Amplitudes {
  samples: number;
  band: Band;
  method: string;
}

export function addSpectrum(program: Command): void {
  const command = program
    .command('spectrum')
    .summary("list a file's strongest frequencies")
    .description(
      'Mixes a file to mono, removes its mean, applies a window and lists the strongest peaks of ' +
        'its spectrum. A sine of amplitude A on a bin reads A.',
    )
    .argument('<file>', FILE_ARGUMENT)
    .option('--json', 'print JSON')
    .addOption(windowOption())
    .option('--average <n>', 'average over frames of n samples, as it reads', integer(2, 2 ** 24))
    .option('--peaks <n>', 'how many to list', integer(1), 10)
    .option('--min-distance <hz>', 'leave out peaks nearer than this to a stronger one', distance)
    .addOption(backendOption())
    .option('--plot <out.svg>', 'draw the spectrum', svgPath)
    .option('--csv <out>', 'write the frequency and amplitude of every bin', outputPath)
    .action(run);
  addInputOptions(addBandOptions(command));
}

async function run(file: string, options: Options): Promise<void> {
  const isPiped = [options.plot, options.csv].some(isStandardOutput);
  if (isPiped && options.json) throw new Failure('usage', 'two outputs go to standard output');
  const print = await withOutputs([file], (open) => {
    const [plot, csv] = [options.plot, options.csv].map((path) =>
      path === undefined ? path : open(path),
    );
    return withInput(file, { ...options, mono: true }, async (input) => {
      const measured = await measure(input, options);
      const { values, samples, band, method } = measured;
      const amplitudes = values.subarray(band.first - band.lowest, band.last - band.lowest + 1);
      const peaks = plot || !options.json ? listPeaks(measured, options, 'distinct') : [];
      const spectrum = { input, samples, method, band, amplitudes, peaks };
      if (plot) await plot.write(spectrumChart(spectrum, options.logFrequency));
      if (csv) await writeSpectrumCsv(csv, spectrum);
      if (!options.json) return () => isPiped || console.log(spectrumTable(spectrum));
      const { sampleRate, channels } = input;
      return () =>
        printJson({ sampleRate, samples, channels, peaks: listPeaks(measured, options, 0) });
    });
  });
  print();
}

function listPeaks({ values, band }: Measured, options: Options, usual: Separation): Peak[] {
  const { minDistance, peaks } = options;
  const separation = minDistance === undefined ? usual : minDistance / band.spacing;
  return findPeaks(values, band, peaks, separation).map((bin) => ({
    frequency: band.frequencyOf(bin),
    amplitude: values[bin - band.lowest],
  }));
}

async function measure(input: Input, options: Options): Promise<Measured> {
  Band.check(input, options);
  const measured = await (options.average
    ? inFrames(input, options.average, options)
    : atOnce(input, options));
  const strongest = measured.values.reduce((a, b) => Math.max(a, b));
  if (!Number.isFinite(strongest)) {
    throw new Failure('input', 'the samples are so large that their spectrum overflows');
  }
  // The mean of I/Q is often the receiver's own, but it may be a carrier.
  if (input.isComplex && measured.offset > strongest) {
    const size = formatNumber(measured.offset);
    warn(
      `${input.name}: its strongest part, of ${size}, is at the centre frequency, and was removed as its mean`,
    );
  }
  return measured;
}

async function atOnce(input: Input, options: Options): Promise<Measured> {
  const all = await readAll(input, (length) => {
    if (length * widthOf(input) * BYTES_PER_SAMPLE <= limits.planBytes) return;
    const problem = `one transform of it would take over ${showBytes(limits.planBytes)} of memory`;
    throw new Failure(
      'other',
      `${input.name}: ${problem}; pass --average 65536, or another length`,
    );
  });
  const samples = all.length / widthOf(input);
  if (samples < 2) throw new Failure('input', `${input.name}: one sample has no spectrum`);
  const band = new Band(input, samples, options);
  const amplitudes = amplitudeMeter(samples, { ...options, isComplex: input.isComplex })(all);
  return { ...amplitudes, samples, band, method: describeWindow(options.window) };
}

async function inFrames(input: Input, length: number, options: Options): Promise<Measured> {
  const band = new Band(input, length, options);
  const signal = await lookAhead(input, length);
  if (signal.samples < length) {
    throw new Failure('usage', `--average ${length}: ${input.name} has ${signal.samples} samples`);
  }
  const method = { ...options, isComplex: input.isComplex };
  const { frames, ...amplitudes } = await averageAmplitudes(signal.blocks, length, method);
  const averaging = `mean of ${plural(frames, 'frame')} of ${length}`;
  return { ...amplitudes, band, method: `${describeWindow(options.window)}, ${averaging}` };
}
