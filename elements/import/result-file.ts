// The file's own columns, then what became of each row. Once corrected, it can be imported again.
import { toCsv } from '../model/csv.ts';
import { isScalar } from '../model/values.ts';
import type { ImportJob } from './job.ts';
import { publicCells, secretColumns, type Row } from './rows.ts';

/** Each is left out when no row has anything for it. */
const detailColumns: Record<string, (row: Row) => string> = {
  remarks: ({ remarks }) => remarks.map(({ message }) => message).join('\n'),
  link: ({ link }) => link?.url ?? '',
};

export function resultCsv({ table, matches, rows, texts }: ImportJob): string {
  const { message } = texts;
  const { fields } = table!;
  const secret = secretColumns(table!, matches);
  const responseKeys = [
    ...new Set(rows.flatMap(({ response }) => Object.keys(response).filter((key) => isScalar(response[key])))),
  ];
  const details = Object.entries(detailColumns).filter(([, textOf]) => rows.some(textOf));
  const titleOf = (key: string): string => message(`import.${key}Column`);
  const added = [
    ...['line', 'state', 'problem'].map(titleOf),
    ...responseKeys,
    ...details.map(([key]) => titleOf(key)),
  ];
  const header = [...fields, ...added.map((name) => message('import.resultColumn', { name }))];

  const records = rows.map((row) => {
    const cells = publicCells(row, secret);
    const excess = cells.slice(fields.length);
    // A row with too few cells gets a note, or the padding would make it look valid at the next import.
    if (!row.given && !excess.some(Boolean)) excess.push(message('import.raggedMark'));
    return [
      ...fields.map((_, at) => cells[at] ?? ''),
      String(row.line),
      message(`import.state.${row.state}`),
      row.problems.join('\n'),
      ...responseKeys.map((key) => (isScalar(row.response[key]) ? String(row.response[key]) : '')),
      ...details.map(([, textOf]) => textOf(row)),
      // Extra cells go past the last header, so that the row is refused again until it is corrected.
      ...excess,
    ];
  });
  return toCsv([header, ...records], texts.lang);
}

export function downloadResult(job: ImportJob): void {
  const name = job.texts.message('import.resultFile', { name: job.file!.name.replace(/\.\w+$/, '') });
  const href = URL.createObjectURL(new Blob([resultCsv(job)], { type: 'text/csv;charset=utf-8' }));
  Object.assign(document.createElement('a'), { href, download: `${name}.csv` }).click();
  // Safari reads the address some time after the click.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
