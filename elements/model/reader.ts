import type { Attr } from './attr.ts';
import type { Calendar } from './dates.ts';
import type { MessageParams, Texts } from './texts.ts';

/** The names of a site's own options, like `checkedByDesk` or `uiOptions.theme`. `true` is any that is not a misspelling. */
export type OwnOptions = readonly string[] | true;

export interface CheckContext extends Calendar {
  readonly texts: Texts;
  /** For the phones and addresses that have no `country` of their own, like `CH`. The default is `FR`. */
  readonly country?: string;
  /** Messages give times in the machine's zone, as a browser's boxes do, and not in `timeZone`. */
  readonly localTimes?: boolean;
  /** The site's own attr options, which no browser gets. */
  readonly attrOptions?: OwnOptions;
  /** Handed to `oneOf_async` functions. */
  readonly services?: object;
  /**
   * Tests a `pattern` in place of the model, and answers the code of its refusal. The server uses it to limit the time
   * that a pattern takes.
   */
  readonly checkPattern?: (pattern: RegExp, text: string) => string | undefined;
  /** Awaited between the look-ups of a list, so that a server can answer other calls. */
  readonly pace?: () => Promise<void> | undefined;
}

/** Why an input is not a value. `code` is the key of its message. */
export class Refusal {
  declare readonly code: string;
  declare readonly params?: MessageParams;

  constructor(code: string, params?: MessageParams) {
    this.code = code;
    this.params = params;
  }
}

/**
 * Turns an input that is not empty into the value to store, or answers a `Refusal`. Reading a value again gives it
 * back.
 */
export type Reader = (input: unknown, attr: Attr, context: CheckContext) => unknown;
