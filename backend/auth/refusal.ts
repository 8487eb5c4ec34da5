import type { ServerKey } from '../../elements/model/internal.ts';
import type { ErrorStatus } from '../errors.ts';

export type RefusalCode = ServerKey;

/** Why someone is not signed in. It is put into words where the caller's language is known. */
export class Refusal extends Error {
  override readonly name = 'Refusal';
  readonly status: ErrorStatus;
  readonly code: RefusalCode;
  readonly params: Record<string, string | number>;

  constructor(status: ErrorStatus, code: RefusalCode, params: Record<string, string | number> = {}, cause?: unknown) {
    super(code, { cause });
    this.status = status;
    this.code = code;
    this.params = params;
  }
}
