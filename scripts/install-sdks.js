// Installs vendor SDKs from their PyPI wheels into .sdk/<name>/{include,lib}, where the full build
// looks for them. It needs Python 3, and changes nothing outside .sdk.
//   node scripts/install-sdks.js [mkl] [cuda] [cuda12]
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

// `prefixes` are the folders of the unpacked wheels that hold include/ and lib/. The lists are
// complete: the wheels' other dependencies serve SYCL and TBB, which no backend uses.
const SDKS = {
  mkl: {
    wheels: [
      'mkl==2026.2.2',
      'mkl-include==2026.2.2',
      'mkl-devel==2026.2.2',
      'intel-openmp==2026.2.1',
    ],
    prefixes: /^[^/]+\.data\/data$/,
    architectures: ['x64'],
  },
  // CUDA 13.0.
  cuda: {
    wheels: [
      'nvidia-cufft==12.0.0.61',
      'nvidia-cuda-runtime==13.0.96',
      'nvidia-cuda-crt==13.0.88',
      'nvidia-nvjitlink==13.0.88',
    ],
    prefixes: /^nvidia\/cu13$/,
    architectures: ['x64', 'arm64'],
  },
  // CUDA 12.0, so that a module which links here loads on every CUDA 12. The compiler's wheel has
  // headers that the runtime's include.
  cuda12: {
    wheels: [
      'nvidia-cufft-cu12==11.0.1.95',
      'nvidia-cuda-runtime-cu12==12.0.146',
      'nvidia-cuda-nvcc-cu12==12.0.140',
    ],
    prefixes: /^nvidia\/(cufft|cuda_runtime|cuda_nvcc)$/,
    architectures: ['x64'],
  },
};

const home = path.join(__dirname, '../.sdk');
const PYTHON = process.env.PYTHON || 'python3';

function run(command, ...args) {
  const { status, error } = spawnSync(command, args, { stdio: ['ignore', 2, 2] });
  if (error) throw new Error(`${command} did not start; install Python 3, or name it in PYTHON`);
  if (status !== 0) throw new Error(`this failed: ${command} ${args.join(' ')}`);
}

/** Debian's Python has pip only inside a virtual environment. */
function pythonWithPip(scratch) {
  if (spawnSync(PYTHON, ['-m', 'pip', '--version']).status === 0) return PYTHON;
  run(PYTHON, '-m', 'venv', path.join(scratch, 'venv'));
  return path.join(scratch, 'venv/bin/python');
}

/** Moves the files under one folder into another, which may already have some. */
function merge(from, to) {
  fs.mkdirSync(to, { recursive: true });
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const move = entry.isDirectory() ? merge : fs.renameSync;
    move(path.join(from, entry.name), path.join(to, entry.name));
  }
}

/** Unpacks by hand, because where `pip install` puts a wheel's data differs between systems. */
function unpack({ wheels, prefixes }, scratch, target) {
  const python = pythonWithPip(scratch);
  const [downloads, unpacked] = ['wheels', 'unpacked'].map((name) => path.join(scratch, name));
  const options = ['--quiet', '--no-deps', '--only-binary=:all:', `--dest=${downloads}`];
  run(python, '-m', 'pip', 'download', ...options, ...wheels);
  for (const wheel of fs.readdirSync(downloads)) {
    run(python, '-m', 'zipfile', '--extract', path.join(downloads, wheel), unpacked);
  }
  for (const entry of fs.readdirSync(unpacked, { recursive: true })) {
    // The metadata holds the vendors' licences.
    if (/^[^/]+\.dist-info$/.test(entry)) {
      merge(path.join(unpacked, entry), path.join(target, 'wheels', entry));
    } else if (prefixes.test(entry)) merge(path.join(unpacked, entry), target);
  }
}

function install(name) {
  const sdk = SDKS[name];
  if (process.platform !== 'linux' || !sdk.architectures.includes(process.arch)) {
    return `skipped: it is installed this way only on Linux ${sdk.architectures.join(' and ')}`;
  }
  const target = path.join(home, name);
  const stamp = path.join(target, 'wheels.txt');
  const wanted = `${sdk.wheels.join('\n')}\n`;
  if (fs.existsSync(stamp)) {
    if (fs.readFileSync(stamp, 'utf8') === wanted) return `up to date in ${target}`;
  } else if (fs.existsSync(target)) {
    throw new Error(`${target} was not made by this script; move it away to install there`);
  }

  console.log(`${name}: fetching ${sdk.wheels.join(', ')}`);
  fs.mkdirSync(home, { recursive: true });
  const scratch = fs.mkdtempSync(path.join(home, `.${name}-`));
  try {
    // The SDK appears by one rename, so an interrupted run never leaves half of one.
    const staged = path.join(scratch, 'sdk');
    unpack(sdk, scratch, staged);
    fs.writeFileSync(path.join(staged, 'wheels.txt'), wanted);
    fs.rmSync(target, { recursive: true, force: true });
    fs.renameSync(staged, target);
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
  return `installed in ${target}`;
}

try {
  const known = Object.keys(SDKS);
  const names = process.argv.length > 2 ? process.argv.slice(2) : known;
  const unknown = names.find((name) => !known.includes(name));
  if (unknown) throw new Error(`expected ${known.join(', ')} or nothing for all, got '${unknown}'`);
  for (const name of names) console.log(`${name}: ${install(name)}`);
} catch (error) {
  console.error(`install-sdks: ${error.message}`);
  process.exitCode = 1;
}
