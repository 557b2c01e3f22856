// Checks shell examples without running them: they install software, serve, or measure for minutes.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { createProgram } from '../../dist/cli/program.js';
import { root } from '../support/process.mjs';

const { scripts } = JSON.parse(readFileSync(path.join(root, 'package.json'), 'utf8'));
const OUR_FILE =
  /(?<=^|\s|omnifft\/)(?:scripts|bench|test|examples|\.ci)\/[\w./-]+\.(?:[cm]?js|sh)\b/g;
const OUR_COMMAND = /(?:^|[|;&] *)(?:\w+=\S+ +)*(?:npx +)?omnifft +([^|;&<>#]*)/g;

/** Gives the words to the real parser, with the commands' actions taken away. */
function argumentErrors(line) {
  const words = line.match(/'[^']*'|"[^"]*"|\S+/g) ?? [];
  const program = createProgram();
  for (const command of [program, ...program.commands]) {
    command.exitOverride().configureOutput({ writeOut() {}, writeErr() {}, outputError() {} });
    if (command !== program) command.action(() => {});
  }
  try {
    program.parse(
      words.map((word) => word.replace(/^(['"])(.*)\1$/, '$2')),
      { from: 'user' },
    );
    return [];
  } catch (error) {
    return error.exitCode === 0 ? [] : [`omnifft ${line.trim()}: ${error.message}`];
  }
}

/** Bad syntax, npm scripts and files that the project lacks, and arguments that omnifft refuses. */
export function shellErrors(code) {
  const errors = [];
  // The bash on Windows' PATH may be only an offer to install WSL.
  if (process.platform !== 'win32') {
    const syntax = spawnSync('bash', ['-n'], { input: code, encoding: 'utf8' });
    if (syntax.status) errors.push(syntax.stderr);
  }
  for (const line of code.replaceAll('\\\n', ' ').split('\n')) {
    for (const [, name] of line.matchAll(/\bnpm run (?:-\S+ )*([\w:-]+)/g)) {
      if (!(name in scripts)) errors.push(`package.json has no script ${name}`);
    }
    for (const [file] of line.matchAll(OUR_FILE)) {
      if (!existsSync(path.join(root, file))) errors.push(`${file} does not exist`);
    }
    for (const [, rest] of line.matchAll(OUR_COMMAND)) errors.push(...argumentErrors(rest));
  }
  return errors;
}
