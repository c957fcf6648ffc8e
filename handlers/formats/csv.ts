/** Without it, Excel does not read the file as UTF-8. */
export const BYTE_ORDER_MARK = '\ufeff';

/** What makes a spreadsheet run a cell. Some trim spaces first, and some accept the full-width signs. */
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/;

/** A cell that stays one cell of text. It is always quoted, as some spreadsheets also split at `;` and tabs. */
export function textCell(text: string): string {
  return `"${FORMULA.test(text) ? "'" : ''}${text.replaceAll('"', '""')}"`;
}

export function csvRow(cells: string[]): string {
  return `${cells.join(',')}\r\n`;
}
