import { type Command, Option } from 'commander';
import { csvLine } from '../../io/csv';
import { plural } from '../../io/errors';
import type { ReadOptions } from '../../io/options';
import type { WindowName } from '../../signal';
import { Band, type BandOptions } from '../analysis/band';
import * as labels from '../analysis/labels';
import { melBins } from '../analysis/mel';
import { lookAhead } from '../analysis/mono';
import { addBandOptions, describeWindow, windowOption } from '../analysis/options';
import {
  defaultFrameLength,
  forEachFrame,
  fourierBins,
  type Framing,
  LENGTH_THAT_SETTLES_FRAME,
  Overview,
} from '../analysis/spectrogram';
import { isStandardOutput } from '../destination';
import { Failure } from '../failure';
import { addInputOptions, FILE_ARGUMENT, type Input, withInput } from '../input';
import { integer, outputPath, positive, svgPath } from '../options';
import { type Output, withOutputs } from '../output';
import { heatMap, RESOLUTION } from '../plot/heat-map';
import { printable } from '../terminal';

interface Options extends ReadOptions, BandOptions {
  plot?: string;
  csv?: string;
  frameLength?: number;
  hop?: number;
  window: WindowName;
  range: number;
  mel?: boolean;
  mels?: number;
}

export function addSpectrogram(program: Command): void {
  const command = program
    .command('spectrogram')
    .summary("show how a file's spectrum changes over time")
    .description(
      'Mixes a file to mono, and writes its short-time spectra as a plot, as CSV or both. ' +
        'It reads as it goes, so the file may be of any length.',
    )
    .argument('<file>', FILE_ARGUMENT)
    .option('--plot <out.svg>', 'draw the spectrogram', svgPath)
    .option(
      '--csv <out>',
      'write amplitudes: a row for each frame, a column for each bin',
      outputPath,
    )
    .option('--frame-length <n>', 'in samples (default: up to 2048)', integer(2, 2 ** 24))
    .option('--hop <n>', 'samples between frames (default: a quarter of one)', integer(1, 2 ** 30))
    .addOption(windowOption())
    .option('--range <db>', 'how far the colours reach under the strongest', positive, 80)
    .addOption(new Option('--mel', 'gather the bins into mel bands').conflicts('logFrequency'))
    .addOption(
      new Option('--mels <n>', 'how many (default: up to 128); implies --mel')
        .argParser(integer(1, 4096))
        .implies({ mel: true }),
    )
    .action(run);
  addInputOptions(addBandOptions(command));
}

async function run(file: string, options: Options): Promise<void> {
  const paths = [options.plot, options.csv];
  if (!paths.some(Boolean)) {
    throw new Failure('usage', 'say what to write: --plot OUT.svg, --csv OUT or both');
  }
  const summary = await withOutputs([file], (open) => {
    const [plot, csv] = paths.map((path) => (path === undefined ? path : open(path)));
    return withInput(file, { ...options, mono: true }, (input) =>
      analyse(input, options, plot, csv),
    );
  });
  if (paths.some(isStandardOutput)) return;
  console.log(`${summary}\nWrote ${paths.filter(Boolean).join(' and ')}`);
}

async function analyse(
  input: Input,
  options: Options,
  plot?: Output,
  csv?: Output,
): Promise<string> {
  const { sampleRate } = input;
  Band.check(input, options);
  const signal = await lookAhead(
    input,
    Math.max(LENGTH_THAT_SETTLES_FRAME, options.frameLength ?? 0),
  );
  const framing = chooseFraming(input, signal.samples, options);
  const { frameLength, hop, window } = framing;
  const band = new Band(input, frameLength, options);
  const bins = options.mel
    ? melBins(input, framing, options)
    : fourierBins(band, framing, options.logFrequency);
  const edges = Array.from({ length: RESOLUTION.rows + 1 }, (_, row) =>
    bins.at(row / RESOLUTION.rows),
  );
  const overview = plot && new Overview(edges, RESOLUTION.columns);

  const names = bins.frequencies.map((frequency) => `${frequency} Hz`);
  await csv?.write(csvLine(['time (s)', ...names]));
  await forEachFrame(signal.blocks, bins, (powers, frame) => {
    overview?.add(powers);
    return csv?.write(csvLine([(frame * hop) / sampleRate, ...powers.map(Math.sqrt)]));
  });

  const bands = options.mel ? `, ${plural(names.length, 'mel band')}` : '';
  const method = `${describeWindow(window)} of ${frameLength}, hop ${hop}${bands}`;
  const subtitle = `${labels.describeSignal(input, signal.samples)}, ${method}`;
  if (overview) {
    const columns = overview.picture(signal.samples / hop).map((column) => column.map(decibels));
    const max = topLevel(
      columns,
      edges.findIndex((edge) => edge >= bins.offsetEnd),
    );
    const svg = heatMap({
      title: labels.plotTitle('Spectrogram', input),
      subtitle,
      x: labels.timeAxis(0, signal.samples / sampleRate),
      y: bins.axis,
      colour: { label: labels.levelLabel(input), min: max - options.range, max },
      columns,
    });
    await plot.write(svg);
  }
  return `${printable(`${input.name}: ${input.description}`)}\n${subtitle}`;
}

function chooseFraming({ name }: Input, samples: number, options: Options): Framing {
  if (samples < 2) throw new Failure('input', `${name}: one sample has no spectrum`);
  const { frameLength = defaultFrameLength(samples), window } = options;
  if (frameLength > samples) {
    throw new Failure('usage', `--frame-length ${frameLength}: ${name} has ${samples} samples`);
  }
  return { frameLength, hop: options.hop ?? Math.ceil(frameLength / 4), window };
}

function decibels(power: number): number {
  return 10 * Math.log10(power);
}

/** The colours' upper end. Rows under `lowest` have no say: a sensor's offset would dwarf its signal. */
function topLevel(columns: Float64Array[], lowest: number): number {
  const highest = Math.max(...columns.map((column) => Math.max(...column.subarray(lowest))));
  return Number.isFinite(highest) ? 5 * Math.ceil(highest / 5) : 0;
}
