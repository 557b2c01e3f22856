// Serves the page and the package's build for browsers, as they are, on loopback.
//   node examples/browser/serve.js [--port 8080]
const { createHash } = require('node:crypto');
const { once } = require('node:events');
const { existsSync, readdirSync, readFileSync } = require('node:fs');
const { createServer } = require('node:http');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { root, shell } = require('../../scripts/build/toolchain');
const { isStale } = require('../../scripts/stale');

const PAGE = path.join(__dirname, 'page');
const TYPES = {
  '.css': 'text/css',
  '.html': 'text/html',
  '.mjs': 'text/javascript',
  '.svg': 'image/svg+xml',
};

/** An import map has to be inline, so the policy allows that one script by its hash. */
function securityPolicy() {
  const html = readFileSync(path.join(PAGE, 'index.html'), 'utf8').replaceAll('\r\n', '\n');
  const [, importMap] = html.match(/<script type="importmap">(.*?)<\/script>/s);
  const hash = createHash('sha256').update(importMap).digest('base64');
  return [
    "default-src 'none'",
    `script-src 'self' 'wasm-unsafe-eval' 'sha256-${hash}'`,
    "style-src 'self'",
    "img-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}

/** A URL is only compared with the names in two folders, and never made into a path. */
function findFile(url, library) {
  if (url === '/') return path.join(PAGE, 'index.html');
  for (const [prefix, folder] of Object.entries({ '/': PAGE, '/omnifft/': library })) {
    // The library's folder is gone for a moment during a build.
    const name = existsSync(folder) && readdirSync(folder).find((name) => prefix + name === url);
    if (name && path.extname(name) in TYPES) return path.join(folder, name);
  }
}

/** Resolves to the listening server. `library` is the package's dist/web. */
async function serve(library, port) {
  const server = createServer((request, response) => {
    const file = findFile(request.url.split('?')[0], library);
    response.writeHead(file ? 200 : 404, {
      'Content-Type': `${file ? TYPES[path.extname(file)] : 'text/plain'}; charset=utf-8`,
      'Content-Security-Policy': securityPolicy(),
      'X-Content-Type-Options': 'nosniff',
      'Cache-Control': 'no-store',
    });
    response.end(file ? readFileSync(file) : 'Not found\n');
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return server;
}

/** Brings dist/web up to date, and returns its path. The native addon plays no part. */
function buildLibrary() {
  if (!existsSync(path.join(root, 'prebuilds/wasm/omnifft.wasm'))) {
    throw new Error(
      'The WebAssembly module has not been built. Make it, and then try again:\n' +
        '  npm ci --ignore-scripts\n  pip install ziglang\n  npm run prebuild -- wasm',
    );
  }
  const entry = path.join(root, 'dist/web/index.mjs');
  if (isStale(entry, 'lib') || isStale(entry, 'prebuilds/wasm')) {
    console.log('Building dist/web with `npm run build:js`…');
    if (!existsSync(path.join(root, 'node_modules/typescript'))) {
      shell('npm ci --ignore-scripts --include=dev');
    }
    shell('npm run --silent build:js');
  }
  return path.dirname(entry);
}

async function main() {
  const { port } = parseArgs({ options: { port: { type: 'string', default: '8080' } } }).values;
  if (!/^\d+$/.test(port) || Number(port) > 65535) {
    throw new Error(`--port: expected a number from 0 to 65535, got '${port}'`);
  }
  const server = await serve(buildLibrary(), Number(port));
  console.log(`Open http://127.0.0.1:${server.address().port}/ in a browser. Ctrl+C stops this.`);
}

if (require.main === module) {
  main().catch(({ code, port, message }) => {
    const taken = `Port ${port} is in use. For any free one: npm run browser -- --port 0`;
    console.error(code === 'EADDRINUSE' ? taken : message);
    process.exitCode = 1;
  });
}

module.exports = { serve };
