// Loads when a hook asks a question.
import { hasMarkup } from '../model/needs.ts';
import type { Confirmation, SubmitAnswer } from '../model/protocol.ts';
import type { Texts } from '../model/texts.ts';
import { ApiError } from '../session/api.ts';
import { loadTexts } from '../session/language.ts';
import type { Session } from '../session/session.ts';
import { ask } from './dialog.ts';
import { Memory } from './memory.ts';
import type { FlowHost, Sender, StepFlow } from './step-flow.ts';

const HEADER = 'Comptex-Confirmed';

/** Ids must differ between the steps of a page that have no shadow root. */
let dialogCount = 0;

/** The plain text stands in for HTML that cannot be shown. */
async function contentOf({ text, html }: Confirmation): Promise<string | Node> {
  if (!html || !hasMarkup(html)) return text;
  return import('../template/index.ts').then(({ renderHtml }) => renderHtml(html)).catch(() => text);
}

async function confirm(
  parent: Element,
  { message }: Texts,
  question: Confirmation,
  signal: AbortSignal,
): Promise<boolean> {
  const { title = message('confirmTitle'), okButton: yes = message('confirmYes') } = question;
  const text = await contentOf(question);
  const id = `comptex-confirm${++dialogCount}`;
  return !signal.aborted && ask(parent, id, { title, text, yes, no: message('goBack'), signal });
}

/** For a question that keeps the step from opening. Each later call of the step repeats the yes. */
export async function confirmAndOpen(
  flow: StepFlow,
  host: FlowHost,
  question: Confirmation,
  signal: AbortSignal,
): Promise<void> {
  const texts = await loadTexts(host.texts().lang);
  if (!(await confirm(host.draw(), texts, question, signal))) return;
  const client = flow.client!;
  const { target } = client;
  const yeses = [target.memory?.headers?.[HEADER] ?? [], question.token].flat();
  client.target = { ...target, memory: new Memory(target.memory?.kept ?? new Map(), { [HEADER]: yeses.join() }) };
  flow.retry();
}

/** Sets the attr to true. Answers how to undo that. */
function sayYes(session: Session, name: string): () => void {
  const { input } = session.form.get(name)!;
  session.fill(name, true);
  return () => session.fill(name, input);
}

function unsaved({ texts }: Session, attr: string): ApiError {
  return new ApiError(400, { error: texts.message('confirmUnsaved', { attr }), code: 'refused' });
}

/** A hook's question, or the element's own when an earlier try has arrived with other values. */
function questionIn(refusal: unknown, { message }: Texts): Confirmation | undefined {
  const answer = refusal instanceof ApiError ? refusal.answer : undefined;
  if (!answer?.confirmation || answer.code !== 'keyReused') return answer?.confirmation;
  const { token } = answer.confirmation;
  return { token, title: message('sentAlreadyTitle'), text: message('sentAlready'), okButton: message('sendAgain') };
}

/** Asks the question in `refusal`, and sends again after each yes. Answers nothing after a no. */
export async function confirmAndSend(
  parent: Element,
  session: Session,
  refusal: unknown,
  send: Sender,
  signal: AbortSignal,
): Promise<SubmitAnswer | undefined> {
  const yeses = [session.setup.backend?.api.headers?.[HEADER] ?? []].flat();
  const undos = new Map<string, () => void>();
  try {
    for (;;) {
      const question = questionIn(refusal, session.texts);
      if (!question) throw refusal;
      const { token, attrName } = question;
      // No answer could end this question.
      if (attrName && (session.form.get(attrName)?.readOnly !== false || undos.has(attrName)))
        throw unsaved(session, attrName);
      if (!(await confirm(parent, session.texts, question, signal))) return undefined;
      if (attrName) undos.set(attrName, sayYes(session, attrName));
      else yeses.push(token!);
      try {
        const answer = await send(yeses.length ? { [HEADER]: yeses.join() } : undefined);
        undos.clear();
        return answer;
      } catch (error) {
        refusal = error;
      }
    }
  } finally {
    // A yes is about the values that were sent. Without an answer they may have been saved, and a retry must repeat them.
    if (refusal instanceof ApiError && refusal.answer) undos.forEach((undo) => undo());
  }
}
