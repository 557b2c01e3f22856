// The one list of native sources. binding.gyp, CMakeLists.txt and the prebuild all ask it:
//   node scripts/build/sources.js core | simd | native/backends/fftw
const { readdirSync } = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '../..');
const CORE_FOLDERS = /^native\/(array|binding|core|operations|signal|simd|backends\/builtin)\//;
const isSimd = (file) => file.endsWith('.simd.cc');

/** `core` is compiled once and `simd` once per instruction set. Any other part is a folder. */
function sources(part) {
  const files = readdirSync(path.join(root, 'native'), { recursive: true })
    .map((file) => `native/${file.replaceAll(path.sep, '/')}`)
    .filter((file) => file.endsWith('.cc'))
    .sort();
  if (part === 'simd') return files.filter(isSimd);
  if (part === 'core') return files.filter((file) => CORE_FOLDERS.test(file) && !isSimd(file));
  return files.filter((file) => file.startsWith(`${part}/`));
}

if (require.main === module) console.log(sources(process.argv[2]).join('\n'));

module.exports = { sources };
