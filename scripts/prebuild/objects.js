// Object files, kept outside the checkout under a hash of all that goes into them. zig's own cache
// goes by path, so a fresh clone would compile everything again.
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const { availableParallelism } = require('node:os');
const path = require('node:path');
const { cacheFolder, fail, root } = require('../build/toolchain');
const { findZig } = require('./zig');

const KEEP_MS = 30 * 24 * 3600 * 1000;
const folder = cacheFolder('objects');
/** Targets that are built at the same time may share an object. */
const asked = new Map();

/** The texts of the given files and of every header of the project that they lead to, by name. */
function withHeaders(files) {
  const texts = new Map(files.map((file) => [file, '']));
  for (const file of texts.keys()) {
    const text = fs.readFileSync(path.join(root, file), 'utf8');
    texts.set(file, text);
    for (const [, header] of text.matchAll(/^ *# *include "(.*)"/gm)) {
      const beside = path.posix.join(file, '..', header);
      const name = fs.existsSync(path.join(root, beside)) ? beside : `native/${header}`;
      if (!texts.has(name)) texts.set(name, '');
    }
  }
  return [...texts];
}

function objectFor(sources, flags) {
  const packages = ['node-addon-api', 'node-api-headers'].map((name) =>
    require(`${name}/package.json`),
  );
  const versions = [findZig(), ...packages].map(({ version }) => version);
  const inputs = JSON.stringify([versions, flags, withHeaders(sources)]);
  return path.join(folder, `${createHash('sha256').update(inputs).digest('hex')}.o`);
}

/** The object for these sources and flags. If there is none yet, `compile(file)` must write it. */
function cachedObject(sources, flags, compile) {
  const object = objectFor(sources, flags);
  if (!asked.has(object)) asked.set(object, provide(object, sources, flags, compile));
  return asked.get(object);
}

async function provide(object, sources, flags, compile) {
  if (fs.existsSync(object)) {
    fs.utimesSync(object, new Date(), new Date());
  } else {
    // By a rename, so that neither an interruption nor a second build finds half a file.
    const staged = `${object}.${process.pid}.o`;
    await compile(staged);
    if (objectFor(sources, flags) !== object) fail(`${sources[0]} changed while it was compiled`);
    fs.renameSync(staged, object);
  }
  return object;
}

/** Runs the tasks on every core, and keeps their results in order. */
async function runAll(tasks) {
  const results = [];
  const queue = tasks.entries();
  const work = async () => {
    for (const [i, task] of queue) results[i] = await task();
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  return results;
}

function removeUnusedObjects() {
  for (const file of fs.readdirSync(folder).map((name) => path.join(folder, name))) {
    const used = fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs;
    if (Date.now() - used > KEEP_MS) fs.rmSync(file, { force: true });
  }
}

module.exports = { cachedObject, removeUnusedObjects, runAll };
