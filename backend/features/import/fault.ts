import type { ServerKey } from '../../../elements/model/internal.ts';
import type { Texts } from '../../../elements/model/index.ts';
import { ComptexError } from '../../errors.ts';

type Params = Record<string, string | number>;
type Unprefixed<Key> = Key extends `import.${infer Code}` ? Code : never;
export type FaultCode = Unprefixed<ServerKey>;

const overLimit: FaultCode[] = [
  'tooManyRows',
  'tooManyColumns',
  'tooManyParts',
  'rowTooLong',
  'workbookTooLarge',
  'textTooLarge',
  'tableTooLarge',
  'resultsTooLarge',
];

/** What is wrong with a file or a cell. It holds a message key, which the route words in the caller's language. */
export class ImportFault extends Error {
  override readonly name = 'ImportFault';
  readonly code: FaultCode;
  readonly params: Params;

  constructor(code: FaultCode, params: Params = {}, options?: ErrorOptions) {
    super(code, options);
    this.code = code;
    this.params = params;
  }

  wordedIn(texts: Texts): { code: string; message: string } {
    return { code: this.code, message: texts.message(`import.${this.code}`, this.params) };
  }

  asRefusal(texts: Texts): ComptexError {
    const { code, message } = this.wordedIn(texts);
    if (overLimit.includes(this.code)) return new ComptexError(413, message, { code: 'tooLarge' });
    return new ComptexError(code === 'notAllowed' || code === 'noImport' ? 403 : 400, message, { code });
  }
}
