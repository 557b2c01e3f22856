import knownResults from './cases/known-results.mjs';
import layouts from './cases/layouts.mjs';
import lengths from './cases/lengths.mjs';
import pitfalls from './cases/pitfalls.mjs';

/** What every backend must pass, as [name, async function] pairs that need no test runner. */
export function conformanceSuite(backend) {
  return [knownResults, lengths, layouts, pitfalls].flatMap((cases) =>
    Object.entries(cases(backend)),
  );
}
