// The input side of every command that reads a file: its flags, its progress and its notes.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { isComplex } from '../array/dtype';
import type { NdArray } from '../index';
import { ForeignFormat, formatError } from '../io/errors';
import type { Feed } from '../io/node/feed';
import { begin, readBlocks } from '../io/node/read';
import { checkReadOptions, READ_FIELDS, type ReadOptions, toDelimiter } from '../io/options';
import { RAW_FORMATS } from '../io/raw';
import type { Recording } from '../io/recording';
import type { Selection } from '../io/selection';
import { TIME_UNITS } from '../io/text/names';
import { inputFailure } from './failure';
import { type Decoding, decodeWithFfmpeg } from './ffmpeg';
import { withFlags } from './flags';
import { hertz, integer } from './options';
import { Progress } from './progress';
import { asInput, withFeed } from './source';
import { warn } from './terminal';

export const FILE_ARGUMENT = 'an audio, text, .npy or raw I/Q file, or - for standard input';

export interface Input extends Pick<
  Recording,
  'description' | 'container' | 'frames' | 'format' | 'fullScale' | 'channelMask'
> {
  name: string;
  sampleRate: number;
  isComplex: boolean;
  /** How many the file has, and the one that was picked, from 1. */
  channels: number;
  channel?: number;
  /** One for each channel of a block. */
  channelNames: string[];
  /** The names of the text columns that are read. */
  columns?: string[];
  /** In double precision, with channels in any order in memory. Each is new, and may be kept. */
  blocks: AsyncIterable<NdArray>;
}

export function addInputOptions(command: Command): Command {
  const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
  const raw = 'the input is I/Q with no header (default: by an extension such as .cu8)';
  return command
    .optionsGroup('Input:')
    .option('--rate <hz>', "the input's sample rate, if it gives none or a wrong one", hertz)
    .option('--channel <n>', 'read only this channel, counted from 1', integer(1))
    .option('--iq', 'take two channels or columns for I and Q')
    .addOption(new Option('--raw <format>', raw).choices(Object.keys(RAW_FORMATS)))
    .option('--ignore-length', 'read a WAV to its end, whatever length its header gives')
    .optionsGroup('Text input:')
    .option('--column <c>', 'the signal, by name or by number from 1; repeat for more', collect)
    .option('--time <c>', 'the column of times or dates that gives the rate')
    .addOption(new Option('--time-unit <unit>', 'its unit').choices(Object.keys(TIME_UNITS)))
    .option('--interpolate', 'put uneven rows on an even grid, and fill cells that have no value')
    .option('--delimiter <d>', "between columns: a character, 'tab' or 'space'", delimiter)
    .addOption(new Option('--decimal <mark>', 'the decimal mark').choices(['.', ',']))
    .option('--skip <lines>', 'ignore this many lines at the top', integer(0))
    .option('--encoding <name>', 'the character set, such as windows-1251', encoding);
}

function delimiter(text: string): string {
  const character = toDelimiter(text);
  if (character) return character;
  throw new InvalidArgumentError("Expected 'tab', 'space' or a character such as ';'.");
}

function encoding(name: string): string {
  try {
    return checkReadOptions({ encoding: name }).encoding as string;
  } catch {
    throw new InvalidArgumentError('It is unknown; try utf-8 or windows-1251.');
  }
}

interface Opened {
  feed: Feed;
  recording: Recording;
  selection: Selection;
}

/** Opens `path` for `work`, which must read it to the end. */
export function withInput<T>(
  path: string,
  flags: ReadOptions,
  work: (input: Input) => Promise<T>,
): Promise<T> {
  const options = Object.fromEntries(READ_FIELDS.map((field) => [field, flags[field]]));
  return withFeed(path, async ({ name, feed }) => {
    let decoding: Decoding | undefined;
    const open = async (): Promise<Opened> => {
      try {
        return { feed, ...(await begin(feed, options, path)) };
      } catch (error) {
        if (!(error instanceof ForeignFormat) || error.kind !== 'audio') throw error;
        decoding = await decodeWithFfmpeg(path, feed);
        if (!decoding) throw error;
        const opened = await begin(decoding.feed, options);
        opened.recording.description = `${error.format}, decoded by ffmpeg`;
        return { feed: decoding.feed, ...opened };
      }
    };
    try {
      const result = await present(name, await asInput(name, open), options, work);
      const complaint = decoding?.complaint();
      if (complaint) warn(`${name}: it may be damaged or cut short, for ffmpeg says: ${complaint}`);
      return result;
    } finally {
      decoding?.stop();
    }
  });
}

/** Tells the notes as they come, and shows the progress. */
async function present<T>(
  name: string,
  { feed, recording, selection }: Opened,
  { channel }: ReadOptions,
  work: (input: Input) => Promise<T>,
): Promise<T> {
  const { sampleRate, rateAdvice = 'it gives no sample rate; state one with `rate`' } = recording;
  const tellNotes = (): void => {
    for (const note of recording.notes.splice(0)) warn(`${name}: ${withFlags(note)}`);
  };
  tellNotes();
  if (!sampleRate) throw inputFailure(name, formatError(rateAdvice));
  const progress = new Progress('Reading', recording.frames);

  async function* blocks(rate: number): AsyncIterable<NdArray> {
    let frames = 0;
    try {
      for await (const block of readBlocks(feed, recording, selection, { anyOrder: true })) {
        frames += block.shape[block.shape.length - 1];
        yield block;
        progress.update(frames, `${Math.floor(frames / rate)} s of signal`);
      }
      if (frames === 0) throw formatError('it holds no samples');
    } catch (error) {
      throw inputFailure(name, error);
    }
    progress.clear();
    tellNotes();
  }
  const { names } = recording;
  try {
    return await work({
      ...recording,
      name,
      sampleRate,
      isComplex: isComplex(selection.dtype),
      channels: selection.available,
      channel,
      channelNames: selection.names,
      columns: names && channel ? selection.names : names,
      blocks: blocks(sampleRate),
    });
  } finally {
    progress.clear();
  }
}
