export const escapeHtml = (text: string): string => text.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** Markup that Comptex has built from escaped values. A template treats it as a text, and does not escape it again. */
export class Html {
  readonly #markup: string;
  readonly #unescaped: string;

  /** `unescaped` is what a tag that does not escape prints. */
  constructor(markup: string, unescaped = markup) {
    this.#markup = markup;
    this.#unescaped = unescaped;
  }

  /** Handlebars looks for this name. */
  toHTML(): string {
    return this.#markup;
  }

  toString(): string {
    return this.#unescaped;
  }
}

/** A copy of `fields` that a template can also print whole. */
export function printing<Fields extends object>(fields: Fields, whole: string | Html): Fields {
  return Object.defineProperties(
    { ...fields },
    {
      [Symbol.toPrimitive]: { value: () => String(whole) },
      ...(whole instanceof Html && { toHTML: { value: () => whole.toHTML(), enumerable: false } }),
    },
  );
}
