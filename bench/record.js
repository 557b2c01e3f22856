// Keeps a suite's report: every row in results.json, and its headlines and charts in the manual.
const { mkdirSync, readFileSync, writeFileSync } = require('node:fs');
const path = require('node:path');

const RESULTS = path.join(__dirname, 'results.json');
const PAGES = ['docs/performance.md', 'examples/weather/README.md'].map((page) =>
  path.join(__dirname, '..', page),
);

/** JSON with a table's row on one line, so that it reads and diffs well. */
function format(value, indent = '') {
  if (typeof value === 'string') return JSON.stringify(value);
  const isList = Array.isArray(value);
  const inner = `${indent}  `;
  if (isList && indent.length > 6) return `[${value.map((cell) => format(cell)).join(', ')}]`;
  const lines = Object.entries(value).map(
    ([key, item]) => `${inner}${isList ? '' : `"${key}": `}${format(item, inner)}`,
  );
  return `${isList ? '[' : '{'}\n${lines.join(',\n')}\n${indent}${isList ? ']' : '}'}`;
}

function saveImages(folder, { images }) {
  for (const [file, svg] of images) {
    mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    writeFileSync(path.join(folder, file), svg);
  }
}

/** `machine` is a list of lines. Each suite keeps its own, since they are not all run together. */
function record(name, report, machine) {
  const results = JSON.parse(readFileSync(RESULTS, 'utf8'));
  results[name] = { machine, blocks: report.blocks };
  writeFileSync(RESULTS, `${format(results)}\n`);

  const region = new RegExp(`(<!-- ${name} -->)[^]*?(<!-- /${name} -->)`);
  const fill = (_, open, close) => [open, ...report.shown, close].join('\n\n');
  for (const page of PAGES) writeFileSync(page, readFileSync(page, 'utf8').replace(region, fill));
  saveImages(path.dirname(PAGES[0]), report);
}

module.exports = { record, saveImages };
