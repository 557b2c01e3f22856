// The signal and audio functions beside SciPy, librosa and transformers.js; and live resampling.
const assert = require('node:assert/strict');
const omnifft = require('omnifft');
const audio = require('omnifft/audio');
const signal = require('omnifft/signal');
const { calling, elapsed, geometricMean, timeInTurns } = require('../../dist/bench/timing');
const { importPeer, PythonPeer } = require('../peer');
const { duration, megabytes, ratio } = require('../report');
const { race, values } = require('../samples');

const RATE = { sampleRate: 1 };
const MEL = { sampleRate: 16000, frameLength: 400, hop: 160, mels: 80 };
const sized = (dtype, count, ...shapes) =>
  shapes.map((shape) => Array(count).fill({ shape, dtype }));
const [lines, pairs] = [1, 2].map((count) => sized('float64', count, [4000], [500000]));
const clips = sized('float32', 1, [16000], [480000]);
const planes = (dtype, last) => sized(dtype, 1, [64, last(64)], [1000, last(1000)]);
const levels = sized('float32', 1, [100, 80], [3000, 201]);

function firstHeights(x, options) {
  const { data } = signal.findPeaks(x, options).indices;
  return omnifft.array(data.subarray(0, 101).map((index) => x[index]));
}

const CALLS = {
  hfft2: [omnifft.hfft2, planes('complex128', (n) => n / 2 + 1)],
  ihfft2: [omnifft.ihfft2, planes('float64', (n) => n)],
  fht: [(x) => omnifft.fht(x, 1e-4, 0.5), lines],
  periodogram: [(x) => signal.periodogram(x, RATE).power, lines],
  'welch, median': [(x) => signal.welch(x, { ...RATE, average: 'median' }).power, lines],
  csd: [(x, y) => signal.csd(x, y, RATE).power, pairs],
  coherence: [(x, y) => signal.coherence(x, y, RATE).coherence, pairs],
  hilbert: [signal.hilbert, lines],
  czt: [signal.czt, lines],
  zoomFft: [(x) => signal.zoomFft(x, [0.1, 0.2], { m: 1000 }), lines],
  resampleFourier: [(x) => signal.resampleFourier(x, 3 * (x.length >> 2)), lines],
  'resamplePoly 3/2': [(x) => signal.resamplePoly(x, 3, 2), lines],
  'resamplePoly 1/3': [(x) => signal.resamplePoly(x, 1, 3), lines],
  firwin: [(x) => signal.firwin(x.length + 1, 0.3), sized('float64', 1, [100], [20000])],
  findPeaks: [(x) => signal.findPeaks(x).indices, lines],
  'findPeaks, distance': [(x) => firstHeights(x, { distance: 20 }), lines],
  'findPeaks, width': [(x) => signal.findPeaks(x, { width: 2 }).widths, lines],
  melSpectrogram: [(x) => audio.melSpectrogram(x, MEL), clips],
  mfcc: [(x) => audio.mfcc(x, MEL), clips],
  powerToDb: [audio.powerToDb, levels],
  amplitudeToDb: [audio.amplitudeToDb, levels],
};

async function againstPython(report, match) {
  const python = new PythonPeer('toolbox.py');
  const [rows, leads] = [[], []];
  for (const [name, [call, cases]] of Object.entries(CALLS).filter(([key]) => match.test(key))) {
    const row = [name];
    for (const inputs of cases) {
      report.progress(`${name} ${inputs[0].shape}`);
      const args = inputs.map(values);
      const peer = await python.prepare('call', { name, inputs });
      const { own, lead } = await race(name, () => call(...args), peer, {
        batchMs: 30,
        batches: 7,
      });
      await python.forget();
      row.push(inputs[0].shape.join('x'), duration(own), ratio(lead));
      leads.push(lead);
    }
    rows.push(row);
  }
  python.close();
  if (rows.length === 0) return;
  report.text(
    `Against SciPy and librosa: ${ratio(geometricMean(leads))} as a geometric mean, and ${ratio(Math.min(...leads))} at worst.`,
  );
  report.table(['Function', 'Small', 'Time', 'Speed', 'Large', 'Time', 'Speed'], rows);
}

