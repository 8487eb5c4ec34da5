// What the import's routes say of a row, beside what a single submit would have answered.
import type { Values } from './attr.ts';
import type { ErrorAnswer, SubmitAnswer } from './protocol.ts';

/** Something that the importer should know of a row, and that does not stop it. */
export interface Remark {
  code: string;
  message: string;
  attrName?: string;
}

export interface RowReport {
  /** `duplicate` is of a row that is not sent yet. `sent` is all that a caller is told of a row that they may not follow. */
  state?: 'duplicate' | 'waiting' | 'returned' | 'rejected' | 'expired' | 'withdrawn' | 'done' | 'sent';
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

/** `repeated`: an earlier row or import has sent it. A dry run gives `v`, the row as it was understood. */
export type RowResult =
  (SubmitAnswer & { repeated?: true; v?: Values; $row?: RowReport }) | (ErrorAnswer & { success: false });
