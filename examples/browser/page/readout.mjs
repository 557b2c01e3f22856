// The frequency and the level under the pointer.
import { FLOOR } from './analyser.mjs';

const NOTES = ['C', 'C♯', 'D', 'D♯', 'E', 'F', 'F♯', 'G', 'G♯', 'A', 'A♯', 'B'];

function noteOf(frequency) {
  const pitch = Math.round(69 + 12 * Math.log2(frequency / 440));
  return NOTES[pitch % 12] + (Math.floor(pitch / 12) - 1);
}

/** Returns a function that brings the read-out up to date, since a plot moves under a still pointer. */
export function followPointer(plots) {
  const marker = document.getElementById('pointer');
  const write = (id, text) => (document.getElementById(id).textContent = text);
  let pointer;
  for (const plot of plots) {
    const move = ({ clientX, clientY }) => (pointer = { plot, clientX, clientY });
    plot.canvas.addEventListener('pointerdown', move);
    plot.canvas.addEventListener('pointermove', move);
    plot.canvas.addEventListener('pointerleave', () => (pointer = undefined));
  }

  return () => {
    marker.hidden = !pointer;
    if (!pointer) return;
    const { plot, clientX, clientY } = pointer;
    const { left, bottom, width, height } = plot.canvas.getBoundingClientRect();
    const [x, y] = [(clientX - left) / width, (bottom - clientY) / height];
    const { frequency, level, on } = plot.read(x, y);
    write('frequency', `${Math.round(frequency)} Hz`);
    write('note', noteOf(frequency));
    write('level', level < FLOOR + 0.1 ? 'silence' : `${level.toFixed(1)} dB`.replace('-', '−'));
    marker.style.left = `${left + on.x * width}px`;
    marker.style.top = `${bottom - on.y * height}px`;
    marker.classList.toggle('leftward', x > 0.6);
  };
}
