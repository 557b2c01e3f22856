// What to do about an addon that was not found, or did not load. Each ends "To fix it, …".
import { existsSync } from 'node:fs';
import path from 'node:path';
import { packageRoots } from './roots';

const BUILD_SCRIPT = 'scripts/build/module.js';

const rootWith = (file: string, roots: Iterable<string> = packageRoots()): string | undefined =>
  [...roots].find((root) => existsSync(path.join(root, file)));

/**
 * The command that builds 'core' or a module, on Linux and macOS. It has the script's real path, since
 * pnpm, a workspace or a global install puts the package elsewhere than in ./node_modules.
 */
export function buildCommand(part: string): string {
  const script = path.join(rootWith(BUILD_SCRIPT) ?? 'node_modules/omnifft', BUILD_SCRIPT);
  const quoted = /^[\w./@+-]+$/.test(script) ? script : `'${script.replaceAll("'", "'\\''")}'`;
  return `\`node ${quoted} ${part}\``;
}

/** How to get a core that was compiled on this machine. */
export function rebuild(): string {
  const cure =
    process.platform === 'win32'
      ? "install omnifft from its git URL, which compiles it with Visual Studio's Clang tools"
      : `build the core here with ${buildCommand('core')}`;
  return process.env.OMNIFFT_ADDON ? `unset OMNIFFT_ADDON and ${cure}` : cure;
}

export function cureForSearch(roots: string[]): string {
  if (process.arch === 'ia32' || process.arch === 'arm') return 'use a 64-bit build of Node';
  if (rootWith('lib/engine/node/load.ts', roots))
    return 'run `npm run build:portable` in this checkout';
  if (rootWith(BUILD_SCRIPT, roots)) {
    return `install omnifft afresh on this machine; if this platform has no prebuild, ${rebuild()}`;
  }
  return (
    "mark 'omnifft' as external in your bundler, or copy its prebuilds folder beside the " +
    "bundle, or set OMNIFFT_ADDON to the addon's file"
  );
}

/** By the words of the runtime or of the system's loader. The first that fits is taken. */
const CURES: [words: RegExp, cure: string][] = [
  [
    /ERR_DLOPEN_DISABLED/,
    'start Node without --no-addons, and with --allow-addons if permissions are on',
  ],
  [/Requires ffi access/, 'start Deno with --allow-ffi'],
  [/\.asar[\\/]/, 'unpack node_modules/omnifft from the asar archive'],
  [
    /different Team IDs/,
    "sign the file with the application's own identity (`codesign --force --sign`)",
  ],
  [
    /disallowed by system policy/,
    "take the file out of macOS's quarantine (`xattr -d com.apple.quarantine`)",
  ],
  [
    /Application Control policy|blocked by group policy|contains a virus/,
    "have the file allowed in Windows' security settings",
  ],
  [/Permission denied|Access (is )?denied/, 'give this user the right to read and run the file'],
  [
    /failed to map segment|Operation not permitted/,
    'move the addon off its noexec file system, and name the copy in OMNIFFT_ADDON',
  ],
];

export function cureForLoad({ message, code }: NodeJS.ErrnoException): string {
  const known = CURES.find(([words]) => words.test(`${code} ${message}`));
  if (known) return known[1];
  if (/(GLIBC|GLIBCXX|CXXABI)_[\d.]+' not found/.test(message)) {
    return `use a system with newer C and C++ libraries, or ${rebuild()}`;
  }
  if (process.env.OMNIFFT_ADDON) {
    return 'correct OMNIFFT_ADDON or unset it, since this file is damaged or meant for another platform';
  }
  return `install omnifft afresh, since this file is damaged or meant for another platform, or ${rebuild()}`;
}
