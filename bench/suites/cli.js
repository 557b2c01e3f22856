// The command line on a 1 GB WAV: its peak memory, which must not grow with the file, and its time.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { OUTPUT_FORMATS, SampleEncoder } = require('../../dist/io/write-samples');
const { wavHeader } = require('../../dist/io/wav/write');
const { duration, megabytes, round } = require('../report');

const MAIN = require.resolve('../../dist/cli/main');
const LAYOUT = { sampleRate: 48000, channels: 2, format: OUTPUT_FORMATS.s16 };
const BYTES_PER_SECOND = 48000 * 4;
const SECONDS = Math.ceil(1e9 / BYTES_PER_SECOND);

const REPORT_PEAK = `data:text/javascript,
  process.on('exit', () => console.log(1024 * process.resourceUsage().maxRSS))`;

function writeInput(file) {
  const tone = (_, i) => 0.5 * Math.sin((2 * Math.PI * 1000 * (i >> 1)) / LAYOUT.sampleRate);
  const second = new SampleEncoder(LAYOUT.format).encode(
    Float64Array.from({ length: 96000 }, tone),
  );
  fs.writeFileSync(file, wavHeader(LAYOUT, SECONDS * LAYOUT.sampleRate));
  for (let i = 0; i < SECONDS; i++) fs.appendFileSync(file, second);
}

module.exports = async (report, { match }) => {
  // Not the system's temporary folder, which may be in memory.
  const out = path.join(__dirname, '../out');
  fs.mkdirSync(out, { recursive: true });
  const cwd = fs.mkdtempSync(path.join(out, 'cli-'));
  const runs = [
    ['resample in.wav out.wav --to 44100', SECONDS * 44100],
    ['spectrogram in.wav --plot out.svg', SECONDS * 48000],
  ].filter(([command]) => match.test(command));
  if (runs.length === 0) return fs.rmdirSync(cwd);
  try {
    writeInput(path.join(cwd, 'in.wav'));
    const rows = runs.map(([command, samples]) => {
      report.progress(command);
      const start = performance.now();
      const args = ['--import', REPORT_PEAK, MAIN, ...command.split(' ')];
      const stdout = execFileSync(process.execPath, args, { cwd, encoding: 'utf8' });
      const seconds = (performance.now() - start) / 1000;
      assert.match(stdout, new RegExp(`\\b${samples} samples`));
      const peak = Number(stdout.trim().split('\n').at(-1));
      return [`\`${command}\``, megabytes(peak), duration(1e9 * seconds), round(SECONDS / seconds)];
    });
    const header = ['1 GB of 16-bit stereo at 48 kHz', 'Peak memory', 'Time', 'Times real time'];
    report.table(header, rows);
  } finally {
    fs.rmSync(cwd, { recursive: true });
  }
};
