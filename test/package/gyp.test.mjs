// The flags that binding.gyp comes to on macOS and Windows, by node-gyp's own generators. They depend
// on Node's common.gypi: that of this Node, or of each one in OMNIFFT_TEST_NODES (a list, with commas).
import { execFile } from 'node:child_process';
import { cpSync, existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { promisify } from 'node:util';
import { afterAll, describe, expect, test } from 'vitest';
import { emptyFolder } from '../support/application.mjs';
import { root } from '../support/process.mjs';

const require = createRequire(import.meta.url);
const { FLAGS, ISAS } = require('../../scripts/build/flags.js');
const { sources } = require('../../scripts/build/sources.js');
const gyp = path.dirname(require.resolve('node-gyp/package.json'));
const nodes = process.env.OMNIFFT_TEST_NODES?.split(',') ?? [process.execPath];
const work = emptyFolder(afterAll);

/** Runs gyp as `node-gyp configure` would on that system, and returns a reader of what it wrote. */
async function configure(prefix, format, variables) {
  const cwd = path.join(work, `${nodes.findIndex((node) => node.startsWith(prefix))}-${format}`);
  for (const part of ['binding.gyp', 'native', 'scripts/build']) {
    cpSync(path.join(root, part), path.join(cwd, part), { recursive: true });
  }
  symlinkSync(path.join(root, 'node_modules'), path.join(cwd, 'node_modules'));

  const text = readFileSync(path.join(prefix, 'include/node/config.gypi'), 'utf8');
  const config = JSON.parse(text.replace(/^#.*/, '').replace(/'\s+'/g, '').replaceAll("'", '"'));
  Object.assign(config.variables, { standalone_static_library: 1, fftw_libs: '' }, variables);
  config.target_defaults = {
    default_configuration: 'Release',
    msbuild_toolset: 'v143',
    msvs_windows_target_platform_version: '10.0.22621.0',
  };
  writeFileSync(path.join(cwd, 'config.gypi'), JSON.stringify(config));

  const includes = ['config.gypi', `${gyp}/addon.gypi`, `${prefix}/include/node/common.gypi`];
  const definitions = [
    ...['library=shared_library', 'visibility=default', 'node_engine=v8', 'node_lib_file=node.lib'],
    ...[`node_root_dir=${prefix}`, `node_gyp_dir=${gyp}`, `module_root_dir=${cwd}`],
  ];
  const args = [
    ...[path.join(root, 'test/package/gyp-elsewhere.py'), `${gyp}/gyp/pylib`],
    ...['binding.gyp', '-f', format, '--depth=.', '--no-parallel'],
    ...['--generator-output=build', '-Goutput_dir=.', '-Gmsvs_version=2022'],
    ...includes.map((file) => `-I${file}`),
    ...definitions.map((definition) => `-D${definition}`),
  ];
  await promisify(execFile)('python3', ['-B', ...args], { cwd });
  return (file) => readFileSync(path.join(cwd, 'build', file), 'utf8');
}

const wide = (flags) => flags.filter((flag) => /^-m(avx|fma)/.test(flag));

describe.concurrent.for(nodes)('with the settings of %s', (node) => {
  const prefix = path.join(node, '../..');
  const lacking =
    (process.platform !== 'linux' && 'here the real build is the test') ||
    (!existsSync(path.join(prefix, 'include/node/common.gypi')) && 'this Node has no headers');

  test('macOS gets C++20 with exceptions and RTTI', async ({ skip }) => {
    skip(Boolean(lacking), lacking);
    const read = await configure(prefix, 'make-mac', { target_arch: 'x64', clang: 1 });
    for (const target of ['omnifft', ...ISAS.x64]) {
      const lists = /^(?:DEFS|CFLAGS|CFLAGS_CC)_Release := ((?:.*\\\n)*.*)/gm;
      const flags = [...read(`${target}.target.mk`).matchAll(lists)].flatMap(([, list]) =>
        list.split(/[\s\\']+/),
      );
      const last = (start) => flags.findLast((flag) => flag.startsWith(start));
      expect([last('-std='), last('-O'), last('-mmacosx'), last('-ffp-contract')]).toEqual([
        '-std=c++20',
        '-O3',
        '-mmacosx-version-min=11.0',
        '-ffp-contract=fast',
      ]);
      expect(flags.filter((flag) => /^-(fno-exceptions|fno-rtti|g)/.test(flag))).toEqual([]);
      expect(flags).toEqual(expect.arrayContaining(['-fvisibility=hidden', '-DNDEBUG']));
      expect(wide(flags)).toEqual(FLAGS[target] ?? []);
    }
    expect(read('omnifft.target.mk')).toContain('-undefined dynamic_lookup');
    expect(read('omnifft.target.mk')).not.toContain('-Wl,-z');
  });

  test('Windows gets the same from Clang, with no flag that LLVM refuses', async ({ skip }) => {
    skip(Boolean(lacking), lacking);
    // Node for Windows is built with one kind of link-time optimisation or the other.
    const optimised = { node_with_ltcg: 'true', enable_thin_lto: 'true', lto_jobs: '2' };
    const read = await configure(prefix, 'msvs', { target_arch: 'x64', clang: 0, ...optimised });
    for (const target of ['omnifft', ...ISAS.x64]) {
      const project = read(`${target}.vcxproj`);
      const [release] = /<ItemDefinitionGroup[^>]*Release\|x64[^]*?<\/ItemDefinitionGroup>/.exec(
        project,
      );
      const setting = (name, text = release) =>
        new RegExp(`<${name}>([^]*?)</${name}>`).exec(text)?.[1];
      const flags = setting('AdditionalOptions', setting('ClCompile')).split(' ');
      expect(new Set(project.match(/(?<=<PlatformToolset>)\w+/g))).toEqual(new Set(['ClangCL']));
      expect(setting('ExceptionHandling')).toBe('Sync');
      expect(setting('RuntimeTypeInfo')).toBe('true');
      expect(flags.filter((flag) => /^.std:/.test(flag))).toEqual(['/std:c++20']);
      expect(setting('LanguageStandard') ?? 'stdcpp20').toBe('stdcpp20');
      expect(wide(flags)).toEqual(FLAGS[target] ?? []);
      expect(setting('PreprocessorDefinitions')).toMatch(/NOMINMAX/);
      expect(release).not.toMatch(/_HAS_EXCEPTIONS=0|LTCG|-flto|lldlto/);
      expect(setting('WholeProgramOptimization')).toBe('false');
      expect(setting('GenerateDebugInformation')).toBe('false');
    }

    // Some sources share a name, and all objects go to one folder unless each is named.
    const objects = read('omnifft.vcxproj').match(/(?<=<ObjectFileName>)[^<]*/g);
    expect(new Set(objects).size).toBeGreaterThanOrEqual(sources('core').length);
    expect(read('omnifft.vcxproj')).toMatch(/<DelayLoadDLLs>node/);
  });
});

test('node-gyp knows Visual Studio 2026', () => {
  expect(readFileSync(path.join(gyp, 'lib/find-visualstudio.js'), 'utf8')).toMatch(/\b2026\b/);
});
