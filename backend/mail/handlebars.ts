import { createRequire } from 'node:module';
import type Handlebars from 'handlebars';
import { Html } from './html.ts';

// Found now, so that a broken install stops the start and not a decision.
const path = createRequire(import.meta.url).resolve('handlebars');

let engine: typeof Handlebars | undefined;

/** On demand, since a site may send no mail. It is `require`, since templates are checked synchronously. */
export function loadHandlebars(): typeof Handlebars {
  return (engine ??= withHelpers(createRequire(import.meta.url)(path) as typeof Handlebars));
}

/** A text of several lines, which keeps them in the body. A header, which is not HTML, gets the text itself. */
export function withLineBreaks(text: unknown): unknown {
  if (typeof text !== 'string' || !/[\r\n]/.test(text)) return text;
  return new Html(
    loadHandlebars()
      .escapeExpression(text)
      .replace(/\r\n?|\n/g, '<br>'),
    text,
  );
}

function isOneValue(value: unknown): boolean {
  return value instanceof Html || value instanceof Date || !['object', 'function'].includes(typeof value);
}

/** The step of a history's entry prints as its name, and compares so. */
function isSame(value: unknown, literal: unknown): boolean {
  return (Object.hasOwn(Object(value), Symbol.toPrimitive) ? String(value) : value) === literal;
}

/** On a copy, since the server that mounts Comptex may use Handlebars too. */
function withHelpers(shared: typeof Handlebars): typeof Handlebars {
  const own = Object.assign(shared.create(), { Visitor: shared.Visitor });
  const { each, blockHelperMissing: section } = own.helpers;
  own.registerHelper({
    each(this: unknown, value: unknown, options: Handlebars.HelperOptions) {
      const one = value || value === 0 ? [value] : [];
      return each!.call(this, isOneValue(value) ? one : value, options);
    },
    // `{{#name}}`. A value that was emptied is `''`.
    blockHelperMissing(this: unknown, value: unknown, options: Handlebars.HelperOptions) {
      return section!.call(this, value === '' ? undefined : value, options);
    },
    '===': isSame,
    '!==': (value: unknown, literal: unknown) => !isSame(value, literal),
  });
  return own;
}
