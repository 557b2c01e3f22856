// Runs the suites, each in a process of its own. See README.md.
const { spawnSync } = require('node:child_process');
const { readdirSync } = require('node:fs');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { describeMachine, showMachine } = require('../dist/bench/machine');
const { outFolder } = require('./peer');
const { record, saveImages } = require('./record');
const { Report } = require('./report');

const SUITES = readdirSync(path.join(__dirname, 'suites')).map((file) => path.parse(file).name);

const { values, positionals } = parseArgs({
  options: {
    match: { type: 'string', default: '' },
    write: { type: 'boolean', default: false },
    child: { type: 'boolean', default: false },
  },
  allowPositionals: true,
});

async function runSuite(name) {
  const report = new Report();
  await require(`./suites/${name}`)(report, {
    match: new RegExp(values.match),
    write: values.write,
  });
  if (values.write) record(name, report, showMachine(describeMachine()));
  else saveImages(outFolder, report);
}

function runAll(names) {
  const unknown = names.find((name) => !SUITES.includes(name));
  if (unknown) throw new Error(`no suite is called '${unknown}'; there are ${SUITES.join(', ')}`);
  if (values.write && values.match) throw new Error('--write keeps whole suites: drop --match');
  console.log(`${showMachine(describeMachine()).join('\n')}\n`);
  for (const name of names) {
    console.log(`## ${name}\n`);
    const flags = ['--child', `--match=${values.match}`, ...(values.write ? ['--write'] : [])];
    const args = ['--expose-gc', __filename, ...flags, name];
    if (spawnSync(process.execPath, args, { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
  }
}

if (values.child) runSuite(positionals[0]);
else runAll(positionals.length > 0 ? positionals : SUITES);
