// omnifft/mpi off Node. Code that is shared with a page can import it, and is told why it cannot start.
import { fftError } from '../errors';

export { processGrid, splitBox } from './grid';

export const isLaunched = (): boolean => false;

function unavailable(): never {
  const message =
    'MPI needs the native addon, and omnifft runs as WebAssembly here, since this is not Node';
  throw fftError('ERR_FFT_BACKEND_UNAVAILABLE', message);
}

export {
  unavailable as createDistributedPlan,
  unavailable as createDistributedPlanAsync,
  unavailable as init,
};
