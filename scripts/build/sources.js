// The one list of native sources. binding.gyp, CMakeLists.txt and the prebuild all ask it:
//   node scripts/build/sources.js core | wasm | simd | native/backends/fftw
const { readdirSync } = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '../..');
const SHARED = ['array', 'backends/builtin', 'core', 'operations', 'signal'];
const FOLDERS = { core: [...SHARED, 'system', 'hosts/node'], wasm: [...SHARED, 'hosts/wasm'] };
const isSimd = (file) => file.endsWith('.simd.cc');

/**
 * The addon is `core` and the WebAssembly module `wasm`, each with `simd` once per instruction set.
 * Any other part is a folder.
 */
function sources(part) {
  const files = readdirSync(path.join(root, 'native'), { recursive: true })
    .map((file) => `native/${file.replaceAll(path.sep, '/')}`)
    .filter((file) => file.endsWith('.cc'))
    .sort();
  if (part === 'simd') return files.filter(isSimd);
  const folders = FOLDERS[part]?.map((folder) => `native/${folder}`) ?? [part];
  return files.filter((file) => !isSimd(file) && folders.some((f) => file.startsWith(`${f}/`)));
}

if (require.main === module) console.log(sources(process.argv[2]).join('\n'));

module.exports = { sources };
