// What an import says of a row, beside what a single submit would have answered.
import type { Texts } from '../../../elements/model/index.ts';
import type { Remark, RowReport, ServerKey } from '../../../elements/model/internal.ts';

type Unprefixed<Key> = Key extends `import.remark.${infer Code}` ? Code : never;
export type RemarkCode = Unprefixed<ServerKey>;

export function remark(
  texts: Texts,
  code: RemarkCode,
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
