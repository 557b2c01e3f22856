// Compressed audio, by way of ffmpeg if it is on the PATH.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { realpath } from 'node:fs/promises';
import { dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { formatError } from '../io/errors';
import { Feed } from '../io/node/feed';
import { CHUNK_BYTES } from '../io/source';

/** Only these, since a playlist or a script of ffmpeg's would make it open other files. */
const DEMUXERS = 'aac,aiff,caf,flac,matroska,mov,mp3,ogg,w64,wav';

/** Of what ffmpeg complains, the start says the most. */
const MAX_COMPLAINT = 2000;

export interface Decoding {
  /** A WAV of unknown length. */
  feed: Feed;
  /** What ffmpeg has complained of so far, if anything. */
  complaint(): string | undefined;
  stop(): void;
}

/** Decodes `input`, which was opened from `path`. Undefined if ffmpeg cannot be had for it. */
export async function decodeWithFfmpeg(path: string, input: Feed): Promise<Decoding | undefined> {
  // MP4 needs seeking, so a file goes by its name. The prefix keeps it from being an option or a URL.
  const isFile = input.source.size !== undefined;
  if (!isFile && input.source.offset > 0) return undefined;
  const [protocol, place] = isFile ? ['file', await realpath(path)] : ['pipe', '0'];
  const args = [
    ...['-nostdin', '-loglevel', 'error', '-protocol_whitelist', protocol],
    ...['-format_whitelist', DEMUXERS, '-i', `${protocol}:${place}`],
    ...['-map', '0:a:0', '-map_metadata', '-1', '-codec:a', 'pcm_f32le', '-f', 'wav', 'pipe:1'],
  ];
  // Windows looks for a program in the working folder first, which may hold anyone's files.
  const cwd = process.platform === 'win32' ? dirname(process.execPath) : undefined;
  const child = spawn('ffmpeg', args, { cwd, windowsHide: true });
  try {
    await once(child, 'spawn');
  } catch {
    return undefined;
  }
  const closed = new Promise<number | null>((resolve) => child.on('close', resolve));
  let stderr = '';
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    stderr = (stderr + text).slice(0, MAX_COMPLAINT);
  });
  const complaint = (): string | undefined =>
    stderr
      .split(/\r?\n/)[0]
      .replace(/^\[[^\]]*\] /, '')
      .replace(`${protocol}:${place}: `, '') || undefined;
  // If ffmpeg leaves early, its own words say why.
  if (isFile) child.stdin.end();
  else pipeline(rest(input), child.stdin).catch(() => {});

  async function* output(): AsyncIterable<Uint8Array> {
    yield* child.stdout;
    const status = await closed;
    const needsFile = !isFile && /partial file/.test(stderr);
    if (status === 0 && !needsFile) return;
    const cure = needsFile ? '; this MP4 cannot be read from a pipe, so name the file' : '';
    throw formatError(
      `ffmpeg cannot decode it: ${complaint() ?? `it ended with ${status}`}${cure}`,
    );
  }
  return { feed: Feed.ofStream(output()), complaint, stop: () => void child.kill('SIGKILL') };
}

async function* rest(feed: Feed): AsyncIterable<Uint8Array> {
  for (;;) {
    const bytes = await feed.run(feed.source.read(CHUNK_BYTES));
    if (bytes.length === 0) return;
    yield bytes;
  }
}
