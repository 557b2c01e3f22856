/** One line of CSV. Strings stay text, even to a spreadsheet that would run them as formulas. */
export function csvLine(cells: Iterable<string | number>): string {
  return `${Array.from(cells, (cell) => (typeof cell === 'string' ? quote(cell) : cell)).join()}\n`;
}

function quote(text: string): string {
  // A spreadsheet that splits at semicolons or tabs would start a cell after one, quoted or not.
  const inert = text.replace(/(^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'");
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
