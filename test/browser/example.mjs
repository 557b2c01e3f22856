// Uses examples/browser as a person would, on the installed package.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { serve } from '../../examples/browser/serve.js';
import { root } from '../support/process.mjs';
import { sine } from './app/expect.mjs';
import { launchChromium, withPage } from './browsers.mjs';

/** A second at half of full scale, which is -6.02 dB. It loops with no click. */
const tone = (frequency, rate) => sine(rate, frequency, rate).map((value) => value / 2);

function toFlac(wav) {
  return execFileSync('ffmpeg', ['-v', 'error', '-i', '-', '-f', 'flac', '-'], { input: wav });
}

async function drop(page, name, bytes) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(atob(bytes), (c) => c.charCodeAt(0))], name));
      return transfer;
    },
    [name, Buffer.from(bytes).toString('base64')],
  );
  await page.dispatchEvent('main', 'drop', { dataTransfer });
}

const shows = (page, selector, hasText) => page.locator(selector, { hasText }).waitFor();

/** Points at a frequency's label on an axis, and then into the plot from there. */
async function pointAt(page, plot, label) {
  const tick = await page.locator(`${plot} .tick`).getByText(label, { exact: true }).boundingBox();
  const box = await page.locator(`${plot} canvas`).boundingBox();
  if (plot === '#spectrum') await page.mouse.move(tick.x + tick.width / 2, box.y + box.height / 2);
  else await page.mouse.move(box.x + box.width - 5, tick.y + tick.height / 2);
}

/** Both plots must read -6 dB at 1 kHz, and next to nothing at 5 kHz. */
async function assertShowsTone(page) {
  for (const plot of ['#spectrum', '#spectrogram']) {
    await pointAt(page, plot, '5k');
    await shows(page, '#readout', /^\s*(49|50)\d\d Hz D♯8 (silence|−(9|1\d)\d\.\d dB)/);
    await pointAt(page, plot, '1k');
    await shows(page, '#readout', /^\s*(99|100)\d Hz B5 −6\.\d dB/);
  }
}

const picture = (page) => page.locator('#spectrogram canvas').evaluate((c) => c.toDataURL());

export async function testExample(t, project, chromium) {
  const { encodeSignal } = project.require('omnifft/io');
  const wavOf = (sampleRate) =>
    encodeSignal({ samples: tone(1000, sampleRate), sampleRate }, { sampleFormat: 's16' });
  const server = await serve(project.at('node_modules/omnifft/dist/web'), 0);
  t.after(() => server.close());
  const url = `http://127.0.0.1:${server.address().port}/`;

  /** The console is where Chromium reports a missing file, or a breach of the security policy. */
  const onPage = (browser, use, options) =>
    withPage(
      browser,
      url,
      async (page) => {
        page.setDefaultTimeout(20_000);
        await shows(page, '#name', 'Harp, voice and bird');
        await use(page);
        const errors = (await page.consoleMessages()).filter((line) => line.type() === 'error');
        assert.deepEqual(
          errors.map((line) => line.text()),
          [],
        );
      },
      options,
    );

  await t.test('serves the page alone, on loopback, under a strict policy', async () => {
    assert.equal(server.address().address, '127.0.0.1');
    const { headers } = await fetch(url);
    assert.match(headers.get('content-security-policy'), /^default-src 'none'; script-src 'self'/);
    for (const other of ['serve.js', 'omnifft/', 'omnifft/..%2findex.js']) {
      assert.equal((await fetch(url + other)).status, 404);
    }
  });

  await t.test('says how to make a missing WebAssembly module', () => {
    for (const folder of ['scripts', 'examples/browser']) {
      cpSync(path.join(root, folder), project.at('clone', folder), { recursive: true });
    }
    const args = [project.at('clone/examples/browser/serve.js')];
    const start = () => execFileSync(process.execPath, args, { stdio: 'pipe' });
    assert.throws(start, { status: 1, message: /npm run prebuild -- wasm/ });
  });

  await t.test('draws the sample, still for reduced motion, and scrolls it', () =>
    onPage(
      chromium,
      async (page) => {
        const still = await picture(page);
        assert.ok(still.length > 100_000, 'a picture that packs so small is blank');
        await page.click('#listen');
        assert.ok((await picture(page)) === still, 'it moved in a pause');
        await page.click('#pause');
        while ((await picture(page)) === still) await page.waitForTimeout(50);
      },
      { reducedMotion: 'reduce' },
    ),
  );

  await t.test('reads a dropped WAV and a picked FLAC, and explains bad files', () =>
    onPage(chromium, async (page) => {
      const name = '<img src=x onerror=alert(1)><b>"&amp;.wav';
      await drop(page, name, wavOf(44100));
      await shows(page, '#details', '44.1 kHz');
      assert.equal(await page.textContent('#name'), name);
      await assertShowsTone(page);

      for (const [bytes, reason] of [
        [[], /it is empty/],
        [Buffer.from('not a sound at all'), /nor a sound that this browser can decode/],
        [wavOf(8000).subarray(0, 30), /ends at byte 30/],
        [wavOf(100), /its rate is 100 Hz/],
      ]) {
        await drop(page, name, bytes);
        await shows(page, '#message', reason);
        assert.ok((await page.textContent('#message')).startsWith(`Cannot open “${name}”: `));
      }
      assert.equal(await page.locator('#name *, #message *').count(), 0);
      await shows(page, '#details', '44.1 kHz');

      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.click('#file')]);
      const buffer = toFlac(wavOf(48000));
      await chooser.setFiles({ name: 'tone.flac', mimeType: 'audio/flac', buffer });
      await shows(page, '#name', 'tone.flac');
      assert.equal(await page.textContent('#message'), '');
      await assertShowsTone(page);
    }),
  );

  await t.test('explains a refused microphone, and shows an allowed one', async () => {
    writeFileSync(project.at('microphone.wav'), wavOf(48000));
    const browser = await launchChromium(project, [
      ...['--use-fake-device-for-media-stream', '--deny-permission-prompts'],
      `--use-file-for-fake-audio-capture=${project.at('microphone.wav')}`,
    ]);
    try {
      await onPage(browser, async (page) => {
        await page.click('#microphone');
        await shows(page, '#message', /permission was refused/);
        await page.context().grantPermissions(['microphone']);
        await page.click('#microphone');
        await shows(page, '#name', 'Microphone');
        await assertShowsTone(page);
      });
    } finally {
      await browser.close();
    }
  });
}
