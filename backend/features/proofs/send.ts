// The hooks that mail a link or a code.
import { z } from 'zod';
import { attrNames, type Values } from '../../../elements/model/index.ts';
import { subjectOf } from '../../actions/subject.ts';
import { tagged } from '../../hook-tags.ts';
import { filters } from '../../directory/filters.ts';
import { otherLoginAttributes } from '../../directory/flavours/flavour.ts';
import type { Hook, HookRequest, Sv } from '../../step.ts';
import { loginsOf } from '../../values.ts';
import { addressAttrIn, addressAttrsFor, findAccounts, firstText, mailTo } from './account-mail.ts';
import { passwordProof, recipientFor, toldOf } from './account-mail.ts';
import type { Obstacle, ProofMailOptions, Recipient } from './account-mail.ts';
import { callOf } from './call.ts';
import { checkOptions, longestRecipient, throttleRecipient } from './issue.ts';
import { fieldRefusal } from './refusals.ts';

export type { ProofMailOptions };

/** `send` answers the hook's response, if it has one. */
export function mailingHook(
  name: string,
  template: string,
  options: ProofMailOptions,
  send: (req: HookRequest, sv: Sv) => Promise<Values | void>,
): Hook {
  if (typeof template !== 'string' || !template.trim()) {
    throw new TypeError(`actions.${name} expects a template: a file's name, or its text.`);
  }
  checkOptions(`actions.${name}`, options, { mailAttr: z.string().min(1).optional() });
  const hook: Hook = async (req, sv) => {
    const response = await send(req, sv);
    return { v: sv.v, ...(response && { response }) };
  };
  return tagged(hook, { mailTemplates: [template] });
}

/** Mails a proof to the address in the request, to learn that someone reads it. */
export function sendValidationEmail(template: string, options: ProofMailOptions): Hook {
  return mailingHook('sendValidationEmail', template, options, async (req, sv) => {
    const { mailAttr: _, ...proofOptions } = options;
    const names = addressAttrsFor(req, options);
    // Without an address, the error goes to a field that the form has.
    const asked = (name: string): boolean => attrNames(sv.attrs ?? {}).includes(name);
    const mailAttr = addressAttrIn(sv.v, names) ?? names.find(asked) ?? names[0]!;
    const to = firstText(sv.v[mailAttr]);
    if (!to) throw fieldRefusal(callOf(req).caller.texts, mailAttr, 'addressNeeded');
    if (to.length > longestRecipient) {
      throw fieldRefusal(callOf(req).caller.texts, mailAttr, 'tooLongForProof', { limit: longestRecipient });
    }
    req.mail.send({
      to,
      template,
      confidential: true,
      variables: { ...(await req.proofs.issue(sv, { ...proofOptions, to })) },
    });
  });
}

/** The account `v.uid`, or else the one that the request has opened. */
export async function accountToMail(
  hookName: string,
  req: HookRequest,
  sv: Sv,
  template: string,
  options: ProofMailOptions,
): Promise<{ login: string; recipient: Recipient | Obstacle }> {
  const [login = subjectOf(sv.v)?.login] = loginsOf(sv.v);
  if (!login) throw new Error(`actions.${hookName} needs v.uid: put it after the hook that makes the account.`);
  const [person] = await findAccounts(req, options, req.people.idFilter(login));
  if (person) return { login, recipient: await recipientFor(req, sv, person, template, options) };
  callOf(req).site.log.warn({ login }, `No password link is sent: "${options.step}" can open no such account`);
  return { login, recipient: 'excluded' };
}

/** Mails that account a proof that lets it choose a password. */
export function sendPasswordLink(template: string, options: ProofMailOptions): Hook {
  return mailingHook('sendPasswordLink', template, options, async (req, sv) => {
    const { login, recipient } = await accountToMail('sendPasswordLink', req, sv, template, options);
    if (typeof recipient === 'string') return toldOf(req, sv, login, recipient);
    // Sending this step again would ask for a second account, and not for a second link.
    const proof = await passwordProof(req, sv, recipient, { renewAt: false, ...options });
    mailTo(req, sv, recipient, { template, variables: { ...proof } });
    return toldOf(req, sv, login, true);
  });
}

/** The same, for the accounts whose login or address is the attr `login`. The answer is the same when there is none. */
export function forgottenPassword(template: string, options: ProofMailOptions): Hook {
  return mailingHook('forgottenPassword', template, options, async (req, sv) => {
    const call = callOf(req);
    const typed = firstText(sv.v.login);
    if (!typed) throw new Error('actions.forgottenPassword needs a required text attr named `login`.');
    if (typed.length > longestRecipient) {
      throw fieldRefusal(call.caller.texts, 'login', 'tooLongForProof', { limit: longestRecipient });
    }
    // By what was typed, so that this 429 comes whether or not it names an account. Not folded:
    // near misses, which send nothing, would then lock the owner out.
    await throttleRecipient(call, options.step, typed);

    call.discreetSince ??= performance.now();
    const attributes = ['uid', 'mail', ...addressAttrsFor(req, options)].map((name) => req.people.attributeOf(name));
    const otherLogins = otherLoginAttributes(req.directory);
    const named = filters.or([...attributes, ...otherLogins].map((attribute) => filters.eq(attribute, typed)));
    for (const person of await findAccounts(req, options, named)) {
      const recipient = await recipientFor(req, sv, person, template, options);
      if (typeof recipient === 'string') continue;
      const proof = await passwordProof(req, sv, recipient, options);
      mailTo(req, sv, recipient, { template, confirmed: true, variables: { ...proof } });
    }
  });
}
