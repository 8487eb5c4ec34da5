// What the cases send. Each is the same at each run.
import type { Values } from '../../backend/index.ts';
import { applicant } from '../backend/campus.ts';
import type { Site } from './site.ts';

// By its URL, since that helper has no types.
const filesHelper = new URL('../../backend/features/import/testing/files.ts', import.meta.url);
export const { xlsx } = (await import(filesHelper.href)) as { xlsx(sheets: Record<string, unknown[][]>): Uint8Array };

export function person(index: number = 0): Values {
  const { givenName, sn, mail } = applicant(index);
  return { givenName, sn, mail };
}

export const listOf = <Item>(length: number, item: (index: number) => Item): Item[] =>
  Array.from({ length }, (_, index) => item(index));

export const people = (count: number): Values[] => listOf(count, person);

export const words = (length: number): string => ''.padEnd(length, 'Éloïse étudie à Lyon. ');

/** As many different parameters as fit in `length` characters. */
export const query = (length: number): string =>
  listOf(Math.floor(length / 10), (index) => `p${String(index).padStart(6, '0')}=a`).join('&');

/** Unicode normalization sorts such a run in quadratic time. */
export const stackedMarks = (length: number): string => `a${'\u0301'.repeat(length / 2)}${'\u0323'.repeat(length / 2)}`;

export function pdf(kilobytes: number): string {
  const bytes = Buffer.alloc(kilobytes * 1000, 'A page. ');
  bytes.write('%PDF-1.4\n');
  return `data:application/pdf;base64,${bytes.toString('base64')}`;
}

export const table = (rows: number): unknown[][] => [Object.keys(person()), ...people(rows).map(Object.values)];

export const csv = (rows: unknown[][]): string => rows.map((cells) => cells.join(';')).join('\r\n');

let asked = 0;

/** Starts a request, which then waits at `moderate`. Each has its own address, as mails to one address are limited. */
export function ask(site: Site, values: Values = {}): Promise<{ id: string; status_url: string }> {
  return site.json({ method: 'PUT', path: '/api/comptes/new/guest', body: { ...person(++asked), ...values } });
}
