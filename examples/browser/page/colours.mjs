/** The levels, in dB, of the darkest colour and the brightest. */
const [DARKEST, BRIGHTEST] = [-100, -20];
const STOPS = ['#06050d', '#1c1147', '#55197f', '#a02f7f', '#e8555f', '#fda066', '#fff3c4'];
const SHADES = 256;

/** Paints the legend, and returns a function from a level to the pixel of that colour. */
export function paintColours(canvas) {
  Object.assign(canvas, { width: SHADES, height: 1 });
  const context = canvas.getContext('2d');
  const gradient = context.createLinearGradient(0, 0, SHADES, 0);
  STOPS.forEach((colour, i) => gradient.addColorStop(i / (STOPS.length - 1), colour));
  context.fillStyle = gradient;
  context.fillRect(0, 0, SHADES, 1);
  const pixels = new Uint32Array(context.getImageData(0, 0, SHADES, 1).data.buffer);
  return (level) => {
    const shade = Math.floor((SHADES * (level - DARKEST)) / (BRIGHTEST - DARKEST));
    return pixels[Math.max(0, Math.min(SHADES - 1, shade))];
  };
}
