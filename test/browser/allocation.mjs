// Weighs what an AudioWorklet allocates while it renders, with Chromium's heap profiler.

const [BLOCKS, STRETCHES] = [5000, 6];

/** Playwright does not expose a worklet, so its target is reached through the page's session. */
async function attachToWorklet(page) {
  const session = await page.context().newCDPSession(page);
  const attached = new Promise((resolve) => session.once('Target.attachedToTarget', resolve));
  const settings = { autoAttach: true, waitForDebuggerOnStart: false, flatten: false };
  await session.send('Target.setAutoAttach', settings);
  const { sessionId } = await attached;
  let id = 0;
  return (method, params) =>
    new Promise((resolve, reject) => {
      const request = { id: ++id, method, params };
      session.on('Target.receivedMessageFromTarget', ({ message }) => {
        const { id, result, error } = JSON.parse(message);
        if (id !== request.id) return;
        if (error) reject(new Error(`${method}: ${error.message}`));
        else resolve(result);
      });
      const message = JSON.stringify(request);
      session.send('Target.sendMessageToTarget', { sessionId, message }).catch(reject);
    });
}

/** In the page. Renders one stretch, and returns a way to render the next. */
async function warmUp({ planned, blocks, stretches }) {
  const rate = 32768; // so that each block ends at a time that is exact
  const context = new OfflineAudioContext(1, 128 * blocks * (stretches + 1), rate);
  await context.audioWorklet.addModule('realtime.js');
  const source = new ConstantSourceNode(context, { offset: 0.25 });
  source
    .connect(new AudioWorkletNode(context, 'round-trip', { processorOptions: { planned } }))
    .connect(context.destination);
  source.start();
  const ends = Array.from({ length: stretches }, (_, i) =>
    context.suspend((128 * blocks * (i + 1)) / rate),
  );
  ends.push(context.startRendering());
  await ends.shift();
  return async () => {
    await context.resume();
    return (await ends.shift())?.getChannelData(0).at(-1);
  };
}

/** The bytes that `process`, and all that it called, allocated. */
function bytesInProcess({ callFrame, selfSize, children }, inside = false) {
  inside ||= callFrame.functionName === 'process';
  const own = inside ? selfSize : 0;
  return children.reduce((sum, child) => sum + bytesInProcess(child, inside), own);
}

/**
 * Runs app/realtime.mjs on a constant 0.25. Resolves to `{ bytesPerBlock, lastSample }`.
 * What a call allocates shows in every stretch, and what V8 does once, at a time of its own, does not.
 */
export async function weighWorklet(page, { planned }) {
  const lengths = { blocks: BLOCKS, stretches: STRETCHES };
  const renderNext = await page.evaluateHandle(warmUp, { planned, ...lengths });
  const send = await attachToWorklet(page);
  let [bytesPerBlock, lastSample] = [Infinity];
  for (let i = 0; i < STRETCHES; i++) {
    await send('HeapProfiler.startSampling', {
      // One small object in each block would be sampled a hundred times over.
      samplingInterval: 512,
      includeObjectsCollectedByMinorGC: true,
      includeObjectsCollectedByMajorGC: true,
    });
    lastSample = await renderNext.evaluate((render) => render());
    const { profile } = await send('HeapProfiler.stopSampling');
    bytesPerBlock = Math.min(bytesPerBlock, bytesInProcess(profile.head) / BLOCKS);
  }
  return { bytesPerBlock, lastSample };
}
