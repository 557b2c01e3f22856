// What a built package offers to programs, as lists of names. A release is pinned with
//   node test/release/surface.mjs > test/release/<version>.json
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { root } from '../support/process.mjs';

const require = createRequire(path.join(root, 'package.json'));
const manifest = require('./package.json');
const entries = Object.keys(manifest.exports)
  .filter((subpath) => !subpath.endsWith('.json'))
  .map((subpath) => path.posix.join('omnifft', subpath));

/** The properties of a type, its arguments and results, and the words that each may be. */
function describeType(checker, start) {
  const names = new Set();
  const isOurs = (symbol) =>
    symbol.declarations?.some((d) => !d.getSourceFile().fileName.includes('/node_modules/'));
  const visit = (given, at, depth) => {
    const type = checker.getBaseConstraintOfType(checker.getAwaitedType(given) ?? given) ?? given;
    if (type.isUnion()) return type.types.forEach((member) => visit(member, at, depth));
    if (type.isLiteral()) return void names.add(`${at}=${type.value}`);
    // An NdArray and its kin are listed once, under their own names.
    if (depth > 3 || (depth > 0 && type.symbol?.flags & ts.SymbolFlags.Class)) return;
    if (checker.isArrayType(type)) return visit(checker.getTypeArguments(type)[0], at, depth + 1);
    for (const property of type.getProperties().filter(isOurs)) {
      const name = `${at}.${checker.symbolToString(property)}`;
      names.add(name);
      visit(checker.getTypeOfSymbol(property), name, depth + 1);
    }
    for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
      signature.parameters.forEach((parameter, i) => {
        names.add(`${at}(${i})`);
        visit(checker.getTypeOfSymbol(parameter), `${at}(${i})`, depth + 1);
      });
      visit(signature.getReturnType(), `${at}()`, depth + 1);
    }
  };
  visit(start, '', 0);
  return [...names];
}

function declarations() {
  const options = { strict: true, module: ts.ModuleKind.Node16, target: ts.ScriptTarget.ESNext };
  const from = path.join(root, 'program.cts');
  const files = entries.map(
    (entry) => ts.resolveModuleName(entry, from, options, ts.sys).resolvedModule.resolvedFileName,
  );
  const program = ts.createProgram(files, { ...options, types: ['node'] });
  const checker = program.getTypeChecker();
  return entries.flatMap((entry, i) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(files[i])))
      .map((exported) => {
        const symbol =
          exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
        const types = [
          symbol.flags & ts.SymbolFlags.Type && checker.getDeclaredTypeOfSymbol(symbol),
          symbol.flags & ts.SymbolFlags.Value && checker.getTypeOfSymbol(symbol),
        ];
        const names = types.filter(Boolean).flatMap((type) => describeType(checker, type));
        return [`${entry} ${exported.name}`, names];
      }),
  );
}

function flags() {
  const { commands } = require('./dist/cli/program.js').createProgram();
  return commands.map((command) => [
    `flags of ${command.name()}`,
    command.options.flatMap(({ short, long, required, argChoices = [] }) => [
      ...(short ? [short] : []),
      required ? `${long}=` : long,
      ...argChoices.map((choice) => `${long}=${choice}`),
    ]),
  ]);
}

function fieldsOf(value, at = '') {
  if (typeof value !== 'object' || value === null) return [`${at}:${typeof value}`];
  if (Array.isArray(value)) return value.flatMap((item) => fieldsOf(item, `${at}[]`));
  return Object.entries(value).flatMap(([key, item]) => fieldsOf(item, `${at}.${key}`));
}

function reports() {
  const cwd = mkdtempSync(path.join(tmpdir(), 'omnifft-'));
  const omnifft = (line) =>
    execFileSync(process.execPath, [path.join(root, manifest.bin.omnifft), ...line.split(' ')], {
      cwd,
      stdio: 'pipe',
    });
  try {
    writeFileSync(path.join(cwd, 'x.txt'), Array.from({ length: 64 }, (_, i) => i % 4).join('\n'));
    writeFileSync(path.join(cwd, 'plans.json'), '[{ "shape": 8, "backend": "auto" }]');
    omnifft('tune plans.json');
    const { version, ...wisdom } = JSON.parse(readFileSync(path.join(cwd, 'wisdom.json'), 'utf8'));
    const bench = 'bench --json --size 8 --backend builtin';
    return [
      ...['info --json', 'spectrum --json x.txt --rate 8', bench, `${bench} --accuracy`].map(
        (line) => [`fields of ${line}`, fieldsOf(JSON.parse(omnifft(line)))],
      ),
      ['fields of wisdom', [...Object.keys(wisdom), ...fieldsOf(version, 'version')]],
    ];
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** Private members, and fields that depend on what is installed. */
const INCIDENTAL = /#|backends\.(?!builtin)/;

export function surface() {
  const values = entries.map((entry) => [`values of ${entry}`, Object.keys(require(entry))]);
  return Object.fromEntries(
    [...values, ...declarations(), ...flags(), ...reports()].map(([subject, names]) => [
      subject,
      [...new Set(names)]
        .filter((name) => !INCIDENTAL.test(name))
        .sort()
        .join(' '),
    ]),
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  console.log(JSON.stringify(surface(), null, 2));
}
