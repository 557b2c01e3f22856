// home.ts, for the ES module build.
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export function home(): { folder: string; root: string } | undefined {
  // A bundler that writes CommonJS either empties import.meta, or fixes it at the time of the build.
  const url = import.meta.url as string | undefined;
  const moved = typeof __dirname === 'string' && path.isAbsolute(__dirname);
  const folder = moved ? __dirname : url?.startsWith('file:') && path.dirname(fileURLToPath(url));
  return folder ? { folder, root: path.resolve(folder, '../..') } : undefined;
}
