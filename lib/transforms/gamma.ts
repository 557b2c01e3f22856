import type { Complex } from '../array/ndarray';

/** B(2k) / (2k (2k - 1)), from the last k to the first. */
const STIRLING = [1 / 156, -691 / 360360, 1 / 1188, -1 / 1680, 1 / 1260, -1 / 360, 1 / 12];
/** From here on, those terms give every digit. */
const FAR = 10;

/** log Γ(x + iy), up to a multiple of 2πi. Its real part is Infinity at a pole. */
export function logGamma(x: number, y: number): Complex {
  if (x < 0) return reflected(x, y);
  // Γ(z) = Γ(z + k) / (z (z + 1) … (z + k - 1))
  let [p, q] = [1, 0];
  for (; x * x + y * y < FAR * FAR; x++) [p, q] = [p * x - q * y, p * y + q * x];

  const norm = x * x + y * y;
  const [u, v] = [x / norm, -y / norm];
  const [uu, vv] = [u * u - v * v, 2 * u * v];
  let [s, t] = [0, 0];
  for (const term of STIRLING) [s, t] = [s * uu - t * vv + term, s * vv + t * uu];
  const [size, angle] = [Math.log(norm) / 2, Math.atan2(y, x)];
  const re = (x - 0.5) * size - y * angle - x + Math.log(2 * Math.PI) / 2 + (s * u - t * v);
  const im = (x - 0.5) * angle + y * size - y + (s * v + t * u);
  return { re: re - Math.log(Math.hypot(p, q)), im: im - Math.atan2(q, p) };
}

/** Γ(z) Γ(1 - z) = π / sin(πz), with exp(π|y|) / 2 taken out of the sine. */
function reflected(x: number, y: number): Complex {
  const whole = Math.round(x);
  const [angle, sign] = [Math.PI * (x - whole), whole % 2 === 0 ? 1 : -1];
  const fade = Math.expm1(-2 * Math.PI * Math.abs(y));
  const sine = sign * Math.sin(angle) * (2 + fade);
  const cosine = -sign * Math.sign(y) * Math.cos(angle) * fade;
  const { re, im } = logGamma(1 - x, -y);
  return {
    re: Math.log((2 * Math.PI) / Math.hypot(sine, cosine)) - Math.PI * Math.abs(y) - re,
    im: -Math.atan2(cosine, sine) - im,
  };
}
