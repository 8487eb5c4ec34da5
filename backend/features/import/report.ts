// What an import says of a row, beside what a single submit would have answered.
import type { Texts } from '../../../elements/model/index.ts';
import type { ServerKey } from '../../../elements/model/internal.ts';

type Unprefixed<Key> = Key extends `import.remark.${infer Code}` ? Code : never;

/** Something that the importer should know of a row, and that does not stop it. */
export interface Remark {
  code: Unprefixed<ServerKey>;
  message: string;
  attrName?: string;
}

/** `duplicate` is of a row that is not sent yet. `sent` is all that a caller is told of a row that they may not follow. */
export const rowStates = [
  'duplicate',
  'waiting',
  'returned',
  'rejected',
  'expired',
  'withdrawn',
  'done',
  'sent',
] as const;

export interface RowReport {
  state?: (typeof rowStates)[number];
  /** When the request came to that state. */
  when?: string;
  /** The account, when the first answer does not name it. */
  login?: string;
  /** The page of a waiting request, for a caller who may open it. */
  url?: string;
  /** What to put in the row's `$resend` to send it again. It works once. */
  resend?: number;
  /** In a dry run: namesakes who are spelt otherwise were not all looked for. */
  exactNames?: true;
  remarks?: Remark[];
}

export function remark(
  texts: Texts,
  code: Remark['code'],
  params: Record<string, string | number> = {},
  attrName?: string,
): Remark {
  return { code, message: texts.message(`import.remark.${code}`, params), ...(attrName && { attrName }) };
}

/** The reports as one, under a key that no hook's response has. Nothing when there is nothing to say. */
export function reported(...reports: RowReport[]): { $row?: RowReport } {
  const { remarks: _, ...facts } = Object.assign({}, ...reports) as RowReport;
  const remarks = reports.flatMap((one) => one.remarks ?? []);
  const $row = { ...facts, ...(remarks.length > 0 && { remarks }) };
  return Object.keys($row).length > 0 ? { $row } : {};
}
