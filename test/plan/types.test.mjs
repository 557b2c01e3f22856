import ts from 'typescript';
import { expect, test } from 'vitest';
import { root } from '../support/process.mjs';

test('types narrow to precision and storage, and have public names', () => {
  const options = {
    strict: true,
    declaration: true,
    emitDeclarationOnly: true,
    skipLibCheck: true,
    module: 'node16',
    target: 'es2022',
    types: ['node'],
  };
  const program = ts.createProgram(
    ['types', 'jobs'].map((name) => `${root}test/plan/${name}.ts`),
    ts.convertCompilerOptionsFromJson(options, root).options,
  );
  const problems = ts.getPreEmitDiagnostics(program);
  expect(
    problems.map(({ file, start, messageText }) => {
      const line = file.text.slice(start).split('\n', 1)[0];
      return `${line}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
    }),
  ).toEqual([]);

  let declarations = '';
  program.emit(undefined, (_, text) => (declarations += text));
  expect(declarations).toContain('exported');
  expect(declarations).not.toContain('dist/');
});
