import { checkWebhook } from '../mail/webhook.ts';
import type { Hook } from '../step.ts';
import { only } from '../values.ts';

export interface WebhookOptions {
  /** Both may come from the environment: an unset one stops the start. */
  url: string | undefined;
  /** `whsec_`, then 24 random bytes or more in base64. */
  secret: string | undefined;
  /** Names the event for the receiver. The default is the step's name. */
  type?: string;
  /** The values to send. The default is all of them but passwords. */
  attrs?: string[];
}

/** Posts the values, signed, once the decision is saved. A receiver that is down delays the call and stops nothing. */
export function webhook(options: WebhookOptions): Hook {
  const { url = '', secret = '', type, attrs, ...others } = options ?? {};
  // A misspelt `attrs` would send every value.
  const [unknown] = Object.keys(others);
  if (unknown) throw new TypeError(`actions.webhook takes url, secret, type and attrs, not "${unknown}".`);
  if (attrs !== undefined && !Array.isArray(attrs)) throw new TypeError('actions.webhook expects `attrs` as a list.');
  checkWebhook({ url, secret });

  return (req, { step, v }) => {
    req.webhook.send({ url, secret, type: type ?? step, v: attrs ? only(v, attrs) : { ...v } });
    return { v };
  };
}
