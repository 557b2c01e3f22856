import { extname } from 'node:path';
import { type Command, Option } from 'commander';
import { contiguous } from '../../array/copy';
import { type Encoder, ENCODERS, type FileFormat, fileFormatOf } from '../../io/encoders';
import { plural } from '../../io/errors';
import type { ReadOptions } from '../../io/options';
import type { SampleFormat } from '../../io/recording';
import {
  formatName,
  matchingNpyFormat,
  matchingWavFormat,
  OUTPUT_FORMATS,
  type OutputFormatName,
} from '../../io/write-samples';
import type { Quality } from '../../signal';
import { PAD_MODES, type PadMode } from '../../signal/inputs';
import { integerRatio, resampleBlocks, resampledLength, shift } from '../analysis/resample';
import { isStandardOutput } from '../destination';
import { Failure } from '../failure';
import { addInputOptions, FILE_ARGUMENT, type Input, withInput } from '../input';
import { hertz } from '../options';
import { type Output, withOutputs } from '../output';
import { formatNumber, printable, warn } from '../terminal';

const QUALITIES: Quality[] = ['draft', 'low', 'normal', 'high', 'perfect'];

interface Options extends ReadOptions {
  to: number;
  quality: Quality;
  padMode?: PadMode;
  format?: FileFormat;
  sampleFormat?: OutputFormatName;
}

export function addResample(program: Command): void {
  const choice = (flags: string, description: string, choices: readonly string[]): Option =>
    new Option(flags, description).choices(choices);
  const command = program
    .command('resample')
    .summary('convert a file to another sample rate')
    .description(
      'Converts every channel to another sample rate, with no delay. ' +
        'It reads as it goes, so the file may be of any length.',
    )
    .argument('<file>', FILE_ARGUMENT)
    .argument('<out>', 'a .wav, .csv or .npy file, or - for standard output')
    .requiredOption('--to <hz>', 'the new sample rate, such as 48000 or 44.1k', hertz)
    .addOption(choice('--quality <q>', 'of the filter', QUALITIES).default('high'))
    .addOption(
      choice('--pad-mode <m>', 'beyond the ends; edge for text and .npy, else constant', PAD_MODES),
    )
    .addOption(choice('--format <f>', 'if the name does not tell it', Object.keys(ENCODERS)))
    .addOption(choice('--sample-format <f>', "if not the input's", Object.keys(OUTPUT_FORMATS)))
    .action(run);
  addInputOptions(command);
}

async function run(file: string, out: string, options: Options): Promise<void> {
  const format = options.format ?? fileFormatOf(extname(out));
  if (format === 'csv' && options.sampleFormat) {
    throw new Failure('usage', '--sample-format does not apply to CSV');
  }
  if (isStandardOutput(out) && format !== 'csv' && process.stdout.isTTY) {
    throw new Failure('usage', 'standard output is a terminal; redirect it, or name a file');
  }
  const summary = await withOutputs([file], (open) => {
    const output = open(out);
    return withInput(file, options, (input) => convert(input, output, format, options));
  });
  if (!isStandardOutput(out)) console.log(printable(`Wrote ${out}: ${summary}`));
}

async function convert(
  input: Input,
  output: Output,
  fileFormat: FileFormat,
  { to, quality, sampleFormat, padMode = defaultPadMode(input) }: Options,
): Promise<string> {
  const { isComplex, channelNames } = input;
  // A channel that was picked is the output's first.
  const names = input.channel && !input.columns ? ['channel 1'] : channelNames;
  const channels = names.length * (isComplex ? 2 : 1);
  const ratio = integerRatio(input.sampleRate, to);
  const format = sampleFormat ? OUTPUT_FORMATS[sampleFormat] : matchingFormat(input, fileFormat);
  const channelMask = input.channel ? undefined : input.channelMask;
  const layout = { sampleRate: to, channels, channelMask, format, isComplex, names };
  const encoder = ENCODERS[fileFormat](layout);
  const expected = input.frames && resampledLength(input.frames, ratio);
  if (fileFormat === 'npy' && !output.seekable && expected === undefined) {
    throw new Failure('usage', '.npy cannot go to a pipe when the length is unknown; name a file');
  }
  // An array that stays one is padded with its own 0, as in resample(), not the middle of its range.
  const staysArray = input.container === 'npy' && fileFormat === 'npy' && !sampleFormat;
  const zero = staysArray && format.kind === 'unsigned' ? -1 : 0;
  const blocks = shift(framesOf(input), -zero);
  const converted = resampleBlocks(blocks, { ...ratio, channels, quality, padMode });
  const frames = await write(output, encoder, shift(converted, zero), channels, expected);

  const clipped = encoder.samples?.clipped ?? 0;
  if (clipped > 0) warn(`${clipped} samples were clipped; --sample-format f32 would keep them`);
  const rates = `${formatNumber(to)} Hz (from ${formatNumber(input.sampleRate)} Hz)`;
  const count = plural(names.length, isComplex ? 'I/Q channel' : 'channel');
  return `${frames} samples at ${rates}, ${count}${fileFormat === 'csv' ? '' : `, ${formatName(format)}`}`;
}

/** Sound has silence around it, but a measurement may lie far from 0. */
function defaultPadMode({ container }: Input): PadMode {
  return container === 'text' || container === 'npy' ? 'edge' : 'constant';
}

function matchingFormat({ format, isComplex }: Input, fileFormat: FileFormat): SampleFormat {
  if (fileFormat !== 'npy') return matchingWavFormat(format);
  const matching = matchingNpyFormat(format);
  if (!isComplex || matching.kind === 'float') return matching;
  return matching.bytes < 4 ? OUTPUT_FORMATS.f32 : OUTPUT_FORMATS.f64;
}

async function* framesOf({ blocks }: Input): AsyncIterable<Float64Array> {
  for await (const block of blocks)
    yield contiguous(block.transpose(), block.dtype).data as Float64Array;
}

/** Returns the number of frames. If that was not `expected`, a file's header gets it at the end. */
async function write(
  output: Output,
  encoder: Encoder,
  blocks: AsyncIterable<Float64Array>,
  channels: number,
  expected?: number,
): Promise<number> {
  const isLate = output.seekable && expected === undefined;
  let frames = 0;
  await output.write(encoder.header(expected, isLate));
  for await (const block of blocks) {
    await output.write(encoder.encode(block));
    frames += block.length / channels;
  }
  // With no length in the header, a reader would take the padding for a sample.
  if (encoder.trailer && (isLate || expected !== undefined))
    await output.write(encoder.trailer(frames));
  if (isLate) await output.write(encoder.header(frames, true), 0);
  return frames;
}
