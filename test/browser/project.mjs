// An application's folder, with the package and the tools installed, and the ways to bundle it.
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

const pageOf = (script) =>
  `<!doctype html><meta charset="utf-8"><script type="module" src="./${script}"></script>\n`;

export class Project {
  /** Fills an empty folder. `source` is a tarball of the package, or its folder, which is linked. */
  constructor(folder, source) {
    this.folder = folder;
    this.require = createRequire(this.at('main.js'));
    cpSync(new URL('package.json', import.meta.url), this.at('package.json'));
    cpSync(new URL('app', import.meta.url), folder, { recursive: true });
    const flags = ['--ignore-scripts', '--no-audit', '--no-fund', '--prefer-offline'];
    execFileSync('npm', ['install', ...flags, path.resolve(source)], { cwd: folder });
  }

  at(...parts) {
    return path.join(this.folder, ...parts);
  }

  /**
   * Each bundler makes a minified site, in the folder `name`, whose page runs `main`. It returns that
   * folder. They are told where the files are, and get no setting for the sake of omnifft.
   */
  async vite(name, main) {
    const { build } = await import(pathToFileURL(this.require.resolve('vite')));
    writeFileSync(this.at('index.html'), pageOf(main));
    await build({ root: this.folder, logLevel: 'error', build: { outDir: name } });
    return this.at(name);
  }

  /** Unlike Vite, it does not find the scripts of workers by itself. */
  async esbuild(name, main, others = []) {
    await this.require('esbuild').build({
      entryPoints: [main, ...others].map((file) => this.at(file)),
      ...{ outdir: this.at(name), bundle: true, minify: true, format: 'esm' },
    });
    writeFileSync(this.at(name, 'index.html'), pageOf(main.replace(/\.mjs$/, '.js')));
    return this.at(name);
  }
}

export const BUNDLERS = ['vite', 'esbuild'];

/** The bytes of each file of a site, by its URL's path. */
export function filesOf(site) {
  const names = readdirSync(site, { recursive: true }).filter((name) => path.extname(name));
  const urlOf = (name) => `/${name.replaceAll(path.sep, '/')}`;
  return new Map(names.map((name) => [urlOf(name), readFileSync(path.join(site, name))]));
}
