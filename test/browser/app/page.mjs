// Runs the checks in each of a browser's scopes, and posts the reports to the server.
import { runChecks } from './checks.mjs';

function inWorker(url) {
  return new Promise((resolve, reject) => {
    const worker = new Worker(url, { type: 'module' });
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = ({ message }) => reject(new Error(message));
  });
}

async function inWorklet(url) {
  const context = new OfflineAudioContext(1, 128, 48000);
  await context.audioWorklet.addModule(url);
  const node = new AudioWorkletNode(context, 'checks');
  node.connect(context.destination);
  return new Promise((resolve, reject) => {
    node.port.onmessage = ({ data }) => resolve(data);
    node.onprocessorerror = ({ message }) => reject(new Error(message));
    context.startRendering().catch(reject);
  });
}

export async function start({ worker, worklet }) {
  const failure = (error) => ({ failed: [String(error)] });
  const reports = {
    page: await runChecks(),
    worker: await inWorker(worker).catch(failure),
    worklet: await inWorklet(worklet).catch(failure),
  };
  await fetch('/report', { method: 'POST', body: JSON.stringify(reports) });
}
