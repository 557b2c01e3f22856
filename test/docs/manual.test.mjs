// Every code block of README.md and docs/ is checked, in the way that its language asks for:
//   js         runs; if it needs a backend that this machine lacks, it is type-checked instead
//   js no-run  is type-checked (for what needs a file, a server or mpirun), and so is ts
//   sh         is parsed; its npm scripts, project files and omnifft arguments must exist
//   json       is parsed;   cpp  is compiled for syntax against native/;   text  is output
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { applicationFolder } from '../support/application.mjs';
import { root } from '../support/process.mjs';
import { pages, parseBlocks, programs } from './blocks.mjs';
import { run, typeErrors } from './javascript.mjs';
import { shellErrors } from './shell.mjs';

const folder = applicationFolder(afterAll);
const byPage = pages.map((page) => parseBlocks(page));

const CHECKS = {
  sh: (code) => expect(shellErrors(code)).toEqual([]),
  json: (code) => expect(() => JSON.parse(code)).not.toThrow(),
  dockerfile(code) {
    expect(code).toMatch(/^FROM /m);
    const commands = code.replaceAll('\\\n', ' ').match(/(?<=^RUN ).*/gm) ?? [];
    expect(shellErrors(commands.join('\n'))).toEqual([]);
  },
  cpp(code, skip) {
    const flags = ['-std=c++20', '-fsyntax-only', '-I', path.join(root, 'native'), '-xc++', '-'];
    const { error, status, stderr } = spawnSync('c++', flags, { input: code, encoding: 'utf8' });
    skip(error?.code === 'ENOENT', 'there is no c++ on PATH');
    expect(status, stderr).toBe(0);
  },
};

describe('the manual', () => {
  const blocks = byPage.flat();
  const all = byPage.flatMap(programs);
  const notRun = all.filter(({ runs }) => !runs);

  test('has no block of a kind that goes unchecked', () => {
    const kinds = ['js', 'js no-run', 'ts', 'text', '', ...Object.keys(CHECKS)];
    const unknown = blocks.filter((b) => !kinds.includes(`${b.language} ${b.tag}`.trim()));
    expect(unknown.map(({ place }) => place)).toEqual([]);
  });

  for (const { place, language, code } of blocks.filter((block) => block.language in CHECKS)) {
    test(`${place} is valid ${language}`, ({ skip }) => CHECKS[language](code, skip));
  }

  for (const program of all.filter(({ runs }) => runs)) {
    test.concurrent(`${program.place} runs`, async ({ skip }) => {
      const { status, stderr } = await run(folder, program);
      // Only an optional module may be missing: the core's own failure has the same code.
      if (/ERR_FFT_BACKEND_UNAVAILABLE/.test(stderr) && !/addon did not load/.test(stderr)) {
        notRun.push(program);
        skip('it needs a backend that is not available, so it is type-checked');
      }
      expect(status, stderr).toBe(0);
    });
  }

  test('type-checks wherever it does not run', () => {
    expect(typeErrors(folder, notRun)).toEqual([]);
  });
});

describe('the checks', () => {
  const fence = (info, code) => `\`\`\`${info}\n${code}\n\`\`\`\n`;
  const page = (...blocks) => programs(parseBlocks('page.md', blocks.join('\n')));
  const first = fence('js', `const { fft } = require('omnifft');\nconst x = [1];`);

  test('let a block use and redeclare the names of those before it', async () => {
    const [, second] = page(
      first,
      fence('js', 'const x = await [1, 2];\nconsole.log(fft(x).data[0]);'),
    );
    expect(await run(folder, second)).toMatchObject({ status: 0, stdout: '3\n' });
  });

  test('catch a wrong call, whether it runs or not', async () => {
    const wrong = `fft(x, { norm: 'unit' });`;
    const [, running, still] = page(first, fence('js', wrong), fence('js no-run', wrong));
    expect((await run(folder, running)).status).toBe(1);
    expect(still.runs).toBe(false);
    expect(typeErrors(folder, [still]).join()).toMatch(/"unit"/);
  });

  test.for(['npm run nothing', 'node scripts/nothing.js', 'npx omnifft info --nothing'])(
    'catch `%s`',
    (line) => expect(shellErrors(line)).toEqual([expect.stringContaining('nothing')]),
  );
});
