const REASONS = {
  NotAllowedError: "permission was refused. Allow it in this site's settings, and try again",
  NotFoundError: 'none is connected',
  NotReadableError: 'another program may be using it',
};
/** About 10 s. Blocks pile up while the tab is hidden. */
const MOST_BLOCKS = 4000;

/** Resolves to a source, as in recording.mjs, or rejects with a reason for the user. */
export async function openMicrophone() {
  const audio = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
  const stream = await navigator.mediaDevices.getUserMedia({ audio }).catch((cause) => {
    throw new Error(REASONS[cause.name] ?? cause.message, { cause });
  });
  const context = new AudioContext();
  function close() {
    for (const track of stream.getTracks()) track.stop();
    context.close();
  }

  const blocks = [];
  try {
    await context.audioWorklet.addModule(new URL('tap.mjs', import.meta.url));
    const mono = { numberOfOutputs: 0, channelCount: 1, channelCountMode: 'explicit' };
    const tap = new AudioWorkletNode(context, 'tap', mono);
    tap.port.onmessage = ({ data }) => {
      if (blocks.push(data) > MOST_BLOCKS) blocks.shift();
    };
    context.createMediaStreamSource(stream).connect(tap);
  } catch (error) {
    close();
    throw error;
  }

  const take = () => Float32Array.from(blocks.splice(0).flatMap((block) => [...block]));
  return { sampleRate: context.sampleRate, take, close };
}
