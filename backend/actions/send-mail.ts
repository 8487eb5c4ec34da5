import type { Values } from '../../elements/model/index.ts';
import type { Hook } from '../step.ts';
import { tagged } from '../hook-tags.ts';

type Recipients = string | string[] | undefined;

export interface SendMailOptions {
  /** Addresses, or a function of `v` that gives them. The default is `v.mail`. */
  to?: string | string[] | ((v: Values) => Recipients | Promise<Recipients>);
  /** Variables for the template, beside the usual ones. */
  variables?: Values;
}

/** Sends a mail once the decision is saved. `template` is a file's name, or its text. No address, no mail. */
export function sendMail(template: string, { to, variables }: SendMailOptions = {}): Hook {
  if (typeof template !== 'string' || !template.trim()) {
    throw new TypeError("actions.sendMail expects a template: a file's name, or its text.");
  }

  const isWritten = to !== undefined && typeof to !== 'function';
  const send: Hook = async (req, { v }) => {
    const given: unknown = typeof to === 'function' ? await to(v) : (to ?? v.mail);
    const addresses = [given]
      .flat()
      .filter((address): address is string => typeof address === 'string' && !!address.trim());
    if (addresses.length) req.mail.send({ to: addresses, template, variables, ...(isWritten && { confirmed: true }) });
    return { v };
  };
  return tagged(send, { mailTemplates: [template] });
}
