// Where libraries change algorithm or share state, and where released ones have been wrong.
import { createPlan } from 'omnifft';
import { verify } from '../verify.mjs';

/** `check` takes a descriptor, so that the same cases can run on device arrays. */
export default (backend, check = verify) => {
  async function checkAll(descriptors) {
    for (const descriptor of descriptors) await check({ ...descriptor, backend });
  }

  /** The plans of `first` stay alive while `then` is made and checked. */
  async function checkBeside(first, then) {
    const alive = first.map((descriptor) => createPlan({ ...descriptor, backend }));
    await checkAll([then]).finally(() => alive.forEach((plan) => plan.dispose()));
  }

  return {
    'a large prime and twice a prime, scaled': () =>
      checkAll([
        { shape: 196_597, precision: 'single', direction: 'backward' },
        { shape: 2 * 5003, kind: 'real', norm: 'ortho' },
        { shape: 2 * 5003, precision: 'single', norm: 'forward' },
        { shape: 2 * 32_771, kind: 'real', direction: 'backward' },
      ]),

    'awkward lengths on an outer axis': () =>
      checkAll([
        { shape: [4099, 8], axes: [0], norm: 'none' },
        { shape: [2, 2 * 1031, 3], axes: [1], precision: 'single', placement: 'in-place' },
        { shape: [2053, 6], kind: 'real', precision: 'single' },
      ]),

    'real lines on an outer axis': () =>
      checkAll([
        { shape: [2 * 1009, 3], axes: [0], kind: 'real' },
        { shape: [3, 97, 4], axes: [1], kind: 'real', precision: 'single' },
      ]),

    'three axes, with the batch inside them or the output reordered': () =>
      checkAll([
        { shape: [7, 19, 10, 3], axes: [0, 1, 2] },
        { shape: [3, 8, 6, 10], axes: [1, 2, 3], strides: { spectrum: [1, 180, 30, 3] } },
      ]),

    'real and complex plans of one shape, alive together': async () => {
      for (const precision of ['double', 'single']) {
        for (const shape of [
          [16, 32],
          [4, 25, 20],
        ]) {
          const real = { shape, kind: 'real', precision };
          const complex = { shape, precision };
          // An even real transform is often a complex one of half the length.
          const half = { shape: shape.with(-1, shape.at(-1) / 2), precision };
          await checkBeside([complex, half], real);
          await checkBeside([complex, half], { ...real, placement: 'in-place' });
          await checkBeside([real], complex);
          await checkBeside([real], half);
        }
      }
    },
  };
};
