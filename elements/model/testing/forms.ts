// Short ways to build attrs, and to see them from each side.
import { acceptSubmission } from '../accept.ts';
import { Form } from '../index.ts';
import { openStep } from '../open.ts';
import { createTexts } from '../languages.ts';

export const context = { texts: createTexts('en'), today: '2026-06-15', timeZone: 'Europe/Paris' };

export const overTheWire = (value) => JSON.parse(JSON.stringify(value));

export function patch(entries, ignore?) {
  const options = ignore && { merge_patch_options: { newRootProperties: ignore === true ? 'ignore' : { ignore } } };
  return { merge_patch_parent_properties: entries, ...options };
}

export const choice = (value, entries?, ignore?) => ({ const: value, ...(entries && patch(entries, ignore)) });

export const choices = (...values) => values.map((value) => choice(value));

export const when = (condition, entries, ignore?) => ({ if: condition, then: patch(entries, ignore) });

export const formOf = (attrs, opened = {}, query = '') =>
  new Form(attrs, { context, opened, params: new URLSearchParams(query) });

export const wireOf = (attrs, stored = {}) => overTheWire(openStep(attrs, stored, context));

/** The form that a browser builds from the server's answer. */
export function browserForm(attrs, stored = {}) {
  const wire = wireOf(attrs, stored);
  return new Form(wire.attrs, { context, opened: { ...wire.v_inactive, ...wire.v } });
}

export const namesIn = (form) => form.fields().map(({ name }) => name);

/** Like `guests.0.mail:email`. */
export const codesOf = (errors) =>
  errors.map(({ attrName, path = [], code }) => `${[attrName, ...path].join('.')}:${code}`);

export async function submit(attrs, stored, body) {
  const accepted = await acceptSubmission(attrs, stored, body, context);
  const { various, ...v } = accepted.v;
  return { v, various, errors: accepted.errors, codes: codesOf(accepted.errors) };
}

/** The state of a lone attr once the input is typed. */
export function typed(attr, input, opened?) {
  const form = formOf({ a: attr }, { a: opened });
  form.set('a', input);
  return form.get('a');
}
