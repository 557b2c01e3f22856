import { createRequire } from 'node:module';
import { info } from 'omnifft';

const require = createRequire(import.meta.url);
const { WASM } = require('../../scripts/prebuild/targets.js');
const { isStale } = require('../../scripts/stale.js');

/** Whether this process itself runs on the addon. Only that has calls in flight, for one. */
export const onAddon = info().host === 'native';

/** The module needs zig, which `npm test` does not. global-setup.mjs says so if it is absent. */
export const hasWasm = !isStale(WASM, 'native');
