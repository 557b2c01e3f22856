// A suite's figures: printed as they come, and kept as data.
const { lineChart } = require('../dist/cli/plot/line-chart');

/** Three significant digits. */
function round(value) {
  return Math.abs(value) >= 1000
    ? String(Math.round(value))
    : value.toPrecision(3).replace('1.00e+3', '1000');
}

function duration(nanoseconds) {
  const step = Math.min(Math.max(Math.floor(Math.log10(nanoseconds) / 3), 0), 3);
  return `${round(nanoseconds / 1000 ** step)} ${['ns', 'µs', 'ms', 's'][step]}`;
}

const timing = ({ median, spread }) => `${duration(median)} ±${Math.round(50 * spread)}%`;
const ratio = (value) => `${value.toFixed(2)}x`;
const megabytes = (bytes) => `${round(bytes / 1e6)} MB`;

function toMarkdown(table) {
  const widths = table[0].map((_, i) => Math.max(3, ...table.map((row) => row[i].length)));
  const line = (row) => `| ${row.map((cell, i) => cell.padEnd(widths[i])).join(' | ')} |`;
  const rule = widths.map((n) => '-'.repeat(n));
  return table.toSpliced(1, 0, rule).map(line).join('\n');
}

class Report {
  /** Paragraphs, and tables as rows of cells with the header first. */
  blocks = [];
  /** The Markdown that the manual shows. */
  shown = [];
  /** SVG documents, by their path from the manual's page. */
  images = new Map();

  text(paragraph) {
    this.blocks.push(paragraph);
    console.log(`${paragraph}\n`);
  }

  table(header, rows) {
    this.blocks.push([header, ...rows].map((row) => row.map(String)));
    console.log(`${toMarkdown(this.blocks.at(-1))}\n`);
  }

  /** A table that the manual shows too. */
  headline(header, rows) {
    this.table(header, rows);
    this.shown.push(toMarkdown(this.blocks.at(-1)));
  }

  chart(name, chart) {
    const file = `images/${name}.svg`;
    this.images.set(file, lineChart(chart));
    this.shown.push(`![${chart.title}](${file})`);
  }

  /** Says what is being measured, on a terminal. */
  progress(message) {
    if (process.stderr.isTTY) process.stderr.write(`\x1b[2K${message}\r`);
  }
}

module.exports = { duration, megabytes, ratio, Report, round, timing };
