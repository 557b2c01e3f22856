// Which backend gets a descriptor, or which ones race for it.
import { checkChoice } from '../checks';
import { variable } from '../engine/platform';
import { type Backend, findBackend, getBackend } from './backends';
import { CHOICES, type ResolvedDescriptor } from './descriptor';
import type { Winner } from './wisdom/document';
import { readEnvironment, sameTransform, winnersLike } from './wisdom/store';

/** A GPU is used only when it is named. */
const CPU_BACKENDS = ['builtin', 'fftw', 'mkl'] as const;

/** The backend named by the descriptor or by OMNIFFT_BACKEND, if any. */
export function namedBackend({ backend: given }: ResolvedDescriptor): Backend | undefined {
  const name =
    given === 'auto'
      ? checkChoice('OMNIFFT_BACKEND', variable('OMNIFFT_BACKEND'), CHOICES.backend)
      : given;
  if (name === 'auto') return undefined;
  const backend = getBackend(name);
  if (backend.hasWisdom) readEnvironment();
  return backend;
}

/** The available backends that 'auto' chooses among, the built-in engine first. */
export function contenders(): Backend[] {
  return CPU_BACKENDS.flatMap((name) => findBackend(name) ?? []);
}

/** The winner that wisdom has for a descriptor, if that is enough for its effort. */
export function recordedBackend(d: ResolvedDescriptor): Backend | undefined {
  const suits = d.effort === 'estimate' ? isCloseEnough : isAsGoodAsRacing;
  const rank = ({ transform, nanoseconds }: Winner): number =>
    200 * Number(transform.direction === d.direction) +
    100 * Number(transform.norm === d.norm) +
    Object.keys(nanoseconds).length;
  // The closest transform, then the largest field, then the latest race.
  const winner = winnersLike(d)
    .filter(({ backend }) => CPU_BACKENDS.some((name) => name === backend))
    .sort((a, b) => rank(a) - rank(b))
    .findLast((candidate) => suits(candidate, d) && findBackend(candidate.backend));
  return winner && findBackend(winner.backend);
}

function isCloseEnough({ transform }: Winner, { direction }: ResolvedDescriptor): boolean {
  return transform.direction === direction || transform.direction === 'both';
}

/** A backend that has been installed since deserves its chance. */
function isAsGoodAsRacing(winner: Winner, d: ResolvedDescriptor): boolean {
  return (
    sameTransform(winner.transform, d) &&
    (winner.effort === 'patient' || d.effort === 'measure') &&
    CPU_BACKENDS.every((name) => name in winner.nanoseconds || !findBackend(name))
  );
}
