import { runChecks } from './checks.mjs';

runChecks().then((report) => postMessage(report));
