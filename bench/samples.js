// Inputs that a suite and its Python peer both make, and a race that first compares their results.
const assert = require('node:assert/strict');
const omnifft = require('omnifft');
const { calling, timeInTurns } = require('../dist/bench/timing');

/** White noise, the same as the peer's. Each side allocates as it does for its results. */
function values({ shape, dtype }, seed = 0) {
  if (shape.length === 0) return 0.75;
  const parts = dtype.startsWith('complex') ? 2 : 1;
  const Type = dtype === 'float32' || dtype === 'complex64' ? Float32Array : Float64Array;
  const data = omnifft.zeros(shape.reduce((a, b) => a * b) * parts).toTypedArray(Type);
  for (let i = 0; i < data.length; i++) {
    const square = Math.imul(i + 1, Math.imul(i + 77 * seed + 12345, 0x9e3779b1));
    data[i] = (Math.imul(square ^ (square >>> 15), 0x85ebca6b) + 0.5) / 2 ** 31;
  }
  if (parts === 2) return omnifft.complex(data, { shape });
  return shape.length > 1 ? omnifft.array(data, { shape }) : data;
}

function verify(label, result, expected) {
  const { data = [result] } = result;
  const step = Math.floor(data.length / 101) + 1;
  const error = Math.hypot(...expected.map((value, i) => value - data[i * step]));
  const tolerance = data instanceof Float32Array ? 1e-5 : 1e-8;
  assert.ok(error <= tolerance * Math.hypot(...expected), `${label} is wrong`);
}

async function race(label, run, peer, pace) {
  verify(label, run(), peer.reply);
  const [own, theirs] = await timeInTurns([calling(label, run), peer], pace);
  return { own: own.median, theirs: theirs.median, lead: theirs.median / own.median };
}

module.exports = { race, values };
