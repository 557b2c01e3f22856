import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { createRequire } from 'node:module';
import { connect } from 'node:net';
import { limits, rfft } from 'omnifft';
import { expect, onTestFinished, test, vi } from 'vitest';
import { addon } from '../../dist/engine/index.js';
import { assertClose } from '../support/assertions.mjs';
import { root } from '../support/process.mjs';
import { noise } from '../support/random.mjs';
import { backlog, until } from './support.js';

const { createSpectrumServer } = createRequire(import.meta.url)('../../examples/service/server.js');

async function serve(options) {
  const server = createSpectrumServer(options).listen(0, '127.0.0.1');
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, 'listening');
  return `http://127.0.0.1:${server.address().port}/spectrum`;
}

const post = (url, body) => fetch(url, { method: 'POST', body });
const floats = async (response) => new Float32Array(await response.arrayBuffer());
const SAMPLES = Float32Array.of(1, 2, 3, 4);

/** Sends only the headers. The server answers with 'continue' or with a 'response'. */
function announce(url, headers) {
  const call = request(url, { method: 'POST', headers: { expect: '100-continue', ...headers } });
  return call.on('error', () => {}); // some tests hang up
}

async function takePlace(url) {
  const call = announce(url, { 'content-length': SAMPLES.byteLength });
  await once(call, 'continue');
  return call;
}

const hasRoom = async (url) => (await post(url, SAMPLES)).ok;

test('runs as a program', async () => {
  const child = spawn(process.execPath, ['examples/service/server.js', '0'], { cwd: root });
  onTestFinished(() => child.kill());
  const url = String(await once(child.stdout, 'data')).trim();
  assertClose(await floats(await post(url, SAMPLES)), [10, 0, -2, 2, -2, 0]);
});

test('answers concurrent requests of any length up to the limit', async () => {
  const url = await serve({ maxBytes: 2 ** 20 });
  const check = async (n) => {
    const samples = noise(n, { precision: 'single' });
    assertClose(await floats(await post(url, samples)), rfft(samples));
  };
  await Promise.all([1, 1009, 1009, 44_100, 2 ** 18].map(check));
});

test.for([
  [413, { 'content-length': 1028 }],
  [413, { 'content-length': 2 ** 40 }],
  [411, { 'transfer-encoding': 'chunked' }],
  [400, { 'content-length': 0 }],
  [400, { 'content-length': 6 }],
])('answers %i to %j, without waiting for the body', async ([status, headers]) => {
  const url = await serve({ maxBytes: 1024 });
  const [response] = await once(announce(url, headers), 'response');
  expect(response.statusCode).toBe(status);
  expect((await fetch(url)).status).toBe(404);
});

test('sheds load when full, and has room again when a client finishes or leaves', async () => {
  const url = await serve({ maxRequests: 2 });
  const [finishes, leaves] = [await takePlace(url), await takePlace(url)];
  const refused = await post(url, SAMPLES);
  expect([refused.status, refused.headers.get('retry-after')]).toEqual([503, '1']);

  leaves.destroy();
  await until(() => hasRoom(url));
  const [response] = await once(finishes.end(Buffer.from(SAMPLES.buffer)), 'response');
  expect(response.statusCode).toBe(200);
});

test('pipelined requests take no place', async () => {
  const url = await serve({ maxRequests: 2 });
  const head = 'POST /spectrum HTTP/1.1\r\nHost: x\r\nContent-Length: 4';
  const socket = connect(new URL(url).port, '127.0.0.1');
  socket.write(`${head}\r\n\r\nabcd`.repeat(2), () => socket.destroy());
  await once(socket, 'close');
  await until(() => hasRoom(url));
  await takePlace(url);
  await until(() => hasRoom(url));
});

test('drops a client that stalls', async () => {
  const url = await serve({ maxRequests: 1, idleMs: 500 });
  const [error] = await once(await takePlace(url), 'error');
  expect(error.code).toBe('ECONNRESET');
  await until(() => hasRoom(url));
});

test('a client that leaves cancels its queued transform', async () => {
  const url = await serve();
  await post(url, SAMPLES);
  const call = await takePlace(url);
  const ahead = backlog();
  const [queue, cancel] = ['forwardAsync', 'cancel'].map((name) => vi.spyOn(addon(), name));
  onTestFinished(() => vi.restoreAllMocks());

  call.end(Buffer.from(SAMPLES.buffer));
  await until(() => queue.mock.calls.length > 0);
  call.destroy();
  await until(() => cancel.mock.calls.length > 0);
  expect(cancel).toHaveReturnedWith(true);
  await ahead.cancel();
});

test("passes on the library's own limits as 503", async () => {
  const url = await serve();
  const { planBytes } = limits;
  limits.configure({ planBytes: 1024 });
  onTestFinished(() => limits.configure({ planBytes }));
  const response = await post(url, new Float32Array(12_345));
  expect([response.status, await response.json()]).toEqual([503, { error: expect.any(String) }]);
});