async function whisper(report) {
  const { WhisperFeatureExtractor } = await importPeer('@huggingface/transformers');
  const settings = { n_fft: 400, hop_length: 160, feature_size: 80, sampling_rate: 16000 };
  const extract = new WhisperFeatureExtractor({
    ...settings,
    n_samples: 480000,
    nb_max_frames: 3000,
  });
  const x = values({ shape: [480000], dtype: 'float32' });
  const [own, theirs] = [audio.whisperFeatures(x).data, (await extract(x)).input_features.data];
  assert.ok(own.every((value, i) => Math.abs(value - theirs[i]) < 1e-4));
  const time = async (count) => {
    const start = process.hrtime.bigint();
    for (let i = 0; i < count; i++) await extract(x);
    return Number(process.hrtime.bigint() - start);
  };
  const [a, b] = await timeInTurns([calling('', () => audio.whisperFeatures(x)), { time }], {
    batchMs: 50,
    batches: 7,
  });
  report.text(
    `\`whisperFeatures\` of 30 s takes ${duration(a.median)}: ${ratio(b.median / a.median)} the speed of transformers.js.`,
  );
}

function calls(report) {
  const RATES = [8000, 16000, 24000, 48000];
  const rows = ['low', 'normal'].map((quality) => {
    const cases = RATES.flatMap((from) =>
      RATES.filter((to) => to !== from).map((to) => ({ from, to })),
    );
    const figures = cases.map((rates) => {
      const streams = Array.from(
        { length: 1000 },
        () => new signal.Resampler({ ...rates, quality, latency: 'low' }),
      );
      const packet = values({ shape: [rates.from / 50], dtype: 'float32' });
      const round = () => streams.forEach((stream) => stream.push(packet));
      for (let i = 0; i < 3; i++) round();
      const load = elapsed(() => Array.from({ length: 25 }, round)) / 0.5e9;
      streams.forEach((stream) => stream.dispose());
      return { load, delay: (1e9 * streams[0].delay) / rates.to };
    });
    const most = (field) => Math.max(...figures.map((figure) => figure[field]));
    return [`\`'${quality}'\``, duration(most('delay')), `${Math.round(100 * most('load'))}%`];
  });
  report.text("With `latency: 'low'`, the worst of any two of 8, 16, 24 and 48 kHz.");
  report.table(['Quality', 'Delay', 'Share of a core for 1000 streams in 20 ms pushes'], rows);
}

/** Each size runs once to fill the cache, so the time is that of a like call. */
function growth(report) {
  const noise = (n) => values({ shape: [n], dtype: 'float64' });
  const shapes = (x) => signal.findPeaks(x, { prominence: 0, width: 0, distance: 3 });
  const jobs = [
    ...['hilbert', 'czt', 'csd', 'resamplePoly 3/2', 'melSpectrogram'].map((name) => [
      name,
      noise,
      (x) => CALLS[name][0](...(name === 'csd' ? [x, x] : [x])),
    ]),
    ['findPeaks on noise', noise, shapes],
    ['findPeaks on a ramp', (n) => noise(n).map((_, i) => i + 3 * (i % 2)), shapes],
    [
      'findPeaks on a plateau',
      (n) => noise(n).map((_, i) => (i % (n - 1) ? 9 + Number(i % 4 === 1) : 0)),
      shapes,
    ],
  ];
  const rows = jobs.map(([name, make, run]) => {
    const [usual, large] = [250000, 2500000].map((n) => {
      const x = make(n);
      omnifft.planCache.configure({ maxBytes: 2 ** 31 });
      omnifft.planCache.clear();
      run(x);
      const time = Math.min(...[1, 2, 3].map(() => elapsed(() => run(x))));
      return {
        time,
        bytes: require('../../dist/engine/index').engine().memoryInUse().processBytes,
      };
    });
    return [
      name,
      duration(usual.time),
      ratio(large.time / usual.time),
      ...[usual, large].map(({ bytes }) => megabytes(bytes)),
    ];
  });
  report.text('From 250,000 doubles to ten times as many.');
  report.table(['Function', 'Time', 'Grows by', 'Native memory kept', 'At ten times'], rows);
}

module.exports = async (report, { match }) => {
  await againstPython(report, match);
  if (match.test('whisper')) await whisper(report);
  if (match.test('calls')) calls(report);
  if (match.test('growth')) growth(report);
};
