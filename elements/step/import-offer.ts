// The only part of the import that is in the first load.
import { html } from 'lit';
import type { Session } from '../session/session.ts';

/** Puts the import above the form of a step with `allow_many`. If the import does not load, the form still works. */
export function withImport(session: Session, form: unknown, level: number): unknown {
  if (session.setup.id) return form;
  if (!customElements.get('comptex-import')) session.waitFor(import('../import/import-element.ts'));
  return html`<comptex-import .level=${level}></comptex-import>${form}`;
}
