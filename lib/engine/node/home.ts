// Where this code lies. The ES module build takes home.mts instead.
import path from 'node:path';

/** Its folder and its package's root, unless a bundler has left no __dirname, or made one up. */
export function home(): { folder: string; root: string } | undefined {
  if (typeof __dirname !== 'string' || !path.isAbsolute(__dirname)) return undefined;
  // The path is spelled out so that file tracers, which read it, take the binaries along.
  return { folder: __dirname, root: path.resolve(`${__dirname}/../../prebuilds`, '..') };
}
