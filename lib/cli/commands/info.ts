import type { Command } from 'commander';
import { backends, info } from '../../index';
import { formatTable, printJson } from '../terminal';

export function addInfo(program: Command): void {
  program
    .command('info')
    .description('show the version, the instruction set and the state of each backend')
    .option('--json', 'print JSON')
    .action(run);
}

function run({ json }: { json?: boolean }): void {
  const platform = `${process.platform}-${process.arch}`;
  const report = { ...info(), node: process.versions.node, platform, backends: backends() };
  if (json) return printJson(report);
  const build = [
    ['omnifft', `${report.version} (${report.buildType} build)`],
    ['Node', `${report.node} on ${platform}`],
    ['Host', report.host === 'wasm' ? 'WebAssembly' : 'native addon'],
    ['Instruction set', report.isa],
  ];
  const states = report.backends.map(({ name, available, version, reason }) => [
    name,
    available ? 'yes' : 'no',
    version ?? reason ?? '',
  ]);
  console.log(`${formatTable(build)}\n\n${formatTable([['Backend', 'Available'], ...states])}`);
}
