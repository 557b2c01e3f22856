// Joins the controls, a source of sound, the analyser and the plots.
import { Analyser, SECONDS } from './analyser.mjs';
import { paintColours } from './colours.mjs';
import { decode } from './decode.mjs';
import { openMicrophone } from './microphone.mjs';
import { Spectrogram, Spectrum } from './plots.mjs';
import { followPointer } from './readout.mjs';
import { Recording } from './recording.mjs';
import { synthesise } from './sample.mjs';

const $ = (id) => document.getElementById(id);
const isPressed = (id) => $(id).getAttribute('aria-pressed') === 'true';
const press = (id, pressed) => $(id).setAttribute('aria-pressed', pressed);

const plots = [
  new Spectrum($('spectrum')),
  new Spectrogram($('spectrogram'), paintColours($('colours'))),
];
const updateReadout = followPointer(plots);
let source;
let analyser;
let latestChoice;

/** Switches to what `open` gives. If that fails, the source that was playing carries on. */
async function choose(button, name, open) {
  const choice = (latestChoice = Symbol());
  try {
    const opened = await open();
    if (choice !== latestChoice) return opened.source.close();
    source?.close();
    source = opened.source;
    analyser = new Analyser(source.sampleRate);
    for (const plot of plots) plot.reset(analyser);
    // The sample fills the picture at once. It is one turn of its loop, so it still plays from its start.
    if (button === 'sample') show(source.take(SECONDS));

    for (const id of ['sample', 'file', 'microphone']) press(id, id === button);
    $('name').textContent = name;
    $('details').textContent =
      `${source.sampleRate / 1000} kHz · ${analyser.framing.fftLength}-point FFT · WebAssembly`;
    $('message').textContent = opened.notes?.join(' ') ?? '';
    $('listen').disabled = !source.setAudible;
    press('pause', false);
    updateSound();
  } catch (error) {
    if (choice !== latestChoice) return;
    $('message').textContent = `Cannot open “${name}”: ${error.message.replace(/\.?$/, '.')}`;
  }
}

function chooseSample() {
  return choose('sample', 'Harp, voice and bird', () => ({ source: new Recording(synthesise()) }));
}

function chooseFile(file) {
  if (!file) return;
  choose('file', file.name, async () => {
    const sound = await decode(file);
    return { source: new Recording(sound), notes: sound.notes };
  });
}

function chooseMicrophone() {
  choose('microphone', 'Microphone', async () => ({ source: await openMicrophone() }));
}

function updateSound() {
  source?.setAudible?.(isPressed('listen') && !isPressed('pause') && !document.hidden);
}

function show(samples) {
  const columns = analyser.push(samples);
  for (const plot of plots) plot.draw(columns);
}

let lastTime = performance.now();
function animate(time) {
  requestAnimationFrame(animate);
  // No frames come while the tab is hidden, and a recording waits for them.
  const seconds = Math.max(0, Math.min(0.5, (time - lastTime) / 1000));
  lastTime = time;
  if (!source) return;
  // A microphone cannot wait, so what it hears in a pause is dropped.
  const samples = source.take(isPressed('pause') ? 0 : seconds);
  show(isPressed('pause') ? [] : samples);
  updateReadout();
}

$('sample').addEventListener('click', chooseSample);
$('microphone').addEventListener('click', chooseMicrophone);
$('file').addEventListener('click', () => $('picker').click());
$('picker').addEventListener('change', ({ target }) => {
  chooseFile(target.files[0]);
  target.value = ''; // or the same file could not be picked again
});
for (const id of ['pause', 'listen']) {
  $(id).addEventListener('click', () => {
    press(id, !isPressed(id));
    updateSound();
  });
}
document.addEventListener('visibilitychange', updateSound);

for (const type of ['dragover', 'dragleave', 'drop']) {
  addEventListener(type, (event) => {
    event.preventDefault();
    document.body.classList.toggle('dragging', type === 'dragover');
    if (type === 'drop') chooseFile(event.dataTransfer.files[0]);
  });
}

await chooseSample();
press('pause', matchMedia('(prefers-reduced-motion: reduce)').matches);
requestAnimationFrame(animate);
