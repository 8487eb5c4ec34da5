import type { ServerKey } from '../../../elements/model/internal.ts';
import { secretNames, type Texts } from '../../../elements/model/index.ts';
import { ComptexError, type ErrorStatus } from '../../errors.ts';
import { inLanguage } from '../../language.ts';
import type { ProofCall } from './call.ts';
import type { ProofName } from './records.ts';

export function refusal(
  texts: Texts,
  status: ErrorStatus,
  code: ServerKey,
  params?: Record<string, string | number>,
): ComptexError {
  const key = code === 'accountLocked' ? 'passwordLocked' : code;
  return new ComptexError(status, texts.message(key, params), { code });
}

/** It gives the page where a new link can be asked for, or else says whom to ask. */
export async function endedLink(
  { site, caller, records, offersSignIn }: ProofCall,
  name: ProofName,
): Promise<ComptexError> {
  const { message } = caller.texts;
  const step = site.steps.get((await records.renewalOf(name)) ?? '');
  const renewUrl = step && inLanguage(site, `${site.mainUrl}/${encodeURI(step.name)}`, caller.texts.lang);
  // Most who come back to a password link have used it.
  const isForPassword = secretNames(site.steps.get(name[1])?.attrs ?? {}).includes('userPassword');
  const signIn = {
    url: inLanguage(site, `${site.mainUrl}/login`, caller.texts.lang),
    text: message('signInWithPassword'),
  };
  const details = {
    code: 'linkInvalid',
    ...(renewUrl && { renewUrl }),
    ...(isForPassword && offersSignIn && { next_links: [signIn] }),
  };
  return new ComptexError(
    403,
    step ? message('linkInvalid') : `${message('linkInvalid')} ${message('askSender')}`,
    details,
  );
}

/** A 400 that the form shows beside the field. */
export function fieldRefusal(
  texts: Texts,
  attrName: string,
  code: ServerKey,
  params?: Record<string, number>,
): ComptexError {
  const message = texts.message(code, params);
  return new ComptexError(400, message, { code, attrName, errors: [{ attrName, code, message }] });
}
