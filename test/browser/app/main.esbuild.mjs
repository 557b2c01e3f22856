import { start } from './page.mjs';

start({ worker: 'worker.js', worklet: 'worklet.js' });
