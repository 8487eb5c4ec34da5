// What a step that changes one's own password says to someone whom sign-in has sent there.
import { html } from 'hono/html';
import type { StepAnswer, Values } from '../../../elements/model/index.ts';
import type { PasswordErrand } from '../../auth/sign-in.ts';
import type { Caller, Site } from '../../workflow/site.ts';
import type { Visit } from '../../workflow/visit.ts';

/** Such a caller can open no other step. */
export function withReason(_site: Site, visit: Visit, answer: StepAnswer): StepAnswer {
  const { passwordReason, texts }: Caller & PasswordErrand = visit.caller;
  if (!passwordReason) return answer;
  const reason = html`<p><b>${texts.message(passwordReason)}</b></p>`;
  return { ...answer, public_description: `${reason}${answer.public_description ?? ''}` };
}

/** The button under the step's last message. */
export function wayOn({ returnTo, texts }: Caller & PasswordErrand): Values | undefined {
  return returnTo ? { next_links: [{ url: returnTo, text: texts.message('signInContinue') }] } : undefined;
}
