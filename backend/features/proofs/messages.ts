import { withCatalog, type Catalog, type Texts } from '../../../elements/model/index.ts';
import { ComptexError, type ErrorStatus } from '../../errors.ts';
import type { ProofCall } from './call.ts';
import type { ProofName } from './records.ts';

const catalog = {
  linkNeeded: [
    'Open this page with the link that you were sent. If you copied the link, check that you copied all of it.',
    'Ouvrez cette page avec le lien que vous avez reçu. Si vous avez copié le lien, vérifiez qu’il est complet.',
  ],
  linkInvalid: ['This link has expired or has already been used.', 'Ce lien a expiré ou a déjà servi.'],
  askSender: [
    'If you still need one, ask whoever sent it to you.',
    'S’il vous en faut un autre, adressez-vous à la personne ou au service qui vous l’a envoyé.',
  ],
  codeInvalid: [
    'This code is wrong or has expired. Enter the code of the latest message.',
    'Ce code est incorrect ou a expiré. Saisissez le code du dernier message.',
  ],
  tooManyCodes: [
    '{limit} wrong codes were entered. Start again to get a new code.',
    '{limit} codes incorrects ont été saisis. Recommencez pour recevoir un nouveau code.',
  ],
  tooManyMails: [
    '{limit} messages were already asked for within an hour. Look in your spam folder, or try again later.',
    '{limit} messages ont déjà été demandés en une heure. Regardez vos indésirables, ou réessayez plus tard.',
  ],
  addressNeeded: [
    'Enter an email address, so that we can write to it.',
    'Saisissez une adresse de courriel, pour que nous puissions y écrire.',
  ],
  passwordNeeded: ['Enter a new password.', 'Saisissez un nouveau mot de passe.'],
  passwordWrong: ['This is not your current password.', 'Ce n’est pas votre mot de passe actuel.'],
  tooManyPasswords: [
    '{limit} wrong passwords were entered. Try again in {minutes} minutes.',
    '{limit} mots de passe incorrects ont été saisis. Réessayez dans {minutes} minutes.',
  ],
  tooLongForProof: ['Enter at most {limit} characters.', 'Saisissez au plus {limit} caractères.'],
  accountLocked: [
    'An administrator has locked this account, so its password is not changed.',
    'L’équipe du site a verrouillé ce compte : son mot de passe n’est pas changé.',
  ],
  noPasswordHere: [
    'You are signed in as {name}, whose password is not kept here.',
    'Vous utilisez le compte {name}, dont le mot de passe n’est pas géré ici.',
  ],
} satisfies Catalog;

type Code = keyof typeof catalog;

export function refusal(
  texts: Texts,
  status: ErrorStatus,
  code: Code,
  params?: Record<string, string | number>,
): ComptexError {
  return new ComptexError(status, withCatalog(texts, catalog).message(code, params), { code });
}

/** It gives the page where a new link can be asked for, or else says whom to ask. */
export async function endedLink({ site, caller, records }: ProofCall, name: ProofName): Promise<ComptexError> {
  const { message } = withCatalog(caller.texts, catalog);
  const step = site.steps.get((await records.renewalOf(name)) ?? '');
  const details = { code: 'linkInvalid', ...(step && { renewUrl: `${site.mainUrl}/${encodeURI(step.name)}` }) };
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
  code: Code,
  params?: Record<string, number>,
): ComptexError {
  const message = withCatalog(texts, catalog).message(code, params);
  return new ComptexError(400, message, { code, attrName, errors: [{ attrName, code, message }] });
}
