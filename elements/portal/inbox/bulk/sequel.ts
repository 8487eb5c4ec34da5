// What a step's own page would show or do after an approval. The moderator must not miss it in bulk.
import { ContextProvider } from '@lit/context';
import { render } from 'lit';
import type { SubmitAnswer } from '../../../model/protocol.ts';
import { sessionContext } from '../../../session/session.ts';
import { richText } from '../../../session/text-element.ts';
import type { StepSession } from '../../../step/setup.ts';
import type { OpenDetail } from '../../step-link.ts';

export interface Sequel {
  /** The step's `accepted`, or the next one's `added`. It may hold a password, so it is never stored. */
  message?: HTMLElement;
  /** The message reads the hooks' response, which nothing will show again. */
  isShownOnce?: boolean;
  /** The hooks say that the applicant got no mail. */
  isUnmailed?: boolean;
  /** The `nextBrowserStep`: a step, or any other page. */
  next?: OpenDetail | string;
}

function messageOf(session: StepSession, answer: SubmitAnswer): Sequel {
  const label = answer.labels?.added ?? answer.labels?.accepted ?? '';
  const source = label + (answer.mailNotSent ? '<p>{{ resp.mailNotSent }}</p>' : '');
  if (!source) return {};
  const message = document.createElement('div');
  new ContextProvider(message, { context: sessionContext, initialValue: session });
  render(richText(source, 'template', { resp: answer, id: answer.id ?? session.setup.id }), message);
  return { message, isShownOnce: /\bresp\b/.test(source) };
}

async function nextOf(session: StepSession, url: string): Promise<Sequel['next']> {
  // Without this code, the step is reached like any other page.
  const target = (await import('../../../step/next-step.ts').catch(() => undefined))?.nextStepOf(url, session)?.target;
  if (target) return { step: target.step, id: target.id, query: target.query };
  const page = new URL(url, new URL('..', session.setup.backend!.api.root));
  return /^https?:$/.test(page.protocol) ? page.href : undefined;
}

export async function sequelOf(session: StepSession, answer: SubmitAnswer): Promise<Sequel> {
  const url = answer.nextBrowserStep?.url;
  // The request is approved, even if a hook has answered an address that cannot be read.
  const next = url ? await nextOf(session, url).catch(() => undefined) : undefined;
  return { ...messageOf(session, answer), next, isUnmailed: Boolean(answer.mailNotSent) };
}
