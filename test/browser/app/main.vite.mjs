import { start } from './page.mjs';
import worker from './worker.mjs?worker&url';
import worklet from './worklet.mjs?worker&url';

start({ worker, worklet });
