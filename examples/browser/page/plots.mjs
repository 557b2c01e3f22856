// The two plots. A place in one is `x` from the left and `y` from the bottom, each from 0 to 1.
import { COLUMNS, FLOOR, ROWS, SECONDS } from './analyser.mjs';

const FREQUENCIES = [100, 200, 500, 1000, 2000, 5000, 10000];
const LEVELS = [-20, -40, -60, -80];
const LOWEST_LEVEL = -100;
/** How fast the trace of recent peaks sinks, in dB for each column. */
const PEAK_FALL = 0.2;

const indexAt = (position, count) => Math.max(0, Math.min(count - 1, Math.floor(position * count)));
const heightOf = (level) => 1 - level / LOWEST_LEVEL;

function frequencyTicks(analyser) {
  const label = (f) => (f < 1000 ? String(f) : `${f / 1000}k`);
  return FREQUENCIES.map((f) => [analyser.positionOf(f), label(f)]).filter(([at]) => at < 1);
}

class Plot {
  constructor(element) {
    this.element = element;
    this.canvas = element.querySelector('canvas');
    this.context = this.canvas.getContext('2d');
  }

  /** `axes` has a list of `[position, text]` for `x`, and one for `y`. */
  label(axes) {
    this.element.replaceChildren(this.canvas);
    for (const [axis, ticks] of Object.entries(axes)) {
      for (const [at, text] of ticks) {
        const tick = this.element.appendChild(document.createElement('span'));
        Object.assign(tick, { className: `tick ${axis}`, textContent: text });
        tick.style.setProperty('--at', `${100 * at}%`);
      }
    }
  }
}

export class Spectrum extends Plot {
  #analyser;
  #grid;
  #peaks = new Float32Array(ROWS);

  reset(analyser) {
    this.#analyser = analyser;
    this.#peaks.fill(FLOOR);
    const y = LEVELS.map((level) => [heightOf(level), `−${-level}`]);
    this.#grid = { x: frequencyTicks(analyser), y };
    this.label(this.#grid);
  }

  draw(columns) {
    for (const column of columns) {
      for (let row = 0; row < ROWS; row++) {
        this.#peaks[row] = Math.max(column[row], this.#peaks[row] - PEAK_FALL);
      }
    }
    const { canvas, context } = this;
    // Setting the size also clears it.
    const width = (canvas.width = canvas.clientWidth * devicePixelRatio);
    const height = (canvas.height = canvas.clientHeight * devicePixelRatio);
    context.fillStyle = '#ffffff10';
    for (const [x] of this.#grid.x) context.fillRect(Math.round(x * width), 0, 1, height);
    for (const [y] of this.#grid.y) context.fillRect(0, Math.round((1 - y) * height), width, 1);

    context.fillStyle = '#7b3fb033';
    context.fill(this.#outline(this.#peaks));

    const now = this.#outline(this.#analyser.history.at(-1));
    const glow = context.createLinearGradient(0, 0, 0, height);
    glow.addColorStop(0.15, '#fda066e0');
    glow.addColorStop(0.5, '#e8555f90');
    glow.addColorStop(1, '#55197f40');
    Object.assign(context, { fillStyle: glow, strokeStyle: '#ffc978', lineJoin: 'round' });
    context.lineWidth = 1.25 * devicePixelRatio;
    context.fill(now);
    context.stroke(now);
  }

  /** The reading for a place, and the place `on` the plot to mark. */
  read(x) {
    const level = this.#analyser.history.at(-1)[indexAt(x, ROWS)];
    const on = { x, y: Math.max(0, Math.min(1, heightOf(level))) };
    return { frequency: this.#analyser.frequencyAt(x), level, on };
  }

  /** The area under some levels. Its other sides lie outside the canvas. */
  #outline(levels) {
    const { width, height } = this.canvas;
    const yOf = (level) => (1 - heightOf(level)) * height;
    const path = new Path2D();
    path.moveTo(-9, 2 * height);
    path.lineTo(-9, yOf(levels[0]));
    levels.forEach((level, row) => path.lineTo(((row + 0.5) / ROWS) * width, yOf(level)));
    path.lineTo(width + 9, yOf(levels.at(-1)));
    path.lineTo(width + 9, 2 * height);
    return path;
  }
}

export class Spectrogram extends Plot {
  #analyser;
  #pixelOf;

  constructor(element, pixelOf) {
    super(element);
    this.#pixelOf = pixelOf;
  }

  reset(analyser) {
    this.#analyser = analyser;
    Object.assign(this.canvas, { width: COLUMNS, height: ROWS });
    const x = [8, 6, 4, 2, 0].map((ago) => [1 - ago / SECONDS, ago ? `−${ago} s` : 'now']);
    this.label({ x, y: frequencyTicks(analyser) });
  }

  /** Moves the picture left, and paints only the new columns. */
  draw(columns) {
    const count = columns.length;
    if (count === 0) return;
    const image = new ImageData(count, ROWS);
    const pixels = new Uint32Array(image.data.buffer);
    columns.forEach((column, x) => {
      for (let y = 0; y < ROWS; y++) pixels[y * count + x] = this.#pixelOf(column[ROWS - 1 - y]);
    });
    this.context.drawImage(this.canvas, -count, 0);
    this.context.putImageData(image, COLUMNS - count, 0);
  }

  read(x, y) {
    const level = this.#analyser.history[indexAt(x, COLUMNS)][indexAt(y, ROWS)];
    return { frequency: this.#analyser.frequencyAt(y), level, on: { x, y } };
  }
}
