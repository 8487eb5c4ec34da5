import { labelled } from '../fields/label.ts';
import type { Values } from '../model/attr.ts';
import { asList } from '../model/check.ts';
import { isScalar } from '../model/values.ts';
import { findField, labelOf } from './error-summary.ts';
import type { Session } from '../session/session.ts';

/** One entry for each value, and for each item of a list. A row is JSON. */
function formData(values: Values): FormData {
  const data = new FormData();
  for (const [name, value] of Object.entries(values)) {
    for (const one of asList(value)) data.append(name, isScalar(one) ? String(one) : JSON.stringify(one));
  }
  return data;
}

/** Gives the page's own `<form>` our values and our validity. With a `name`, the values are one entry, as JSON. */
export function reportToHostForm(
  internals: ElementInternals,
  name: string | null,
  session: Session,
  root: ParentNode,
): void {
  const values = session.form.values();
  internals.setFormValue(name ? JSON.stringify(values) : formData(values));
  const [error] = session.form.errors();
  if (!error) return internals.setValidity({});
  const message = labelled(session.texts, labelOf(session, error), error.message);
  const flags = error.code === 'required' ? { valueMissing: true } : { customError: true };
  internals.setValidity(flags, message, findField(root, error)?.focusTarget());
}
