// What the package costs a page that imports only `rfft`: its download, and its start.
//   node test/browser/measure.mjs [a built package's folder, or a tarball]
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { launchChromium, withPage } from './browsers.mjs';
import { BUNDLERS, filesOf, Project } from './project.mjs';
import { withSite } from './server.mjs';

export function gzippedBytes(site) {
  return [...filesOf(site).values()].reduce((sum, bytes) => sum + gzipSync(bytes).length, 0);
}

/** What app/rfft.mjs found. A module script has run by the time its page has loaded. */
export function outcomeOf(browser, url) {
  return withPage(browser, url, (page) => page.evaluate('outcome'));
}

async function medianStart(browser, url, runs) {
  const times = [];
  while (times.length < runs) {
    const { milliseconds, message } = await outcomeOf(browser, url);
    if (message) throw new Error(message);
    times.push(milliseconds);
  }
  return times.sort((a, b) => a - b)[runs >> 1];
}

/**
 * Resolves to `{ chromium, vite, esbuild }`: the browser's version, and for each bundler
 * `{ gzippedBytes, firstResultMs }`. The time runs from the script's first statement to the result for
 * 1024 points, and is the median of `runs` fresh contexts. It needs npm and Chromium.
 */
export async function measurePage(source, { runs = 15 } = {}) {
  const folder = realpathSync(mkdtempSync(path.join(tmpdir(), 'omnifft-')));
  let browser;
  try {
    const project = new Project(folder, source);
    browser = await launchChromium(project);
    const figures = { chromium: browser.version() };
    for (const bundler of BUNDLERS) {
      const site = await project[bundler](`rfft-${bundler}`, 'rfft.mjs');
      const firstResultMs = await withSite(site, {}, ({ url }) => medianStart(browser, url, runs));
      figures[bundler] = { gzippedBytes: gzippedBytes(site), firstResultMs };
    }
    return figures;
  } finally {
    await browser?.close();
    rmSync(folder, { recursive: true, force: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  console.log(await measurePage(process.argv[2] ?? '.'));
}
