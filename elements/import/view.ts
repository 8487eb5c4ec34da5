import { html, type TemplateResult } from 'lit';
import type { Session } from '../session/session.ts';
import type { ImportJob } from './job.ts';

/** What each stage is drawn from. */
export interface View {
  job: ImportJob;
  session: Session;
  /** The level of the stage's heading. */
  level: number;
  /** Why the last action failed. */
  notice: unknown;
  idOf(name: string): string;
}

/** The second click of a double one may land on a button of the next stage. */
export const onFirstClick =
  (act: () => unknown) =>
  (event: MouseEvent): unknown =>
    event.detail > 1 || act();

export function button(label: string, act: () => unknown, isPrimary = false): TemplateResult {
  const [className, part] = isPrimary ? ['cx-button cx-primary', 'button ok-button'] : ['cx-button', 'button'];
  return html`<button type="button" class=${className} part=${part} @click=${onFirstClick(act)}>${label}</button>`;
}
