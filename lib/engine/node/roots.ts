import { existsSync } from 'node:fs';
import path from 'node:path';
import { home } from './home';

/**
 * The folders that may hold the binaries, the likeliest first. A bundler moves this code out of its
 * package: the binaries then lie beside the bundle, or in a node_modules above it.
 */
export function* packageRoots(): Generator<string> {
  const { OMNIFFT_PREBUILD } = process.env;
  if (OMNIFFT_PREBUILD) yield path.resolve(OMNIFFT_PREBUILD);
  const here = home();
  if (here) yield here.root;
  const entry = process.argv.slice(1, 2).map((script) => path.dirname(path.resolve(script)));
  for (let folder of here ? [here.folder, ...entry] : entry) {
    if (existsSync(path.join(folder, 'prebuilds'))) yield folder;
    for (let below; folder !== below; below = folder, folder = path.dirname(folder)) {
      const installed = path.join(folder, 'node_modules/omnifft');
      if (existsSync(installed)) yield installed;
    }
  }
  // A program that was packed into one executable has no folder but that one's.
  const beside = path.dirname(process.execPath);
  if (existsSync(path.join(beside, 'prebuilds'))) yield beside;
}
