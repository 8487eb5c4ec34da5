import { createHash } from 'node:crypto';
import { ComptexError } from '../errors.ts';
import type { Hook, HookRequest, Sv } from '../step.ts';

type Asked = string | false | null | undefined;

export interface ConfirmationOptions {
  /** The dialog's heading, as text. */
  title?: string;
  /** The label of the button that says yes, as text. */
  okButton?: string;
}

/**
 * Stops the decision until the person has said yes in a dialog, after which the browser sends it again.
 * `question` is a text, or a function that gives one, or nothing when there is nothing to ask.
 */
export function ask_confirmation(
  question: string | ((req: HookRequest, sv: Sv) => Asked | Promise<Asked>),
  { title, okButton }: ConfirmationOptions = {},
): Hook {
  if (typeof question !== 'function' && (typeof question !== 'string' || !question.trim())) {
    throw new TypeError('actions.ask_confirmation expects a text, or a function that gives one.');
  }

  return async (req, sv) => {
    const asked = typeof question === 'function' ? await question(req, sv) : question;
    if (!asked) return { v: sv.v };
    if (typeof asked !== 'string') throw new TypeError('actions.ask_confirmation: the question must be a text.');

    // A yes counts for these words only: if the facts change meanwhile, the person is asked again.
    const token = createHash('sha256').update(`${sv.step}\n${asked}`).digest('hex').slice(0, 16);
    if (req.header('Comptex-Confirmed')?.includes(token)) return { v: sv.v };

    const text = req.translate(asked);
    const labels = { title: title && req.translate(title), okButton: okButton && req.translate(okButton) };
    throw new ComptexError(409, text, { code: 'confirmationNeeded', confirmation: { token, text, ...labels } });
  };
}
