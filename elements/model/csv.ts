// Writes a table that a spreadsheet opens without running any cell as a formula.

/** The signs that start a formula, in full width too, even after blanks. */
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/;
const NUMBER = /^-?\d+([.,]\d+)?$/;

function csvCell(text: string): string {
  // A spreadsheet that splits on the other separator would see cells start inside this one.
  const inert = text.replace(/([,;\t\r\n]["\s]*)(?=[=+\-@＝＋－＠])/g, "$1'");
  const guarded = NUMBER.test(text) || !FORMULA.test(text) ? inert : `'${inert}`;
  return `"${guarded.replaceAll('"', '""')}"`;
}

/** The byte order mark tells Excel the encoding. Where decimals take a comma, it splits on semicolons. */
export function toCsv(rows: string[][], lang: string): string {
  const separator = (1.5).toLocaleString(lang).includes(',') ? ';' : ',';
  return `\uFEFF${rows.map((cells) => `${cells.map(csvCell).join(separator)}\r\n`).join('')}`;
}
