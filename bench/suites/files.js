// omnifft/io: text beside numpy.loadtxt, with its peak memory, and WAV beside a plain copy.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { calling, timeInTurns } = require('../../dist/bench/timing');
const { outFolder, PythonPeer } = require('../peer');
const { megabytes, ratio, round, timing } = require('../report');

const IO = require.resolve('omnifft/io');
const { decodeSignal, encodeSignal } = require(IO);

const ROWS = 2_000_000;
const WAV_FRAMES = 2 ** 23;

const valueAt = (i) => Math.sin(0.3 * i) + 0.1 * Math.sin(i * i);

/** Each with its delimiter, its header, and its row for a time and a value. */
const TEXTS = {
  'CSV, 6 decimals': [',', 'time_s,v', (t, v) => `${t.toFixed(3)},${v.toFixed(6)}`],
  'CSV, shortest digits': [',', 'time_s,v', (t, v) => `${t},${v}`],
  'CSV, integers': [
    ',',
    'time_ms,v',
    (t, v) => `${Math.round(1e3 * t)},${Math.round(512 + 400 * v)}`,
  ],
  'numpy.savetxt': [' ', '# time_s v', (t, v) => `${t.toExponential(18)} ${v.toExponential(18)}`],
  'one column': [' ', 'v', (t, v) => v.toFixed(4)],
};

function writeText(file, header, row) {
  fs.writeFileSync(file, `${header}\n`);
  for (let first = 0; first < ROWS; first += 100_000) {
    const lineAt = (_, i) => `${row((first + i) / 1000, valueAt(first + i))}\n`;
    fs.appendFileSync(file, Array.from({ length: 100_000 }, lineAt).join(''));
  }
}

/** What reading adds to a process that has loaded the package, and that process's whole peak. */
function peakMemory(file) {
  // A child's maxRSS may start at its parent's, so Linux is asked for the child's own.
  const script = `
    const { existsSync, readFileSync } = require('node:fs');
    const { readSignal } = require(process.argv[1]);
    const before = process.memoryUsage.rss();
    readSignal(process.argv[2]).then(() => {
      const status = existsSync('/proc/self/status') && readFileSync('/proc/self/status', 'utf8');
      const peak = 1024 * (/VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
      console.log(JSON.stringify([peak - before, peak]));
    });`;
  return JSON.parse(execFileSync(process.execPath, ['-e', script, IO, file]));
}

async function measureText(python, file, name) {
  const [delimiter, header, row] = TEXTS[name];
  writeText(file, header, row);
  const read = () => decodeSignal(fs.readFileSync(file));
  const peer = await python.prepare('loadtxt', { file, delimiter });
  const { data } = read().samples;
  assert.equal(data.length, ROWS);
  assert.ok(Math.abs(data.reduce((sum, v) => sum + Math.abs(v), 0) / peer.reply - 1) < 1e-9);
  const [ours, theirs] = await timeInTurns([calling(name, read), peer], { batches: 3 });
  await python.forget();
  const { size } = fs.statSync(file);
  const speeds = [timing(ours), timing(theirs), ratio(theirs.median / ours.median)];
  const [added, whole] = peakMemory(file).map((bytes) => ratio(bytes / size));
  return [name, megabytes(size), ...speeds, `${added} (${whole})`];
}

async function reportText(report, names) {
  const python = new PythonPeer('files.py');
  // Not the system's temporary folder, which may be in memory.
  const folder = fs.mkdtempSync(path.join(outFolder, 'files-'));
  try {
    const rows = [];
    for (const name of names) {
      report.progress(name);
      rows.push(await measureText(python, path.join(folder, 'in.txt'), name));
    }
    const { reply: versions } = await python.prepare('versions');
    report.text(
      `Two million rows, from the page cache; ${versions}. Memory is the peak that \`readSignal\` ` +
        'adds, in sizes of the file, and in brackets that of the whole process.',
    );
    report.table(['Text', 'Size', 'omnifft', '`numpy.loadtxt`', 'Against it', 'Memory'], rows);
  } finally {
    python.close();
    fs.rmSync(folder, { recursive: true });
  }
}

async function measureWav(name, channels, options) {
  const row = Float32Array.from({ length: WAV_FRAMES }, (_, i) => 0.9 * Math.sin(0.3 * i));
  const samples = channels === 1 ? row : [row, row];
  const file = encodeSignal({ samples, sampleRate: 48000 }, { sampleFormat: 's16' });
  const decode = () => decodeSignal(file, options);
  assert.ok(Math.abs(decode().samples.data.at(-1) - row.at(-1)) < 2 ** -15);
  const timings = await timeInTurns([calling(name, decode), calling('copy', () => file.slice())]);
  const [ours, copy] = timings.map(({ median }) => (1e3 * file.length) / median);
  return [name, `${round(ours)} MB/s`, `${round(copy)} MB/s`, ratio(ours / copy)];
}

const WAVS = [
  ['WAV, mono', 1, {}],
  ['WAV, stereo', 2, {}],
  ["WAV, stereo, `precision: 'single'`", 2, { precision: 'single' }],
  ['WAV, stereo, `mono: true`', 2, { mono: true }],
];

module.exports = async (report, { match }) => {
  const texts = Object.keys(TEXTS).filter((name) => match.test(name));
  if (texts.length > 0) await reportText(report, texts);
  const rows = [];
  for (const wav of WAVS.filter(([name]) => match.test(name))) rows.push(await measureWav(...wav));
  if (rows.length > 0)
    report.table(['16-bit PCM', '`decodeSignal`', 'A plain copy', 'Against it'], rows);
};
