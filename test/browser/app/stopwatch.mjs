// Imported first, so that it runs before any of the package's code.
globalThis.start = performance.now();
