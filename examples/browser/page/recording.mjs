/**
 * Plays samples in a loop. Like the microphone, it is a source: it has a `sampleRate`, `take(seconds)`
 * gives the samples of the time that has just passed, and `close()` ends it.
 */
export class Recording {
  #samples;
  #position = 0;
  #speaker;

  constructor({ samples, sampleRate }) {
    this.#samples = samples;
    this.sampleRate = sampleRate;
  }

  take(seconds) {
    const taken = new Float32Array(Math.round(seconds * this.sampleRate));
    for (let i = 0; i < taken.length; i++) {
      taken[i] = this.#samples[this.#position];
      this.#position = (this.#position + 1) % this.#samples.length;
    }
    return taken;
  }

  /** Starts the sound from where the picture is, or stops it. */
  setAudible(audible) {
    this.#speaker?.close();
    this.#speaker = audible ? new AudioContext() : undefined;
    if (!audible) return;
    const buffer = new AudioBuffer({ length: this.#samples.length, sampleRate: this.sampleRate });
    buffer.copyToChannel(this.#samples, 0);
    const player = new AudioBufferSourceNode(this.#speaker, { buffer, loop: true });
    player.connect(this.#speaker.destination);
    player.start(0, this.#position / this.sampleRate);
  }

  close() {
    this.setAudible(false);
  }
}
